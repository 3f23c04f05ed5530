package ipm

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/lcp"
)

const (
	// rayTolerance is the greatest error of a certificate, whatever the tolerance.
	rayTolerance = 1e-8
	// rayWorthChecking is the estimate from which a ray gets the full check.
	rayWorthChecking = 1e-6
	almostFactor     = 1000
)

// errOver ends a method when the judge has set the status.
var errOver = errors.New("the solve is over")

// judge keeps the best iterate and makes every claim.
type judge struct {
	ctx      context.Context
	began    time.Time
	settings *Settings
	engine   *dense.Engine
	problem  lcp.Problem
	model    *model
	memory   *workspace
	limit    int

	result *Result
	// estimate is of the last iterate, and best of memory.best if there is one.
	estimate, best estimate
	hasBest        bool
	// bestRay is the least estimate of a ray so far.
	bestRay float64
}

func newJudge(ctx context.Context, s *Solver, p lcp.Problem, began time.Time) *judge {
	j := &judge{
		ctx: ctx, began: began, settings: &s.settings, engine: s.engine, problem: p, model: s.model, memory: s.memory,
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
			if j.adoptBest(); j.result.Errors.Max() <= j.settings.Tolerance && j.ctx.Err() == nil {
				return j.end(Solved)
			}
			j.best.Errors, j.best.Strict = j.result.Errors, max(e.Strict, j.result.Errors.Max())
		}
	}
	j.bestRay = min(j.bestRay, e.Infeasible, e.DualInfeasible)
	if e.Infeasible <= rayWorthChecking && j.proves(p, false) {
		return j.end(j.infeasibleStatus())
	}
	if e.DualInfeasible <= rayWorthChecking && j.proves(p, true) {
		return j.end(DualInfeasible)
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

func (j *judge) infeasibleStatus() Status {
	if j.model.Structure().Sided {
		return PrimalInfeasible
	}
	return Infeasible
}

// adoptBest makes the best iterate the result, checked on the caller's data.
func (j *judge) adoptBest() {
	j.result.Solution, j.result.Errors = j.model.Solution(j.memory.best)
	j.result.Objective = j.model.Objective(j.result.Solution)
}

func (j *judge) proves(p lcp.Point, dual bool) bool {
	return j.adoptRay(j.model.Ray(p, dual))
}

func (j *judge) adoptRay(ray lcp.Solution, rayError float64) bool {
	if !(rayError <= min(rayTolerance, j.settings.Tolerance)) || j.ctx.Err() != nil {
		return false
	}
	j.result.Solution, j.result.RayError = ray, rayError
	j.result.Errors, j.result.Objective = j.best.Errors, math.NaN()
	return true
}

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
	case errors.Is(j.ctx.Err(), context.DeadlineExceeded):
		r.Status = TimeLimit
	case j.ctx.Err() != nil:
		r.Status = Cancelled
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

func (j *judge) settleForBest() {
	r, inf := j.result, math.Inf(1)
	if r.Errors = (lcp.Errors{Primal: inf, Dual: inf, Cone: inf, Gap: inf}); j.hasBest {
		j.adoptBest()
	}
	worst := r.Errors.Max()
	if worst <= j.settings.Tolerance {
		r.Status, r.Reason = Solved, ""
		return
	}
	if r.Status == Stalled && worst <= almostFactor*j.settings.Tolerance {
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
