package ipm

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/driver"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Mehrotra is the default method: an infeasible predictor-corrector that needs no
// starting point. It has no iteration bound, and is in practice the fastest.
//
// If it stalls on the problem itself, it starts again on a homogeneous model,
// which also yields certificates of infeasibility.
type Mehrotra struct{}

// Solve implements [Method].
func (Mehrotra) Solve(run *Run) error { return solveInAttempts(run) }

// stepSlack is the accuracy asked of an estimated step to the boundary.
const stepSlack = 0.02

// predictorCorrector is Mehrotra's iteration on one system.
type predictorCorrector struct {
	*Path
	structure lcp.Structure
	rank      float64
	// curved says that some summand has rank above 1, and matrices above 2. The
	// higher the rank, the further an iterate must keep from the boundary.
	curved, matrices bool
	// balanced makes the residual fall exactly as fast as μ.
	balanced   bool
	correction lcp.Point
	centring   *centrality
	// prepare, if set, may change the coordinates before an iteration.
	prepare func() bool
}

func newPredictorCorrector(sys lcp.System, d scaling.Direction, w jordan.Workers) *predictorCorrector {
	m := &predictorCorrector{
		Path: NewPath(sys, d, w), structure: sys.Structure(), rank: float64(max(1, sys.Algebra().Rank())),
		correction: lcp.NewPoint(sys),
	}
	for _, b := range jordan.Blocks(sys.Algebra()) {
		m.curved = m.curved || b.Algebra.Rank() > 1
		m.matrices = m.matrices || b.Algebra.Rank() > 2
	}
	return m
}

// follow iterates from the present point until the run is over or stalls.
func (m *predictorCorrector) follow(run *Run, phase string) (err error) {
	step, watch := Step{Phase: phase, Inner: true}, newProgress()
	for {
		if m.prepare != nil && !m.prepare() {
			return lcp.ErrBreakdown
		}
		step.Point, step.Pair, step.Mu = m.Point, m.Pair, m.Pair.Gap()/m.rank
		if err := run.Report(step); err != nil {
			return err
		}
		if watch.stalled(run.judge, step.Mu) {
			return ErrStalled
		}
		if step.Length, err = m.iterate(run, step.Mu); err != nil {
			return err
		}
		step.Inner = false
	}
}

func (m *predictorCorrector) iterate(run *Run, mu float64) (length float64, err error) {
	if err := m.predict(run); err != nil {
		return 0, err
	}
	affine := m.longestSteps().capped()
	if run.engine.Cancelled() {
		return 0, lcp.ErrBreakdown
	}
	reach := affine.shorter()
	sigma := m.centringWeight(run, m.gapAfter(affine)/m.rank/mu, reach)
	if err := m.correct(sigma, mu, reach); err != nil {
		return 0, err
	}
	steps, err := m.improveCentrality(run, sigma*mu, m.longestSteps())
	if err != nil {
		return 0, err
	}
	return m.advance(run, steps, reach)
}

// predict finds the affine direction, which aims at μ = 0.
func (m *predictorCorrector) predict(run *Run) error {
	if err := m.factor(); err != nil {
		return err
	}
	r, h := m.spare.S, m.spare.X
	m.Scaling.Target(r, 0)
	if m.residual(h, -1); m.structure.Sided && !m.balanced {
		m.holdResidual(h, run)
	}
	return m.system.Solve(m.Delta, r, h)
}

// residual sets h to a share of the residual. Rounding noise in the rows of
// matrices is dropped, which saves applying H to it.
func (m *predictorCorrector) residual(h []float64, share float64) {
	m.system.Residual(h, m.Point)
	if cone := h[:len(m.S)]; m.matrices && dense.MaxAbs(cone) <= 1e-14*min(1, dense.MaxAbs(m.S)) {
		clear(cone)
	}
	dense.ScaleTo(h, share, h)
}

// holdResidual shrinks h so that it leaves each side the residual that neither the
// tolerance nor the gap can notice. Where a side has no interior point, removing
// the last of it would only drive the other side to infinity.
func (m *predictorCorrector) holdResidual(h []float64, run *Run) {
	st, dim, e, tolerance := m.structure, len(m.S), run.estimate, run.Tolerance()
	unnoticed := max(0.03, 0.7*tolerance/e.Complementarity)
	hold := func(side driver.Side, cone, free []float64) {
		if kept := min(1, 0.1*tolerance/side.Strict, unnoticed/side.GapShare); kept > 0 {
			dense.ScaleTo(cone, 1-kept, cone)
			dense.ScaleTo(free, 1-kept, free)
		}
	}
	hold(e.Dual, h[:st.Split], h[dim:st.FreeSplit])
	hold(e.Primal, h[st.Split:dim], h[st.FreeSplit:])
}

// centringWeight returns σ from the share of the gap that the predictor leaves.
func (m *predictorCorrector) centringWeight(run *Run, left, reach float64) float64 {
	left = min(max(left, 0), 1)
	if !m.matrices {
		return left * left * left
	}
	sigma := math.Pow(left, max(1.5, 3*reach*reach))
	if m.balanced {
		return sigma
	}
	// A gap far below the tolerance would cost the digits that the residuals need.
	return max(sigma, min(0.5, 0.3*run.Tolerance()/run.estimate.Complementarity))
}

// correct adds to Delta the centring term σμ and the predictor's second-order term.
func (m *predictorCorrector) correct(sigma, mu, reach float64) error {
	r, h := m.spare.S, m.spare.X
	m.Scaling.Target(r, sigma*mu)
	dense.Axpy(1, m.X[:len(r)], r)
	// After a very short predictor its second-order term is far too large.
	m.Scaling.Correct(r, min(1, 10*reach), m.Delta.X[:len(r)], m.Delta.S)
	if m.balanced {
		m.residual(h, sigma)
	} else {
		h = nil
	}
	if err := m.system.Solve(m.correction, r, h); err != nil {
		return err
	}
	dense.Axpy(1, m.correction.X, m.Delta.X)
	dense.Axpy(1, m.correction.S, m.Delta.S)
	return nil
}

// sideSteps are the step lengths of the two sides. Only in a linear program do
// they differ.
type sideSteps struct{ primal, dual float64 }

func (s sideSteps) shorter() float64  { return min(s.primal, s.dual) }
func (s sideSteps) sum() float64      { return s.primal + s.dual }
func (s sideSteps) capped() sideSteps { return sideSteps{min(s.primal, 1), min(s.dual, 1)} }

func (s sideSteps) times(share float64) sideSteps { return sideSteps{share * s.primal, share * s.dual} }

// longestSteps returns the steps along Delta to the boundary.
func (m *predictorCorrector) longestSteps() (s sideSteps) {
	s.primal, s.dual = m.Pair.MaxSteps(m.Delta.X[:len(m.S)], m.Delta.S, m.structure.Split, stepSlack)
	if !m.structure.Sided || !m.structure.Skew {
		return sideSteps{s.shorter(), s.shorter()}
	}
	return s
}

func (m *predictorCorrector) gapAfter(s sideSteps) float64 {
	m.place(m.spare, s.primal, s.dual)
	return dense.Dot(m.spare.X[:len(m.S)], m.spare.S)
}

// advance goes most of the way to the boundary, and returns the shorter length.
// The steps may be estimates, so it backs off until the point is interior.
func (m *predictorCorrector) advance(run *Run, steps sideSteps, reach float64) (float64, error) {
	share := 0.999
	if m.matrices {
		share = 0.85 + 0.13*reach
	} else if m.curved {
		share = 0.99
	}
	steps = steps.times(share).capped()
	for try := 0; try < 20 && !run.engine.Cancelled(); try++ {
		if m.trySides(steps.primal, steps.dual) {
			m.Accept()
			return steps.shorter(), nil
		}
		steps = steps.times(0.8)
	}
	return 0, lcp.ErrBreakdown
}
