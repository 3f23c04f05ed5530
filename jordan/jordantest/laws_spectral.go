package jordantest

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/jordan"
)

var spectralLaws = []law{
	{"multiplication operator", func(t *trial) {
		x, y := t.element("x"), t.element("y")
		t.checkOperator("L", t.a.L, x, y, t.product(x, y))
	}},
	{"quadratic representation", func(t *trial) {
		x, y := t.element("x"), t.element("y")
		t.checkOperator("P", t.a.P, x, y, t.triple(x, y, x))
	}},
	{"fundamental formula", func(t *trial) {
		x, y, z := t.interior("x", 4), t.interior("y", 4), t.element("z")
		px, py := t.a.P(x), t.a.P(y)
		t.equal("P(P(x)y)z = P(x)P(y)P(x)z", t.apply(t.a.P(t.apply(px, y)), z), t.apply(px, t.apply(py, t.apply(px, z))), 10)
	}},
	{"trace", func(t *trial) {
		x, y := t.element("x"), t.element("y")
		scale := math.Sqrt(float64(t.a.Rank()))
		t.equalNumber("Trace(x∘y) = x·y", t.a.Trace(t.product(x, y)), floats.Dot(x, y), scale)
		t.equalNumber("Trace(x) = Σλᵢ", t.a.Trace(x), floats.Sum(t.a.Spectral(x).Values()), scale)
	}},
	{"determinant", checkDeterminant},
	{"Jordan frame", func(t *trial) { t.checkPlainFrames(t.a.Spectral) }},
	{"repeated eigenvalues", func(t *trial) { t.checkClusters(t.a.Spectral, 0) }},
	{"clustered eigenvalues", func(t *trial) { t.checkClusters(t.a.Spectral, 1e-4, 1e-8, 1e-13) }},
	{"near the boundary", func(t *trial) { t.checkBoundary(t.a.Spectral) }},
	{"non-finite elements", func(t *trial) {
		for _, x := range t.nonFinite() {
			if values := t.a.Spectral(t.input("x", x)).Values(); !slices.ContainsFunc(values, notFinite) {
				t.failf("every eigenvalue of x is finite: %s", listed("%.6g", values, 6))
			}
		}
	}},
}

// triple returns P(u,v)y by its definition.
func (t *trial) triple(u, y, v []float64) []float64 {
	return plus(plus(t.product(u, t.product(v, y)), 1, t.product(v, t.product(u, y))), -1, t.product(t.product(u, v), y))
}

func (t *trial) checkOperator(name string, operatorOf func([]float64) jordan.Operator, x, y, want []float64) {
	op := operatorOf(x)
	t.equal("the definition of "+name+"(x)y", t.apply(op, y), want, 1)
	t.apply(operatorOf(y), x)
	t.equal(name+"(x)y after making "+name+"(y)", t.apply(op, y), want, 1)
	t.inPlace(name+"(x)y", op, y)
}

func checkDeterminant(t *trial) {
	rank := t.a.Rank()
	for negatives := range min(rank, 2) + 1 {
		// Magnitudes this close to 1 keep the determinant in range at any rank.
		values := normal(rank, t.random)
		for i, v := range values {
			if values[i] = math.Exp(v / math.Sqrt(float64(rank))); i < negatives {
				values[i] *= -1
			}
		}
		x, det := t.input("x", WithEigenvalues(t.a, t.random, values)), floats.Prod(values)
		t.equalNumber("Det(x) = Πλᵢ", t.a.Det(x), det, math.Abs(det)*float64(rank))
	}
}

// decomposer is Spectral, or the same by a kernel's Frame.
type decomposer func(x []float64) jordan.Spectrum

// checkFrame decomposes x and returns its eigenvalues in order.
func (t *trial) checkFrame(decompose decomposer, x []float64) []float64 {
	lent := slices.Clone(t.input("x", x))
	frame := decompose(lent)
	if !slices.Equal(lent, x) {
		t.failf("the input x was changed")
	}
	// The frame must outlive its element and later decompositions.
	copy(lent, Element(t.a, t.random))
	decompose(lent)

	rank, values := t.a.Rank(), slices.Clone(frame.Values())
	if len(values) != rank {
		t.failf("x has %d eigenvalues in rank %d", len(values), rank)
	}
	// Random weights test every cᵢ and every pair of them at once.
	a, b := t.input("a", unit(normal(rank, t.random))), t.input("b", unit(normal(rank, t.random)))
	sum := func(weights []float64) []float64 { return t.apply(frame.Compose, weights) }
	t.equal("Σλᵢcᵢ = x", sum(values), x, jordan.Norm(x))
	t.equal("Σcᵢ = e", sum(filled(rank, 1)), t.identity(), math.Sqrt(float64(rank)))
	t.equal("(Σaᵢcᵢ)∘(Σbᵢcᵢ) = Σaᵢbᵢcᵢ", t.product(sum(a), sum(b)), sum(floats.MulTo(make([]float64, rank), a, b)), 1)
	t.equalNumber("‖Σaᵢcᵢ‖ = ‖a‖", jordan.Norm(sum(a)), 1, 1)
	t.equal("Values after Compose", frame.Values(), values, 0)
	return sorted(values)
}

func (t *trial) checkPlainFrames(decompose decomposer) {
	for _, scale := range []float64{1, 1e-60, 1e60} {
		t.checkFrame(decompose, scaled(scale, Element(t.a, t.random)))
	}
	t.checkFrame(decompose, t.sparse(1))
	t.checkFrame(decompose, t.sparse(3))
}

// checkClusters tries one, two and three clusters of eigenvalues, of each width.
func (t *trial) checkClusters(decompose decomposer, widths ...float64) {
	for _, width := range widths {
		t.checkFrame(decompose, plus(t.identity(), width, t.sparse(1)))
		t.checkFrame(decompose, scaled(width, t.sparse(2)))
		for _, centres := range [][]float64{{2}, {0, 1}, {-1, 0, 1}} {
			values := normal(t.a.Rank(), t.random)
			for i, v := range values {
				values[i] = centres[i%len(centres)] + width*v
			}
			x := WithEigenvalues(t.a, t.random, values)
			t.equal("λ(x) = the eigenvalues x was made from", t.checkFrame(decompose, x), sorted(values), jordan.Norm(x))
		}
	}
}

// nearBoundary is the ratio of eigenvalues that a method meets in its last iterations.
const nearBoundary = 1e10

func (t *trial) checkBoundary(decompose decomposer) {
	spread := spreadValues(t.a.Rank(), t.random, nearBoundary)
	split := slices.Clone(spread)
	for i := range split {
		if split[i] = 1 + t.random.Float64(); i%3 > 0 {
			split[i] /= nearBoundary
		}
	}
	for _, values := range [][]float64{spread, split} {
		got := t.checkFrame(decompose, WithEigenvalues(t.a, t.random, values))
		for i, want := range sorted(values) {
			t.equalNumber(fmt.Sprintf("λ%d(x) to three digits", i+1), got[i], want, 1e-3*want/tolerance)
		}
	}
}

// nonFinite returns elements that differ from e in one coordinate.
func (t *trial) nonFinite() (elements [][]float64) {
	n := t.a.Dim()
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		for _, at := range []int{0, t.random.IntN(n), n - 1} {
			x := t.identity()
			x[at] = bad
			elements = append(elements, x)
		}
	}
	return elements
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
