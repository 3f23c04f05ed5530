package ipm

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/ipm/internal/finish"
	"github.com/symcone/symcone/ipm/internal/mehrotra"
	"github.com/symcone/symcone/ipm/internal/terminate"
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
	last     *lcp.Solution
	// These keep their memory for as long as the model stays.
	model    *model.Model
	monitor  terminate.Monitor
	mehrotra mehrotra.Method
	// These belong to the present solve.
	start   lcp.Point
	bound   int
	request model.Request
	current Run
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
// little from the last problem. It starts cold if there is no such solution or if
// the sizes have changed. If only the constants and bounds of an [lcp.Standard] or
// [lcp.Program] have, and no reduction applies, it also skips the set-up. The last
// [Result] must not have been changed.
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
	err := s.load(p, warm)
	if s.engine.Watch(nil); err != nil && interruptible && ctx.Err() != nil {
		return &Result{Status: interrupted(ctx), Errors: lcp.Errors(check.Unmeasured()), Objective: math.NaN(), Elapsed: time.Since(began)}, nil
	} else if err != nil {
		return nil, err
	}
	if err := s.begin(ctx, began, warm); err != nil {
		return nil, err
	}
	result, err := s.conclude(s.run())
	if err == nil {
		result.Elapsed = time.Since(began)
	}
	if ctx.Err() != nil {
		s.model = nil // an interrupted analysis is not fit to use again
	}
	if s.last = nil; err == nil && (result.Status == Solved || result.Status == AlmostSolved) {
		s.last = &result.Solution
	}
	return result, err
}

// Presolve must remove the share leastPresolved to pay for a copy of the program, and
// leastResolved to outweigh that new constants then need a new model.
const leastPresolved, leastResolved = 0.02, 0.25

func (s *Solver) load(p lcp.Problem, warm bool) error {
	s.request = model.Request{Engine: s.engine}
	if _, isDefault := s.settings.Method.(Mehrotra); isDefault && warm {
		s.request.Presolve, s.request.Last = leastResolved, s.model
	} else if isDefault {
		s.request.Presolve = leastPresolved
	}
	prepared, err := lcp.NewModel(p, s.settings.Options, &s.request)
	if next := (*model.Model)(prepared); err == nil && next != s.model && (s.model == nil || !s.model.Adopt(next)) {
		s.model = next
	}
	s.request.Last = nil
	return err
}

// begin readies the monitor and the start. The last solution is offered only to
// Mehrotra, since it is not interior.
func (s *Solver) begin(ctx context.Context, began time.Time, warm bool) (err error) {
	s.monitor.Begin(ctx, s.model, s.settings.Tolerance, cmp.Or(s.settings.MaxIterations, defaultMaxIterations))
	if observe := s.settings.Observer; observe != nil {
		s.monitor.Observe = func(step terminate.Step, system lcp.System, number int, e model.Estimate) {
			observe(Iteration{Step(step), number, system, lcp.Errors(e.Errors), e.Objective, time.Since(began), s.work()})
		}
	}
	s.start, s.bound = lcp.Point{}, 0
	if ctx.Err() == nil { // carrying a start onto cliques takes a completion
		s.engine.Watch(ctx.Done())
		defer s.engine.Watch(nil)
	}
	if _, takesAny := s.settings.Method.(Mehrotra); warm && takesAny && s.last != nil {
		if start, err := s.model.Point(problem.Solution(*s.last)); err == nil {
			s.start = lcp.Point(start)
			return nil
		}
	}
	if s.settings.Start != nil {
		if s.start, err = s.monitor.System().Point(*s.settings.Start); err != nil {
			return fmt.Errorf("the starting point does not fit: %w", err)
		}
	}
	return nil
}

// run lets the context interrupt the kernels while the method works, and finishes its answer.
func (s *Solver) run() error {
	s.engine.Watch(s.monitor.Context.Done())
	defer s.engine.Watch(nil)
	m := &s.monitor
	s.current = Run{solver: s, system: m.System(), start: s.start}
	run := &s.current
	ending := s.settings.Method.Solve(run)
	// Whatever the method, a solution on half-lines gets its zeros, and a good ray its last digits.
	if m.Solved() && finish.Gains(m) {
		s.mehrotra.Finish.Best(m, run.Direction(s.model.Direction()))
	} else if !m.Solved() {
		finish.Ray(m)
	}
	return ending
}
