package reduce_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/formulate"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
	"github.com/symcone/symcone/ipm"
)

// rule changes a problem, or returns nil if it is for another form.
type rule func(problem.Problem) (problem.Problem, reduce.Change)

func on[From, To problem.Problem, C reduce.Change](change func(From) (To, C)) rule {
	return func(p problem.Problem) (problem.Problem, reduce.Change) {
		if from, ok := p.(From); ok {
			return change(from)
		}
		return nil, nil
	}
}

func mixed(p problem.Problem) (*problem.LCP, reduce.Change) {
	lcp, _, change := formulate.Mixed(p, false)
	return lcp, change
}

func equilibrated(p problem.Problem) (*problem.LCP, reduce.Chain) {
	lcp, start, change := formulate.Mixed(p, false)
	units := reduce.Equilibrate(lcp, start)
	return reduce.Rescale(lcp, units), reduce.Chain{change, units}
}

// rules lists the changes of problem. A new one needs only a line here. Presolve takes
// none of these small problems with matrices, and has its own.
var rules = map[string]rule{
	"restrict":    on(reduce.Restrict),
	"formulate":   on(mixed),
	"equilibrate": on(equilibrated),
	"rebalance": func(p problem.Problem) (problem.Problem, reduce.Change) {
		lcp, chain := equilibrated(p)
		if lcp.M == nil {
			return nil, nil
		}
		units := reduce.Rebalance(lcp, normal(rand.New(rand.NewPCG(1, 1)), len(lcp.Q)))
		return reduce.Rescale(lcp, units), append(chain, units)
	},
	"absorb": func(p problem.Problem) (problem.Problem, reduce.Change) {
		lcp, units, change := formulate.Mixed(p, false)
		if lcp, _, absorbed := reduce.Absorb(lcp, units); len(absorbed) > 0 {
			return lcp, reduce.Chain{change, absorbed}
		}
		return nil, nil
	},
	"cliques": working(func(p *problem.LCP) (*problem.LCP, reduce.Chain) {
		return reduce.Cliques(p, true, true, dense.NewEngine(1))
	}),
	"release": working(reduce.Release),
	"faces":   working(reduce.Faces),
}

// working is the rule of a change that starts from working units, where it applies.
func working(change func(*problem.LCP) (*problem.LCP, reduce.Chain)) rule {
	return func(p problem.Problem) (problem.Problem, reduce.Change) {
		lcp, chain := equilibrated(p)
		if lcp, last := change(lcp); len(last) > 0 {
			return lcp, append(chain, last)
		}
		return nil, nil
	}
}

func cloned(s problem.Solution) problem.Solution {
	return problem.Solution{X: slices.Clone(s.X), S: slices.Clone(s.S), Y: slices.Clone(s.Y), Slack: slices.Clone(s.Slack)}
}

// eachChange applies every rule to planted problems of every form.
func eachChange(t *testing.T, end ending, wide float64, try func(t *testing.T, old planted, changed problem.Problem, c reduce.Change)) {
	for name, rule := range rules {
		tried := 0
		for seed := range uint64(8) {
			for form, old := range plantedProblems(rand.New(rand.NewPCG(seed, 1)), end, wide) {
				// The large problems are slow, and a pattern serves in no LCP until it is decomposed.
				if strings.HasPrefix(form, "banded") && (name != "cliques" || seed > 1) {
					continue
				}
				if changed, c := rule(old.Problem); changed != nil {
					tried++
					t.Run(fmt.Sprint(name, "/", form, "/", seed), func(t *testing.T) { try(t, old, changed, c) })
				}
			}
		}
		if tried == 0 && end == solution {
			t.Errorf("%s applies to no planted problem", name)
		}
	}
}

func TestAPlantedSolutionPassesBothWays(t *testing.T) {
	// Bounds this wide become rows.
	eachChange(t, solution, 1e8, func(t *testing.T, old planted, changed problem.Problem, c reduce.Change) {
		there := c.Forward(cloned(old.Solution))
		if e := check.Solution(changed, there, nil); e.Max() > 1e-8 {
			t.Errorf("the planted solution has the errors %+v in the new problem", e)
		}
		back := c.Back(there)
		if e := check.Solution(old.Problem, back, nil); e.Max() > 1e-8 {
			t.Errorf("it came back with the errors %+v", e.Errors)
		}
		// Without an interior, the other side is not unique.
		if got, want := slices.Concat(back.X, back.Slack), slices.Concat(old.X, old.Slack); !floats.EqualApprox(got, want, 1e-7) {
			t.Errorf("%v came back as %v", want, got)
		}
	})
}

func TestSolutionsComeBack(t *testing.T) {
	eachChange(t, solution, 10, func(t *testing.T, old planted, changed problem.Problem, c reduce.Change) {
		r := must(ipm.Solve(t.Context(), public(changed), &ipm.Settings{Tolerance: 1e-9}))
		if e := check.Solution(old.Problem, c.Back(problem.Solution(r.Solution)), nil); e.Max() > 1e-6 {
			t.Errorf("the new problem is %v, and that has the errors %+v in the old", r.Status, e)
		}
	})
}

func TestRaysComeBack(t *testing.T) {
	for _, end := range []ending{primalRay, dualRay} {
		eachChange(t, end, 10, func(t *testing.T, old planted, changed problem.Problem, c reduce.Change) {
			r := must(ipm.Solve(t.Context(), public(changed), nil))
			if !r.Status.ProvesInfeasible() && r.Status != ipm.InfeasibilityLikely {
				t.Fatalf("the new problem is %v", r.Status)
			}
			ray := problem.Solution(r.Solution)
			if p, ok := changed.(*problem.Program); ok {
				ray.X, ray.Y = append(ray.X, make(vec, len(p.C)-len(ray.X))...), append(ray.Y, make(vec, len(p.B)-len(ray.Y))...)
			}
			ray = c.BackRay(ray)
			_, e := check.Certificate(old.Problem, ray, false, nil)
			if end == dualRay && e > 1e-6 { // unless it has no feasible point either
				_, e = check.Certificate(old.Problem, ray, true, nil)
			}
			if e > 1e-6 {
				t.Errorf("the ray has the error %g in the old problem", e)
			}
		})
	}
}

func TestRestrictionSplitsInterleavedBlocks(t *testing.T) {
	small, _ := reduce.Restrict(plantedProgram(rand.New(rand.NewPCG(1, 1)), solution, 10, true).Problem.(*problem.Program))
	if want := sparseCone.Dim() - len(unused); small.Cone.Dim() != want || small.RowCone.Dim() != want {
		t.Errorf("the cones have dimensions %d and %d, want %d", small.Cone.Dim(), small.RowCone.Dim(), want)
	}
}
