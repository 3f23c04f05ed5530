// Package mehrotra is the default method: Mehrotra's predictor-corrector, and the
// list of ways in which it is tried.
package mehrotra

import (
	"errors"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/ipm/internal/embed"
	"github.com/symcone/symcone/ipm/internal/finish"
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

	Finish finish.Finish

	onModel *iteration
	// last is where the cold start gave up.
	last []float64
	// joined says that the problem has been solved without cliques, by every attempt.
	joined bool
}

// attempt is one way to an answer. Like any method, run returns why it ended.
type attempt struct {
	applies func(*Method) bool
	run     func(*Method) error
}

// attempts are made in this order, the cheapest first, until one leaves a claim.
func attempts() [11]attempt {
	return [...]attempt{
		{(*Method).hasStart, (*Method).warm},
		{(*Method).canRebaseStart, (*Method).rebased},
		{func(*Method) bool { return true }, (*Method).afresh},
		{(*Method).lacksDigits, (*Method).whole},
		{(*Method).canRebase, (*Method).rebased},
		{(*Method).mayContradict, (*Method).equations},
		{(*Method).worthRestart, (*Method).Homogeneous},
		{(*Method).worthRestart, func(m *Method) error { return m.rebalanced((*Method).cold) }},
		{(*Method).canRebase, (*Method).rebased},
		{(*Method).worthRestart, func(m *Method) error { return m.rebalanced((*Method).Homogeneous) }},
		{(*Method).canJoin, (*Method).whole},
	}
}

// Solve makes the attempts.
func (m *Method) Solve() error {
	m.Model.Solver().SetAccuracy(directionAccuracy, krylovAccuracy, m.Tolerance)
	if it := m.plain(); it.matrices > 0 && it.largestRank <= smallRank && it.structure.Sided && !m.Model.OnFace() {
		m.ResidualShare = min(1, max(smallResidual, leastResidual/m.Tolerance))
	}
	ending := terminate.ErrStalled
	m.joined = false
	for _, a := range attempts() {
		if m.joined || !a.applies(m) {
			continue
		}
		// An attempt that merely finds nothing must not hide why another broke down.
		if err := a.run(m); !m.GaveUp(err) || !errors.Is(err, terminate.ErrStalled) {
			ending = err
		}
		if !m.GaveUp(ending) || m.salvage() {
			break
		}
	}
	if m.Proved() && m.Certificate.Dual && m.Iterations < m.Limit {
		m.seekFeasibility()
	}
	return ending
}

// seekFeasibility solves the program without its objective. A ray of the dual is often
// read as "unbounded", so the answer should say it if no point is feasible. However it ends, the ray of the dual stands.
func (m *Method) seekFeasibility() {
	bare, err := m.Model.WithoutObjective()
	if err != nil {
		return
	}
	if search, _ := m.solveOther(bare, "feasibility"); search.Proved() {
		m.Offer(*search.Certificate)
	}
}

// solveOther solves another model. Its steps and its work count as this solve's.
func (m *Method) solveOther(other *model.Model, phase string) (*terminate.Monitor, error) {
	search := &Method{Monitor: new(terminate.Monitor), Direction: m.Direction, MaxMemory: m.MaxMemory}
	search.Begin(m.Context, other, m.Tolerance, m.Limit)
	if search.Iterations = m.Iterations; m.Observe != nil {
		search.Observe = func(step terminate.Step, system lcp.System, number int, e model.Estimate) {
			if step.Phase = phase; m.Proved() {
				e = m.Best // the search has another objective
			}
			m.Observe(step, system, number, e)
		}
	}
	err := search.Solve()
	m.Iterations = search.Iterations
	m.Model.Solver().Add(other.Solver().Counts)
	return search.Monitor, err
}

func (m *Method) canJoin() bool {
	order := float64(m.Model.LargestRank())
	return m.Model.Presolved() || m.Model.Updated() || m.Model.Cliques() > 0 && flopsPerCube*order*order*order <= rescueFactor*rebaseFlops
}

func (m *Method) lacksDigits() bool { return m.canJoin() && m.Best.Errors.Max() <= rebaseFrom }

// whole starts over in units of its own, without presolve, whose way back may cancel digits, and without cliques.
// Their shares of the slack are not unique, which leaves the KKT system only about half its digits.
func (m *Method) whole() error {
	joined, err := m.Model.Whole()
	if err != nil {
		return terminate.ErrStalled
	}
	other, ending := m.solveOther(joined, "whole")
	if m.joined = true; other.Answer != nil {
		m.Keep(other.Answer)
	}
	if other.Certificate != nil {
		m.Offer(*other.Certificate)
	}
	if !errors.Is(ending, terminate.ErrOver) {
		return terminate.ErrStalled // also where the whole does not fit in memory
	}
	return ending
}

// salvage reports whether an attempt that gave up leaves a claim, once it is finished.
func (m *Method) salvage() bool {
	if m.CheckBest(); !m.Solved() && !m.finish() {
		finish.Ray(m.Monitor)
	}
	return m.Solved() || m.Proved()
}

func (m *Method) finish() bool {
	return m.Best.Errors.Max() <= lastFinish && m.Finish.Best(m.Monitor, m.direction())
}

func (m *Method) direction() scaling.Direction {
	if m.Direction != nil {
		return m.Direction
	}
	return m.Model.Direction()
}

// plain returns the iteration on the model, from the last solve if possible.
func (m *Method) plain() *iteration {
	if m.onModel == nil || m.onModel.System() != m.System() || m.onModel.method != m {
		m.onModel = newIteration(m, m.System(), m.direction())
	}
	return m.onModel
}

func (m *Method) hasStart() bool { return m.Start.X != nil }

// warm starts at or near the caller's point, unless that is a solution.
func (m *Method) warm() error {
	if m.Model.Estimate(model.Point(m.Start), 1).Strict <= m.Tolerance {
		if err := m.Report(m.System(), terminate.Step{Point: m.Start, Phase: "given", Inner: true}); err != nil {
			return err
		}
	}
	it := m.plain()
	return it.follow("warm", it.startNear(m.Start))
}

func (m *Method) canRebaseStart() bool { return m.hasStart() && m.AlmostSolved() && m.canRebase() }

// afresh is the cold start as it would be had no start been given.
func (m *Method) afresh() error {
	m.StartOver()
	return m.cold()
}

func (m *Method) cold() error {
	it := m.plain()
	err := it.follow("predictor-corrector", it.startByLeastSquares())
	if m.last = m.last[:0]; m.GaveUp(err) {
		m.last = append(m.last, it.X...)
	}
	return err
}

// rebalanced makes an attempt in units that suit the iterates, as those of the data
// have not: the best, unless the last was on its way to a distant solution.
func (m *Method) rebalanced(run func(*Method) error) error {
	guide := m.last
	if best, found := m.BestPoint(); found && dense.MaxAbs(guide) < ranOff*dense.MaxAbs(best.X) {
		guide = best.X
	}
	if len(guide) == 0 || !m.Rebalance(guide) {
		return terminate.ErrStalled
	}
	m.last = m.last[:0]
	return run(m)
}

// canRebase is false on cliques, whose sparse KKT system it would make dense.
func (m *Method) canRebase() bool {
	flops, bytes := embed.RebasedCost(m.System())
	if !m.AlmostSolved() {
		flops /= rescueFactor
	}
	return m.Model.Cliques() == 0 && flops <= rebaseFlops && m.Best.Errors.Max() <= rebaseFrom && memory.Check("", bytes, m.MaxMemory) == nil
}

// rebased goes on from the best iterate of a linear program whose KKT system has
// run out of digits, in coordinates that follow the iterate.
func (m *Method) rebased() error {
	system := embed.NewRebased(m.System(), m.Model.Engine(), &m.Model.Solver().Counts)
	it := newIteration(m, system, scaling.Auto)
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
	for k := 0; k < inverseIterations && !m.Proved(); k++ {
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

// worthRestart is false where large matrices have run out of digits, as they would again.
func (m *Method) worthRestart() bool {
	flops, _ := embed.RebasedCost(m.System())
	return !m.AlmostSolved() || m.plain().matrices == 0 || flops <= rebaseFlops || math.IsInf(flops, 1)
}

// Homogeneous starts over on the homogeneous model.
func (m *Method) Homogeneous() error {
	m.Model.Solver().SetAccuracy(directionAccuracy, krylovAccuracy, m.Tolerance)
	it := newIteration(m, embed.NewHomogeneous(m.System()), m.direction())
	it.balanced = true
	return it.follow("homogeneous", it.startAtIdentity())
}
