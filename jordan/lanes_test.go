package jordan_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

func TestManySummandsOnThreadsMatchTheGenericKernel(t *testing.T) {
	random, workers := rand.New(rand.NewPCG(1, 1)), dense.NewEngine(3)
	defer workers.Close()
	a := cones.Power(cones.Symmetric(7), 401)
	x, y := jordantest.Interior(a, random, 10), jordantest.Element(a, random)
	results := func(k jordan.Kernel) (all []float64) {
		dst, factor, frame := make([]float64, a.Dim()), k.NewFactor(), k.NewFrame()
		spoilt := slices.Clone(x)
		if spoilt[len(x)-1] = math.NaN(); factor.Factorize(spoilt) || frame.Decompose(spoilt) || !factor.Factorize(x) || !frame.Decompose(y) {
			t.Fatalf("%T misjudges an element", k)
		}
		for _, operation := range []func(){
			func() { k.Product(dst, x, y) }, func() { k.Triple(dst, x, y, x) }, func() { factor.Inverse(dst) },
			func() { factor.ApplyT(dst, y); factor.Apply(dst, dst) }, func() { factor.Solve(dst, y); factor.SolveT(dst, dst) },
			func() { frame.Compose(dst, frame.Values()) },
		} {
			operation()
			all = append(all, dst...)
		}
		return append(all, factor.Least(y, 0), factor.LogDet())
	}
	if !floats.EqualApprox(results(jordan.NewKernel(a, workers)), results(jordan.GenericKernel(a)), 1e-9) {
		t.Error("the results differ")
	}
}
