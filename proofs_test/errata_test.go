package proofs

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// errata pins a counterexample to each statement that is false as printed.
func errata() []statement {
	return slices.Concat(fullStepErrata(), shortStepErrata(), longStepErrata(), potentialErrata())
}

func TestErrata(t *testing.T) { runAll(t, errata()) }

// pinned checks a figure that docs/lemmas.md quotes to three digits or more.
func pinned(t *testing.T, name string, got, quoted float64) {
	t.Helper()
	if !(math.Abs(got-quoted) <= 2.5e-3*math.Abs(quoted)) {
		t.Errorf("%s: got %.6g, want %g", name, got, quoted)
	}
}

// refutes checks that the printed left ≤ right is false, with the sides that are quoted.
func refutes(t *testing.T, printed string, left, right, quotedLeft, quotedRight float64) {
	t.Helper()
	holds(t, "the counterexample to "+printed, left > right)
	pinned(t, "the left side of "+printed, left, quotedLeft)
	pinned(t, "the right side of "+printed, right, quotedRight)
}

// walk is a path on the orthant, where scaling changes neither Δx∘Δs nor a direction.
type walk struct {
	*ipm.Path
	t *testing.T
}

// walkFrom stands at (x, s), on the problem with matrix m for which that is feasible.
func walkFrom(t *testing.T, m *mat.Dense, x, s []float64, d scaling.Named) walk {
	t.Helper()
	model, err := lcp.NewModel(lcp.Standard{Cone: cones.Orthant(len(x)), M: m, Q: affine(-1, m, x, s)}, lcp.Options{AsGiven: true}, nil)
	must(t, err)
	w := walk{ipm.NewPath(model, d, nil), t}
	holds(t, "x, s ≻ 0", w.Reset(lcp.Point{X: x, S: s}))
	return w
}

// diagonalWalk stands at x = s = 1 on the line s = x.
func diagonalWalk(t *testing.T, d scaling.Named) walk {
	return walkFrom(t, matrix(1, 1), ones(1), ones(1), d)
}

// rotations returns a skew matrix of blocks [0 c; −c 0].
func rotations(order int, c float64) *mat.Dense {
	m := mat.NewDense(order, order, nil)
	for i := 0; i < order; i += 2 {
		m.Set(i, i+1, c)
		m.Set(i+1, i, -c)
	}
	return m
}

// aim finds the direction towards x∘s = t·e, and returns ‖dx‖‖ds‖.
func (w walk) aim(target float64) float64 {
	must(w.t, w.Newton(target, 1))
	dx, ds := slices.Clone(w.X), slices.Clone(w.S)
	w.Scaling.Scale(dx, ds, w.Delta.X, w.Delta.S)
	return floats.Norm(dx, 2) * floats.Norm(ds, 2)
}

func (w walk) step(alpha float64) *scaling.Pair {
	holds(w.t, "x(α), s(α) ≻ 0", w.Try(alpha))
	w.Accept()
	return w.Pair
}

// predict takes the longest predictor step that keeps distance((1−α)μ) ≤ γ, from μ = 1.
func (w walk) predict(gamma float64, distance func(mu float64) float64) (alpha float64) {
	w.aim(0)
	for width := 0.5; width > 1e-12; width /= 2 {
		if w.Try(alpha+width) && distance(1-alpha-width) <= gamma {
			alpha += width
		}
	}
	w.step(alpha)
	return alpha
}

// wide is the distance of the wide neighbourhood with the weight ρ.
func (w walk) wide(rho float64) func(mu float64) float64 {
	return func(mu float64) float64 { return w.Pair.WideDistance(mu, rho) }
}
