// Package model joins the stages: it reduces and formulates a problem, solves its
// Newton systems, and carries answers back to the check.
package model

import (
	"errors"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/formulate"
	"github.com/symcone/symcone/internal/stage/newton"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
	"github.com/symcone/symcone/scaling"
)

// Point is a point or a direction in working coordinates: the fields of lcp.Point.
type Point struct{ X, S []float64 }

// Options are those of package lcp.
type Options struct {
	Strategy  newton.Strategy
	MaxMemory int64
	AsGiven   bool
}

// Model is a problem prepared for a method. It belongs to one goroutine.
type Model struct {
	stages
	options  Options
	engine   *dense.Engine
	form     newton.Form
	solver   *newton.Solver
	residual []float64
}

// stages is a problem on its way from the caller to the Newton system.
type stages struct {
	original problem.Problem
	// mixed is its LCP in the caller's units. A program's is not kept.
	mixed *problem.LCP
	// working is the LCP that a method sees. The chain leads there, and units is its last link.
	working *problem.LCP
	chain   reduce.Chain
	units   *reduce.Units
	// constant is a program's objective at the origin of the working coordinates, without the Offset.
	constant float64
}

// New prepares p.
func New(p problem.Problem, o Options, e *dense.Engine) (*Model, error) {
	if err := memory.Check("iterating on this problem", p.Footprint(), 0); err != nil {
		return nil, err
	}
	m := &Model{stages: stages{original: p}, options: o, engine: e}
	var change reduce.Change = reduce.Chain{}
	if program, ok := p.(*problem.Program); ok && !o.AsGiven {
		p, change = reduce.Restrict(program)
	}
	mixed, formulation := formulate.Mixed(p, o.AsGiven)
	if o.AsGiven {
		m.working, m.units = mixed, reduce.SameUnits(len(mixed.Q))
	} else {
		m.working, m.units = reduce.Equilibrate(mixed)
	}
	if e.Cancelled() {
		return nil, newton.ErrBreakdown
	}
	m.chain, m.form, m.residual = reduce.Chain{change, formulation, m.units}, newton.FormOf(m.working), make([]float64, len(mixed.Q))
	m.solver = newton.New(&m.form, e, o.Strategy, o.MaxMemory)
	if program, ok := p.(*problem.Program); ok {
		m.constant = program.Objective(formulation.Back(problem.Solution{}).X) - program.Offset
	} else {
		m.mixed = mixed
	}
	return m, nil
}

// Adopt takes over the problem of next if its cone and its pattern of entries are
// those of m, which keeps the analysis and the memory. It reports whether they are.
func (m *Model) Adopt(next *Model) bool {
	if !m.form.SameShape(&next.form) {
		return false
	}
	unchanged := next.form.M != nil && slices.Equal(m.form.M.Value, next.form.M.Value)
	m.stages, m.form, m.solver.Counts = next.stages, next.form, newton.Counts{}
	if !unchanged {
		m.solver.Reload()
	}
	return true
}

// Working returns the LCP in working coordinates.
func (m *Model) Working() *problem.LCP { return m.working }

// Solver returns that of its Newton systems.
func (m *Model) Solver() *newton.Solver { return m.solver }

// Engine returns the threads that the model computes on.
func (m *Model) Engine() *dense.Engine { return m.engine }

// Direction returns the direction that costs this model least.
func (m *Model) Direction() scaling.Direction {
	if m.working.Sided && m.options.Strategy != newton.Krylov {
		return scaling.Auto
	}
	return scaling.NT
}

// Residual sets dst to (s, 0) − Mx − τq.
func (m *Model) Residual(dst []float64, p Point, tau float64) {
	m.form.Apply(dst, p.X)
	dense.Axpy(tau, m.working.Q, dst)
	dense.AddScaledTo(dst[:len(p.S)], p.S, -1, dst[:len(p.S)])
	dense.ScaleTo(dst[len(p.S):], -1, dst[len(p.S):])
}

// Point returns the caller's s in working coordinates.
func (m *Model) Point(s problem.Solution) (Point, error) {
	if err := m.original.Fit(s); err != nil {
		return Point{}, err
	}
	s, err := m.original.Complete(s)
	if err != nil {
		return Point{}, err
	}
	s.X, s.S, s.Y, s.Slack = slices.Clone(s.X), slices.Clone(s.S), slices.Clone(s.Y), slices.Clone(s.Slack)
	if s = m.chain.Forward(s); !problem.IsFinite(dense.MaxAbs(s.X) + dense.MaxAbs(s.S)) {
		return Point{}, errors.New("an entry is not finite")
	}
	return Point{s.X, s.S}, nil
}

// Recover returns p in the caller's variables.
func (m *Model) Recover(p Point) problem.Solution {
	return m.chain.Back(problem.Solution{X: slices.Clone(p.X), S: slices.Clone(p.S)})
}

// Check measures a solution on the caller's data.
func (m *Model) Check(s problem.Solution) check.Errors {
	return check.Solution(m.original, s, m.engine)
}

// Objective returns a program's objective at a solution, and NaN for an LCP.
func (m *Model) Objective(s problem.Solution) float64 {
	if p, ok := m.original.(*problem.Program); ok {
		return p.Objective(s.X)
	}
	return math.NaN()
}

// Certificate returns what x offers as proof that the problem, or its dual, is
// infeasible, with its error on the caller's data.
func (m *Model) Certificate(x []float64, dual bool) (problem.Solution, float64) {
	ray := m.chain.BackRay(problem.Solution{X: slices.Clone(x)})
	if dual {
		ray.Y = nil
	} else if m.working.Sided {
		ray.X = nil
	}
	ray.X, ray.Y = problem.Normalised(ray.X), problem.Normalised(ray.Y)
	return ray, check.Certificate(m.original, ray, dual, m.engine)
}

// Feasibility returns the model of the program that asks only for a feasible
// point. For a program it is the same without its objective. For an LCP it is in
// working coordinates, so a Y that proves it infeasible is an x for Certificate.
func (m *Model) Feasibility() (*Model, error) {
	p, ok := m.original.(*problem.Program)
	if !ok {
		cone, b := m.working.Cone, make([]float64, len(m.working.Q))
		dense.ScaleTo(b, -1, m.working.Q)
		var err error
		if p, err = problem.NewProgram(problem.Statement{Cone: cone, C: b, RowCone: cone, A: m.form.M, B: b}, m.engine); err != nil {
			return nil, err
		}
	}
	return New(p.WithoutObjective(), Options{MaxMemory: m.options.MaxMemory}, m.engine)
}

// HasFeasibility reports that M is at hand, and that there is an objective to drop.
func (m *Model) HasFeasibility() bool {
	if p, ok := m.original.(*problem.Program); ok {
		return !m.working.Skew() || dense.MaxAbs(p.C) > 0
	}
	return m.form.M != nil
}
