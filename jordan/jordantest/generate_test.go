package jordantest_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

var mixed = cones.Product(cones.Orthant(2), spin, squares)

func TestInterior(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spread := range []float64{1, 10, 1e10} {
		values := jordan.Eigenvalues(mixed, jordantest.Interior(mixed, random, spread))
		if low, high := floats.Min(values), floats.Max(values); math.Abs(low*spread-1) > 1e-4 || math.Abs(high-1) > 1e-14 {
			t.Errorf("spread %g gave eigenvalues from %g to %g", spread, low, high)
		}
	}
}

func TestComplementaryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, a := range []jordan.Algebra{spin, mixed} {
		for range 20 {
			x, s := jordantest.ComplementaryPair(a, random)
			if min(jordan.MinEigenvalue(a, x), jordan.MinEigenvalue(a, s)) < -1e-14 || math.Abs(floats.Dot(x, s)) > 1e-14 {
				t.Fatalf("%v and %v are not complementary", x, s)
			}
			sum := floats.AddTo(make([]float64, len(x)), x, s)
			if min(jordan.MinEigenvalue(a, sum), jordan.Norm(x), jordan.Norm(s)) < 0.499 {
				t.Fatalf("%v and %v are degenerate", x, s)
			}
		}
	}
}

func TestMonotoneLCP(t *testing.T) {
	random, n := rand.New(rand.NewPCG(1, 2)), mixed.Dim()
	for _, rank := range []int{0, 3, n, n + 5} {
		m, q, x, s := jordantest.MonotoneLCP(mixed, random, rank)
		var image mat.VecDense
		image.MulVec(m, mat.NewVecDense(n, x))
		if floats.Add(q, image.RawVector().Data); !floats.EqualApprox(q, s, 1e-14) {
			t.Errorf("rank %d: Mx + q = %v, but s = %v", rank, q, s)
		}
		positive := 0
		for _, v := range jordan.Eigenvalues(cones.Symmetric(n), cones.PackSymmetric(m)) {
			if v < -1e-14 || (rank >= n && v < 0.1) {
				t.Errorf("rank %d: the symmetric part has the eigenvalue %g", rank, v)
			}
			if v > 1e-14 {
				positive++
			}
		}
		if positive != min(rank, n) {
			t.Errorf("the symmetric part has rank %d, want %d", positive, min(rank, n))
		}
	}
	if m, q, _, _ := jordantest.MonotoneLCP(cones.Product(), random, 1); !m.IsEmpty() || len(q) != 0 {
		t.Errorf("the problem on no cone is %v, %v", m, q)
	}
}
