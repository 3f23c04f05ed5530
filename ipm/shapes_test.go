package ipm_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// plantedSparse returns a program whose rows have that many entries, near each other within
// the reach, and its optimum.
func plantedSparse(cone jordan.Algebra, rows, entries, reach int, random *rand.Rand) (lcp.Program, float64) {
	var triplets []lcp.Triplet
	n := cone.Dim()
	for i := range rows {
		for k := range entries {
			triplets = append(triplets, lcp.Triplet{Row: i, Col: (i*n/rows + min(k, 1)*random.IntN(reach)) % n, Value: random.NormFloat64()})
		}
	}
	a, _ := lcp.NewSparse(rows, n, triplets)
	x, c := jordantest.ComplementaryPair(cone, random)
	b, y := make(vec, rows), normal(random, rows)
	a.DoNonZero(func(i, j int, v float64) { b[i], c[j] = b[i]+v*x[j], c[j]+v*y[i] })
	return lcp.Program{Cone: cone, A: a, B: b, C: c}, floats.Dot(c, x)
}

// The first is shared among the threads block by block, and the second starts with conjugate gradients.
func TestManySmallMatricesAndManyRows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	many, manyOptimum := plantedSparse(cones.Power(cones.Symmetric(6), 700), 4200, 6, 42, random)
	tall, tallOptimum := plantedSparse(cones.Symmetric(60), 1100, 3, 1800, random)
	for _, c := range []struct {
		p       lcp.Program
		optimum float64
		dense   bool
	}{{many, manyOptimum, false}, {tall, tallOptimum, true}} {
		for threads := 1; threads <= 3; threads += 2 {
			r := mustEnd(t, c.p, &ipm.Settings{Threads: threads}, ipm.Solved)
			if math.Abs(r.Objective-c.optimum) > 1e-6*math.Abs(c.optimum) || r.LinearAlgebra == lcp.Schur != c.dense || r.Iterations > 40 {
				t.Errorf("%d threads: %v after %d iterations by %v, want %v", threads, r.Objective, r.Iterations, r.LinearAlgebra, c.optimum)
			}
		}
	}
}

// The convex sequence nearest to a concave one has multipliers that grow with the square of its length.
func TestACrampedIterateIsLifted(t *testing.T) {
	const n = 150
	var rows, squares []lcp.Triplet
	p := lcp.Program{C: make(vec, n), B: make(vec, n-2), RowCone: cones.Orthant(n - 2)}
	for i := range n {
		p.C[i], squares = -math.Sin(3*float64(i)/n), append(squares, lcp.Triplet{Row: i, Col: i, Value: 1})
		for k := 0; k < 3 && i < n-2; k++ {
			rows = append(rows, lcp.Triplet{Row: i, Col: i + k, Value: float64(1 - 3*(k%2))})
		}
	}
	p.A, _ = lcp.NewSparse(n-2, n, rows)
	p.Q, _ = lcp.NewSparse(n, n, squares)
	phases, r := phasesOf(t, p, ipm.Settings{})
	if t.Log(phases); r.Status != ipm.Solved || phases["lifted"] == 0 {
		t.Errorf("%v after the phases %v", r.Status, phases)
	}
}
