package mehrotra

import (
	"math"

	"github.com/symcone/symcone/ipm/internal/terminate"
)

// progress notices when an iteration has stopped getting anywhere.
type progress struct {
	// The least values that counted as progress.
	primal, dual, mu, ray, strict, checked float64
	stagnant, late, short, lifts           int
}

func newProgress() progress {
	inf := math.Inf(1)
	return progress{primal: inf, dual: inf, mu: inf, ray: inf, strict: inf, checked: inf}
}

// cramped reports a run of short steps from infeasible points, and then starts afresh. The
// solution is far beyond the start, and at this μ an iterate can at most double in a step.
func (p *progress) cramped(m *terminate.Monitor, step terminate.Step) bool {
	if p.short++; step.Inner || step.Length >= shortStep || max(m.Last.Errors.Primal, m.Last.Errors.Dual) <= m.Tolerance {
		p.short = 0
	}
	lifts := p.lifts + 1
	if p.short < shortSteps || lifts > mostLifts {
		return false
	}
	*p = newProgress()
	p.lifts = lifts
	return true
}

// stalled takes the last iterate into account. A measure counts only while it is
// among the worst, so that μ falling under a stuck residual is no progress.
func (p *progress) stalled(m *terminate.Monitor, mu float64) bool {
	e := m.Last
	p.stagnant++
	improve := func(record *float64, value float64, counts bool) {
		if counts && value < progressShare**record {
			*record, p.stagnant = value, 0
		}
	}
	worst := e.Errors.Max()
	improve(&p.primal, e.Errors.Primal, e.Errors.Primal >= relevantShare*worst)
	improve(&p.dual, e.Errors.Dual, e.Errors.Dual >= relevantShare*worst)
	improve(&p.mu, mu, e.Errors.Gap >= relevantShare*worst || e.Strict > worst)
	improve(&p.ray, min(e.Infeasible, e.DualInfeasible), min(e.Infeasible, e.DualInfeasible) < promisingRay)
	if m.AlmostSolved() {
		if p.late++; e.Strict < progressShare*p.strict {
			p.strict, p.late = e.Strict, 0
		}
		if m.Checked != nil && m.Checked.Strict() < progressShare*p.checked {
			p.checked, p.late, p.stagnant = m.Checked.Strict(), 0, 0
		}
		if p.late >= latePatience && p.strict <= 2*m.Best.Strict || e.Strict > relapse*p.strict {
			return true
		}
	}
	return p.stagnant >= patience || p.short >= patience || mu < leastMu
}
