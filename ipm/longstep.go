package ipm

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// LongStep is Shida's predictor-corrector in the wide neighbourhood N_W(μ,γ).
// Its phases are "predictor" and "corrector".
//
// It starts from any interior point, feasible or not, and takes any direction of
// the commutative class: NT, which is the default, either HKM direction, or a
// [scaling.Custom] one, which it checks.
//
// From a feasible start it divides μ by 1/ε in O(r√κ ln(1/ε)) iterations, where κ
// is the greatest [scaling.Scaling.Condition] of the run. From an infeasible one
// it has no bound, and may end with [NoSolutionInBound].
//
// Source: Shida, "Note on Long-Step Predictor-Corrector Interior-Point Algorithm with
// Monteiro-Zhang Unified Search Directions". In docs/lemmas.md the steps are SH-2.4p
// and SH-2.4c, the test for no solution SH-2.5, the narrow version SH-2.6 and the
// bound SH-2.10.
type LongStep struct {
	// Gamma is the width of the neighbourhood, between 0 and 1, and must exceed
	// that of an infeasible start. The default is 0.9, and ½ for the narrow version.
	Gamma float64
	// Rho limits the gap to (1+ργ)rμ. It is at least 1/r, which is the default.
	// The narrow version has no use for it.
	Rho float64
	// Omega, at least 1, is the guess that some solution has x ⪯ ωx₀ and s ⪯ ωs₀.
	// The default is 1e6 for a caller's start. With neither, the method starts
	// again from a larger point when it finds ω = 1 too small.
	Omega float64
	// Narrow uses N_F(μ,γ), where a feasible start needs O(√r ln(1/ε)) iterations.
	Narrow bool
	// Safe takes the steps αp and αc and the width ǧ that the proof guarantees,
	// with no search.
	Safe bool
}

// Solve implements [Method].
func (m LongStep) Solve(run *Run) error {
	p, r := parameters{method: "long-step"}, rankOf(run.system)
	start, given := run.Start()
	restarts := !given && m.Omega == 0
	p.fraction("Gamma", &m.Gamma, either(m.Narrow, 0.5, 0.9))
	p.atLeast("Rho", &m.Rho, 1/r, 1/r)
	p.atLeast("Omega", &m.Omega, either(given, 1e6, 1), 1)
	direction := run.Direction(nil)
	if _, custom := direction.(scaling.Custom); !custom {
		direction = p.direction(run, scaling.NT, scaling.HKM, scaling.DualHKM)
	}
	from := func(b box) error { return m.follow(run, direction, b.corner(run.system)) }
	switch {
	case p.err != nil:
		return p.err
	case given:
		return m.follow(run, direction, start)
	case restarts:
		return run.inGrowingBoxes(from)
	}
	return from(firstBox(run.system))
}

// shida is the state of a LongStep.
type shida struct {
	LongStep
	*follower
	start    lcp.Point
	firstMu  float64
	feasible bool
	// g is the width that the last corrector reached.
	g, kappa float64
}

func (m LongStep) follow(run *Run, d scaling.Direction, start lcp.Point) error {
	c, err := newFollower(run, d, start)
	if err != nil {
		return err
	}
	s := &shida{LongStep: m, follower: c, start: start, firstMu: c.mu, feasible: c.infeasibility() <= feasibleEnough, kappa: 1}
	inside := func() bool { s.g = s.distance(c.mu); return s.g < m.Gamma }
	if !inside() && !s.feasible {
		return fmt.Errorf("long-step: the starting point is infeasible and needs a neighbourhood wider than %.6g, but Gamma is %v", s.g, m.Gamma)
	}
	if err := c.inner("start", 0); err != nil {
		return err
	}
	if err := c.Centre(c.mu, inside, c.inner); err != nil {
		return err
	}
	if s.feasible {
		c.promise(s.iterations)
	}
	for {
		if err := s.predict(); err != nil {
			return err
		}
		if err := s.correct(); err != nil {
			return err
		}
	}
}

func (s *shida) predict() error {
	deltaP, err := s.direction(0, 1)
	if err != nil {
		return err
	}
	alpha := path.PredictorStep(deltaP / (s.Gamma - s.g))
	if !s.Safe {
		alpha = s.Longest(alpha, path.LongestPredictor, func(alpha float64) bool { return s.distance((1-alpha)*s.mu) <= s.Gamma })
	}
	if err := s.Move(alpha); err != nil {
		return err
	}
	s.mu *= 1 - alpha
	return s.iteration("predictor", alpha)
}

func (s *shida) correct() error {
	deltaC, err := s.direction(s.mu, 0)
	if err != nil {
		return err
	}
	alpha := min(1, s.Gamma/(2*deltaC))
	s.g = (1-alpha)*s.Gamma + alpha*alpha*deltaC
	if !s.Safe {
		alpha, s.g = s.bestCorrector(alpha)
	}
	if !(s.g < s.Gamma) {
		return path.ErrRounding
	}
	if err := s.Move(alpha); err != nil {
		return err
	}
	return s.inner("corrector", alpha)
}

// bestCorrector returns the step that reaches the least width, and that width.
func (s *shida) bestCorrector(safe float64) (alpha, g float64) {
	width := func(alpha float64) float64 {
		if !s.Try(alpha) {
			return math.Inf(1)
		}
		return s.distance(s.mu)
	}
	if alpha = safe; safe < 1 {
		alpha = path.Lowest(safe, 1, width)
	}
	return alpha, width(alpha)
}

// direction applies the test for no solution, solves for the target t, and
// returns δp or δc.
func (s *shida) direction(t, share float64) (float64, error) {
	theta, sigma, dim := s.mu/s.firstMu, 1+2*s.Omega/(1-s.Gamma), len(s.S)
	if !s.feasible && theta*(dense.Dot(s.start.X[:dim], s.S)+dense.Dot(s.X[:dim], s.start.S)) > sigma*s.Pair.Gap() {
		return 0, fmt.Errorf("%w x ⪯ ωx₀ and s ⪯ ωs₀, for ω = %v and a start with μ = %.3g", ErrNoSolutionInBound, s.Omega, s.firstMu)
	}
	if err := s.Newton(t, share); err != nil {
		return 0, err
	}
	// Rounding in a caller's scaling point grows as μ falls.
	if defect := s.Scaling.Commutator(); defect > 1e-6/theta {
		return 0, fmt.Errorf("long-step: the custom scaling is not in the commutative class: x̂ and ŝ fail to commute by %.2g", defect)
	}
	s.kappa = max(s.kappa, s.Scaling.Condition())
	if s.Narrow {
		return jordan.Norm(s.SecondOrder()) / s.mu, nil
	}
	dx, ds := s.Scaled()
	return jordan.Norm(dx) * jordan.Norm(ds) / s.mu, nil
}

func (s *shida) distance(mu float64) float64 {
	if s.Narrow {
		return s.Pair.FrobeniusDistance(mu)
	}
	return s.Pair.WideDistance(mu, s.Rho)
}

// iterations is the bound. From the second iteration on, t ≥ δp/(γ−g), and so
// αp ≥ 1/(1+√t).
func (s *shida) iterations(reduction float64) float64 {
	r, gamma, root := s.r, s.Gamma, math.Sqrt(s.kappa)
	t := s.kappa * r * r * (1 + s.Rho*gamma) * (1 + s.Rho*(1-gamma)) / (gamma * (1 - gamma))
	if s.Narrow {
		t = root * (r + gamma*math.Sqrt(r)) / min(gamma, (1-gamma)/root)
	}
	return 1 + (1+math.Sqrt(t))*reduction
}
