package ipm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// randomLP is in standard form, with a planted solution and columns of unlike sizes.
func randomLP(random *rand.Rand, m, n int) lcp.Program {
	a, x, s := mat.NewDense(m, n, nil), make(vec, n), make(vec, n)
	for j := range n {
		for k := range 3 {
			a.Set([]int{j % m, random.IntN(m), random.IntN(m)}[k], j, random.NormFloat64())
		}
		[]vec{x, s}[random.IntN(2)][j] = math.Exp(2 * random.NormFloat64())
	}
	return lcp.Program{Cone: cones.Orthant(n), A: a, B: times(a, x), C: floats.AddTo(s, s, times(a.T(), normal(random, m)))}
}

func TestOneSmallMatrixLeavesTheRulesOfTheRest(t *testing.T) {
	var iterations [2]int
	for seed := range uint64(10) {
		for k, spec := range []string{"orthant:100,soc:6", "orthant:100,psd:3"} { // both are curved, so both finish alike
			cone := mustParse(t, spec)
			m, q, _, _ := jordantest.MonotoneLCP(cone, rand.New(rand.NewPCG(seed, 2)), 106)
			p, _ := plantedProgram(cone, cones.Product(), 50, false, rand.New(rand.NewPCG(seed, 3)))
			iterations[k] += mustEnd(t, lcp.Standard{Cone: cone, M: m, Q: q}, nil, ipm.Solved).Iterations + mustEnd(t, p, nil, ipm.Solved).Iterations
		}
	}
	if t.Log("iterations without and with the matrix:", iterations); iterations[1] > iterations[0]+iterations[0]/3 {
		t.Error("the matrix costs more than a third")
	}
}

func TestCorrectorsSaveIterations(t *testing.T) {
	// Without them these take 204.
	const most = 188
	iterations := 0
	for seed := range uint64(10) {
		iterations += mustEnd(t, randomLP(rand.New(rand.NewPCG(seed, 1)), 150, 400), nil, ipm.Solved).Iterations
	}
	if iterations > most {
		t.Errorf("%d iterations, want at most %d", iterations, most)
	}
}

// attemptsOn solves p, and lists the phases in which the observer sees it start anew.
func attemptsOn(t *testing.T, p lcp.Problem, tolerance float64) (attempts []string, r *ipm.Result) {
	t.Helper()
	steps := 0
	r = solve(t, p, &ipm.Settings{Tolerance: tolerance, Observer: func(it ipm.Iteration) {
		if !it.Inner {
			steps++
		} else if it.Phase != "lifted" {
			attempts = append(attempts, it.Phase)
		}
	}})
	if steps != r.Iterations || r.Factorizations < steps {
		t.Errorf("the observer saw %d steps of %d, which took %d factorisations", steps, r.Iterations, r.Factorizations)
	}
	return attempts, r
}

// Which attempt solves one hard problem depends on rounding, so each must solve one of many.
func TestEachAttemptSolvesWhatThoseBeforeItCannot(t *testing.T) {
	solvedBy := map[string]int{}
	for a := 10.0; a < 2000; a *= 1.03 {
		oscillator, _ := lyapunov(a * a)
		for _, p := range []lcp.Program{oscillator, moments(2, vec{0, -2 * a, 1 + a*a, -2 * a, 1}), moments(3, vec{0, -2 * a, 1, 0, a * a, -2 * a, 1})} {
			for _, tolerance := range []float64{1e-8, 1e-11} {
				if attempts, r := attemptsOn(t, p, tolerance); r.Status == ipm.Solved {
					last := attempts[len(attempts)-1]
					if slices.Contains(attempts[:len(attempts)-1], last) {
						last += " again"
					}
					solvedBy[last]++
				}
			}
		}
	}
	t.Log(solvedBy)
	for _, attempt := range []string{"rebased", "homogeneous", "predictor-corrector again", "rebased again", "homogeneous again"} {
		if solvedBy[attempt] == 0 {
			t.Errorf("%s solves none", attempt)
		}
	}
}

func TestTheSearchForAFeasiblePointIsPartOfTheSolve(t *testing.T) {
	unbounded := lcp.Program{Cone: cones.Orthant(3), C: vec{-1, 0, 1}, A: rows(vec{1, -1, 0}, vec{0, 0, 1}), B: vec{1, 2}}
	if attempts, r := attemptsOn(t, unbounded, 0); r.Status != ipm.DualInfeasible || !slices.Contains(attempts, "feasibility") {
		t.Errorf("%v after %v", r.Status, attempts)
	}
}

// Both an interior and a fixed trace let the start be feasible.
func TestAFixedTraceGivesAFeasibleStart(t *testing.T) {
	const n = 12
	cone := cones.Symmetric(n)
	e := jordan.Identity(cone)
	p := lcp.Program{Cone: cone, C: normal(rand.New(rand.NewPCG(1, 6)), len(e)), A: rows(e), B: vec{1}}
	solve(t, p, &ipm.Settings{Observer: func(it ipm.Iteration) {
		if it.Number == 0 && max(it.Errors.Primal, it.Errors.Dual) > 1e-12 {
			t.Errorf("the start has the errors %+v", it.Errors)
		}
	}})
}

func TestHiddenBlocksAreSolvedApart(t *testing.T) {
	cone := cones.Symmetric(4)
	c := cones.PackSymmetric(rows(vec{2, 0, 1, 0}, vec{0, 3, 0, 1}, vec{1, 0, 2, 0}, vec{0, 1, 0, 3}))
	solve(t, lcp.Program{Cone: cone, C: c, A: rows(jordan.Identity(cone)), B: vec{1}}, &ipm.Settings{Observer: func(it ipm.Iteration) {
		if len(it.S) != 6 {
			t.Fatalf("the iterate has %d coordinates", len(it.S))
		}
	}})
}
