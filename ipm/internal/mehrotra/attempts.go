// Package mehrotra is the default method: Mehrotra's predictor-corrector, and the
// list of ways in which it is tried.
package mehrotra

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/ipm/internal/embed"
	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Method keeps the memory of the iteration from one solve of a model to the next.
type Method struct {
	*terminate.Monitor
	// Direction is the caller's, or nil.
	Direction scaling.Direction
	// Start is the caller's point, or empty.
	Start lcp.Point
	// MaxMemory is the caller's limit, or 0.
	MaxMemory int64

	onModel *iteration
}

// attempt is one way to an answer. Like any method, run returns why it ended.
type attempt struct {
	applies func(*Method) bool
	run     func(*Method) error
}

// attempts are made in this order, the cheapest first, until one leaves a claim.
func attempts() [7]attempt {
	return [...]attempt{
		{(*Method).originSolves, (*Method).reportOrigin},
		{(*Method).hasStart, (*Method).warm},
		{func(*Method) bool { return true }, (*Method).cold},
		{(*Method).canRebase, (*Method).rebased},
		{(*Method).mayContradict, (*Method).equations},
		{(*Method).worthRestart, (*Method).Homogeneous},
		{(*Method).seemsInfeasible, (*Method).feasibility},
	}
}

// Solve makes the attempts.
func (m *Method) Solve() error {
	m.Model.Solver().SetAccuracy(directionAccuracy, m.Tolerance)
	ending := terminate.ErrStalled
	for _, a := range attempts() {
		if !a.applies(m) {
			continue
		}
		// An attempt that merely finds nothing must not hide why another broke down.
		if err := a.run(m); !m.GaveUp(err) || !errors.Is(err, terminate.ErrStalled) {
			ending = err
		}
		if !m.GaveUp(ending) || m.Answered() {
			break
		}
	}
	// A ray of the dual is often read as "unbounded", so say it if no point is feasible.
	if c := m.Certificate; c != nil && c.Dual && (m.Proved() || !m.AlmostSolved()) && m.canSeekFeasibility() {
		return m.feasibility()
	}
	return ending
}

func (m *Method) direction() scaling.Direction {
	if m.Direction != nil {
		return m.Direction
	}
	return m.Model.Direction()
}

// plain returns the iteration on the model, from the last solve if possible.
func (m *Method) plain() *iteration {
	if m.onModel == nil || m.onModel.System() != m.System() {
		m.onModel = newIteration(m.Monitor, m.System(), m.direction())
	}
	return m.onModel
}

// originSolves finds x = 0 exactly where that solves an LCP. Iterating would only
// come within the root of the tolerance if q is on the boundary.
func (m *Method) originSolves() bool {
	origin, p := m.plain().Delta, m.Model.Working()
	if p.Sided || dense.MaxAbs(p.Q[len(origin.S):]) != 0 {
		return false
	}
	clear(origin.X)
	copy(origin.S, p.Q)
	_, e := m.System().Solution(origin)
	return e.Max() <= originRounding
}

func (m *Method) reportOrigin() error {
	return cmp.Or(m.Report(m.System(), terminate.Step{Point: m.plain().Delta, Phase: "origin", Inner: true}), terminate.ErrStalled)
}

func (m *Method) hasStart() bool { return m.Start.X != nil }

// warm starts on the central path near the caller's point, unless that is a solution.
func (m *Method) warm() error {
	if m.Estimate(m.Start, 1).Strict <= m.Tolerance {
		if err := m.Report(m.System(), terminate.Step{Point: m.Start, Phase: "given", Inner: true}); err != nil {
			return err
		}
	}
	it := m.plain()
	return it.follow("warm", it.startNear(m.Start))
}

func (m *Method) cold() error {
	it := m.plain()
	return it.follow("predictor-corrector", it.startByLeastSquares())
}

func (m *Method) canRebase() bool {
	flops, bytes := embed.RebasedCost(m.System())
	if !m.AlmostSolved() {
		flops /= rescueFactor
	}
	return flops <= rebaseFlops && m.Best.Errors.Max() <= rebaseFrom && memory.Check("", bytes, m.MaxMemory) == nil
}

// rebased goes on from the best iterate of a linear program whose KKT system has
// run out of digits, in coordinates that follow the iterate.
func (m *Method) rebased() error {
	system := embed.NewRebased(m.System(), m.Model.Engine())
	it := newIteration(m.Monitor, system, scaling.Auto)
	best, _ := m.BestPoint()
	it.CopyFrom(best)
	it.prepare = func() bool { return system.Rebase(it.Point) && it.Reset(it.Point) }
	return it.follow("rebased", nil)
}

func (m *Method) mayContradict() bool { return m.System().Structure().Free > 0 && !m.AlmostSolved() }

// equations looks for equations that contradict each other, or free variables
// that lower the cost for nothing. The KKT system is then singular, and inverse
// iteration finds the ray, though not its sign.
func (m *Method) equations() error {
	it := m.plain()
	d, h := it.Delta, it.Spare().X
	if err := errors.Join(it.startAtIdentity(), it.Factor()); err != nil {
		return err
	}
	copy(h, m.Model.Working().Q)
	for k := 0; k < inverseIterations && m.Certificate == nil; k++ {
		if err := m.System().Solve(d, nil, h); err != nil {
			return err
		}
		clear(d.X[:len(d.S)])
		dense.ScaleTo(h, 1/dense.MaxAbs(d.X), d.X)
		for range 2 {
			m.OfferRay(d.X, false)
			m.OfferRay(d.X, true)
			dense.ScaleTo(d.X, -1, d.X)
		}
	}
	return terminate.ErrStalled
}

// worthRestart is false where matrices have run out of digits and rebasing is the
// remedy, since a new start would only lose the same digits.
func (m *Method) worthRestart() bool {
	flops, _ := embed.RebasedCost(m.System())
	return !m.AlmostSolved() || m.plain().matrices == 0 || math.IsInf(flops, 1)
}

// Homogeneous starts over on the homogeneous model.
func (m *Method) Homogeneous() error {
	m.Model.Solver().SetAccuracy(directionAccuracy, m.Tolerance)
	it := newIteration(m.Monitor, embed.NewHomogeneous(m.System()), m.direction())
	it.balanced = true
	return it.follow("homogeneous", it.startAtIdentity())
}

func (m *Method) seemsInfeasible() bool {
	return m.LeastRay <= rayHint && !m.AlmostSolved() && m.canSeekFeasibility()
}

func (m *Method) canSeekFeasibility() bool { return m.Model.HasFeasibility() && m.Iterations < m.Limit }

// feasibility solves the program that asks only for a feasible point. Its rays
// converge as fast as μ, where those of an LCP may need the root of μ. Its steps
// and its work count as this solve's.
func (m *Method) feasibility() error {
	bare, err := m.Model.Feasibility()
	if err != nil {
		return searchFailed(err)
	}
	search := &Method{Monitor: new(terminate.Monitor), MaxMemory: m.MaxMemory}
	search.Begin(m.Context, bare, m.RayTolerance()/10, m.Limit)
	if search.Iterations = m.Iterations; m.Observe != nil {
		search.Observe = func(step terminate.Step, system lcp.System, number int, _ model.Estimate) {
			step.Phase = "feasibility"
			m.Observe(step, system, number, m.Best)
		}
	}
	err = search.Solve()
	m.Iterations = search.Iterations
	m.Model.Solver().Add(bare.Solver().Counts)
	switch c := search.Certificate; {
	case c == nil || c.Dual || !search.Proved() && search.AlmostSolved():
	case m.Model.Working().Sided:
		m.Offer(*c)
	default:
		m.OfferRay(c.Ray.Y, false)
	}
	if errors.Is(err, terminate.ErrOver) || search.GaveUp(err) {
		return terminate.ErrStalled
	}
	return searchFailed(err)
}

func searchFailed(err error) error {
	return fmt.Errorf("%w, and the search for a certificate failed: %w", terminate.ErrStalled, err)
}
