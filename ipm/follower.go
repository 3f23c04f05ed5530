package ipm

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// follower is what the published methods share: a path, its μ, and the account of
// both that goes to the run.
type follower struct {
	*path.Path
	run *Run
	// r is the rank, and at least 1.
	r, mu float64
	// potential is nil unless the method lowers one.
	potential func() float64

	// bound gives the iterations that divide μ by exp(reduction). It counts from
	// boundMu, when the run had taken boundFrom.
	bound     func(reduction float64) float64
	boundMu   float64
	boundFrom int
	// record is the last shortfall that counted as progress, at recordMu.
	record, recordMu float64
}

const (
	// futileReduction is the fall in μ after which errors that have not halved never will.
	futileReduction = 1e-12
	largestBound    = 1 << 29
)

func rankOf(sys lcp.System) float64 { return float64(max(1, sys.Algebra().Rank())) }

// newFollower stands at start, with μ = ⟨x,s⟩/r.
func newFollower(run *Run, d scaling.Direction, start lcp.Point) (*follower, error) {
	c := &follower{Path: path.New(run.system, d, run.Workers()), run: run, r: rankOf(run.system), mu: 1, record: math.Inf(1)}
	if !c.Reset(start) {
		return nil, errNotInterior
	}
	if len(c.S) > 0 {
		c.mu = c.Pair.Gap() / c.r
	}
	return c, nil
}

// iteration reports a step that counts as an iteration.
func (c *follower) iteration(phase string, length float64) error {
	return c.report(phase, length, false)
}

// inner reports a step that does not.
func (c *follower) inner(phase string, length float64) error { return c.report(phase, length, true) }

func (c *follower) report(phase string, length float64, inner bool) error {
	step := Step{Point: c.Point, Pair: c.Pair, Phase: phase, Inner: inner, Mu: c.mu, Length: length}
	if c.potential != nil {
		step.Potential = c.potential()
	}
	if err := c.run.Report(step); err != nil {
		return err
	}
	c.reviseBound()
	if shortfall := c.shortfall(); shortfall < c.record/2 {
		c.record, c.recordMu = shortfall, c.mu
	}
	if !(c.mu > futileReduction*c.recordMu) {
		return fmt.Errorf("%w: μ falls but the errors do not", ErrStalled)
	}
	return nil
}

// shortfall is the factor by which the last iterate missed the nearest claim.
func (c *follower) shortfall() float64 {
	e, tolerance := c.run.solver.monitor.Last, c.run.Tolerance()
	factor := e.Strict / tolerance
	if checked := c.run.solver.monitor.Checked; checked != nil {
		factor = checked.Strict() / tolerance
	}
	if ray := min(e.Infeasible, e.DualInfeasible) / c.run.solver.monitor.RayTolerance(); ray < factor {
		factor = ray
	}
	return min(max(factor, 1+1e-6), 1e100)
}

// promise states the method's bound, from the iterate last reported on.
func (c *follower) promise(bound func(reduction float64) float64) {
	c.bound, c.boundMu, c.boundFrom = bound, c.mu, c.run.solver.monitor.Iterations
	c.reviseBound()
}

// reviseBound finds the ε of the papers. The errors end in proportion to μ, but
// the ratio depends on the solution, so it is read from the last iterate.
func (c *follower) reviseBound() {
	if c.bound != nil {
		total := min(math.Ceil(c.bound(math.Log(c.boundMu/c.mu*c.shortfall()))), largestBound)
		c.run.SetBound(c.boundFrom + int(total) - c.run.solver.monitor.Iterations)
	}
}
