package cones_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

// graphMatrix has the given diagonal and about that many random entries above it.
func graphMatrix(order, edges int, diagonal float64, random *rand.Rand) *mat.SymDense {
	m := mat.NewSymDense(order, nil)
	for range edges {
		m.SetSym(random.IntN(order), random.IntN(order), random.Float64()-0.5)
	}
	for i := range order {
		m.SetSym(i, i, diagonal)
	}
	return m
}

func TestFactorOfASparseMatrixAgreesWithGonum(t *testing.T) {
	const order = 300
	a, random, engine := cones.Symmetric(order), rand.New(rand.NewPCG(1, 1)), dense.NewEngine(2)
	defer engine.Close()
	factor := jordan.NewKernel(a, engine).NewFactor()
	u, y := jordantest.Element(a, random), jordantest.Element(a, random)
	got := make([]float64, a.Dim())
	// The pattern grows, fills in too much, and shrinks again.
	for _, c := range []struct {
		edges int
		thin  bool
	}{{0, true}, {300, true}, {400, true}, {1900, false}, {200, true}} {
		m := graphMatrix(order, c.edges, 5, random)
		x := cones.PackSymmetric(m)
		var inverse, product mat.Dense
		if err := inverse.Inverse(m); err != nil || !factor.Factorize(x) {
			t.Fatalf("%d edges: no factor (%v)", c.edges, err)
		}
		agree := func(what string, want []float64) {
			if !floats.EqualApprox(got[:len(want)], want, 1e-11) {
				t.Errorf("%d edges: %s is %g off", c.edges, what, floats.Distance(got[:len(want)], want, 2))
			}
		}
		product.Product(cones.UnpackSymmetric(u), cones.UnpackSymmetric(y), &inverse)
		if thin := factor.(jordan.Divider).TripleInverse(got, u, y); thin != c.thin {
			t.Errorf("%d edges: TripleInverse reports %v", c.edges, thin)
		} else if thin {
			agree("TripleInverse", cones.PackSymmetric(&product))
		}
		factor.Inverse(got)
		agree("Inverse", cones.PackSymmetric(&inverse))
		logDet, _ := mat.LogDet(m)
		got[0] = factor.LogDet()
		agree("LogDet", []float64{logDet})
		if estimate, exact := factor.Least(y, 1e-3), factor.Least(y, 0); math.Abs(estimate-exact) > 1e-2*max(1, -exact) {
			t.Errorf("%d edges: Least estimates %v for %v", c.edges, estimate, exact)
		}
		factor.Solve(got, x)
		agree("g⁻¹x", jordan.Identity(a))
	}
	if factor.Factorize(cones.PackSymmetric(graphMatrix(order, 300, 0.1, random))) {
		t.Error("an indefinite matrix is accepted")
	}
}

func TestWideRowIsCombinedApart(t *testing.T) {
	const order = 30
	a, random := cones.Symmetric(order), rand.New(rand.NewPCG(2, 2))
	wide := jordan.Row{Slot: 1, Index: make([]int, a.Dim())}
	for i := range wide.Index {
		wide.Index[i] = i
	}
	var outer mat.SymDense
	outer.SymOuterK(-1, mat.NewVecDense(order, floats.Span(make([]float64, order), 1, 2)))
	wide.Value = cones.PackSymmetric(&outer)
	kernel := jordan.NewKernel(a, nil)
	gram := kernel.NewGram([]jordan.Row{{Slot: 0, Index: []int{1, 40}, Value: []float64{2, 3}}, wide})
	u, v := jordantest.Interior(a, random, 4), jordantest.Interior(a, random, 4)
	got, want := make([]float64, a.Dim()), floats.ScaleTo(make([]float64, a.Dim()), 0.5, wide.Value)
	want[1], want[40] = want[1]+14, want[40]+21
	kernel.Triple(want, u, want, v)
	if !gram.(jordan.Combiner).Combine(got, u, []float64{7, 0.5}, v) || !floats.EqualApprox(got, want, 1e-11) {
		t.Errorf("Combine declined, or is %g off", floats.Distance(got, want, 2))
	}
}
