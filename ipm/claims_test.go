package ipm_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

func asFunction(p lcp.Standard) lcp.MatrixFree {
	return lcp.MatrixFree{Cone: p.Cone, Q: p.Q, Free: p.Free, Apply: func(dst, x vec) { copy(dst, times(p.M, x)) }}
}

// Each problem has a conflict of order 1, and beside it a number that has no part in it.
func TestAHugeEntryHidesNoConflict(t *testing.T) {
	plane, space := cones.Orthant(2), cones.Orthant(3)
	for _, big := range []float64{1e6, 1e9, 1e12} {
		singular := rows(vec{1, -1, 0}, vec{-1, 1, 0}, vec{0, 0, 1})
		for name, p := range map[string]lcp.Problem{
			"loose row":   lcp.Program{C: vec{1, 1}, Lower: vec{0, 0}, RowCone: space, A: rows(vec{1, 0}, vec{-1, 0}, vec{0, -1}), B: vec{2, -1, -big}},
			"active row":  lcp.Program{C: vec{1, -1}, RowCone: space, A: rows(vec{1, 0}, vec{-1, 0}, vec{0, -1}), B: vec{2, -1, -big}},
			"slack":       lcp.Program{Cone: space, C: vec{1, 1, 0}, A: rows(vec{1, 0, 0}, vec{0, 1, 1}), B: vec{-1, big}},
			"bound":       lcp.Program{C: vec{1, 1}, Lower: vec{0, big}, RowCone: plane, A: rows(vec{-1, 0}, vec{0, 1}), B: vec{1, 0}},
			"small rows":  lcp.Program{C: vec{1, 1}, RowCone: space, A: rows(vec{1 / big, 0}, vec{-1 / big, 0}, vec{0, 1}), B: vec{2 / big, -1 / big, 1}},
			"penalty":     lcp.Program{Cone: space, C: vec{-1, 0, big}, A: rows(vec{1, -1, 1}), B: vec{1}},
			"reward":      lcp.Program{Cone: plane, C: vec{-1, -big}, Upper: vec{inf, 1}},
			"cone":        lcp.Program{Cone: cones.Product(cones.SecondOrder(2), cones.Orthant(1)), C: vec{0, 0, 1}, A: rows(vec{1, 0, 0}, vec{0, 1, 0}, vec{0, 0, 1}), B: vec{1, 2, big}},
			"loose q":     lcp.Standard{Cone: space, M: singular, Q: vec{1, -2, big}},
			"active q":    lcp.Standard{Cone: space, M: singular, Q: vec{1, -2, -big}},
			"matrix-free": asFunction(lcp.Standard{Cone: space, M: singular, Q: vec{1, -2, -big}}),
			"horizontal":  lcp.Horizontal{Cone: space, Q: singular, R: mat.NewDiagDense(3, vec{-1, -1, -1}), B: vec{-1, 2, big}},
		} {
			t.Run(fmt.Sprint(name, "/", big), func(t *testing.T) {
				if r := solve(t, p, nil); r.Status == ipm.Solved {
					t.Errorf("%v at %v", r.Status, r.X)
				}
			})
		}
	}
}

func TestAHugeEntryCostsTheOthersNoDigits(t *testing.T) {
	plane, identity := cones.Orthant(2), rows(vec{1, 0}, vec{0, 1})
	for _, big := range []float64{1e6, 1e12, 1e19} {
		for name, p := range map[string]lcp.Problem{
			"loose row": lcp.Program{Cone: plane, C: vec{-1, 1}, RowCone: plane, A: rows(vec{-1, 0}, vec{0, -1}), B: vec{-1, -big}},
			"penalty":   lcp.Program{Cone: plane, C: vec{1, big}, RowCone: cones.Orthant(1), A: rows(vec{1, 1}), B: vec{1}},
			"loose q":   lcp.Standard{Cone: plane, M: identity, Q: vec{-1, big}},
			"noise":     lcp.Program{Cone: plane, C: vec{1, 1}, A: identity, B: vec{1, 1 / big}},
		} {
			t.Run(fmt.Sprint(name, "/", big), func(t *testing.T) {
				if r := mustEnd(t, p, nil, ipm.Solved); math.Abs(r.X[0]-1) > 1e-6 {
					t.Errorf("x = %v, want 1 first", r.X)
				}
			})
		}
	}
}

// growth is to minimise the last of x₀ ≥ 1, xᵢ ≥ 10xᵢ₋₁.
func growth(decades int) lcp.Program {
	n := decades + 1
	p := lcp.Program{RowCone: cones.Orthant(n), C: make(vec, n), B: make(vec, n)}
	a := mat.NewDense(n, n, nil)
	for i := range n {
		if a.Set(i, i, 1); i > 0 {
			a.Set(i, i-1, -10)
		}
	}
	p.A, p.B[0], p.C[decades] = a, 1, 1
	return p
}

func TestADistantSolutionIsNotCalledInfeasible(t *testing.T) {
	plane := cones.Orthant(2)
	for name, p := range map[string]lcp.Problem{
		"growth":          growth(9),
		"nearly singular": lcp.Standard{Cone: plane, M: rows(vec{1, -1}, vec{-1, 1 + 1e-9}), Q: vec{-1, -1}},
		"small row":       asFunction(lcp.Standard{Cone: plane, M: rows(vec{1, 0}, vec{0, 1e-11}), Q: vec{-1, -1}}),
		"flat bowl":       lcp.Program{C: vec{-1, -1}, Q: rows(vec{1, -1}, vec{-1, 1 + 1e-9})},
	} {
		if r := solve(t, p, nil); r.Status != ipm.Solved && r.Status != ipm.AlmostSolved {
			t.Errorf("%s: %v with a ray of error %v", name, r.Status, r.RayError)
		}
	}
}

func TestACirculationIsSolvedInAnyUnits(t *testing.T) {
	// Three nodes, with an arc each way between every two.
	a := rows(vec{1, 0, -1, -1, 0, 1}, vec{-1, 1, 0, 1, -1, 0}, vec{0, -1, 1, 0, 1, -1})
	for _, unit := range []float64{1e-9, 1, 1e9, 1e15} {
		p := lcp.Program{Cone: cones.Orthant(6), C: vec{-1, 0, 0, 0, 0, 0}, A: a, B: make(vec, 3), Upper: multiple(unit, vec{9.1, 1.3, 2.7, 3.1, 1.7, 4.3})}
		if got := mustEnd(t, p, nil, ipm.Solved).Objective / unit; math.Abs(got+4.4) > 1e-6 {
			t.Errorf("the objective is %v times %g, want -4.4", got, unit)
		}
	}
}
