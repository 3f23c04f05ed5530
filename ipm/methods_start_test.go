package ipm_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

var feasibleStart = []ipm.Method{ipm.FullNT{}, ipm.ShortStep{}, ipm.MTY{}, ipm.LongStep{}, ipm.LongStep{Narrow: true}, ipm.Potential{}}

// phasesOf solves and counts the steps of each phase.
func phasesOf(t *testing.T, p lcp.Problem, settings ipm.Settings) (map[string]int, *ipm.Result) {
	t.Helper()
	phases := map[string]int{}
	settings.Observer = func(it ipm.Iteration) { phases[it.Phase]++ }
	return phases, endsAs(t, ipm.Solved, p, settings)
}

func TestMethodsBeginAtTheCallersStart(t *testing.T) {
	problem, start := interiorLCP(coneFrom(t, smallProduct), rand.New(rand.NewPCG(3, 0)))
	for _, m := range feasibleStart {
		var first []float64
		settings := ipm.Settings{Method: m, Start: start, Options: lcp.Options{AsGiven: true}}
		settings.Observer = func(it ipm.Iteration) {
			if first == nil {
				first = slices.Clone(it.X)
			}
		}
		if result := endsAs(t, ipm.Solved, problem, settings); !slices.Equal(first, start.X) || result.Bound == 0 {
			t.Errorf("%s began at %v with the bound %d; want %v and a bound", nameOf(m), first, result.Bound, start.X)
		}
	}
	if phases, _ := phasesOf(t, problem, ipm.Settings{Method: ipm.MTY{}, Start: start}); phases["centring"] == 0 {
		t.Error("a start far from the path was not centred")
	}
}

func TestLongStepTakesAnInfeasibleStart(t *testing.T) {
	cone := coneFrom(t, smallProduct)
	problem, _ := interiorLCP(cone, rand.New(rand.NewPCG(4, 0)))
	e := jordan.Identity(cone)
	if result := endsAs(t, ipm.Solved, problem, ipm.Settings{Method: ipm.LongStep{}, Start: &lcp.Solution{X: e, S: e}}); result.Bound != 0 {
		t.Errorf("the bound is %d, but theory gives none", result.Bound)
	}
}

func TestDualScalingNeedsOnlyADualStart(t *testing.T) {
	program, start := interiorProgram(coneFrom(t, smallProduct), rand.New(rand.NewPCG(5, 0)))
	zero := make([]float64, len(start.X))
	for _, c := range []struct {
		program lcp.Program
		start   *lcp.Solution
	}{
		{program, start}, {program, &lcp.Solution{X: zero, Y: start.Y}}, {dualOf(program), &lcp.Solution{X: start.Y, Y: zero}},
	} {
		phases, _ := phasesOf(t, c.program, ipm.Settings{Method: ipm.DualScaling{}, Start: c.start})
		if phases["phase I"] > 0 || phases["primal"] == 0 || phases["dual"] == 0 {
			t.Errorf("the phases are %v", phases)
		}
	}
}

func TestDualScalingKeepsItsFactorisationOverPrimalUpdates(t *testing.T) {
	program, start := interiorProgram(cones.Symmetric(4), rand.New(rand.NewPCG(6, 0)))
	phases, result := phasesOf(t, program, ipm.Settings{Method: ipm.DualScaling{Safe: true}, Start: start})
	if result.Factorizations > phases["dual"]+1 {
		t.Errorf("%d factorisations for the steps %v", result.Factorizations, phases)
	}
}

// distant has the solution x = (1e5, 0), far outside the first box.
var distant = lcp.Standard{Cone: cones.Orthant(2), M: mat.NewDense(2, 2, []float64{1e-5, 0, 0, 1}), Q: []float64{-1, 1}}

func TestTooSmallABoxIsEnlarged(t *testing.T) {
	for _, m := range feasibleStart {
		phases, result := phasesOf(t, distant, ipm.Settings{Method: m, Options: lcp.Options{AsGiven: true}})
		if phases["start"] < 2 || math.Abs(result.X[0]-1e5) > 1 {
			t.Errorf("%s reached %v after %d starts", nameOf(m), result.X, phases["start"])
		}
	}
}

func TestTheCallersBoxIsKept(t *testing.T) {
	for _, m := range []ipm.Method{ipm.FullNT{RhoP: 10, RhoD: 10}, ipm.FullNT{RhoP: 10, Safe: true}, ipm.LongStep{Omega: 2}} {
		endsAs(t, ipm.NoSolutionInBound, distant, ipm.Settings{Method: m, Options: lcp.Options{AsGiven: true}})
	}
}

func TestPublishedMethodsProveInfeasibility(t *testing.T) {
	row := mat.NewDense(1, 2, []float64{1, 1})
	empty := lcp.Program{Cone: cones.Orthant(2), C: []float64{1, 2}, A: row, B: []float64{-1}}
	skew := lcp.Standard{Cone: cones.Orthant(2), M: mat.NewDense(2, 2, []float64{0, -1, 1, 0}), Q: []float64{-1, 1}}
	for _, m := range slices.Concat(published, forLinearPrograms) {
		endsAs(t, ipm.PrimalInfeasible, empty, ipm.Settings{Method: m})
		endsAs(t, ipm.DualInfeasible, dualOf(empty), ipm.Settings{Method: m})
	}
	for _, m := range published {
		endsAs(t, ipm.Infeasible, skew, ipm.Settings{Method: m})
	}
}

func TestPublishedMethodsOnProblemsWithNoCone(t *testing.T) {
	equations := lcp.Standard{M: mat.NewDense(2, 2, []float64{2, 1, -1, 3}), Q: []float64{1, -2}, Free: 2}
	eachSolves(t, equations, published...)
	program := lcp.Program{C: []float64{1, 1}, A: equations.M, B: equations.Q}
	eachSolves(t, program, slices.Concat(published, forLinearPrograms)...)
}

// between is a commutative scaling halfway from the x-scaling to NT.
func between(a jordan.Algebra, p, x, s []float64) {
	root, inverseRoot := make([]float64, len(x)), make([]float64, len(x))
	jordan.Sqrt(a, root, x)
	jordan.Inverse(a, inverseRoot, root)
	a.P(root)(p, s)
	jordan.Map(a, p, p, func(z float64) float64 { return math.Pow(z, 0.25) })
	a.P(inverseRoot)(p, p)
	jordan.Sqrt(a, p, p)
}

func TestPublishedMethodsInEveryDirectionTheyAdmit(t *testing.T) {
	cone, random := coneFrom(t, smallProduct), rand.New(rand.NewPCG(7, 0))
	problem, start := interiorLCP(cone, random)
	program, _ := interiorProgram(cone, random)
	longSteps := []ipm.Method{ipm.LongStep{}, ipm.LongStep{Narrow: true}}
	for _, d := range []scaling.Direction{scaling.Auto, scaling.NT, scaling.HKM, scaling.DualHKM, scaling.Custom(between)} {
		methods := longSteps
		if _, named := d.(scaling.Named); named {
			methods = append(methods, ipm.MTY{}, ipm.ShortStep{})
		}
		for _, m := range methods {
			endsAs(t, ipm.Solved, problem, ipm.Settings{Method: m, Direction: d, Start: start})
			endsAs(t, ipm.Solved, problem, ipm.Settings{Method: m, Direction: d})
			endsAs(t, ipm.Solved, program, ipm.Settings{Method: ipm.HSD{Method: m}, Direction: d})
		}
	}
}

func TestPublishedMethodsRefuseWhatIsNotProved(t *testing.T) {
	cone, random := coneFrom(t, smallProduct), rand.New(rand.NewPCG(8, 0))
	problem, start := interiorLCP(cone, random)
	program, _ := interiorProgram(cone, random)
	e := jordan.Identity(cone)
	outside := &lcp.Solution{X: floats.ScaleTo(make([]float64, len(e)), -1, e), S: e}
	boxed := lcp.Program{C: []float64{1}, Lower: []float64{0}, Upper: []float64{1}}
	unit := scaling.Custom(func(a jordan.Algebra, p, _, _ []float64) { a.Identity(p) })
	for _, c := range []struct {
		want     string
		problem  lcp.Problem
		settings ipm.Settings
	}{
		{"Theta is 0.1", problem, ipm.Settings{Method: ipm.FullNT{Theta: 0.1}}},
		{"Theta is 0.5", problem, ipm.Settings{Method: ipm.FullNT{Theta: 0.5, Feasible: true}}},
		{"RhoP is -1", problem, ipm.Settings{Method: ipm.FullNT{RhoP: -1}}},
		{"no meaning", problem, ipm.Settings{Method: ipm.FullNT{RhoP: 1}, Start: start}},
		{"Tau is 0.25", problem, ipm.Settings{Method: ipm.MTY{Tau: 0.25}}},
		{"Tau is NaN", problem, ipm.Settings{Method: ipm.MTY{Tau: math.NaN()}}},
		{"Sigma is 1", problem, ipm.Settings{Method: ipm.ShortStep{Sigma: 1}}},
		{"Gamma is 0.2", problem, ipm.Settings{Method: ipm.ShortStep{Frobenius: true, Delta: 0.6}}},
		{"Omega is 0.5", problem, ipm.Settings{Method: ipm.LongStep{Omega: 0.5}}},
		{"Rho is 0.01", problem, ipm.Settings{Method: ipm.LongStep{Rho: 0.01}}},
		{"Rho is 1", program, ipm.Settings{Method: ipm.Potential{Rho: 1}}},
		{"Rho is 100", problem, ipm.Settings{Method: ipm.Potential{Rho: 100}}},
		{"Rho is 7", program, ipm.Settings{Method: ipm.DualScaling{Rho: 7}}},
		{"hkm direction", problem, ipm.Settings{Method: ipm.FullNT{}, Direction: scaling.HKM}},
		{"aho direction", problem, ipm.Settings{Method: ipm.LongStep{}, Direction: scaling.AHO}},
		{"custom direction", problem, ipm.Settings{Method: ipm.MTY{}, Direction: unit}},
		{"commutative class", problem, ipm.Settings{Method: ipm.LongStep{}, Direction: unit}},
		{"not in the interior", problem, ipm.Settings{Method: ipm.MTY{}, Start: outside}},
		{"feasible starting point", problem, ipm.Settings{Method: ipm.Potential{}, Start: &lcp.Solution{X: e, S: e}}},
		{"neighbourhood wider", problem, ipm.Settings{Method: ipm.LongStep{Gamma: 0.1}, Start: &lcp.Solution{X: start.X, S: e}}},
		{"s is feasible", program, ipm.Settings{Method: ipm.DualScaling{}, Start: &lcp.Solution{X: e, S: e, Y: program.B}}},
		{"linear objective", problem, ipm.Settings{Method: ipm.DualScaling{}}},
		{"one side", boxed, ipm.Settings{Method: ipm.DualScaling{}}},
		{"linear objective", problem, ipm.Settings{Method: ipm.HSD{Method: ipm.MTY{}}}},
		{"embedding", program, ipm.Settings{Method: ipm.HSD{Method: ipm.DualScaling{}}}},
		{"embedding", program, ipm.Settings{Method: ipm.HSD{Method: ipm.HSD{}}}},
		{"own starting point", problem, ipm.Settings{Method: ipm.HSD{}, Start: start}},
	} {
		if _, err := ipm.Solve(context.Background(), c.problem, &c.settings); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: the error is %v, want one with %q", nameOf(c.settings.Method), err, c.want)
		}
	}
}

func TestPublishedMethodsStopAtLimitsAndAtRounding(t *testing.T) {
	program, _ := interiorProgram(coneFrom(t, smallProduct), rand.New(rand.NewPCG(9, 0)))
	for _, m := range slices.Concat(published, forLinearPrograms) {
		if result := endsAs(t, ipm.IterationLimit, program, ipm.Settings{Method: m, MaxIterations: 3}); result.Iterations != 3 {
			t.Errorf("%s took %d of 3 iterations", nameOf(m), result.Iterations)
		}
		if result := endsAs(t, ipm.Stalled, program, ipm.Settings{Method: m, Tolerance: 1e-30}); result.Errors.Max() > 1e-8 {
			t.Errorf("%s kept an iterate with errors %+v", nameOf(m), result.Errors)
		}
	}
}

func TestDualScalingSaysWhenThereIsNoInterior(t *testing.T) {
	flat := lcp.Program{Cone: cones.Orthant(3), C: []float64{1, 2, 3}, A: mat.NewDense(2, 3, []float64{1, 1, 0, 1, 0, 1}), B: []float64{0, 1}}
	if reason := endsAs(t, ipm.Stalled, flat, ipm.Settings{Method: ipm.DualScaling{}}).Reason; !strings.Contains(reason, "strictly feasible") {
		t.Errorf("the reason is %q", reason)
	}
}
