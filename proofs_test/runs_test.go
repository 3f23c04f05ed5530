package proofs

import (
	"testing"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// run checks a method's invariants at every iterate, on problems of its own.
type run struct {
	name  string
	check func(*testing.T, problems)
}

func runs() []run {
	return []run{
		{"KM-3.7,KM-3.8,KM-3.19,KM-ALG full-nt with the fixed θ", fullNTWithFixedTheta},
		{"KM-3.8,KM-3.20 full-nt with centring", fullNTWithCentring},
		{"KM-2.14,KM-2.16 full-nt from a feasible start", fullNTFromFeasibleStart},
		{"CH-3.1,CH-3.2 short-step", shortStepInOperatorNorm},
		{"CX-T2.1a,CX-T2.1b short-step with full steps", shortStepInFrobeniusNorm},
		{"CX-T3.1,CX-T3.1b mty", predictorCorrector},
		{"SH-2.5 long-step from an infeasible start", longStepFromInfeasibleStart},
		{"SH-2.9,SH-2.10 long-step from a feasible start", longStepFromFeasibleStart},
		{"SH-2.6 long-step in the narrow neighbourhood", longStepNarrow},
		{"YE-T3,YE-C2 potential", potentialReduction},
		{"YE-T4,YE-C3 dual-scaling", dualScaling},
		{"YE-T5,YE-T7,YE-25 hsd", embeddingKeepsItsInvariants},
		{"YE-T6 hsd with certificates", embeddingDecides},
		{"YE-T1,YE-T2,YE-C1 the central path", centralPath},
		{"YE-AC,YE-GEO centres of cut sets", centresTraceDualPath},
		{"the bound with no start given", boundsHoldFromOwnStart},
	}
}

func TestRuns(t *testing.T) {
	t.Parallel()
	onEveryAlgebra(t, func(t *testing.T, a jordan.Algebra) {
		for i, r := range runs() {
			t.Run(r.name, func(t *testing.T) { r.check(t, problemsOn(a, i)) })
		}
	})
}

// onFeasibleLCP solves a fresh LCP from a central start.
func onFeasibleLCP(t *testing.T, g problems, m ipm.Method, d scaling.Direction) history {
	t.Helper()
	p, start := g.feasible(1)
	h := solve(t, p, ipm.Settings{Method: m, Direction: d, Start: start})
	h.staysFeasible(t)
	return h
}

func boundsHoldFromOwnStart(t *testing.T, g problems) {
	p, _ := g.feasible(10)
	for _, m := range []ipm.Method{ipm.FullNT{}, ipm.FullNT{Feasible: true}, ipm.ShortStep{}, ipm.MTY{}, ipm.Potential{}} {
		if h := solve(t, p, ipm.Settings{Method: m}); h.Iterations > h.Bound {
			t.Errorf("%#v took %d iterations, but its bound is %d", m, h.Iterations, h.Bound)
		}
	}
}
