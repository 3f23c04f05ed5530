package mehrotra

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// iteration is Mehrotra's iteration on one system.
type iteration struct {
	*path.Path
	method    *Method
	engine    *dense.Engine
	structure lcp.Structure
	blocks    []jordan.Block
	rank      float64
	// matrices is the share of the coordinates in summands of rank above 2. A rule that must
	// serve the whole problem lies that far from the one for the others.
	matrices float64
	// finishes counts those with a KKT system of their own.
	largestRank, finishes int
	// balanced makes the residual fall exactly as fast as μ.
	balanced   bool
	correction lcp.Point
	// magnified is what a check has made of each side's residual, over its estimate.
	magnified [2]float64
	spectral  *spectral
	// prepare, if set, may change the coordinates before an iteration.
	prepare func() bool
}

// spectral is the memory for functions of eigenvalues.
type spectral struct {
	kernel jordan.Kernel
	frame  jordan.Frame
	values []float64
}

// spectrum makes it at the first use, which large matrices may never come to.
func (it *iteration) spectrum() *spectral {
	if a := it.System().Algebra(); it.spectral == nil {
		kernel := jordan.NewKernel(a, it.engine)
		it.spectral = &spectral{kernel, kernel.NewFrame(), make([]float64, a.Rank())}
	}
	return it.spectral
}

func newIteration(m *Method, sys lcp.System, d scaling.Direction) *iteration {
	it := &iteration{
		Path: path.New(sys, d, m.Model.Engine()), method: m, engine: m.Model.Engine(),
		structure: sys.Structure(), rank: float64(max(1, sys.Algebra().Rank())),
		blocks: jordan.Blocks(sys.Algebra()), correction: lcp.NewPoint(sys), largestRank: m.Model.LargestRank(),
	}
	for _, b := range it.blocks {
		if b.Algebra.Rank() > 2 {
			it.matrices += float64(b.Copies*b.Algebra.Dim()) / float64(len(it.S))
		}
	}
	return it
}

// follow iterates from the present point until the solve is over or stalls. It
// takes the error of placing that point.
func (it *iteration) follow(phase string, err error) error {
	step, watch := terminate.Step{Phase: phase, Inner: true}, newProgress()
	it.finishes, it.magnified = 0, [2]float64{}
	for err == nil {
		if it.prepare != nil && !it.prepare() {
			return lcp.ErrBreakdown
		}
		step.Point, step.Pair, step.Mu = it.Point, it.Pair, it.Pair.Gap()/it.rank
		if err := it.method.Report(it.System(), step); err != nil {
			return err
		}
		if it.worthFinishing() && it.method.finish() {
			return terminate.ErrOver
		}
		if it.matrices < fewMatrices && it == it.method.onModel && watch.cramped(it.method.Monitor, step) {
			err, step = it.centre(it.Point, liftFactor*step.Mu), terminate.Step{Phase: "lifted", Inner: true}
			continue
		}
		if watch.stalled(it.method.Monitor, step.Mu) {
			return terminate.ErrStalled
		}
		step.Length, err = it.iterate(step.Mu)
		step.Phase, step.Inner = phase, false
	}
	return err
}

// worthFinishing is for a finish that needs a KKT system of its own: once on the way
// to a solution, and then when an iterate fails the check. Large matrices iterate on instead.
func (it *iteration) worthFinishing() bool {
	m := it.method
	early := it.finishes == 0 && m.Last.Strict <= curvedFinish
	if it.predictsFace() || it.largestRank > smallRank || it.finishes == mostFinishes || !early && m.Checked == nil {
		return false
	}
	it.finishes++
	return true
}

// predictsFace reports that the faces are flat and the iterates are the model's.
func (it *iteration) predictsFace() bool { return it.largestRank <= 1 && it == it.method.onModel }

func (it *iteration) iterate(mu float64) (length float64, err error) {
	if err := it.predict(); err != nil {
		return 0, err
	}
	if m := it.method; it.predictsFace() && m.Last.Strict <= flatFinish && m.Finish.Predicted(m.Monitor, it.Path) {
		return 0, terminate.ErrOver
	}
	affine := it.longestSteps(it.Delta).capped()
	if it.engine.Cancelled() {
		return 0, lcp.ErrBreakdown
	}
	reach := affine.shorter()
	sigma := it.centringWeight(it.gapAfter(affine)/it.rank/mu, reach)
	if err := it.correct(sigma, mu, reach); err != nil {
		return 0, err
	}
	steps, err := it.improveCentrality(sigma*mu, reach)
	if err != nil {
		return 0, err
	}
	return it.advance(steps)
}

// predict finds the affine direction, which aims at μ = 0.
func (it *iteration) predict() error {
	if err := it.Factor(); err != nil {
		return err
	}
	r, h := it.Spare().S, it.Spare().X
	it.Scaling.Target(r, 0)
	if it.residual(h, -1); it.structure.Sided && !it.balanced && it.method.mayHold() {
		it.holdResidual(h)
	}
	if it == it.method.onModel && !it.predictsFace() {
		return it.method.Model.Solver().Predict(it.Delta.X, it.Delta.S, r, h)
	}
	return it.System().Solve(it.Delta, r, h)
}

// residual sets h to a share of the residual.
func (it *iteration) residual(h []float64, share float64) {
	it.System().Residual(h, it.Point)
	it.engine.ScaleTo(h, share, h)
}

// centringWeight returns σ from the share of the gap that the predictor leaves.
func (it *iteration) centringWeight(left, reach float64) float64 {
	shortfall := centringPower - max(leastCentringPower, centringPower*reach*reach)
	return math.Pow(min(max(left, 0), 1), centringPower-it.matrices*shortfall)
}

// correct adds to Delta the centring term σμ and the predictor's second-order term.
func (it *iteration) correct(sigma, mu, reach float64) error {
	r, h := it.Spare().S, it.Spare().X
	it.Scaling.Target(r, sigma*mu)
	it.engine.Axpy(1, it.X[:len(r)], r)
	it.Scaling.Correct(r, min(1, reach/trustedPredictor), it.Delta.X[:len(r)], it.Delta.S)
	if it.balanced {
		it.residual(h, sigma)
	} else {
		h = nil
	}
	if err := it.System().Solve(it.correction, r, h); err != nil {
		return err
	}
	it.engine.Axpy(1, it.correction.X, it.Delta.X)
	it.engine.Axpy(1, it.correction.S, it.Delta.S)
	return nil
}

// sideSteps are the step lengths of the two sides. Only in a linear program do
// they differ.
type sideSteps struct{ primal, dual float64 }

func (s sideSteps) shorter() float64  { return min(s.primal, s.dual) }
func (s sideSteps) sum() float64      { return s.primal + s.dual }
func (s sideSteps) capped() sideSteps { return sideSteps{min(s.primal, 1), min(s.dual, 1)} }

func (s sideSteps) times(share float64) sideSteps { return sideSteps{share * s.primal, share * s.dual} }

// longestSteps returns the steps along d to the boundary.
func (it *iteration) longestSteps(d lcp.Point) (s sideSteps) {
	s.primal, s.dual = it.Pair.MaxSteps(d.X[:len(d.S)], d.S, it.structure.Split, stepSlack)
	if !it.structure.Skew || !it.structure.Sided {
		return sideSteps{s.shorter(), s.shorter()}
	}
	return s
}

func (it *iteration) gapAfter(s sideSteps) float64 {
	it.Place(it.Spare(), s.primal, s.dual)
	return dense.Dot(it.Spare().X[:len(it.S)], it.Spare().S)
}

// allowedSteps returns the steps along Delta that take no summand beyond its share
// of the way to the boundary. Stretching a summand's direction has that effect.
func (it *iteration) allowedSteps(reach float64) sideSteps {
	d := it.Spare()
	for at, b := range problem.Runs(it.blocks) {
		share := [...]float64{1, halfLineShare, rankTwoShare, matrixShare + matrixShareGain*reach}[min(b.Algebra.Rank(), 3)]
		it.engine.ScaleTo(at.Of(d.X), 1/share, at.Of(it.Delta.X))
		it.engine.ScaleTo(at.Of(d.S), 1/share, at.Of(it.Delta.S))
	}
	return it.longestSteps(d).capped()
}

// advance takes the steps, and returns the shorter. They may be estimates, so it
// backs off until the point is interior.
func (it *iteration) advance(steps sideSteps) (float64, error) {
	for try := 0; try < mostBackOffs && !it.engine.Cancelled(); try++ {
		if it.TrySides(steps.primal, steps.dual) {
			it.Accept()
			return steps.shorter(), nil
		}
		steps = steps.times(backOff)
	}
	return 0, lcp.ErrBreakdown
}
