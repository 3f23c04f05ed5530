package ipm

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// course is what the published methods share: a path, its μ, and the account of
// both that goes to the run.
type course struct {
	*Path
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
	// idleReduction is the fall in μ after which errors that have not halved never will.
	idleReduction = 1e-12
	largestBound  = 1 << 29
)

// errRounding reports a step that theory guarantees and that failed all the same.
var errRounding = fmt.Errorf("%w: rounding broke an invariant, or the problem is not monotone", ErrStalled)

func rankOf(sys lcp.System) float64 { return float64(max(1, sys.Algebra().Rank())) }

// newCourse stands at start, with μ = ⟨x,s⟩/r.
func newCourse(run *Run, d scaling.Direction, start lcp.Point) (*course, error) {
	c := &course{Path: NewPath(run.system, d, run.engine), run: run, r: rankOf(run.system), mu: 1, record: math.Inf(1)}
	if !c.Reset(start) {
		return nil, errNotInterior
	}
	if len(c.S) > 0 {
		c.mu = c.Pair.Gap() / c.r
	}
	return c, nil
}

// iteration reports a step that counts as an iteration.
func (c *course) iteration(phase string, length float64) error { return c.report(phase, length, false) }

// inner reports a step that does not.
func (c *course) inner(phase string, length float64) error { return c.report(phase, length, true) }

func (c *course) report(phase string, length float64, inner bool) error {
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
	if !(c.mu > idleReduction*c.recordMu) {
		return fmt.Errorf("%w: μ falls but the errors do not", ErrStalled)
	}
	return nil
}

// shortfall is the factor by which the last iterate missed the nearest claim.
func (c *course) shortfall() float64 {
	e, tolerance := c.run.estimate, c.run.Tolerance()
	factor := e.Strict / tolerance
	if ray := min(e.Infeasible, e.DualInfeasible) / min(tolerance, rayTolerance); ray < factor {
		factor = ray
	}
	return min(max(factor, 1+1e-6), 1e100)
}

// promise states the method's bound, from the iterate last reported on.
func (c *course) promise(bound func(reduction float64) float64) {
	c.bound, c.boundMu, c.boundFrom = bound, c.mu, c.run.result.Iterations
	c.reviseBound()
}

// reviseBound finds the ε of the papers. The errors end in proportion to μ, but
// the ratio depends on the solution, so it is read from the last iterate.
func (c *course) reviseBound() {
	if c.bound != nil {
		total := min(math.Ceil(c.bound(math.Log(c.boundMu/c.mu*c.shortfall()))), largestBound)
		c.run.SetBound(c.boundFrom + int(total) - c.run.result.Iterations)
	}
}

// move takes a step that theory says is interior.
func (p *Path) move(alpha float64) error {
	if !p.Try(alpha) {
		return errRounding
	}
	p.Accept()
	return nil
}

// fullStep takes the whole of the direction that Newton finds.
func (p *Path) fullStep(t, share float64) error {
	if err := p.Newton(t, share); err != nil {
		return err
	}
	return p.move(1)
}

// scaled returns dx and ds, the images of Delta in the scaled space. Call it
// between Newton and Try; they last until either.
func (p *Path) scaled() (dx, ds []float64) {
	dx, ds = p.spare.X[:len(p.S)], p.spare.S
	p.Scaling.Scale(dx, ds, p.Delta.X[:len(p.S)], p.Delta.S)
	return dx, ds
}

// secondOrder returns dx∘ds, on the terms of scaled.
func (p *Path) secondOrder() []float64 {
	p.Scaling.Product(p.spare.S, p.Delta.X[:len(p.S)], p.Delta.S)
	return p.spare.S
}

// maxStep returns the step along Delta to the boundary. Call it before Try.
func (p *Path) maxStep() float64 { return p.Pair.MaxStep(p.Delta.X[:len(p.S)], p.Delta.S) }
