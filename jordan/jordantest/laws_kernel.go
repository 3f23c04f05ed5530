package jordantest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

var kernelLaws = []law{
	kernelLaw("Kernel.Product", checkKernelProduct),
	kernelLaw("Kernel.Triple", checkTriple),
	kernelLaw("Kernel.Eigenvalues", checkEigenvalues),
	kernelLaw("Factor", checkFactor),
	kernelLaw("Factor.Factorize", checkFactorize),
	kernelLaw("Factor.Least", checkLeast),
	kernelLaw("Factor near the boundary", checkFactorNearBoundary),
	kernelLaw("Frame", checkKernelFrame),
	kernelLaw("Frame.Peirce", checkPeirce),
	kernelLaw("Gram", checkGram),
}

// kernelLaw checks the algebra's kernel, without workers and with them.
func kernelLaw(name string, check func(*trial, jordan.Kernel)) law {
	return law{name, func(t *trial) {
		check(t, jordan.NewKernel(t.a, nil))
		_, accelerated := t.a.(jordan.Accelerated)
		if _, batched := t.a.(jordan.Batched); accelerated || batched {
			workers := dense.NewEngine(3)
			defer workers.Close()
			t.setting = "with three workers"
			check(t, jordan.NewKernel(t.a, workers))
		}
	}}
}

// operands returns a dense, a sparse and a zero element, since a kernel may treat them apart.
func (t *trial) operands() [][]float64 {
	return [][]float64{unit(Element(t.a, t.random)), unit(t.sparse(1 + t.a.Dim()/30)), t.sparse(0)}
}

func checkKernelProduct(t *trial, k jordan.Kernel) {
	x := t.element("x")
	for _, y := range t.operands() {
		t.input("y", y)
		left := func(dst, x []float64) { k.Product(dst, x, y) }
		t.equal("Product(x, y) = x∘y", t.apply(left, x), t.product(x, y), 1)
		t.inPlace("Product(x, x, y)", left, x)
		t.inPlace("Product(y, x, y)", func(dst, y []float64) { k.Product(dst, x, y) }, y)
	}
}

func checkTriple(t *trial, k jordan.Kernel) {
	u, v := t.element("u"), t.element("v")
	for _, y := range t.operands() {
		t.input("y", y)
		mixed := func(dst, y []float64) { k.Triple(dst, u, y, v) }
		square := func(dst, u []float64) { k.Triple(dst, u, y, u) }
		t.equal("Triple(u, y, v) = P(u,v)y", t.apply(mixed, y), t.triple(u, y, v), 1)
		t.equal("Triple(u, y, u) = P(u)y", t.apply(square, u), t.triple(u, y, u), 1)
		t.inPlace("Triple(y, u, y, v)", mixed, y)
		t.inPlace("Triple(u, u, y, u)", square, u)
		t.inPlace("Triple(y, u, y, u)", func(dst, y []float64) { k.Triple(dst, u, y, u) }, y)
		t.inPlace("Triple(u, u, y, v)", func(dst, u []float64) { k.Triple(dst, u, y, v) }, u)
		t.inPlace("Triple(v, u, y, v)", func(dst, v []float64) { k.Triple(dst, u, y, v) }, v)
	}
}

func checkEigenvalues(t *trial, k jordan.Kernel) {
	values := filled(t.a.Rank(), 1234.5)
	for _, x := range t.operands() {
		k.Eigenvalues(values, t.input("x", x))
		t.equal("Eigenvalues(x) = Spectral(x).Values()", sorted(values), sorted(t.a.Spectral(x).Values()), 1)
	}
	for _, x := range t.nonFinite() {
		if k.Eigenvalues(values, t.input("x", x)); !slices.ContainsFunc(values, notFinite) {
			t.failf("every eigenvalue of x is finite")
		}
	}
}

// factorize factors a copy of x that it then spoils, since f must not keep it.
func (t *trial) factorize(f jordan.Factor, x []float64) jordan.Factor {
	lent := slices.Clone(x)
	if !f.Factorize(lent) {
		t.failf("Factorize refuses the interior point x")
	}
	if !slices.Equal(lent, x) {
		t.failf("the input x was changed")
	}
	clear(lent)
	return f
}

func checkFactor(t *trial, k jordan.Kernel) {
	t.checkFactorAt(k, t.interior("x", 4))
	// A kernel may take another path for a sparse point.
	near := t.sparse(3)
	floats.Scale(0.5/max(1, jordan.Norm(near)), near)
	floats.Add(near, t.identity())
	t.checkFactorAt(k, t.input("x", near))
}

func (t *trial) checkFactorAt(k jordan.Kernel, x []float64) {
	y, z := t.element("y"), t.element("z")
	g, generic := k.NewFactor(), t.factorize(jordan.GenericKernel(t.a).NewFactor(), x)
	// Neither an earlier point nor another factor may leave a trace.
	g.Factorize(y)
	t.factorize(g, x)
	k.NewFactor().Factorize(t.identity())

	rank, gy := float64(t.a.Rank()), t.apply(g.Apply, y)
	t.equal("g e = x", t.apply(g.Apply, t.identity()), x, rank)
	t.equalNumber("(g y)·z = y·(gᵀz)", floats.Dot(gy, z), floats.Dot(y, t.apply(g.ApplyT, z)), 1)
	t.equal("P(g y)z = g P(y) gᵀz", t.triple(gy, z, gy), t.apply(g.Apply, t.triple(y, t.apply(g.ApplyT, z), y)), 1)
	t.equal("g⁻¹g y = y", t.apply(g.Solve, gy), y, 1)
	t.equal("g⁻ᵀgᵀy = y", t.apply(g.SolveT, t.apply(g.ApplyT, y)), y, 1)
	t.equal("Inverse = x⁻¹", t.result(g.Inverse), t.result(generic.Inverse), rank)
	t.equalNumber("LogDet = ln det x", g.LogDet(), generic.LogDet(), rank)
	if divider, ok := g.(jordan.Divider); ok {
		if got := t.result(func(dst []float64) { ok = divider.TripleInverse(dst, z, y) }); ok {
			t.equal("TripleInverse(z, y) = P(z,x⁻¹)y", got, t.triple(z, y, t.result(generic.Inverse)), rank)
			t.inPlace("TripleInverse(y, z, y)", func(dst, y []float64) { divider.TripleInverse(dst, z, y) }, y)
		}
	}
	t.inPlace("Apply(y, y)", g.Apply, y)
	t.inPlace("ApplyT(y, y)", g.ApplyT, y)
	t.inPlace("Solve(y, y)", g.Solve, y)
	t.inPlace("SolveT(y, y)", g.SolveT, y)
}

func checkFactorize(t *trial, k jordan.Kernel) {
	values := filled(t.a.Rank(), 1)
	values[t.random.IntN(len(values))] = -1 / nearBoundary
	g := k.NewFactor()
	for _, x := range append(t.nonFinite(), WithEigenvalues(t.a, t.random, values), scaled(-1, t.identity()), t.sparse(0)) {
		if g.Factorize(t.input("x", x)) {
			t.failf("Factorize accepts x, which is not interior")
		}
	}
	for _, scale := range []float64{1e-60, 1e60} {
		x := t.input("x", scaled(scale, Interior(t.a, t.random, 4)))
		t.equal("g⁻¹x = e", t.apply(t.factorize(g, x).Solve, x), t.identity(), float64(t.a.Rank()))
	}
}

func checkLeast(t *trial, k jordan.Kernel) {
	x := t.interior("x", 10)
	g, generic := t.factorize(k.NewFactor(), x), t.factorize(jordan.GenericKernel(t.a).NewFactor(), x)
	for _, d := range append(t.operands(), x, scaled(-1, x)) {
		d = t.input("d", scaled(5, d))
		want := generic.Least(d, 0)
		t.equalNumber("Least(d, 0) = λmin(g⁻¹d)", g.Least(d, 0), want, 10*jordan.Norm(d))
		// An estimate only aims at its slack, so it gets some room.
		const slack, room = 1e-3, 10
		t.equalNumber("Least(d, 0.001) ≈ λmin(g⁻¹d)", g.Least(d, slack), want, room*slack*max(1, math.Abs(want))/tolerance)
	}
}

func checkFactorNearBoundary(t *trial, k jordan.Kernel) {
	values := spreadValues(t.a.Rank(), t.random, nearBoundary)
	x := t.input("x", WithEigenvalues(t.a, t.random, values))
	g, e := t.factorize(k.NewFactor(), x), t.identity()
	logDet := 0.0
	for _, v := range values {
		logDet += math.Log(v)
	}
	// Rounding x alone moves its least eigenvalue in the sixth digit.
	size := jordan.Norm(e)
	threeDigits := 1e-3 * size / tolerance
	t.equal("g e = x", t.apply(g.Apply, e), x, size)
	t.equal("g⁻¹x = e", t.apply(g.Solve, x), e, threeDigits)
	t.equal("gᵀx⁻¹ = e", t.apply(g.ApplyT, t.result(g.Inverse)), e, threeDigits)
	t.equalNumber("LogDet = ln det x", g.LogDet(), logDet, threeDigits)
	t.equalNumber("Least(−x, 0) = −1", g.Least(scaled(-1, x), 0), -1, threeDigits)
}

func checkKernelFrame(t *trial, k jordan.Kernel) {
	// Two frames take turns, so that each is used again while the other is in use.
	frame, other := k.NewFrame(), k.NewFrame()
	for _, x := range t.nonFinite() {
		if frame.Decompose(t.input("x", x)) {
			t.failf("Decompose accepts x, which is not finite")
		}
	}
	decompose := func(x []float64) jordan.Spectrum {
		if frame, other = other, frame; !frame.Decompose(x) {
			t.failf("Decompose refuses a finite element")
		}
		return frame
	}
	t.checkPlainFrames(decompose)
	t.checkClusters(decompose, 0, 1e-8)
	t.checkBoundary(decompose)
}

func checkPeirce(t *trial, k jordan.Kernel) {
	y, frame := t.element("y"), k.NewFrame()
	mean := func(dst, y []float64) { frame.Peirce(dst, y, func(a, b float64) float64 { return (a + b) / 2 }) }
	resolvent := func(dst, y []float64) { frame.Peirce(dst, y, func(a, b float64) float64 { return 1 / (2 + a*b) }) }
	for _, x := range t.operands() {
		if !frame.Decompose(t.input("x", x)) {
			t.failf("Decompose refuses a finite element")
		}
		t.equal("Peirce(y, (a+b)/2) = L(x)y", t.apply(mean, y), t.product(x, y), 1)
		z := t.apply(resolvent, y)
		t.equal("(2 + P(x)) Peirce(y, 1/(2+ab)) = y", plus(t.triple(x, z, x), 2, z), y, 1)
		t.inPlace("Peirce(y, y, f)", resolvent, y)
	}
}
