package reduce_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// These solve the small program as given, so that no second attempt can hide a fault in the way back.
var asGiven = &ipm.Settings{Tolerance: 1e-9, Options: lcp.Options{AsGiven: true}}

func TestPresolveRecoversSolutions(t *testing.T) {
	for seed := range uint64(300) {
		old := plantedScalars(rand.New(rand.NewPCG(seed, 2)), solution, seed%3 == 0)
		p := old.Problem.(*problem.Program)
		small, change := reduce.Presolve(p, 0.02)
		if change == nil || len(small.C)+len(small.B) > 80 {
			t.Fatalf("seed %d: %d variables and %d rows are left", seed, len(small.C), len(small.B))
		}
		r := must(ipm.Solve(t.Context(), public(small), asGiven))
		back := change.Back(problem.Solution(r.Solution))
		if e := check.Solution(p, back, nil); e.Max() > 1e-6 || math.Abs(r.Objective-p.Objective(old.X)) > 1e-5 {
			t.Errorf("seed %d: %v at %v, want %v; the errors are %+v", seed, r.Status, r.Objective, p.Objective(old.X), e.Errors)
		}
		if e := check.Solution(small, change.Forward(back), nil); e.Max() > 1e-5 {
			t.Errorf("seed %d: the answer goes forward with the errors %+v", seed, e.Errors)
		}
	}
}

func TestPresolveRecoversRays(t *testing.T) {
	unproved := 0
	for seed := range uint64(200) {
		end := []ending{primalRay, dualRay}[seed%2]
		p := plantedScalars(rand.New(rand.NewPCG(seed, 2)), end, seed%3 == 0).Problem.(*problem.Program)
		small, change := reduce.Presolve(p, 0.02)
		r := must(ipm.Solve(t.Context(), public(small), asGiven))
		if !r.Status.ProvesInfeasible() {
			if unproved++; unproved > 4 || r.Status == ipm.Solved {
				t.Errorf("seed %d: the small program is %v", seed, r.Status)
			}
			continue
		}
		ray := problem.Solution{X: append(r.X, make(vec, len(small.C)-len(r.X))...), Y: append(r.Y, make(vec, len(small.B)-len(r.Y))...)}
		if _, e := check.Certificate(p, change.BackRay(ray), end == dualRay, nil); e > 1e-6 {
			t.Errorf("seed %d: the small program is %v, and its ray has the error %g in the old", seed, r.Status, e)
		}
	}
}

// What presolve removes depends on the values, so a solver may or may not keep its analysis.
func TestASolverTakesNewValuesThroughPresolve(t *testing.T) {
	for seed := range uint64(20) {
		solver := ipm.NewSolver(nil)
		p := public(plantedScalars(rand.New(rand.NewPCG(seed, 2)), solution, seed%2 == 0).Problem).(lcp.Program)
		for step := range 6 {
			want := must(ipm.Solve(t.Context(), p, asGiven))
			if r := must(solver.Resolve(t.Context(), p)); r.Status != ipm.Solved && r.Status != want.Status || math.Abs(r.Objective-want.Objective) > 1e-5 {
				t.Errorf("seed %d, step %d: %v at %v, want %v", seed, step, r.Status, r.Objective, want.Objective)
			}
			p.B[3+step] -= 0.25
			p.Upper[3+step] += 0.5
		}
	}
}
