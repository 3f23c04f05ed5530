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

	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/model"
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
	// ResidualShare times the tolerance is the greatest residual of a solution. A method may lower it from 1.
	ResidualShare float64
	// Observe, unless it is nil, sees each step with its number.
	Observe func(step Step, system lcp.System, number int, e model.Estimate)

	// Last is of the last iterate, and Best of the best.
	Last, Best model.Estimate
	// Checked is the last iterate as an answer, if it was worth the check.
	Checked *Answer
	// Answer is the best solution that has been checked, or nil.
	Answer *Answer
	// Certificate is the best ray that has been checked, or nil.
	Certificate *Certificate

	// answers is the memory of Checked, of Answer, and of one more.
	answers              [3]Answer
	aside                *Answer
	best, inside         lcp.Point
	hasBest, bestChecked bool
	// rayChecked has the estimate of the last ray that was checked, for each side.
	rayChecked [2]float64
	ray        bestRay
}

// Begin forgets the last solve, but keeps its memory if the model is the same.
func (m *Monitor) Begin(ctx context.Context, on *model.Model, tolerance float64, limit int) {
	if on != m.Model {
		m.best, m.inside = lcp.NewPoint((*lcp.Model)(on)), lcp.Point{}
	}
	*m = Monitor{
		Context: ctx, Model: on, Tolerance: tolerance, Limit: limit, best: m.best, inside: m.inside,
		Best: noEstimate(), ResidualShare: 1,
		ray: bestRay{estimate: rayWorthFinishing},
	}
}

func noEstimate() model.Estimate {
	return model.Estimate{Errors: check.Unmeasured(), Objective: math.NaN()}
}

// System returns the model as a method sees it.
func (m *Monitor) System() *lcp.Model { return (*lcp.Model)(m.Model) }

// BestPoint returns the best iterate in working coordinates, if there has been one.
func (m *Monitor) BestPoint() (lcp.Point, bool) { return m.best, m.hasBest }

// Rebalance changes the model's units to suit x, and then forgets the iterates.
func (m *Monitor) Rebalance(x []float64) bool {
	changed := m.Model.Rebalance(x)
	m.hasBest = m.hasBest && !changed
	return changed
}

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
	if m.Last = m.Model.Estimate(model.Point(p), tau); m.Observe != nil {
		m.Observe(step, system, m.Iterations, m.Last)
	}
	if m.Checked = nil; !m.hasBest || m.Last.Strict < max(m.Best.Strict, m.Tolerance) {
		m.Model.Engine().ScaleTo(m.best.X, 1/tau, p.X)
		m.Model.Engine().ScaleTo(m.best.S, 1/tau, p.S)
		m.Best, m.hasBest, m.bestChecked = m.Last, true, false
		if m.Best.Strict <= m.Tolerance {
			if m.Checked = m.CheckBest(); m.meetsAims(m.Checked) {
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

// GaveUp reports an ending after which another attempt may succeed.
func (m *Monitor) GaveUp(err error) bool {
	return m.Context.Err() == nil && (errors.Is(err, ErrStalled) || errors.Is(err, lcp.ErrBreakdown))
}
