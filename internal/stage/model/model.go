// Package model joins the stages: it reduces and formulates a problem, solves its
// Newton systems, and carries answers back to the check.
package model

import (
	"errors"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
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
	// Presolve is the least share of a program that presolve must remove, or 0 for none.
	Presolve float64
	// whole keeps matrices from being split into cliques.
	whole bool
}

// Model is a problem prepared for a method. It belongs to one goroutine.
type Model struct {
	stages
	options  Options
	engine   *dense.Engine
	form     newton.Form
	solver   *newton.Solver
	residual []float64
	checker  check.Checker
	// carried is the memory of Point, and recovered that of Recover.
	carried, recovered dense.Lender
}

// stages is a problem on its way from the caller to the Newton system.
type stages struct {
	// original is the caller's problem in orthonormal coordinates, which the basis leads to.
	original problem.Problem
	basis    problem.Basis
	// mixed is its LCP in the caller's units, made by formulation. A program's LCP is not kept.
	mixed       *problem.LCP
	formulation reduce.Change
	// working is the LCP that a method sees. The chain leads there, by units among others.
	working        *problem.LCP
	chain          reduce.Chain
	units          *reduce.Units
	cliques, faces reduce.Chain
	presolved      bool
	// largestRank is that of a summand before any was split into cliques.
	largestRank int
	// gapUnit is the working unit of x·s.
	gapUnit float64
	// constant is a program's objective at the origin of the working coordinates, without the Offset.
	constant float64
	// sizeOfQ is that of the working q as it was prepared. It is 0 unless Update can reach q.
	sizeOfQ float64
	updated bool
}

// Rebalance changes the working units to suit the point x, and reports whether it
// could. Points in the old units no longer belong to the model.
func (m *Model) Rebalance(x []float64) bool {
	if m.options.AsGiven || m.working.M == nil || !problem.IsFinite(dense.MaxAbs(x)) {
		return false
	}
	units := reduce.Rebalance(m.working, x)
	m.working, m.chain, m.gapUnit = reduce.Rescale(m.working, units), append(m.chain, units), m.gapUnit*units.Gap
	m.sizeOfQ = 0
	m.form.Reload(m.working)
	m.solver.Reload()
	return true
}

// Adopt takes over the problem of next if its cone and its pattern of entries are
// those of m, which keeps the analysis and the memory. It reports whether they are.
func (m *Model) Adopt(next *Model) bool {
	if !m.form.SameShape(&next.form) {
		return false
	}
	unchanged := next.form.M != nil && slices.Equal(m.form.M.Value, next.form.M.Value)
	if unchanged {
		next.form.KeepProducts(&m.form)
	}
	m.stages, m.form, m.solver.Counts = next.stages, next.form, newton.Counts{}
	if !unchanged {
		m.solver.Reload()
	}
	return true
}

// Working returns the LCP in working coordinates.
func (m *Model) Working() *problem.LCP { return m.working }

// OnFace reports that facial reduction has given the problem an interior.
func (m *Model) OnFace() bool { return len(m.faces) > 0 }

// Presolved reports that presolve has removed rows or variables.
func (m *Model) Presolved() bool { return m.presolved }

// LargestRank returns that of a summand, before any was split into cliques.
func (m *Model) LargestRank() int { return m.largestRank }

// Cliques returns the number that sparse matrices were split into.
func (m *Model) Cliques() int { return reduce.CountCliques(m.cliques) }

// Solver returns that of its Newton systems.
func (m *Model) Solver() *newton.Solver { return m.solver }

// Engine returns the threads that the model computes on.
func (m *Model) Engine() *dense.Engine { return m.engine }

// Direction returns the direction that costs this model least.
func (m *Model) Direction() scaling.Direction {
	if m.working.Sided && m.options.Strategy != newton.Krylov && !m.form.HasIterated() {
		return scaling.Auto
	}
	return scaling.NT
}

// Residual sets dst to (s, 0) − Mx − τq.
func (m *Model) Residual(dst []float64, p Point, tau float64) {
	if m.working.M == nil { // the caller's function, even where the form has made a matrix of it
		m.working.Apply(dst, p.X)
	} else {
		m.form.Times(dst, p.X)
	}
	m.engine.Axpy(tau, m.working.Q, dst)
	m.engine.AddScaledTo(dst[:len(p.S)], p.S, -1, dst[:len(p.S)])
	m.engine.ScaleTo(dst[len(p.S):], -1, dst[len(p.S):])
}

// ExactResidual is Residual for τ = 1, with twice the digits in its sums where M is at hand.
func (m *Model) ExactResidual(dst []float64, p Point) {
	if m.working.M == nil {
		m.Residual(dst, p, 1)
		return
	}
	clear(m.residual)
	m.engine.ScaleTo(dst, -1, m.working.Q)
	m.working.M.AddExact(dst, m.residual, -1, p.X, false)
	m.engine.Axpy(1, p.S, dst[:len(p.S)])
	m.engine.Axpy(1, m.residual, dst)
}

// Point returns the caller's s in working coordinates. It lasts until the next call.
func (m *Model) Point(s problem.Solution) (Point, error) {
	m.carried.Reset()
	s, err := m.complete(s, &m.carried)
	if err != nil {
		return Point{}, err
	}
	if s = m.chain.Forward(s); !problem.IsFinite(dense.MaxAbs(s.X) + dense.MaxAbs(s.S)) {
		return Point{}, errors.New("an entry is not finite")
	}
	return Point{s.X, s.S}, nil
}

// Completed returns a copy of the caller's s that has every part.
func (m *Model) Completed(s problem.Solution) (problem.Solution, error) {
	s, err := m.complete(s, nil)
	if err != nil {
		return s, err
	}
	return m.basis.Back(s), nil
}

// complete is Completed in orthonormal coordinates, and in the lender's memory.
func (m *Model) complete(s problem.Solution, l *dense.Lender) (problem.Solution, error) {
	if err := m.original.Fit(s); err != nil {
		return s, err
	}
	s, err := m.original.Complete(m.basis.Forward(s))
	s.X, s.S, s.Y, s.Slack = l.Clone(s.X), l.Clone(s.S), l.Clone(s.Y), l.Clone(s.Slack)
	return s, err
}

// Recover returns p in the caller's variables.
func (m *Model) Recover(p Point) problem.Solution {
	var l *dense.Lender
	if m.recovered.Reset(); m.working.Sided { // a program's variables are gathered anew
		l = &m.recovered
	}
	return m.basis.Back(m.chain.Back(problem.Solution{X: l.Clone(p.X), S: l.Clone(p.S)}))
}

// Check measures a solution on the caller's data.
func (m *Model) Check(s problem.Solution) check.Report {
	return m.checker.Solution(m.original, m.basis.Forward(s), m.engine)
}

// Objective returns a program's objective at a solution, and NaN for an LCP.
func (m *Model) Objective(s problem.Solution) float64 {
	if p, ok := m.original.(*problem.Program); ok {
		return p.Objective(m.basis.Forward(s).X)
	}
	return math.NaN()
}

// Certificate returns what x offers as proof that the problem, or its dual, is
// infeasible, with its error on the caller's data.
func (m *Model) Certificate(x []float64, dual bool) (problem.Solution, float64) {
	ray, err := check.Certificate(m.original, m.chain.BackRay(problem.Solution{X: slices.Clone(x)}), dual, m.engine)
	if m.basis != (problem.Basis{}) { // the proof must outlast the rounding on its way out and in
		ray = m.basis.Back(ray)
		_, err = check.Certificate(m.original, m.basis.Forward(ray), dual, m.engine)
	}
	return ray, err
}

// WithoutObjective returns the model that asks a program only for a feasible point.
func (m *Model) WithoutObjective() (*Model, error) {
	return prepare(m.original.(*problem.Program).WithoutObjective(), m.basis, Options{MaxMemory: m.options.MaxMemory}, m.engine)
}

// Whole returns the model that has every row and variable, and in which no matrix is split into cliques.
func (m *Model) Whole() (*Model, error) {
	o := m.options
	o.Presolve, o.whole = 0, true
	return prepare(m.original, m.basis, o, m.engine)
}
