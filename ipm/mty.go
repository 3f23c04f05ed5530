package ipm

import "github.com/symcone/symcone/ipm/internal/path"

// MTY is the predictor-corrector of Mizuno, Todd and Ye, as Chen and Xiang state
// it for semidefinite complementarity. The predictor goes as far as
// N_F(μ,2τ) allows, and one full corrector step returns to N_F(μ,τ).
//
// It divides μ by 1/ε in O(√r ln(1/ε)) iterations. Its phases are "predictor"
// and "corrector". It takes the NT direction or either HKM direction.
//
// Source: Chen and Xiang, "Polynomial convergence of predictor-corrector algorithms
// for SDLCP based on the M-Z family of directions". In docs/lemmas.md the predictor
// is CX-3.2, the corrector CX-3.3 and the bound CX-T3.1.
type MTY struct {
	// Tau is the width of the neighbourhood, at most 0.22, which is the default.
	// The source has 1/8.
	Tau float64
	// Safe takes the predictor step θ̄ that the proof guarantees, with no search,
	// and makes τ = 1/8 and the x-scaling the defaults.
	Safe bool
}

// Solve implements [Method].
func (m MTY) Solve(run *Run) error { return run.withStart(m.follow) }

func (m MTY) follow(run *Run) error {
	p := parameters{method: "mty"}
	p.atMost("Tau", &m.Tau, either(m.Safe, 1.0/8, 0.22), 0.22)
	direction := p.narrowDirection(run, m.Safe)
	if p.err != nil {
		return p.err
	}
	c, err := beginFeasible(run, direction)
	if err != nil {
		return err
	}
	tau := m.Tau
	safe := path.PredictorStep((tau*tau + c.r) / (2 * (1 - tau) * (1 - tau)) / tau)
	c.promise(func(reduction float64) float64 { return reduction / safe })
	for err == nil {
		err = m.iterate(c, safe)
	}
	return err
}

func (m MTY) iterate(c *follower, theta float64) error {
	// Only a caller's start, or rounding, leaves anything to centre.
	if err := c.Centre(c.mu, func() bool { return c.Pair.FrobeniusDistance(c.mu) <= m.Tau }, c.inner); err != nil {
		return err
	}
	if err := c.Newton(0, 1); err != nil {
		return err
	}
	if !m.Safe {
		theta = c.Longest(theta, path.LongestPredictor, func(theta float64) bool {
			return c.Pair.FrobeniusDistance((1-theta)*c.mu) <= 2*m.Tau
		})
	}
	if err := c.Move(theta); err != nil {
		return err
	}
	c.mu *= 1 - theta
	if err := c.iteration("predictor", theta); err != nil {
		return err
	}
	if err := c.FullStep(c.mu, 1); err != nil {
		return err
	}
	return c.inner("corrector", 1)
}
