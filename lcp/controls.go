package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/driver"
	"github.com/symcone/symcone/scaling"
)

// controls are the operations on a model that only the driver in package ipm
// needs. They reach it through package driver, and so stay out of the public API.
type controls struct{ *Model }

func init() {
	driver.Controls = func(model any) any { return controls{model.(*Model)} }
}

// Update replaces the problem, and reports whether the analysis and memory were kept.
func (m controls) Update(p Problem) (kept bool, err error) { return m.update(p) }

// SetAccuracy lets Solve stop refining when the error of the scaled direction is
// that share of √μ, and when its residual is small beside the given tolerance on
// [Errors]. Until it is called, directions are accurate to 1e-9.
func (m controls) SetAccuracy(direction, tolerance float64) {
	m.solver.Accuracy, m.solver.Feasibility = direction, max(tolerance, epsilon)*feasibilityShare
}

const feasibilityShare = 1e-3

// Direction returns the direction that costs this model least.
func (m controls) Direction() scaling.Direction {
	if m.form.sided && m.options.LinearAlgebra != Krylov {
		return scaling.Auto
	}
	return scaling.NT
}

// FactorCost estimates how many solves take as long as the last Factor, which
// tells a method how many correctors pay.
func (m controls) FactorCost() float64 { return m.solver.FactorCost() }

// Work returns what the linear algebra has done for the present problem.
func (m controls) Work() Work {
	c := m.solver.Counts
	return Work{LinearAlgebra(m.solver.Strategy()), c.Factorizations, c.Solves, c.Refinements, c.KrylovSteps}
}

func (m *Model) callerUnits(x []float64) []float64 {
	out := make([]float64, len(x))
	dense.MulAdd(out, 1, x, m.form.unit)
	return out
}

// Ray returns what p offers as proof that the problem, or if dual is set its
// dual, is infeasible, with the error that [CheckInfeasible] or
// [CheckDualInfeasible] gives it.
func (m controls) Ray(p Point, dual bool) (Solution, float64) {
	ray, dualRay := m.form.rays(m.callerUnits(p.X))
	if dual {
		dualRay.X = normalised(dualRay.X, len(dualRay.X))
		return dualRay, orInfinite(m.instance.dualInfeasible(dualRay, m.engine))
	}
	ray.X, ray.Y = normalised(ray.X, len(ray.X)), normalised(ray.Y, len(ray.Y))
	return ray, orInfinite(m.instance.infeasible(ray, m.engine))
}

// Translate is Solution without the check.
func (m controls) Translate(p Point) Solution { return m.translate(p) }

// Objective returns a program's objective at a solution that fits, and NaN for an LCP.
func (m controls) Objective(s Solution) float64 {
	if p, ok := m.instance.(*program); ok && len(s.X) == len(p.C) {
		return p.objective(s.X)
	}
	return math.NaN()
}

// Feasibility returns the program that asks only for a feasible point. For a
// program it is the same without its objective. For an LCP it is in working
// coordinates, so a Y that proves it infeasible is the X of a point for Ray.
// There is none if M is only a function, or if there is no objective to drop.
func (m controls) Feasibility() (Program, bool) {
	f := m.form
	if p, ok := m.instance.(*program); ok {
		bare := p.Program
		bare.C, bare.Q, bare.Offset = make([]float64, len(p.C)), nil, 0
		return bare, !f.skew || dense.MaxAbs(p.C) > 0
	}
	if f.M == nil {
		return Program{}, false
	}
	b := make([]float64, len(f.q))
	dense.ScaleTo(b, -1, f.q)
	return Program{Cone: f.cone, C: make([]float64, len(b)), RowCone: f.cone, A: &Sparse{*f.M}, B: b}, true
}
