package ipm_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

type vec = []float64

var inf = math.Inf(1)

func rows(r ...vec) *mat.Dense {
	m := mat.NewDense(len(r), len(r[0]), nil)
	for i, row := range r {
		m.SetRow(i, row)
	}
	return m
}

// underEveryDirectSolver runs f with settings for each kind of factorisation.
func underEveryDirectSolver(t *testing.T, name string, f func(*testing.T, *ipm.Settings)) {
	for _, kind := range []lcp.LinearAlgebra{lcp.Automatic, lcp.Dense, lcp.SparseFactor} {
		t.Run(name+"/"+kind.String(), func(t *testing.T) { f(t, &ipm.Settings{Options: lcp.Options{LinearAlgebra: kind}}) })
	}
}

func TestAwkwardProgramsAreSolved(t *testing.T) {
	plane, square := cones.Orthant(2), rows(vec{2})
	unsorted, err := lcp.NewSparse(2, 1, []lcp.Triplet{{Row: 1, Value: 1}, {Row: 0, Value: 1}, {Row: 0, Value: 3}})
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		p         lcp.Program
		objective float64
		x         vec
	}{
		"dependent equations": {lcp.Program{Cone: plane, C: vec{1, 0}, A: rows(vec{1, 1}, vec{3, 3}), B: vec{1, 3}}, 0, vec{0, 1}},
		"more equations than variables": {
			lcp.Program{C: vec{0, 0}, A: rows(vec{1, 0}, vec{0, 1}, vec{1, -1}), B: vec{2, 1, 1}}, 0, vec{2, 1}},
		"unused free variable":  {lcp.Program{Cone: cones.Orthant(1), C: vec{1, 0}, A: rows(vec{1, 0}), B: vec{2}}, 2, nil},
		"no constraints":        {lcp.Program{Cone: plane, C: vec{1, 1}}, 0, vec{0, 0}},
		"no objective":          {lcp.Program{Cone: plane, C: vec{0, 0}, A: rows(vec{1, 1}), B: vec{1}}, 0, nil},
		"no variables":          {lcp.Program{Offset: 7}, 7, nil},
		"rows but no variables": {lcp.Program{RowCone: cones.Orthant(1), B: vec{-1, 0}}, 0, nil},
		"empty row":             {lcp.Program{Cone: plane, C: vec{1, 2}, A: rows(vec{0, 0}, vec{1, 1}), B: vec{0, 1}}, 1, vec{1, 0}},
		"smallest cones": {lcp.Program{
			Cone: cones.Product(cones.SecondOrder(1), cones.SecondOrder(2), cones.RotatedSecondOrder(2), cones.Symmetric(1), cones.Product()),
			C:    vec{1, 2, 1, 1, 3, 1}, A: rows(vec{1, 0, 0, 0, 0, 0}, vec{0, 1, 0, 0, 0, 0}, vec{0, 0, 0, 1, 1, 0}, vec{0, 0, 0, 0, 0, 1}),
			B: vec{1, 1, 1, 1}}, 4, vec{1, 1, -1, 1, 0, 1}},
		"huge bound":        {lcp.Program{C: vec{-4}, Q: square, Offset: 4, Upper: vec{1e8}}, 0, vec{2}},
		"huge box":          {lcp.Program{C: vec{-4}, Q: square, Offset: 4, Lower: vec{-1e15}, Upper: vec{1e12}}, 0, vec{2}},
		"huge row":          {lcp.Program{C: vec{-4}, Q: square, Offset: 4, RowCone: cones.Orthant(1), A: rows(vec{-1}), B: vec{-1e8}}, 0, vec{2}},
		"bounds of 1e30":    {lcp.Program{C: vec{-4}, Q: square, Offset: 4, Lower: vec{-1e30}, Upper: vec{1e30}}, 0, vec{2}},
		"infinite bounds":   {lcp.Program{C: vec{-4}, Q: square, Offset: 4, Lower: vec{-inf}, Upper: vec{inf}}, 0, vec{2}},
		"huge active bound": {lcp.Program{C: vec{-1e-9}, Upper: vec{1e9}}, -1, nil},
		"every kind of bound": {lcp.Program{
			Cone: cones.Orthant(1), C: vec{-1, 1, -1, 1, -1}, Lower: vec{-5, -3, -inf, 4, -9}, Upper: vec{2, 7, -1, 4, 1}}, -1, vec{2, -3, -1, 4, 1}},
		"repeats are summed": {lcp.Program{C: vec{1}, RowCone: plane, A: unsorted, B: vec{8, 1}}, 2, vec{2}},
	} {
		underEveryDirectSolver(t, name, func(t *testing.T, s *ipm.Settings) {
			r := mustEnd(t, c.p, s, ipm.Solved)
			if math.Abs(r.Objective-c.objective) > 1e-7 || c.x != nil && !floats.EqualApprox(r.X, c.x, 1e-7) {
				t.Errorf("objective %v at %v, want %v at %v", r.Objective, r.X, c.objective, c.x)
			}
		})
	}
}

func TestAwkwardProgramsAreProvedInfeasible(t *testing.T) {
	plane, line := cones.Orthant(2), cones.Orthant(1)
	for name, c := range map[string]struct {
		p    lcp.Program
		want ipm.Status
	}{
		"inconsistent equations": {lcp.Program{Cone: plane, C: vec{1, 0}, A: rows(vec{1, 1}, vec{3, 3}), B: vec{1, 4}}, ipm.PrimalInfeasible},
		"inconsistent free equations": {
			lcp.Program{C: vec{0, 0}, A: rows(vec{1, 0}, vec{0, 1}, vec{1, -1}), B: vec{2, 1, 2}}, ipm.PrimalInfeasible},
		"zero matrix":                 {lcp.Program{C: vec{1}, Lower: vec{0}, RowCone: line, A: rows(vec{0}), B: vec{2}}, ipm.PrimalInfeasible},
		"empty equation":              {lcp.Program{B: vec{1}}, ipm.PrimalInfeasible},
		"row against bounds":          {lcp.Program{Cone: plane, C: vec{1, 1}, Upper: vec{1, 1}, A: rows(vec{1, 1}), B: vec{3}}, ipm.PrimalInfeasible},
		"row against fixed":           {lcp.Program{C: vec{1}, Lower: vec{1}, Upper: vec{1}, A: rows(vec{1}), B: vec{3}}, ipm.PrimalInfeasible},
		"costly unused free variable": {lcp.Program{Cone: line, C: vec{1, 1}, A: rows(vec{1, 0}), B: vec{2}}, ipm.DualInfeasible},
		"one free variable":           {lcp.Program{C: vec{1}}, ipm.DualInfeasible},
		"ray in the null space of Q":  {lcp.Program{Cone: plane, C: vec{1, -2}, Q: rows(vec{1, -1}, vec{-1, 1})}, ipm.DualInfeasible},
		"negative trace":              {lcp.Program{Cone: cones.Symmetric(2), C: vec{0, 0, 0}, A: rows(vec{1, 0, 1}), B: vec{-1}}, ipm.PrimalInfeasible},
	} {
		underEveryDirectSolver(t, name, func(t *testing.T, s *ipm.Settings) { mustHaveRay(t, c.p, mustEnd(t, c.p, s, c.want)) })
	}
}

func mustHaveRay(t testing.TB, p lcp.Problem, r *ipm.Result) {
	t.Helper()
	check := lcp.CheckInfeasible
	if r.Status == ipm.DualInfeasible {
		check = lcp.CheckDualInfeasible
	}
	if rayError, err := check(p, r.Solution); err != nil || !r.Status.ProvesInfeasible() || rayError > 1e-8 {
		t.Errorf("status %v with a ray of error %v (%v)", r.Status, rayError, err)
	}
}

func solve(t testing.TB, p lcp.Problem, s *ipm.Settings) *ipm.Result {
	t.Helper()
	r, err := ipm.Solve(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestBothSidesInfeasibleGivesOneCertificate(t *testing.T) {
	p := lcp.Program{Cone: cones.Orthant(3), C: vec{0, 1, -1}, A: rows(vec{-1, 0, 0}), B: vec{1}}
	underEveryDirectSolver(t, "", func(t *testing.T, s *ipm.Settings) { mustHaveRay(t, p, solve(t, p, s)) })
}

func TestProgramsWithoutInteriorOrOptimum(t *testing.T) {
	matrices := cones.Symmetric(2)
	for name, p := range map[string]lcp.Program{
		"no interior":                    {Cone: matrices, C: vec{1, 0, 0}, A: rows(vec{0, 0, 1}), B: vec{0}},
		"not attained, as an inequality": {RowCone: matrices, C: vec{1, 0}, A: rows(vec{1, 0}, vec{0, 0}, vec{0, 1}), B: vec{0, -2 * math.Sqrt2, 0}},
		"not attained":                   {Cone: matrices, C: vec{1, 0, 0}, A: rows(vec{0, 1, 0}), B: vec{2 * math.Sqrt2}},
	} {
		underEveryDirectSolver(t, name, func(t *testing.T, s *ipm.Settings) {
			if r := solve(t, p, s); !(math.Abs(r.Objective) < 1e-5) || r.Errors.Max() > 1e-5 {
				t.Errorf("status %v with objective %v and errors %+v, want near 0", r.Status, r.Objective, r.Errors)
			}
		})
	}
}

func TestInfeasibleWithoutCertificateIsNotCalledSolved(t *testing.T) {
	p := lcp.Program{Cone: cones.Symmetric(2), C: vec{0, 0, 0}, A: rows(vec{1, 0, 0}, vec{0, 1, 0}), B: vec{0, math.Sqrt2}}
	underEveryDirectSolver(t, "", func(t *testing.T, s *ipm.Settings) {
		if r := solve(t, p, s); r.Status == ipm.Solved || r.Status == ipm.DualInfeasible {
			t.Errorf("status %v at %v", r.Status, r.X)
		}
	})
}

func TestTrivialLCPs(t *testing.T) {
	plane := cones.Orthant(2)
	identity, zero := rows(vec{1, 0}, vec{0, 1}), mat.NewDense(2, 2, nil)
	for name, c := range map[string]struct {
		p lcp.Standard
		x vec
	}{
		"scalar":         {lcp.Standard{Cone: cones.Orthant(1), M: rows(vec{2}), Q: vec{-5}}, vec{2.5}},
		"q in the cone":  {lcp.Standard{Cone: plane, M: identity, Q: vec{1, 0}}, vec{0, 0}},
		"zero M":         {lcp.Standard{Cone: plane, M: zero, Q: vec{1, 2}}, vec{0, 0}},
		"zero q":         {lcp.Standard{Cone: plane, M: identity, Q: vec{0, 0}}, vec{0, 0}},
		"nothing":        {lcp.Standard{Cone: cones.Product()}, vec{}},
		"only equations": {lcp.Standard{M: rows(vec{1, 1}, vec{-1, 1}), Q: vec{-3, -1}, Free: 2}, vec{1, 2}},
		"mixed":          {lcp.Standard{Cone: cones.Orthant(1), M: rows(vec{1, -1}, vec{1, 0}), Q: vec{1, -2}, Free: 1}, vec{2, 3}},
		"P-matrix":       {lcp.Standard{Cone: plane, M: rows(vec{1, -4}, vec{0, 1}), Q: vec{-1, -1}}, vec{5, 1}},
	} {
		underEveryDirectSolver(t, name, func(t *testing.T, s *ipm.Settings) {
			if r := mustEnd(t, c.p, s, ipm.Solved); !floats.EqualApprox(r.X, c.x, 1e-7) {
				t.Errorf("x = %v, want %v", r.X, c.x)
			}
		})
	}
	for name, p := range map[string]lcp.Standard{
		"zero M, negative q": {Cone: plane, M: zero, Q: vec{1, -2}},
		"singular M":         {Cone: plane, M: rows(vec{1, -1}, vec{-1, 1}), Q: vec{1, -2}},
	} {
		underEveryDirectSolver(t, name, func(t *testing.T, s *ipm.Settings) { mustHaveRay(t, p, mustEnd(t, p, s, ipm.Infeasible)) })
	}
}

func TestFailureOnANonMonotoneMatrixNamesAWitness(t *testing.T) {
	// Feasible, at x = (1, 0), but with no complementary point.
	m := rows(vec{0, 1}, vec{1, -1})
	r := mustEnd(t, lcp.Standard{Cone: cones.Orthant(2), M: m, Q: vec{1, -1}}, nil, ipm.NotMonotone)
	if u := r.Witness; floats.Dot(u, times(m, u)) >= 0 {
		t.Errorf("u·Mu ≥ 0 at u = %v", u)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	plane, identity, nan := cones.Orthant(2), rows(vec{1, 0}, vec{0, 1}), math.NaN()
	for want, p := range map[string]lcp.Problem{
		"problem is nil":              (*lcp.Program)(nil),
		"M is nil":                    lcp.Standard{Cone: plane, M: (*mat.Dense)(nil), Q: vec{1, 1}},
		"Cone is nil":                 lcp.Standard{M: identity, Q: vec{1, 1}},
		"Apply is nil":                lcp.MatrixFree{Cone: plane, Q: vec{1, 1}},
		"M[1,0] is NaN":               lcp.Standard{Cone: plane, M: rows(vec{1, 0}, vec{nan, 1}), Q: vec{1, 1}},
		"q[1] is +Inf":                lcp.Standard{Cone: plane, M: identity, Q: vec{1, inf}},
		"q has length 1":              lcp.Standard{Cone: plane, M: identity, Q: vec{1}},
		"M is 1×2, but must be 2×2":   lcp.Standard{Cone: plane, M: rows(vec{1, 0}), Q: vec{1, 1}},
		"negative size":               lcp.Standard{Cone: cones.Orthant(-1)},
		"A is 2×2, but must be 1×2":   lcp.Program{C: vec{1, 1}, A: identity, B: vec{1}},
		"c[0] is NaN":                 lcp.Program{C: vec{nan}},
		"Cone has dimension 2, but c": lcp.Program{Cone: plane, C: vec{1}},
		"not convex: Q[1,1] is -1":    lcp.Program{C: vec{1, 1}, Q: rows(vec{1, 0}, vec{0, -1})},
		"negative eigenvalue":         lcp.Program{C: vec{1, 1}, Q: rows(vec{1, 2}, vec{2, 1})},
		"Q is not symmetric":          lcp.Program{C: vec{1, 1}, Q: rows(vec{2, 1}, vec{0, 2})},
		"between its bounds 2 and 1":  lcp.Program{C: vec{1}, Lower: vec{2}, Upper: vec{1}},
		"between its bounds NaN":      lcp.Program{C: vec{1}, Lower: vec{nan}},
		"write the bound as a row":    lcp.Program{Cone: cones.SecondOrder(2), C: vec{1, 0}, Upper: vec{1, inf}},
	} {
		if _, err := ipm.Solve(t.Context(), p, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
	p := lcp.Standard{Cone: plane, M: identity, Q: vec{-1, 1}}
	for want, s := range map[string]ipm.Settings{
		"tolerance is NaN":        {Tolerance: nan},
		"iteration limit is -1":   {MaxIterations: -1},
		"time limit is -1ns":      {TimeLimit: -1},
		"number of threads is -2": {Threads: -2},
		"X has length 3":          {Start: &lcp.Solution{X: vec{1, 1, 1}}},
		"not finite":              {Start: &lcp.Solution{X: vec{1, nan}}},
		"no linear algebra(99)":   {Options: lcp.Options{LinearAlgebra: 99}},
		"needs about":             {Options: lcp.Options{MaxMemory: 8}},
	} {
		if _, err := ipm.Solve(t.Context(), p, &s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
