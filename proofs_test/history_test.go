package proofs

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

const runTolerance = 1e-6

// iterate is a copy of what the observer saw, measured afresh.
type iterate struct {
	ipm.Iteration
	a jordan.Algebra
	r float64
	// x is the part of X that lies in the cone.
	x, residual []float64
}

// history is a whole run, in the caller's units.
type history struct {
	*ipm.Result
	iterates []iterate
}

func observe(t *testing.T, p lcp.Problem, settings ipm.Settings) history {
	t.Helper()
	var h history
	settings.AsGiven, settings.Threads, settings.Tolerance = true, 1, runTolerance
	settings.Observer = func(seen ipm.Iteration) {
		a := seen.System.Algebra()
		it := iterate{Iteration: seen, a: a, r: float64(a.Rank()), residual: make([]float64, len(seen.X))}
		seen.System.Residual(it.residual, seen.Point)
		it.X, it.S = slices.Clone(seen.X), slices.Clone(seen.S)
		it.x = it.X[:len(it.S)]
		it.Pair = interiorPair(t, a, it.x, it.S)
		h.iterates = append(h.iterates, it)
	}
	var err error
	h.Result, err = ipm.Solve(t.Context(), p, &settings)
	must(t, err)
	return h
}

// solve is observe for a run that must solve its problem within the bound that it states.
func solve(t *testing.T, p lcp.Problem, settings ipm.Settings) history {
	t.Helper()
	h := observe(t, p, settings)
	if h.Status != ipm.Solved {
		t.Fatalf("status %v after %d iterations: %s", h.Status, h.Iterations, h.Reason)
	}
	holds(t, "at least one iteration", h.Iterations > 0)
	return h
}

func (h history) first() iterate { return h.iterates[0] }
func (h history) last() iterate  { return h.iterates[len(h.iterates)-1] }

// reduction is ln(1/ε), where the run multiplied μ by ε.
func (h history) reduction() float64 { return math.Log(h.first().Mu / h.last().Mu) }

// eachStep calls check for each iterate but the first, and names the one that fails.
func (h history) eachStep(t *testing.T, check func(before, after iterate)) {
	t.Helper()
	var after iterate
	defer func() {
		if t.Failed() {
			t.Logf("at iteration %d, phase %q, μ = %g", after.Number, after.Phase, after.Mu)
		}
	}()
	for i := 1; i < len(h.iterates); i++ {
		after = h.iterates[i]
		check(h.iterates[i-1], after)
	}
}

// within checks the count against the method's own bound and against the theorem's.
func (h history) within(t *testing.T, theorem float64) {
	t.Helper()
	atMost(t, "iterations ≤ Result.Bound", float64(h.Iterations), float64(h.Bound))
	atMost(t, "iterations ≤ the theorem's bound", float64(h.Iterations), math.Ceil(theorem))
}

// residualFollowsMu checks that the residual is μ/μ₀ times the first. That holds too
// of a feasible run, where it is zero.
func (h history) residualFollowsMu(t *testing.T) {
	t.Helper()
	first := h.first()
	h.eachStep(t, func(_, it iterate) {
		drift := floats.Distance(it.residual, scaled(it.Mu/first.Mu, first.residual), 2)
		if !(drift <= 1e-9*max(1, jordan.Norm(first.residual))) {
			t.Fatalf("the residual is %g away from νr₀", drift)
		}
	})
}

func (h history) staysFeasible(t *testing.T) {
	t.Helper()
	atMost(t, "the feasibility of the start", jordan.Norm(h.first().residual), 0)
	h.residualFollowsMu(t)
}

// direction returns the (Δx, Δs) that led from before to after.
func direction(before, after iterate) (deltaX, deltaS []float64) {
	difference := func(to, from []float64) []float64 {
		return scaled(1/after.Length, floats.SubTo(make([]float64, len(to)), to, from))
	}
	return difference(after.x, before.x), difference(after.S, before.S)
}

// kappa is κ(G) for a named member of the commutative class.
func (it iterate) kappa(d scaling.Named) float64 {
	if d == scaling.NT {
		return 1
	}
	return slices.Max(it.Pair.Eigenvalues()) / slices.Min(it.Pair.Eigenvalues())
}
