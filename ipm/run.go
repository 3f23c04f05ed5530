package ipm

import (
	"math"
	"time"

	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Method is an interior-point method.
type Method interface {
	// Solve iterates on run.System, reports the start and each iterate, and
	// returns the error that Report gives it. It gives up with [ErrStalled],
	// [ErrNoSolutionInBound] or [lcp.ErrBreakdown]; any other error goes to the
	// caller of [Solve].
	Solve(run *Run) error
}

// The ways in which a method gives up. They may be wrapped with a reason.
var (
	ErrStalled           = terminate.ErrStalled
	ErrNoSolutionInBound = terminate.ErrNoSolutionInBound
)

// Step is what a method reports of an iterate.
type Step struct {
	// Point is in the coordinates of the method's system.
	lcp.Point
	// Pair is set to the point. It is nil if the point is on the boundary.
	Pair *scaling.Pair
	// Phase names the kind of step, such as "predictor" or "centring".
	Phase string
	// Inner marks the start, and a step that is only part of an iteration.
	// Neither counts as one.
	Inner bool
	// Mu is the method's μ, and Length the share of the direction that it took.
	Mu, Length float64
	// Potential is the value that a potential-reduction method lowers, else 0.
	Potential float64
}

// Iteration is what an observer sees. Its slices and its Pair last only for the
// call, and must not be changed.
type Iteration struct {
	Step
	// Number counts the iterations so far.
	Number int
	// System is what the method works on: the problem's model or an embedding of it.
	System lcp.System
	// Errors and Objective are estimates for the caller's problem.
	Errors    lcp.Errors
	Objective float64
	Elapsed   time.Duration
	// Work is that so far, with the linear algebra that has been chosen.
	Work lcp.Work
}

// Proximity returns δ(x,s;μ), or +Inf on the boundary. It costs the eigenvalues
// of one element unless the method has found them already.
func (s Step) Proximity() float64 {
	if s.Pair == nil {
		return math.Inf(1)
	}
	return s.Pair.Proximity(s.Mu)
}

// Run is a solve as its method sees it.
type Run struct {
	solver *Solver
	system lcp.System
	start  lcp.Point
	// check, if not nil, ends the run at a point that shows the embedding to be too small.
	check func(p lcp.Point) error
}

func (r *Run) isEmbedded() bool { return r.system != r.solver.monitor.System() }

// System returns the affine set to iterate on.
func (r *Run) System() lcp.System { return r.system }

// Start returns the starting point, if the caller or an embedding gave one. The
// caller's is finite and of the right size, but need not be interior or feasible.
func (r *Run) Start() (lcp.Point, bool) { return r.start, r.start.X != nil }

// Direction returns the caller's direction, or usual if there is none.
func (r *Run) Direction(usual scaling.Direction) scaling.Direction {
	if r.solver.settings.Direction != nil {
		return r.solver.settings.Direction
	}
	return usual
}

// Tolerance returns the one on the errors of a solution.
func (r *Run) Tolerance() float64 { return r.solver.settings.Tolerance }

// Workers returns the threads of the solve.
func (r *Run) Workers() jordan.Workers { return r.solver.engine }

// SetBound records that theory allows this many more iterations, and raises the
// default iteration limit beyond that.
func (r *Run) SetBound(iterations int) {
	s := r.solver
	if s.bound = s.monitor.Iterations + iterations; s.settings.MaxIterations == 0 {
		s.monitor.Limit = max(s.monitor.Limit, 2*s.bound)
	}
}

// Report shows an iterate to the observer and checks it. It returns an error when
// the solve is over, whether by a claim or by a limit.
func (r *Run) Report(step Step) error {
	if err := r.solver.monitor.Report(r.system, terminate.Step(step)); err != nil || r.check == nil {
		return err
	}
	return r.check(step.Point)
}
