package ipm

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/lcp"
)

// slowToCheck is the number of coordinates whose check would keep a caller waiting.
const slowToCheck = 1_000_000

// conclude reads the result from the monitor's evidence, and from the error that
// the method ended with. Every status is set here.
func (s *Solver) conclude(ending error) (*Result, error) {
	m, r := &s.monitor, &Result{}
	switch {
	case m.Context.Err() != nil:
		r.Status = interrupted(m.Context)
	case errors.Is(ending, terminate.ErrOver):
		r.Status = IterationLimit // unless there is a claim
	case errors.Is(ending, ErrNoSolutionInBound):
		r.Status, r.Reason = NoSolutionInBound, ending.Error()
	case m.GaveUp(ending):
		r.Reason = ending.Error()
	case ending != nil:
		return nil, ending
	}
	r.Errors, r.Objective = lcp.Errors(m.Best.Errors), math.NaN()
	best, found := m.BestPoint()
	if found && m.Context.Err() != nil && len(best.X) > slowToCheck && m.Best.Errors.Max() > m.Tolerance && s.settings.Start == nil {
		r.Solution = lcp.Solution(m.Model.Recover(model.Point(best)))
	} else {
		m.CheckBest()
		if m.FallBack(s.settings.Start); m.Answer != nil {
			r.Solution, r.Errors = lcp.Solution(m.Answer.Solution), lcp.Errors(m.Answer.Errors)
		}
	}
	if r.X != nil {
		r.Objective = m.Model.Objective(problem.Solution(r.Solution))
	}
	gaveUp := r.Status == Stalled || r.Status == NoSolutionInBound || r.Status == IterationLimit && s.settings.MaxIterations == 0
	switch {
	case m.Proved():
		r.withRay(infeasibleStatus(m.Model, m.Certificate.Dual), m.Certificate)
	case m.Solved():
		r.Status, r.Reason = Solved, ""
	case r.Status == Stalled && r.Errors.Max() <= terminate.AlmostFactor*m.Tolerance:
		r.Status, r.Reason = AlmostSolved, cmp.Or(m.Objection(), r.Reason)
	case gaveUp:
		s.engine.Watch(m.Context.Done())
		defer s.engine.Watch(nil)
		if r.Witness = m.Model.NotMonotone(); r.Witness != nil {
			r.Status = NotMonotone
		} else if m.LikelyInfeasible() {
			r.withRay(InfeasibilityLikely, m.Certificate)
		}
	}
	r.Iterations, r.Bound, r.Work = m.Iterations, s.bound, s.work()
	return r, nil
}

func (s *Solver) work() lcp.Work {
	kkt := s.model.Solver()
	return lcp.Work{
		LinearAlgebra: lcp.LinearAlgebra(kkt.Strategy()), Cliques: s.model.Cliques(),
		Factorizations: kkt.Factorizations, Solves: kkt.Solves, Refinements: kkt.Refinements, KrylovSteps: kkt.KrylovSteps,
	}
}

func (r *Result) withRay(status Status, c *terminate.Certificate) {
	r.Status, r.Solution, r.RayError, r.Objective, r.Reason = status, lcp.Solution(c.Ray), c.Error, math.NaN(), ""
}

func infeasibleStatus(m *model.Model, dual bool) Status {
	switch {
	case dual:
		return DualInfeasible
	case m.Working().Sided:
		return PrimalInfeasible
	}
	return Infeasible
}

// interrupted returns the status for a context that is done.
func interrupted(ctx context.Context) Status {
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return TimeLimit
	}
	return Cancelled
}
