package ipm

import (
	"context"
	"math"
	"time"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/lcp"
)

// Solve solves p. The error is for bad input, a method that does not apply, and
// a Newton system too large for memory; every other ending is a [Status].
func Solve(ctx context.Context, p lcp.Problem, settings *Settings) (*Result, error) {
	return NewSolver(settings).Solve(ctx, p)
}

// Solver solves one problem after another. While their cones and their patterns
// of entries stay the same, it keeps its analysis and its memory. It belongs to
// one goroutine.
type Solver struct {
	settings Settings
	invalid  error
	engine   *dense.Engine
	model    *model
	memory   *workspace
	last     *lcp.Solution
}

// NewSolver returns a solver with a copy of the settings, which may be nil.
func NewSolver(settings *Settings) *Solver {
	s := new(Solver)
	s.settings, s.invalid = settings.complete()
	return s
}

// Solve is like the function [Solve].
func (s *Solver) Solve(ctx context.Context, p lcp.Problem) (*Result, error) {
	return s.solve(ctx, p, false)
}

// Resolve is Solve from the last solution, which saves iterations if p differs
// little from the last problem. It is Solve if there is no such solution or if
// the sizes have changed. The last [Result] must not have been changed.
func (s *Solver) Resolve(ctx context.Context, p lcp.Problem) (*Result, error) {
	return s.solve(ctx, p, true)
}

func (s *Solver) solve(ctx context.Context, p lcp.Problem, warm bool) (*Result, error) {
	if s.settings.Method == nil && s.invalid == nil {
		*s = *NewSolver(nil)
	}
	if s.invalid != nil {
		return nil, s.invalid
	}
	began := time.Now()
	ctx, cancel := s.settings.limitTime(ctx)
	defer cancel()
	if s.engine == nil {
		s.engine = dense.NewEngine(s.settings.Threads)
	}
	defer s.engine.Close()
	// A context that is already done must not hide what is wrong with the input.
	interruptible := ctx.Err() == nil
	if interruptible {
		s.engine.Watch(ctx.Done())
	}
	err := s.load(p)
	if s.engine.Watch(nil); err != nil && interruptible && ctx.Err() != nil {
		return &Result{Status: interrupted(ctx), Errors: unmeasured(), Objective: math.NaN(), Elapsed: time.Since(began)}, nil
	} else if err != nil {
		return nil, err
	}
	j := newJudge(ctx, s, began)
	run := &Run{judge: j, system: s.model.Model}
	if err := run.takeStart(s.startFor(warm)); err != nil {
		return nil, err
	}
	result, err := j.conclude(j.watch(func() error { return s.settings.Method.Solve(run) }))
	if ctx.Err() != nil {
		s.model = nil // an interrupted analysis is not fit to use again
	}
	if s.last = nil; err == nil && (result.Status == Solved || result.Status == AlmostSolved) {
		s.last = &result.Solution
	}
	return result, err
}

func (s *Solver) load(p lcp.Problem) error {
	if s.model != nil {
		kept, err := s.model.Update(p)
		if err == nil && !kept {
			s.memory = new(workspace)
		}
		return err
	}
	m, err := lcp.NewModel(p, s.settings.Options, s.engine)
	if err == nil {
		s.model, s.memory = withControls(m), new(workspace)
	}
	return err
}

// startFor offers the last solution only to Mehrotra, since it is not interior.
func (s *Solver) startFor(warm bool) *lcp.Solution {
	if _, takesAny := s.settings.Method.(Mehrotra); warm && takesAny && s.last != nil {
		if _, err := s.model.Point(*s.last); err == nil {
			return s.last
		}
	}
	return s.settings.Start
}

// workspace is the memory that outlives a solve.
type workspace struct {
	best     lcp.Point
	mehrotra *predictorCorrector
}
