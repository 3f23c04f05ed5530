package ipm_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// These tests hold the published methods to their formulas, on the orthant and in the caller's units.

const formulaRank = 6

// visit is an iterate, kept.
type visit struct {
	ipm.Step
	x, s vec
}

func visits(t *testing.T, p lcp.Problem, m ipm.Method, start *lcp.Solution) (all []visit, r *ipm.Result) {
	t.Helper()
	r, err := ipm.Solve(t.Context(), p, &ipm.Settings{Method: m, Start: start, Options: lcp.Options{AsGiven: true}, Observer: func(it ipm.Iteration) {
		all = append(all, visit{it.Step, slices.Clone(it.X[:len(it.S)]), slices.Clone(it.S)})
	}})
	if err != nil {
		t.Fatal(nameOf(m), err)
	}
	return all, r
}

// centredLCP has the central point x = s = e.
func centredLCP() (lcp.Standard, *lcp.Solution) {
	cone := cones.Orthant(formulaRank)
	m, _, _, _ := jordantest.MonotoneLCP(cone, rand.New(rand.NewPCG(4, 4)), formulaRank/2)
	e := jordan.Identity(cone)
	return lcp.Standard{Cone: cone, M: m, Q: floats.SubTo(make(vec, len(e)), e, times(m, e))}, &lcp.Solution{X: e, S: e}
}

// scaledStep returns dx and ds of the step from one iterate to the next.
func scaledStep(from, to visit) (dx, ds vec) {
	for i, x := range from.x {
		w := math.Sqrt(x / from.s[i])
		dx, ds = append(dx, (to.x[i]-x)/to.Length/w), append(ds, (to.s[i]-from.s[i])/to.Length*w)
	}
	return dx, ds
}

func TestRangesEndWhereTheProofsDo(t *testing.T) {
	p, _ := centredLCP()
	r := float64(formulaRank)
	for _, at := range []func(factor float64) ipm.Method{
		func(f float64) ipm.Method { return ipm.FullNT{Theta: f / (6 * r)} },
		func(f float64) ipm.Method { return ipm.FullNT{Tau: f / 16} },
		func(f float64) ipm.Method { return ipm.MTY{Tau: f * 0.22} },
		func(f float64) ipm.Method { return ipm.LongStep{Rho: 1 / (f * r)} },
		func(f float64) ipm.Method { return ipm.LongStep{Omega: 1 / f} },
	} {
		for factor, refused := range map[float64]bool{1: false, 1.01: true} {
			if _, err := ipm.Solve(t.Context(), p, &ipm.Settings{Method: at(factor), MaxIterations: 1}); (err != nil) != refused {
				t.Errorf("%s: the error is %v", nameOf(at(factor)), err)
			}
		}
	}
	_, start := centredLCP()
	for delta := 0.25; delta < 0.45; delta += 0.01 {
		const gamma = 0.2
		refused := (gamma+delta)*(gamma+delta) > 2*math.Sqrt2*gamma*(1-gamma)*(1-gamma)*(1-delta/math.Sqrt(r))
		m := ipm.ShortStep{Frobenius: true, Gamma: gamma, Delta: delta}
		if _, err := ipm.Solve(t.Context(), p, &ipm.Settings{Method: m, Start: start, MaxIterations: 1}); (err != nil) != refused {
			t.Errorf("%s: the error is %v", nameOf(m), err)
		}
	}
}

func TestSafeStepsAreThoseOfTheProofs(t *testing.T) {
	p, start := centredLCP()
	program := lcp.Program{Cone: p.Cone, C: start.S, A: rows(vec{1, 2, 3, -4, 5, 0}, vec{0, 1, -1, 2, 0, 7}), B: vec{7, 9}}
	potential := func(alpha float64) func(from, to visit) float64 {
		return func(from, _ visit) float64 {
			z := product(from.x, from.s)
			target, squares := floats.Sum(z)/(formulaRank+math.Sqrt(formulaRank)), 0.0
			for _, v := range z {
				squares += (target - v) * (target - v) / v
			}
			return alpha * math.Sqrt(slices.Min(z)/squares)
		}
	}
	for _, c := range []struct {
		problem lcp.Problem
		method  ipm.Method
		phase   string
		length  func(from, to visit) float64
	}{
		{p, ipm.ShortStep{Safe: true, Sigma: 0.1}, "newton", func(from, to visit) float64 {
			return min(1, 0.5*0.1*from.Mu/floats.Norm(product(scaledStep(from, to)), inf))
		}},
		{p, ipm.LongStep{Safe: true, Gamma: 0.999}, "corrector", func(from, to visit) float64 {
			dx, ds := scaledStep(from, to)
			return min(1, 0.999*from.Mu/(2*jordan.Norm(dx)*jordan.Norm(ds)))
		}},
		{p, ipm.Potential{Safe: true}, "newton", potential(0.3)},
		{program, ipm.Potential{Safe: true}, "newton", potential(0.4)},
		{program, ipm.DualScaling{Safe: true}, "dual", func(from, to visit) float64 {
			relative := floats.DivTo(make(vec, formulaRank), floats.SubTo(make(vec, formulaRank), to.s, from.s), from.s)
			return 1 / (1 + jordan.Norm(relative)/to.Length)
		}},
	} {
		start := *start
		if _, ok := c.problem.(lcp.Program); ok {
			start.Y = vec{0, 0}
		} else if c.phase == "corrector" {
			// Only far from the centre is a corrector short.
			start.S = append(vec{0.01}, start.S[1:]...)
			c.problem = lcp.Standard{Cone: p.Cone, M: p.M, Q: append(vec{p.Q[0] - 0.99}, p.Q[1:]...)}
		}
		all, _ := visits(t, c.problem, c.method, &start)
		short := 0
		for k := 1; k < len(all) && all[k].Mu > 1e-4; k++ {
			if to := all[k]; to.Phase == c.phase {
				if want := c.length(all[k-1], to); math.Abs(to.Length-want) > 1e-6*want {
					t.Errorf("%s: step %d has the length %v, want %v", nameOf(c.method), k, to.Length, want)
				} else if want != 1 {
					short++
				}
			}
		}
		if short == 0 {
			t.Errorf("%s: no step was limited by the formula", nameOf(c.method))
		}
	}
}

func TestBoundsFollowTheirFormulas(t *testing.T) {
	p, start := centredLCP()
	program := lcp.Program{Cone: p.Cone, C: start.S, A: rows(vec{1, 2, 3, -4, 5, 0}), B: vec{7}}
	const r = formulaRank
	for _, c := range []struct {
		problem lcp.Problem
		method  ipm.Method
		// rate is the bound for each factor of e in μ.
		rate float64
	}{
		{p, ipm.ShortStep{Safe: true}, 1 / (0.5 * 2 * 0.5 * 0.5 * 0.25 / r)},
		{program, ipm.LongStep{Safe: true}, 1 + math.Sqrt((r+0.9)*(r+0.1)/(0.9*0.1))},
		{p, ipm.Potential{Safe: true}, math.Sqrt(r) / 0.15},
		{program, ipm.Potential{Safe: true}, math.Sqrt(r) / 0.2},
	} {
		start := *start
		if _, ok := c.problem.(lcp.Program); ok {
			start.Y = vec{0}
		}
		all, result := visits(t, c.problem, c.method, &start)
		if want := c.rate * math.Log(all[0].Mu/all[len(all)-1].Mu); math.Abs(float64(result.Bound)-want) > 0.15*want {
			t.Errorf("%s: the bound is %d, want about %.0f", nameOf(c.method), result.Bound, want)
		}
	}
}

// The run must end at the first iterate that breaks the inequality, and at no other.
func TestTheTestsOfABoxAreThoseOfTheProofs(t *testing.T) {
	cone := cones.Orthant(2)
	e, far := jordan.Identity(cone), lcp.Standard{Cone: cone, M: rows(vec{1e-4, 0}, vec{0, 1}), Q: vec{-1, 1}}
	sum := func(v visit) float64 { return floats.Sum(v.x) + floats.Sum(v.s) }
	check := func(m ipm.Method, start *lcp.Solution, broken func(visit) bool) {
		all, result := visits(t, far, m, start)
		if first := slices.IndexFunc(all, broken); result.Status != ipm.NoSolutionInBound || first != len(all)-1 {
			t.Errorf("%s: %v at iterate %d, but the inequality first fails at %d", nameOf(m), result.Status, len(all)-1, first)
		}
	}
	check(ipm.FullNT{RhoP: 1, RhoD: 1, Safe: true}, nil, func(v visit) bool { return sum(v) > (2-v.Mu)*2+floats.Dot(v.x, v.s)/v.Mu+1e-6 })
	for _, omega := range []float64{1, 3, 10} {
		check(ipm.LongStep{Omega: omega, Safe: true}, &lcp.Solution{X: e, S: e}, func(v visit) bool {
			return v.Mu*sum(v) > (1+2*omega/(1-0.9))*floats.Dot(v.x, v.s)
		})
	}
}

func TestALineSearchBeatsTheSafeStep(t *testing.T) {
	p, start := centredLCP()
	_, safe := visits(t, p, ipm.Potential{Rho: formulaRank, Safe: true}, start)
	if _, searched := visits(t, p, ipm.Potential{Rho: formulaRank}, start); searched.Iterations > safe.Iterations/2 {
		t.Errorf("%d iterations with the search, and %d without", searched.Iterations, safe.Iterations)
	}
}

func TestANearlyFeasibleStartIsRefused(t *testing.T) {
	p, start := centredLCP()
	start.S = multiple(1+1e-6, start.S)
	if _, err := ipm.Solve(t.Context(), p, &ipm.Settings{Method: ipm.MTY{}, Start: start}); err == nil {
		t.Error("a residual of 1e-6 is accepted")
	}
}

func TestARunEndsWhenOnlyMuFalls(t *testing.T) {
	p := lcp.Standard{Cone: cones.Orthant(2), M: rows(vec{3, 1}, vec{1, 7}), Q: vec{1, 1}}
	if r := solve(t, p, &ipm.Settings{Method: ipm.ShortStep{}, Tolerance: 1e-300}); !strings.Contains(r.Reason, "μ falls") {
		t.Errorf("%v after %d iterations: %s", r.Status, r.Iterations, r.Reason)
	}
}
