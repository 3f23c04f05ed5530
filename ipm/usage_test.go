package ipm_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// uncomparable is a user's algebra on which == panics.
type uncomparable struct {
	jordan.Algebra
	_ []int
}

// assortedProblems have like sizes, so that a Solver might mistake one for another.
func assortedProblems() []lcp.Problem {
	random := rand.New(rand.NewPCG(1, 9))
	own := cones.Product(uncomparable{Algebra: cones.Orthant(1)}, uncomparable{Algebra: cones.SecondOrder(3)}, cones.Product(), cones.Orthant(0))
	var problems []lcp.Problem
	for _, a := range []jordan.Algebra{cones.Orthant(4), own, cones.Product(cones.Symmetric(2), cones.Orthant(1))} {
		for range 2 {
			m, q, _, _ := jordantest.MonotoneLCP(a, random, 4)
			standard := lcp.Standard{Cone: a, M: m, Q: q}
			linear, _ := plantedProgram(a, a, 1, false, random)
			quadratic, _ := plantedProgram(a, a, 1, true, random)
			problems = append(problems, standard, asFunction(standard), &standard, linear, quadratic,
				lcp.Horizontal{Cone: a, Q: m, R: mat.NewDiagDense(4, vec{-1, -1, -1, -1}), B: multiple(-1, q)})
		}
	}
	// Only the diagonal of this matrix block is used, so it splits.
	return append(problems, lcp.Program{Cone: cones.Symmetric(2), C: vec{1, 0, 2}, A: rows(vec{1, 0, 1}), B: vec{1}})
}

func TestOneSolverTakesAnySequenceOfProblems(t *testing.T) {
	problems, random := assortedProblems(), rand.New(rand.NewPCG(2, 9))
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, kind := range []lcp.LinearAlgebra{lcp.Automatic, lcp.SparseFactor} {
		settings := &ipm.Settings{Options: lcp.Options{LinearAlgebra: kind}}
		solver := ipm.NewSolver(settings)
		for range 300 {
			k := random.IntN(len(problems))
			switch random.IntN(10) {
			case 0:
				_, _ = solver.Solve(cancelled, problems[k])
			case 1:
				_, _ = solver.Solve(t.Context(), lcp.Program{C: vec{inf}})
			}
			want := mustEnd(t, problems[k], settings, ipm.Solved)
			if r, err := solver.Solve(t.Context(), problems[k]); err != nil || !reflect.DeepEqual(r.Solution, want.Solution) {
				t.Fatalf("%v, problem %d: %+v (%v), want %+v", kind, k, r, err, want)
			}
			k = random.IntN(len(problems))
			if r, err := solver.Resolve(t.Context(), problems[k]); err != nil || r.Status != ipm.Solved {
				t.Fatalf("%v, problem %d from the last solution: %+v (%v)", kind, k, r, err)
			}
		}
	}
}

func TestResultsShareNoMemory(t *testing.T) {
	flat := func(s lcp.Solution) vec { return slices.Concat(s.X, s.S, s.Y, s.Slack) }
	for k, p := range assortedProblems() {
		start := mustEnd(t, p, nil, ipm.Solved).Solution
		given, solver := flat(start), ipm.NewSolver(&ipm.Settings{Start: &start})
		first, err := solver.Solve(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		want := flat(first.Solution)
		for _, part := range []vec{first.X, first.S, first.Y, first.Slack} {
			clear(part)
		}
		second, err := solver.Solve(t.Context(), p)
		if err != nil || !slices.Equal(flat(second.Solution), want) || !slices.Equal(flat(start), given) || floats.Norm(flat(first.Solution), 1) != 0 {
			t.Errorf("problem %d: a result, the start and the data are not apart (%v)", k, err)
		}
	}
}

func TestExtremeTolerancesAreKeptOrNotClaimed(t *testing.T) {
	for k, p := range assortedProblems() {
		for _, tolerance := range []float64{0.5, 1e-14, 1e-300} {
			r := solve(t, p, &ipm.Settings{Tolerance: tolerance})
			e, err := lcp.Check(p, r.Solution)
			if err != nil || (r.Status == ipm.Solved) != (e.Max() <= tolerance) || e.Max() > max(tolerance, 1e-8) || r.Status == ipm.NotMonotone {
				t.Errorf("problem %d at %g: %v with errors %+v (%v)", k, tolerance, r.Status, e, err)
			}
		}
	}
}

func TestPointersInSettings(t *testing.T) {
	p, direction := assortedProblems()[3], scaling.NT
	for _, s := range []ipm.Settings{
		{Method: (*ipm.Mehrotra)(nil)}, {Method: &ipm.Mehrotra{}}, {Method: ipm.HSD{Method: (*ipm.MTY)(nil)}},
		{Direction: (*scaling.Named)(nil)}, {Direction: &direction}, {Direction: new(scaling.Custom)},
	} {
		mustEnd(t, p, &s, ipm.Solved)
	}
	if r, err := new(ipm.Solver).Resolve(t.Context(), p); err != nil || r.Status != ipm.Solved {
		t.Errorf("the zero Solver gives %+v (%v)", r, err)
	}
}

func TestCancellationReachesTheCheckOfAMatrixFreeRay(t *testing.T) {
	const n = 2000
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	columns := 0
	zero := func(dst, x vec) {
		if clear(dst); floats.Norm(x, 1) == 1 && floats.Max(x) == 1 {
			columns++
			cancel()
		}
	}
	r, err := ipm.Solve(ctx, lcp.MatrixFree{Cone: cones.Orthant(n), Apply: zero, Q: slices.Repeat(vec{-1}, n)}, nil)
	if err != nil || r.Status != ipm.Cancelled || columns != 1 {
		t.Errorf("%v after %d columns (%v)", r.Status, columns, err)
	}
}

// The row overflows in working units, and then seems to confine x to a face.
func TestARowThatOverflowsGetsAStatus(t *testing.T) {
	p := lcp.Program{
		Cone: cones.Product(cones.SecondOrder(3), cones.Orthant(2)), C: []float64{0, 0, 1, 0, 0, 0, 0},
		A: mat.NewDense(1, 7, []float64{0, -1e-300, 1, 0, 1, 0, 0}), B: []float64{0},
	}
	if _, err := ipm.Solve(t.Context(), p, nil); err != nil {
		t.Error(err)
	}
}
