// Package terminate decides when a solve is over. A [Monitor] gathers the evidence:
// the best iterate, the best Farkas certificate and the count of iterations.
//
// A run ends in one way. The method returns an error: the one that [Monitor.Report]
// gave it, or its reason for giving up. The status is then read from the evidence.
package terminate

import (
	"context"
	"errors"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// The ways in which a method gives up, beside lcp.ErrBreakdown.
var (
	ErrStalled           = errors.New("the method made no more progress")
	ErrNoSolutionInBound = errors.New("no solution lies within the bounds")
)

// ErrOver says that there is an answer, or that the iterations have run out.
var ErrOver = errors.New("the solve is over")

const (
	// AlmostFactor times the tolerance is the greatest error of an answer that is almost solved.
	AlmostFactor = 1000
	// mostUnderstated limits what one check can teach about the estimates.
	mostUnderstated = 1e6
)

// Step is what a method reports of an iterate: the fields of ipm.Step.
type Step struct {
	lcp.Point
	Pair       *scaling.Pair
	Phase      string
	Inner      bool
	Mu, Length float64
	Potential  float64
}

// Embedding is a system that contains the model.
type Embedding interface {
	// Project sets dst to the model's part of p, and returns the number to divide it by.
	Project(dst, p lcp.Point) (tau float64)
}

// Monitor watches the iterates of one solve.
type Monitor struct {
	Context           context.Context
	Model             *model.Model
	Tolerance         float64
	Iterations, Limit int
	// Observe, unless it is nil, sees each step with its number.
	Observe func(step Step, system lcp.System, number int, e model.Estimate)

	// Last is of the last iterate, and Best of the best.
	Last, Best model.Estimate
	// Certificate is nil until a ray has passed the check.
	Certificate *Certificate
	// LeastRay is the least estimate of a ray's error so far.
	LeastRay float64

	best, inside lcp.Point
	hasBest      bool
	// checked is the best iterate in the caller's variables, once Best has its true errors.
	checked *problem.Solution
	// understated holds the factors by which the last check exceeded the estimate,
	// which knows nothing of the scales of single rows.
	understated check.Errors
}

// Begin forgets the last solve, but keeps its memory if the model is the same.
func (m *Monitor) Begin(ctx context.Context, on *model.Model, tolerance float64, limit int) {
	if on != m.Model {
		m.best, m.inside = lcp.NewPoint((*lcp.Model)(on)), lcp.Point{}
	}
	*m = Monitor{
		Context: ctx, Model: on, Tolerance: tolerance, Limit: limit, best: m.best, inside: m.inside,
		Best: model.Estimate{Errors: check.Unmeasured(), Objective: math.NaN()}, LeastRay: math.Inf(1),
	}
}

// System returns the model as a method sees it.
func (m *Monitor) System() *lcp.Model { return (*lcp.Model)(m.Model) }

// BestPoint returns the best iterate in working coordinates, if there has been one.
func (m *Monitor) BestPoint() (lcp.Point, bool) { return m.best, m.hasBest }

// Report takes in an iterate of the model or of an [Embedding] of it. It returns
// an error when the solve is over.
func (m *Monitor) Report(system lcp.System, step Step) error {
	p, tau := step.Point, 1.0
	if embedding, ok := system.(Embedding); ok {
		if m.inside.X == nil {
			m.inside = lcp.NewPoint(m.System())
		}
		p, tau = m.inside, embedding.Project(m.inside, step.Point)
	}
	if !step.Inner {
		m.Iterations++
	}
	if m.Last = m.Estimate(p, tau); m.Observe != nil {
		m.Observe(step, system, m.Iterations, m.Last)
	}
	if !m.hasBest || m.Last.Strict < m.Best.Strict {
		dense.ScaleTo(m.best.X, 1/tau, p.X)
		dense.ScaleTo(m.best.S, 1/tau, p.S)
		m.Best, m.hasBest, m.checked = m.Last, true, nil
		if m.Best.Strict <= m.Tolerance {
			if m.CheckBest(); m.Best.Strict <= m.Tolerance {
				return ErrOver
			}
		}
	}
	if m.considerRays(p.X); m.Proved() {
		return ErrOver
	}
	if err := m.Context.Err(); err != nil || m.Iterations < m.Limit {
		return err
	}
	return ErrOver
}

// Estimate reads the point p/τ, allowing for what the checks have shown.
func (m *Monitor) Estimate(p lcp.Point, tau float64) model.Estimate {
	e := m.Model.Estimate(model.Point(p), tau)
	e.Errors.Primal *= max(1, m.understated.Primal)
	e.Errors.Dual *= max(1, m.understated.Dual)
	if factor := m.understated.Gap; factor > 1 {
		e.Errors.Gap *= factor
		e.Complementarity = max(e.Complementarity, min(e.Complementarity*factor, e.Errors.Gap))
	}
	e.Primal.Strict, e.Dual.Strict = max(e.Primal.Strict, e.Errors.Primal), max(e.Dual.Strict, e.Errors.Dual)
	e.Strict = max(e.Strict, e.Errors.Max())
	return e
}

// CheckBest returns the best iterate in the caller's variables, and replaces its
// estimated errors by the true ones. It returns nil if there has been no iterate.
func (m *Monitor) CheckBest() *problem.Solution {
	if m.checked != nil || !m.hasBest {
		return m.checked
	}
	s := m.Model.Recover(model.Point(m.best))
	e := m.Model.Check(s)
	if m.Model.Engine().Cancelled() {
		m.Best.Strict = math.Inf(1) // an interrupted check shows nothing
		return &s
	}
	learn := func(factor *float64, checked, estimated float64) {
		if checked > max(estimated, m.Tolerance) {
			*factor = min(max(*factor, 1)*checked/estimated, mostUnderstated)
		}
	}
	learn(&m.understated.Primal, e.Primal, m.Best.Errors.Primal)
	learn(&m.understated.Dual, e.Dual, m.Best.Errors.Dual)
	learn(&m.understated.Gap, e.Gap, m.Best.Errors.Gap)
	m.Best.Errors, m.Best.Strict, m.checked = e, max(m.Best.Strict, e.Max()), &s
	return m.checked
}

// AlmostSolved leaves a margin of ten, since it may rest on an estimate.
func (m *Monitor) AlmostSolved() bool { return m.Best.Errors.Max() <= AlmostFactor/10*m.Tolerance }

// GaveUp reports an ending after which another attempt may succeed.
func (m *Monitor) GaveUp(err error) bool {
	return m.Context.Err() == nil && (errors.Is(err, ErrStalled) || errors.Is(err, lcp.ErrBreakdown))
}

// Answered reports that a method which gives up now leaves a claim.
func (m *Monitor) Answered() bool {
	if m.AlmostSolved() {
		m.CheckBest()
	}
	return m.Best.Errors.Max() <= m.Tolerance || m.Certificate != nil && !m.AlmostSolved()
}
