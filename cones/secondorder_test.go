package cones_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

func TestSecondOrderMembership(t *testing.T) {
	plain, rotated, random := cones.SecondOrder(4), cones.RotatedSecondOrder(4), rand.New(rand.NewPCG(1, 1))
	for range 500 {
		x := jordantest.Element(plain, random)
		if want := x[0] > jordan.Norm(x[1:]); (jordan.MinEigenvalue(plain, x) > 0) != want {
			t.Errorf("%v in the second-order cone: want %t", x, want)
		}
		if want := x[0] > 0 && 2*x[0]*x[1] > floats.Dot(x[2:], x[2:]); (jordan.MinEigenvalue(rotated, x) > 0) != want {
			t.Errorf("%v in the rotated cone: want %t", x, want)
		}
	}
}

func TestRotatedKeepsTheSmallCoordinate(t *testing.T) {
	cone := cones.RotatedSecondOrder(3)
	for _, x := range [][]float64{{1e10, 1e-10, 1}, {1e-10, 1e10, -1}} {
		if logDet := jordan.LogDet(cone, x); math.Abs(logDet-math.Log(0.5)) > 1e-14 {
			t.Errorf("ln det %v = %g, want ln ½", x, logDet)
		}
		inverse := make([]float64, 3)
		jordan.Inverse(cone, inverse, x)
		want := []float64{2 * x[1], 2 * x[0], -2 * x[2]}
		if floats.Div(inverse, want); !floats.EqualApprox(inverse, []float64{1, 1, 1}, 1e-14) {
			t.Errorf("the inverse of %v is %v times the true one", x, inverse)
		}
	}
}
