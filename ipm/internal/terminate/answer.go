package terminate

import (
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/lcp"
)

const (
	// AlmostFactor times the tolerance is the greatest error of an answer that is almost solved.
	AlmostFactor = 1000
	// NormFactor times the tolerance is what a solve aims at for the norms of the
	// residuals in the caller's units, by which other solvers are compared.
	// It makes no claim beyond mostNormFactor.
	NormFactor, mostNormFactor = 5, 50
)

// Answer is a solution with its errors on the caller's data.
type Answer struct {
	problem.Solution
	check.Report
	// Finished marks one that has been projected on its face.
	Finished bool
}

// Strict is at least the greatest error, and also measures what a solve aims at.
func (a *Answer) Strict() float64 { return max(a.Max(), a.Norms.Max()/NormFactor) }

// CheckBest offers the best iterate as an answer, unless it has been.
func (m *Monitor) CheckBest() (a *Answer) {
	if m.hasBest && !m.bestChecked && (!m.Solved() || !m.Answer.Finished) {
		a = m.offer(m.best)
		m.bestChecked = a != nil
	}
	return a
}

// offer checks a point of the model, and keeps it if it is the best answer.
// It returns nil if interrupted.
func (m *Monitor) offer(p lcp.Point) *Answer {
	a := &m.answers[0]
	for k := 1; a == m.Answer || a == m.Checked; k++ {
		a = &m.answers[k]
	}
	*a = Answer{Solution: m.Model.Recover(model.Point(p))}
	if a.Report = m.Model.Check(a.Solution); m.Model.Engine().Cancelled() {
		return nil
	}
	m.Keep(a)
	return a
}

// Keep makes a the answer if it is the best. One that passes is better than any that does not.
func (m *Monitor) Keep(a *Answer) {
	switch passes := m.passes(a); {
	case m.Answer == nil, !m.Solved() && (passes || a.rank() < m.Answer.rank()), passes && a.Strict() <= max(m.Answer.Strict(), m.Tolerance):
		m.Answer = a
	}
}

// StartOver forgets the iterates and sets the answer aside, so that they do not steer the next attempt.
func (m *Monitor) StartOver() {
	if m.CheckBest(); m.Answer != nil {
		m.aside = new(*m.Answer)
	}
	m.Answer, m.Checked, m.hasBest, m.Best = nil, nil, false, noEstimate()
}

// FallBack offers what was set aside, and the caller's start, which may be nil, if
// there is no claim. A solve then returns nothing worse than it was given.
func (m *Monitor) FallBack(start *lcp.Solution) {
	if m.Solved() || m.Proved() {
		return
	}
	if m.aside != nil {
		m.Keep(m.aside)
	}
	if start == nil {
		return
	}
	if given, err := m.Model.Completed(problem.Solution(*start)); err == nil {
		if a := (&Answer{Solution: given, Report: m.Model.Check(given)}); !m.Model.Engine().Cancelled() {
			m.Keep(a)
		}
	}
}

// OfferFinished checks a point that has been projected on its face, and reports
// whether it is now the answer and meets every aim.
func (m *Monitor) OfferFinished(p lcp.Point) bool {
	a := m.offer(p)
	if a != nil {
		a.Finished = true
	}
	return m.meetsAims(a)
}

func (m *Monitor) meetsAims(a *Answer) bool {
	return a != nil && a.Strict() <= m.Tolerance && m.passes(a)
}

func (m *Monitor) passes(a *Answer) bool { return a.Max() <= m.Tolerance && m.objection(a) == "" }

// Objection says why an answer whose errors are within the tolerance is no claim.
func (m *Monitor) Objection() string {
	if m.Answer == nil || m.Answer.Max() > m.Tolerance {
		return ""
	}
	return m.objection(m.Answer)
}

func (m *Monitor) objection(a *Answer) string {
	switch {
	case max(a.Primal, a.Dual) > m.ResidualShare*m.Tolerance:
		return "the residuals stop short of rounding, so the problem may be ill-posed and its optimum elsewhere"
	case a.Norms.Max() > mostNormFactor*m.Tolerance:
		return "the errors are small beside the terms that cancel in them, but not beside the data"
	}
	return ""
}

// Solved reports an answer within the tolerance.
func (m *Monitor) Solved() bool { return m.Answer != nil && m.passes(m.Answer) }

// AlmostSolved leaves a margin of ten, since it may rest on an estimate.
func (m *Monitor) AlmostSolved() bool {
	limit := AlmostFactor / 10 * m.Tolerance
	return m.Best.Errors.Max() <= limit || m.Answer != nil && m.Answer.Max() <= limit
}

// rank orders the answers that are no solutions, by all that a caller might measure.
func (a *Answer) rank() float64 { return max(a.Max(), a.Norms.Max()) }
