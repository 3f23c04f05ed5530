package lcp

import (
	"reflect"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/internal/stage/newton"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// Model is a problem prepared for a method: a [System] in working coordinates,
// which are balanced and may be reordered, with the way back to the caller's.
// It belongs to one goroutine.
type Model model.Model

// NewModel validates p and prepares it. The model computes on w, which may be nil.
func NewModel(p Problem, o Options, w jordan.Workers) (*Model, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	var request model.Request
	if r, ok := w.(*model.Request); ok {
		request, w = *r, r.Engine
	}
	if u, ok := p.(updater); ok && request.Last != nil && !problem.IsNil(reflect.ValueOf(p)) && request.Last.Update(u.update) {
		return (*Model)(request.Last), nil
	}
	engine := dense.EngineOf(w)
	in, err := read(p, engine)
	if err != nil {
		return nil, err
	}
	m, err := model.New(in, model.Options{Strategy: newton.Strategy(o.LinearAlgebra), MaxMemory: o.MaxMemory, AsGiven: o.AsGiven, Presolve: request.Presolve}, engine)
	return (*Model)(m), err
}

func (m *Model) stages() *model.Model { return (*model.Model)(m) }

// Algebra returns the algebra of the working coordinates.
func (m *Model) Algebra() jordan.Algebra { return m.stages().Working().Cone }

// Structure says what is known about the model's matrix.
func (m *Model) Structure() Structure {
	p := m.stages().Working()
	return Structure{len(p.Q) - p.Cone.Dim(), p.Skew, p.Sided, p.Split, p.FreeSplit}
}

// Residual sets dst to (s, 0) − Mx − q.
func (m *Model) Residual(dst []float64, p Point) { m.stages().Residual(dst, model.Point(p), 1) }

// Factor prepares to solve at p. The first call chooses the linear algebra, and
// fails with an estimate if none fits in memory. sc may have blocks beyond those
// of the model.
func (m *Model) Factor(p Point, sc *scaling.Scaling) error {
	return m.stages().Solver().Factor(p.X, p.S, sc)
}

// Solve sets d to the direction for r and h, as [System] describes, after a Factor
// that has succeeded. It refines until the error of the scaled direction is about 1e-9
// of √μ, or stops falling.
func (m *Model) Solve(d Point, r, h []float64) error {
	return m.stages().Solver().Solve(d.X, d.S, r, h)
}

// Point returns s in working coordinates. A nil S or Slack is computed from the data.
func (m *Model) Point(s Solution) (Point, error) {
	p, err := m.stages().Point(problem.Solution(s))
	return Point{slices.Clone(p.X), slices.Clone(p.S)}, err
}

// Solution returns p in the caller's variables, with its errors on the caller's data.
func (m *Model) Solution(p Point) (Solution, Errors) {
	s := m.stages().Recover(model.Point(p))
	return Solution(s), Errors(m.stages().Check(s).Errors)
}

// Work counts what a model's linear algebra has done.
type Work struct {
	// LinearAlgebra is the kind last used.
	LinearAlgebra                                    LinearAlgebra
	Factorizations, Solves, Refinements, KrylovSteps int
	// Cliques is the number that sparse matrices were split into.
	Cliques int
}
