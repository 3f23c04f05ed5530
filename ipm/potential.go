package ipm

import (
	"math"

	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/scaling"
)

// Potential is primal-dual potential reduction. It keeps to no neighbourhood:
// each "newton" step, in the NT direction, lowers
//
//	ψ = (r+ρ) ln⟨x,s⟩ − ln det x − ln det s
//
// by at least 0.2, or by 0.15 unless the problem is a program with a linear
// objective. So it divides the gap by 1/ε in O(ρ ln(1/ε)) iterations from a
// central start. Its μ is ⟨x,s⟩/r.
//
// Source: the lecture slides on potential reduction, YE in docs/lemmas.md. The step
// rests on YE-L3 and YE-L4, and the bound on YE-PSI and YE-T3.
type Potential struct {
	// Rho is at least √r, and at most r unless the objective is linear. The
	// default is r.
	Rho float64
	// Safe takes the step that the proof guarantees, with no line search, and
	// makes ρ = √r the default.
	Safe bool
}

// Solve implements [Method].
func (m Potential) Solve(run *Run) error { return run.withStart(m.follow) }

func (m Potential) follow(run *Run) error {
	p, r := parameters{method: "potential"}, rankOf(run.system)
	p.atLeast("Rho", &m.Rho, either(m.Safe, math.Sqrt(r), r), math.Sqrt(r))
	alpha, fall := 0.4, 0.2
	if !run.system.Structure().Skew {
		alpha, fall = 0.3, 0.15
		p.atMost("Rho", &m.Rho, r, r)
	}
	if p.direction(run, scaling.NT); p.err != nil {
		return p.err
	}
	c, err := feasibleFollower(run, scaling.NT)
	if err != nil {
		return err
	}
	c.potential = func() float64 { return c.Pair.Potential(m.Rho) }
	if err := c.inner("start", 0); err != nil {
		return err
	}
	c.promiseFall(m.Rho, fall)
	for err == nil {
		err = m.iterate(c, alpha, fall)
	}
	return err
}

func (m Potential) iterate(c *follower, alpha, fall float64) error {
	t, before := c.Pair.Gap()/(c.r+m.Rho), c.potential()
	// The safe step is α·λmin(x̂)/‖t·x̂⁻¹ − x̂‖, and x̂ has the eigenvalues √zᵢ.
	least, squares := math.Inf(1), 0.0
	for _, z := range c.Pair.Eigenvalues() {
		least, squares = min(least, z), squares+(t-z)*(t-z)/z
	}
	theta := alpha * math.Sqrt(least/squares)
	// A step may exceed 1, so drift is removed only as fast as the gap.
	if err := c.Newton(t, m.Rho/(c.r+m.Rho)); err != nil {
		return err
	}
	if !m.Safe {
		theta = path.Lowest(theta, c.MaxStep(), func(theta float64) float64 { return c.potentialIf(c.Try(theta)) })
	}
	if !(c.potentialIf(c.Try(theta)) <= before-fall) {
		return path.ErrRounding
	}
	c.Accept()
	c.mu = c.Pair.Gap() / c.r
	return c.iteration("newton", theta)
}

// potentialIf returns the potential of a trial point, and +Inf unless it is interior.
func (c *follower) potentialIf(interior bool) float64 {
	if !interior || !(c.Pair.Gap() > 0) {
		return math.Inf(1)
	}
	return c.potential()
}

// promiseFall states the bound of a method that lowers ψ_ρ by fall each time. The
// excess of ψ₀ over r ln r is never negative, and ψ_ρ is ψ₀ + ρ ln⟨x,s⟩.
func (c *follower) promiseFall(rho, fall float64) {
	excess := c.Pair.Potential(0) - c.r*math.Log(c.r)
	c.promise(func(reduction float64) float64 { return (rho*reduction + excess) / fall })
}
