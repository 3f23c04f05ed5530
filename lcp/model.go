package lcp

import (
	"errors"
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
	if _, err := m.update(p); err != nil {
		return nil, err
	}
	return m, nil
}

// update replaces the problem, and reports whether its cone and its pattern of
// entries are those of the last, so that the analysis and memory were kept.
// After an error the model is as it was.
func (m *Model) update(p Problem) (kept bool, err error) {
	in, err := read(p, m.engine)
	if err != nil {
		return false, err
	}
	if err := memory.Check("iterating on this problem", in.footprint(), 0); err != nil {
		return false, err
	}
	f := in.formulate(m.options.AsGiven)
	if m.engine.Cancelled() {
		return false, ErrBreakdown
	}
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

// Solve sets d to the direction for r and h, as [System] describes. The error of
// the scaled direction is about 1e-9 of √μ.
func (m *Model) Solve(d Point, r, h []float64) error { return m.solver.Solve(d.X, d.S, r, h) }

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
	s := m.translate(p)
	return s, m.instance.errors(s, m.engine)
}

func (m *Model) translate(p Point) Solution {
	x := m.residual // a program copies what it takes, and so needs none of its own
	if clear(x); !m.form.sided {
		x = make([]float64, len(x))
	}
	dense.MulAdd(x, 1, p.X, m.form.unit)
	p = Point{x, slices.Clone(p.S)}
	for i := range p.S {
		p.S[i] *= m.form.gapUnit / m.form.unit[i]
	}
	return m.form.solution(p)
}
