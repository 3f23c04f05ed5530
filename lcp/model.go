package lcp

import (
	"errors"
	"math"
	"reflect"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp/internal/newton"
	"github.com/symcone/symcone/scaling"
)

// Model is a problem prepared for a method: a [System] in working coordinates,
// which are equilibrated and may be reordered, with the way back to the caller's.
// It belongs to one goroutine.
type Model struct {
	instance instance
	form     *formulation
	options  Options
	engine   *dense.Engine
	solver   *newton.Solver
	residual []float64
}

// NewModel validates p and prepares it. The model computes on w, which may be nil.
func NewModel(p Problem, o Options, w jordan.Workers) (*Model, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	m := &Model{options: o, engine: dense.EngineOf(w)}
	if _, err := m.Update(p); err != nil {
		return nil, err
	}
	return m, nil
}

// Update replaces the problem, and reports whether its cone and its pattern of
// entries are those of the last, so that the analysis and memory were kept.
// After an error the model is as it was.
func (m *Model) Update(p Problem) (kept bool, err error) {
	in, err := read(p)
	if err != nil {
		return false, err
	}
	if err := memory.Check("iterating on this problem", bytesPerUnknown*float64(in.unknowns()), 0); err != nil {
		return false, err
	}
	f := in.formulate(m.options.AsGiven)
	m.instance = in
	if m.form == nil || !sameShape(&m.form.Form, &f.Form) {
		m.form, m.residual = f, make([]float64, len(f.q))
		m.solver = newton.New(&f.Form, m.engine, newton.Strategy(m.options.LinearAlgebra), m.options.MaxMemory)
		return false, nil
	}
	unchanged := f.M != nil && slices.Equal(m.form.M.Value, f.M.Value)
	*m.form, m.solver.Counts = *f, newton.Counts{}
	if !unchanged {
		m.solver.Reload()
	}
	return true, nil
}

// bytesPerUnknown is about the most that iterates, scalings and checks hold.
const bytesPerUnknown = 600

func sameShape(a, b *newton.Form) bool {
	sameBlock := func(a, b jordan.Block) bool { return reflect.ValueOf(a.Algebra).Comparable() && a == b }
	return a.Free == b.Free && a.Split == b.Split && a.FreeSplit == b.FreeSplit &&
		a.Symmetric == b.Symmetric && a.Monotone == b.Monotone && slices.EqualFunc(a.Blocks, b.Blocks, sameBlock) &&
		(b.M == nil || a.M != nil && a.M.SamePattern(b.M))
}

// Algebra returns the algebra of the working coordinates.
func (m *Model) Algebra() jordan.Algebra { return m.form.cone }

// Structure says what is known about the model's matrix.
func (m *Model) Structure() Structure {
	f := m.form
	if !f.sided {
		return Structure{Free: f.Free, Split: f.Dim, FreeSplit: len(f.q)}
	}
	return Structure{f.Free, f.skew, true, f.Split, f.FreeSplit}
}

// Residual sets dst to (s, 0) − Mx − q.
func (m *Model) Residual(dst []float64, p Point) { m.homogeneousResidual(dst, p, 1) }

func (m *Model) homogeneousResidual(dst []float64, p Point, tau float64) {
	m.form.Apply(dst, p.X)
	dense.Axpy(tau, m.form.q, dst)
	dense.AddScaledTo(dst[:len(p.S)], p.S, -1, dst[:len(p.S)])
	dense.ScaleTo(dst[len(p.S):], -1, dst[len(p.S):])
}

// Factor prepares to solve at p. The first call chooses the linear algebra, and
// fails with an estimate if none fits in memory. sc may have blocks beyond those
// of the model.
func (m *Model) Factor(p Point, sc *scaling.Scaling) error { return m.solver.Factor(p.X, p.S, sc) }

// Solve sets d to the direction for r and h, as [System] describes.
func (m *Model) Solve(d Point, r, h []float64) error { return m.solver.Solve(d.X, d.S, r, h) }

// SetAccuracy lets Solve stop refining when the error of the scaled direction is
// that share of √μ, and when its residual is small beside the given tolerance on
// [Errors]. Until it is called, directions are accurate to 1e-9.
func (m *Model) SetAccuracy(direction, tolerance float64) {
	m.solver.Accuracy, m.solver.Feasibility = direction, tolerance*feasibilityShare
}

const feasibilityShare = 1e-3

// Direction returns the direction that costs this model least.
func (m *Model) Direction() scaling.Direction {
	if m.form.sided && m.options.LinearAlgebra != Krylov {
		return scaling.Auto
	}
	return scaling.NT
}

// FactorCost estimates how many solves take as long as the last Factor, which
// tells a method how many correctors pay.
func (m *Model) FactorCost() float64 { return m.solver.FactorCost() }

// Work returns what the linear algebra has done for the present problem.
func (m *Model) Work() Work {
	c := m.solver.Counts
	return Work{LinearAlgebra(m.solver.Strategy()), c.Factorizations, c.Solves, c.Refinements, c.KrylovSteps}
}

// Point returns s in working coordinates. A nil S or Slack is computed from the data.
func (m *Model) Point(s Solution) (Point, error) {
	if err := m.instance.fit(s); err != nil {
		return Point{}, err
	}
	p, err := m.form.point(s)
	if err != nil {
		return Point{}, err
	}
	for i, unit := range m.form.unit {
		if p.X[i] /= unit; i < len(p.S) {
			p.S[i] *= unit / m.form.gapUnit
		}
		if !isFinite(p.X[i]) || i < len(p.S) && !isFinite(p.S[i]) {
			return Point{}, errors.New("an entry is not finite")
		}
	}
	return p, nil
}

// Solution returns p in the caller's variables, with its errors on the caller's data.
func (m *Model) Solution(p Point) (Solution, Errors) {
	x := m.residual // a program copies what it takes, and so needs none of its own
	if clear(x); !m.form.sided {
		x = make([]float64, len(x))
	}
	dense.MulAdd(x, 1, p.X, m.form.unit)
	p = Point{x, slices.Clone(p.S)}
	for i := range p.S {
		p.S[i] *= m.form.gapUnit / m.form.unit[i]
	}
	s := m.form.solution(p)
	return s, m.instance.errors(s, m.engine)
}

func (m *Model) callerUnits(x []float64) []float64 {
	out := make([]float64, len(x))
	dense.MulAdd(out, 1, x, m.form.unit)
	return out
}

// Ray returns what p offers as proof that the problem, or if dual is set its
// dual, is infeasible, with the error that [CheckInfeasible] or
// [CheckDualInfeasible] gives it.
func (m *Model) Ray(p Point, dual bool) (Solution, float64) {
	ray, dualRay := m.form.rays(m.callerUnits(p.X))
	if dual {
		dualRay.X = normalised(dualRay.X, len(dualRay.X))
		return dualRay, orInfinite(m.instance.dualInfeasible(dualRay, m.engine))
	}
	ray.X, ray.Y = normalised(ray.X, len(ray.X)), normalised(ray.Y, len(ray.Y))
	return ray, orInfinite(m.instance.infeasible(ray, m.engine))
}

// Objective returns a program's objective at a solution that fits, and NaN for an LCP.
func (m *Model) Objective(s Solution) float64 {
	if p, ok := m.instance.(*program); ok && len(s.X) == len(p.C) {
		return p.objective(s.X)
	}
	return math.NaN()
}

// Feasibility returns the program that asks only for a feasible point. For a
// program it is the same without its objective. For an LCP it is in working
// coordinates, so a Y that proves it infeasible is the X of a point for Ray.
// There is none if M is only a function, or if there is no objective to drop.
func (m *Model) Feasibility() (Program, bool) {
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
