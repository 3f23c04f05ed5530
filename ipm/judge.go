package ipm

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/lcp"
)

// almostFactor times the tolerance is the greatest error of AlmostSolved.
const almostFactor = 1000

// errOver ends a method when the judge has set the status.
var errOver = errors.New("the solve is over")

// judge keeps the best iterate and makes every claim.
type judge struct {
	ctx      context.Context
	began    time.Time
	settings *Settings
	engine   *dense.Engine
	model    *model
	memory   *workspace
	limit    int

	result *Result
	// estimate is of the last iterate, and best of memory.best if there is one.
	estimate, best estimate
	hasBest        bool
	// bestRay is the least estimate of a ray so far.
	bestRay float64
	held    heldRay
	// understated holds the factors by which the last check exceeded the estimate,
	// which knows nothing of the scales of single rows.
	understated struct{ primal, dual, gap float64 }
}

func newJudge(ctx context.Context, s *Solver, began time.Time) *judge {
	j := &judge{
		ctx: ctx, began: began, settings: &s.settings, engine: s.engine, model: s.model, memory: s.memory,
		limit: s.settings.MaxIterations, result: &Result{Objective: math.NaN()}, bestRay: math.Inf(1),
	}
	if j.limit == 0 {
		j.limit = defaultMaxIterations
	}
	if j.memory.best.X == nil {
		j.memory.best = lcp.NewPoint(j.model)
	}
	return j
}

// watch lets the context interrupt the kernels while f runs.
func (j *judge) watch(f func() error) error {
	j.engine.Watch(j.ctx.Done())
	defer j.engine.Watch(nil)
	return f()
}

// weigh considers the point p/τ of the model, whose estimate has been taken.
func (j *judge) weigh(p lcp.Point, tau float64) error {
	e := j.estimate
	if !j.hasBest || e.Strict < j.best.Strict {
		dense.ScaleTo(j.memory.best.X, 1/tau, p.X)
		dense.ScaleTo(j.memory.best.S, 1/tau, p.S)
		j.best, j.hasBest = e, true
		if e.Strict <= j.settings.Tolerance {
			if j.checkBest(); j.best.Strict <= j.settings.Tolerance && j.ctx.Err() == nil {
				return j.end(Solved)
			}
		}
	}
	j.bestRay = min(j.bestRay, e.Infeasible, e.DualInfeasible)
	if j.worthChecking(e.Infeasible) {
		j.offerRay(p, false)
	}
	if j.worthChecking(e.DualInfeasible) {
		j.offerRay(p, true)
	}
	if j.holdsRay() && (j.held.rayError <= conclusiveRay || j.result.Iterations >= j.held.since+rayPatience && !j.almostSolved()) {
		return j.claimRay()
	}
	if err := j.ctx.Err(); err != nil {
		return err
	}
	if j.result.Iterations >= j.limit {
		return j.end(IterationLimit)
	}
	return nil
}

func (j *judge) end(s Status) error {
	j.result.Status = s
	return errOver
}

// adoptBest makes the best iterate the result, checked on the caller's data.
func (j *judge) adoptBest() {
	j.result.Solution, j.result.Errors = j.model.Solution(j.memory.best)
	j.result.Objective = j.model.Objective(j.result.Solution)
}

// estimateAt reads the point p/τ, allowing for what the checks have shown.
func (j *judge) estimateAt(p lcp.Point, tau float64) estimate {
	e := j.model.Estimate(p, tau)
	e.Errors.Primal *= max(1, j.understated.primal)
	e.Errors.Dual *= max(1, j.understated.dual)
	if factor := j.understated.gap; factor > 1 {
		e.Errors.Gap *= factor
		e.Complementarity = max(e.Complementarity, min(e.Complementarity*factor, e.Errors.Gap))
	}
	e.Primal.Strict, e.Dual.Strict = max(e.Primal.Strict, e.Errors.Primal), max(e.Dual.Strict, e.Errors.Dual)
	e.Strict = max(e.Strict, e.Errors.Max())
	return e
}

// checkBest replaces the estimates of the best iterate by its true errors.
func (j *judge) checkBest() {
	j.adoptBest()
	const mostUnderstated = 1e6
	learn := func(factor *float64, checked, estimated float64) {
		if checked > max(estimated, j.settings.Tolerance) {
			*factor = min(max(*factor, 1)*checked/estimated, mostUnderstated)
		}
	}
	learn(&j.understated.primal, j.result.Errors.Primal, j.best.Errors.Primal)
	learn(&j.understated.dual, j.result.Errors.Dual, j.best.Errors.Dual)
	learn(&j.understated.gap, j.result.Errors.Gap, j.best.Errors.Gap)
	j.best.Errors, j.best.Strict = j.result.Errors, max(j.best.Strict, j.result.Errors.Max())
}

func unmeasured() lcp.Errors {
	inf := math.Inf(1)
	return lcp.Errors{Primal: inf, Dual: inf, Cone: inf, Gap: inf}
}

// almostSolved leaves a margin of ten, since it may rest on an estimate.
func (j *judge) almostSolved() bool {
	return j.hasBest && j.best.Errors.Max() <= almostFactor/10*j.settings.Tolerance
}

// gaveUp reports an ending after which another attempt may succeed.
func (j *judge) gaveUp(err error) bool {
	return j.ctx.Err() == nil && (errors.Is(err, ErrStalled) || errors.Is(err, lcp.ErrBreakdown))
}

// conclude turns the error that the method ended with into the result.
func (j *judge) conclude(err error) (*Result, error) {
	r := j.result
	switch {
	case errors.Is(err, errOver):
	case j.ctx.Err() != nil:
		r.Status = interrupted(j.ctx)
	case errors.Is(err, ErrNoSolutionInBound):
		r.Status, r.Reason = NoSolutionInBound, err.Error()
	case err == nil:
		r.Status = Stalled
	case j.gaveUp(err):
		r.Status, r.Reason = Stalled, err.Error()
	default:
		return nil, err
	}
	if r.Status != Solved && !r.Status.ProvesInfeasible() {
		j.settleForBest()
	}
	r.Elapsed, r.Work = time.Since(j.began), j.model.Work()
	return r, nil
}

// interrupted returns the status for a context that is done.
func interrupted(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Cancelled
}

func (j *judge) settleForBest() {
	const slowToCheck = 1_000_000 // coordinates; their check would keep a caller waiting
	r := j.result
	switch {
	case !j.hasBest:
		r.Errors = unmeasured()
	case j.ctx.Err() != nil && len(j.memory.best.X) > slowToCheck && j.best.Errors.Max() > j.settings.Tolerance:
		r.Solution, r.Errors, r.Objective = j.model.Translate(j.memory.best), j.best.Errors, j.best.Objective
	default:
		j.adoptBest()
	}
	worst := r.Errors.Max()
	if worst <= j.settings.Tolerance {
		r.Status, r.Reason = Solved, ""
		return
	}
	almost := worst <= almostFactor*j.settings.Tolerance
	if j.holdsRay() && !almost {
		_ = j.claimRay()
		return
	}
	if r.Status == Stalled && almost {
		r.Status = AlmostSolved
	}
	if r.Status == Stalled || r.Status == NoSolutionInBound || r.Status == IterationLimit && j.settings.MaxIterations == 0 {
		_ = j.watch(func() error {
			if r.Witness = j.model.NotMonotone(); r.Witness != nil {
				r.Status = NotMonotone
			}
			return nil
		})
	}
}
