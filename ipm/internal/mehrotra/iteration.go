package mehrotra

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// stepSlack is the accuracy asked of an estimated step to the boundary.
const stepSlack = 0.02

// iteration is Mehrotra's iteration on one system.
type iteration struct {
	*path.Path
	monitor   *terminate.Monitor
	engine    *dense.Engine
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

func newIteration(m *terminate.Monitor, sys lcp.System, d scaling.Direction) *iteration {
	it := &iteration{
		Path: path.New(sys, d, m.Model.Engine()), monitor: m, engine: m.Model.Engine(),
		structure: sys.Structure(), rank: float64(max(1, sys.Algebra().Rank())),
		correction: lcp.NewPoint(sys),
	}
	for _, b := range jordan.Blocks(sys.Algebra()) {
		it.curved = it.curved || b.Algebra.Rank() > 1
		it.matrices = it.matrices || b.Algebra.Rank() > 2
	}
	return it
}

// follow iterates from the present point until the solve is over or stalls. It
// takes the error of placing that point.
func (it *iteration) follow(phase string, err error) error {
	step, watch := terminate.Step{Phase: phase, Inner: true}, newProgress()
	for err == nil {
		if it.prepare != nil && !it.prepare() {
			return lcp.ErrBreakdown
		}
		step.Point, step.Pair, step.Mu = it.Point, it.Pair, it.Pair.Gap()/it.rank
		if err := it.monitor.Report(it.System(), step); err != nil {
			return err
		}
		if watch.stalled(it.monitor, step.Mu) {
			return terminate.ErrStalled
		}
		step.Length, err = it.iterate(step.Mu)
		step.Inner = false
	}
	return err
}

func (it *iteration) iterate(mu float64) (length float64, err error) {
	if err := it.predict(); err != nil {
		return 0, err
	}
	affine := it.longestSteps().capped()
	if it.engine.Cancelled() {
		return 0, lcp.ErrBreakdown
	}
	reach := affine.shorter()
	sigma := it.centringWeight(it.gapAfter(affine)/it.rank/mu, reach)
	if err := it.correct(sigma, mu, reach); err != nil {
		return 0, err
	}
	steps, err := it.improveCentrality(sigma*mu, it.longestSteps())
	if err != nil {
		return 0, err
	}
	return it.advance(steps, reach)
}

// predict finds the affine direction, which aims at μ = 0.
func (it *iteration) predict() error {
	if err := it.Factor(); err != nil {
		return err
	}
	r, h := it.Spare().S, it.Spare().X
	it.Scaling.Target(r, 0)
	if it.residual(h, -1); it.structure.Sided && !it.balanced {
		it.holdResidual(h)
	}
	return it.System().Solve(it.Delta, r, h)
}

// residual sets h to a share of the residual. Rounding noise in the rows of
// matrices is dropped, which saves applying H to it.
func (it *iteration) residual(h []float64, share float64) {
	it.System().Residual(h, it.Point)
	if cone := h[:len(it.S)]; it.matrices && dense.MaxAbs(cone) <= 1e-14*min(1, dense.MaxAbs(it.S)) {
		clear(cone)
	}
	dense.ScaleTo(h, share, h)
}

// holdResidual shrinks h so that it leaves each side the residual that neither the
// tolerance nor the gap can notice. Where a side has no interior point, removing
// the last of it would only drive the other side to infinity.
func (it *iteration) holdResidual(h []float64) {
	st, dim, e, tolerance := it.structure, len(it.S), it.monitor.Last, it.monitor.Tolerance
	unnoticed := max(0.03, 0.7*tolerance/e.Complementarity)
	hold := func(side model.Side, cone, free []float64) {
		if kept := min(1, 0.1*tolerance/side.Strict, unnoticed/side.GapShare); kept > 0 {
			dense.ScaleTo(cone, 1-kept, cone)
			dense.ScaleTo(free, 1-kept, free)
		}
	}
	hold(e.Dual, h[:st.Split], h[dim:st.FreeSplit])
	hold(e.Primal, h[st.Split:dim], h[st.FreeSplit:])
}

// centringWeight returns σ from the share of the gap that the predictor leaves.
func (it *iteration) centringWeight(left, reach float64) float64 {
	left = min(max(left, 0), 1)
	if !it.matrices {
		return left * left * left
	}
	sigma := math.Pow(left, max(1.5, 3*reach*reach))
	if it.balanced {
		return sigma
	}
	// A gap far below the tolerance would cost the digits that the residuals need.
	return max(sigma, min(0.5, 0.3*it.monitor.Tolerance/it.monitor.Last.Complementarity))
}

// correct adds to Delta the centring term σμ and the predictor's second-order term.
func (it *iteration) correct(sigma, mu, reach float64) error {
	r, h := it.Spare().S, it.Spare().X
	it.Scaling.Target(r, sigma*mu)
	dense.Axpy(1, it.X[:len(r)], r)
	// After a very short predictor its second-order term is far too large.
	it.Scaling.Correct(r, min(1, 10*reach), it.Delta.X[:len(r)], it.Delta.S)
	if it.balanced {
		it.residual(h, sigma)
	} else {
		h = nil
	}
	if err := it.System().Solve(it.correction, r, h); err != nil {
		return err
	}
	dense.Axpy(1, it.correction.X, it.Delta.X)
	dense.Axpy(1, it.correction.S, it.Delta.S)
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
func (it *iteration) longestSteps() (s sideSteps) {
	s.primal, s.dual = it.Pair.MaxSteps(it.Delta.X[:len(it.S)], it.Delta.S, it.structure.Split, stepSlack)
	if !it.structure.Sided || !it.structure.Skew {
		return sideSteps{s.shorter(), s.shorter()}
	}
	return s
}

func (it *iteration) gapAfter(s sideSteps) float64 {
	it.Place(it.Spare(), s.primal, s.dual)
	return dense.Dot(it.Spare().X[:len(it.S)], it.Spare().S)
}

// advance goes most of the way to the boundary, and returns the shorter length.
// The steps may be estimates, so it backs off until the point is interior.
func (it *iteration) advance(steps sideSteps, reach float64) (float64, error) {
	share := 0.999
	if it.matrices {
		share = 0.85 + 0.13*reach
	} else if it.curved {
		share = 0.99
	}
	steps = steps.times(share).capped()
	for try := 0; try < 20 && !it.engine.Cancelled(); try++ {
		if it.TrySides(steps.primal, steps.dual) {
			it.Accept()
			return steps.shorter(), nil
		}
		steps = steps.times(0.8)
	}
	return 0, lcp.ErrBreakdown
}
