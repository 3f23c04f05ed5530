package ipm

import (
	"errors"
	"fmt"
	"math"

	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/scaling"
)

// FullNT takes only full Nesterov-Todd steps, and so has no line search.
//
// From the infeasible start x = ρp·e, s = ρd·e, each iteration is a "feasibility"
// step that multiplies μ and the residual by 1−θ, and then "centring" steps until
// δ ≤ τ. If some solution has x ⪯ ρp·e and s ⪯ ρd·e, it divides μ by 1/ε in
// ln(1/ε)/θ iterations; otherwise it may end with [NoSolutionInBound].
//
// From a feasible start, each iteration is one "newton" step, after which μ is
// multiplied by 1−θ and δ is at most 1/√2.
//
// Source: the paper on a full Nesterov-Todd step infeasible method for complementarity
// over symmetric cones, KM in docs/lemmas.md. Centring rests on KM-2.14 to KM-2.16
// and KM-3.20, the range of θ on KM-3.19, the test of the box on KM-3.7, and the
// bound on KM-3.8.
type FullNT struct {
	// Theta is the least θ. From an infeasible start it is at most 1/(6r), and the
	// default is the source's 1/(10r). From a feasible one it is at most 1/(2√r),
	// which is the default.
	Theta float64
	// Tau is the source's 1/16 by default, and at most that.
	Tau float64
	// RhoP and RhoD are the box, in the units of the system. If both are 0, the
	// method guesses a box and starts again in a larger one when that fails.
	RhoP, RhoD float64
	// Feasible chooses the feasible-start version, as does a starting point.
	Feasible bool
	// Safe holds θ at Theta. Otherwise it is as large as keeps δ ≤ 1/√2.
	Safe bool
}

// quadraticRegion is the δ from which a full step at least squares δ.
const quadraticRegion = math.Sqrt2 / 2

const (
	// boxSlack keeps rounding from failing the test of the box.
	boxSlack = 1 + 1e-9
	// nearSolution is the error below which rounding is to blame for a step that fails, and not the box.
	nearSolution = 1e-4
)

// Solve implements [Method].
func (m FullNT) Solve(run *Run) error {
	if _, given := run.Start(); given || m.Feasible {
		if m.RhoP != 0 || m.RhoD != 0 || m.Tau != 0 {
			return errors.New("full-nt: RhoP, RhoD and Tau have no meaning with a feasible start")
		}
		return run.withStart(m.followFeasible)
	}
	p, r := parameters{method: "full-nt"}, rankOf(run.system)
	p.atMost("Theta", &m.Theta, 1/(10*r), 1/(6*r))
	p.atMost("Tau", &m.Tau, 1.0/16, 1.0/16)
	p.direction(run, scaling.NT)
	boxed := m.RhoP != 0 || m.RhoD != 0
	if boxed {
		p.atMost("RhoP", &m.RhoP, m.RhoD, 1e100)
		p.atMost("RhoD", &m.RhoD, m.RhoP, 1e100)
	}
	switch {
	case p.err != nil:
		return p.err
	case boxed:
		return m.follow(run, box{m.RhoP, m.RhoD})
	}
	return run.inGrowingBoxes(func(b box) error { return m.follow(run, b) })
}

func (m FullNT) follow(run *Run, b box) error {
	c, err := newFollower(run, scaling.NT, b.corner(run.system))
	if err != nil {
		return err
	}
	if err := c.inner("start", 0); err != nil {
		return err
	}
	c.promise(func(reduction float64) float64 { return reduction / m.Theta })
	a, firstMu, theta := run.system.Algebra(), c.mu, 1.0
	for {
		nu, traces := c.mu/firstMu, a.Trace(c.X[:len(c.S)])/b.primal+a.Trace(c.S)/b.dual
		if traces > ((2-nu)*c.r+c.Pair.Gap()/c.mu)*boxSlack {
			return b.tooSmall()
		}
		if theta, err = m.feasibilityStep(c, b, theta); err != nil {
			return err
		}
		if err := m.centre(c); err != nil {
			return err
		}
	}
}

// feasibilityStep halves θ, from twice the last, until the full step keeps δ ≤ 1/√2.
func (m FullNT) feasibilityStep(c *follower, b box, last float64) (theta float64, err error) {
	for theta = either(m.Safe, m.Theta, min(0.9, 2*last)); ; theta = max(theta/2, m.Theta) {
		if err := c.Newton((1-theta)*c.mu, theta); err != nil {
			return 0, err
		}
		if c.Try(1) && c.Pair.Proximity((1-theta)*c.mu) <= quadraticRegion {
			c.Accept()
			c.mu *= 1 - theta
			return theta, c.iteration("feasibility", 1)
		}
		if theta == m.Theta {
			if c.run.solver.monitor.Last.Errors.Max() < nearSolution {
				return 0, path.ErrRounding
			}
			return 0, b.tooSmall()
		}
	}
}

func (m FullNT) centre(c *follower) error {
	for delta := c.Pair.Proximity(c.mu); delta > m.Tau; {
		if err := c.FullStep(c.mu, 0); err != nil {
			return err
		}
		before := delta
		if delta = c.Pair.Proximity(c.mu); !(delta < 0.9*before) {
			return path.ErrRounding
		}
		if err := c.inner("centring", 1); err != nil {
			return err
		}
	}
	return nil
}

func (b box) tooSmall() error {
	return fmt.Errorf("%w x ⪯ %.3g·e and s ⪯ %.3g·e", ErrNoSolutionInBound, b.primal, b.dual)
}

func (m FullNT) followFeasible(run *Run) error {
	p, largest := parameters{method: "full-nt"}, 1/(2*math.Sqrt(rankOf(run.system)))
	p.atMost("Theta", &m.Theta, largest, largest)
	if p.direction(run, scaling.NT); p.err != nil {
		return p.err
	}
	c, err := beginFeasible(run, scaling.NT)
	if err != nil {
		return err
	}
	c.promise(func(reduction float64) float64 { return 1 + reduction/m.Theta })
	for {
		// Only a caller's start, or rounding, leaves anything to centre.
		if err := c.Centre(c.mu, c.Within(c.mu, quadraticRegion), c.inner); err != nil {
			return err
		}
		if err := c.FullStep(c.mu, 1); err != nil {
			return err
		}
		if err := c.iteration("newton", 1); err != nil {
			return err
		}
		if c.mu *= 1 - m.Theta; !m.Safe {
			c.mu = min(c.mu, leastMu(c.Pair.Eigenvalues(), 0.999*quadraticRegion))
		}
	}
}

// leastMu returns the smaller root μ of 4δ² = Σzᵢ/μ + μΣ1/zᵢ − 2r, or +Inf.
func leastMu(z []float64, delta float64) float64 {
	var sum, inverses float64
	for _, v := range z {
		sum, inverses = sum+v, inverses+1/v
	}
	half := float64(len(z)) + 2*delta*delta
	if half*half < sum*inverses {
		return math.Inf(1)
	}
	return sum / (half + math.Sqrt(half*half-sum*inverses))
}
