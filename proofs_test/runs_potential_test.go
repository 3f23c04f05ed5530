package proofs

import (
	"math"
	"slices"
	"testing"

	"github.com/symcone/symcone/ipm"
)

// checkFall checks a run that lowers ψ_ρ by fall in each iteration.
func checkFall(t *testing.T, h history, rho, fall float64) {
	h.staysFeasible(t)
	h.eachStep(t, func(before, it iterate) {
		equal(t, "the reported potential", it.Potential, it.Pair.Potential(rho))
		atMost(t, "the fall in the potential", fall, before.Pair.Potential(rho)-it.Pair.Potential(rho))
	})
	first := h.first()
	excess := first.Pair.Potential(0) - first.r*math.Log(first.r)
	h.within(t, (rho*math.Log(first.Pair.Gap()/h.last().Pair.Gap())+excess)/fall)
}

// The starts are far from central, so the excess counts.
func potentialReduction(t *testing.T, g problems) {
	r := float64(g.a.Rank())
	for _, m := range []ipm.Potential{{Rho: math.Sqrt(r), Safe: true}, {Rho: r}} {
		program, start := g.program(100)
		checkFall(t, solve(t, program, ipm.Settings{Method: m, Start: start}), m.Rho, 0.2)
		problem, start := g.feasible(100)
		checkFall(t, solve(t, problem, ipm.Settings{Method: m, Start: start}), m.Rho, 0.15)
	}
}

func dualScaling(t *testing.T, g problems) {
	r := float64(g.a.Rank())
	for _, m := range []ipm.DualScaling{{Rho: r + math.Sqrt(r), Safe: true}, {Rho: 3 * r}} {
		program, start := g.program(100)
		h, phases := solve(t, program, ipm.Settings{Method: m, Start: start}), map[string]int{}
		checkFall(t, h, m.Rho-r, 1./20)
		h.eachStep(t, func(before, it iterate) {
			if phases[it.Phase]++; it.Phase == "dual" {
				holds(t, "a dual step keeps x", slices.Equal(it.x, before.x))
				return
			}
			holds(t, "a primal update keeps s", slices.Equal(it.S, before.S))
			if m.Safe {
				atMost(t, "Δ⁺ ≤ (1 − α/(2√r))Δ", it.Pair.Gap()/before.Pair.Gap(), 1-0.2/math.Sqrt(r))
			}
		})
		// On the half-line Ax = b leaves x no freedom.
		holds(t, "both kinds of iteration occur", phases["dual"] > 0 && (phases["primal"] > 0 || g.a.Dim() == 1))
	}
}
