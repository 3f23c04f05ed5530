package model

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/stage/formulate"
	"github.com/symcone/symcone/internal/stage/newton"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
	"github.com/symcone/symcone/jordan"
)

// preparation is a model on its way through the stages.
type preparation struct {
	*Model
	// restricted is the problem that is formulated, and suggested the units of its data.
	restricted problem.Problem
	suggested  *reduce.Units
	err        error
	// direct is the last working LCP that only the formulation and units have led to, or nil.
	direct *problem.LCP
}

// New prepares p. It looks at the engine's cancellation between the steps.
func New(p problem.Problem, o Options, e *dense.Engine) (*Model, error) {
	p, basis, err := p.Orthonormal(e)
	if err != nil {
		return nil, err
	}
	return prepare(p, basis, o, e)
}

func prepare(p problem.Problem, basis problem.Basis, o Options, e *dense.Engine) (*Model, error) {
	m := &preparation{Model: &Model{stages: stages{original: p, basis: basis}, options: o, engine: e}, restricted: p}
	m.err = memory.Check("iterating on this problem", p.Footprint(), 0)
	steps := []func(){m.restrict, m.fitUnits, m.presolve, m.formulate, m.equilibrate, m.rescale, m.decompose, m.findFaces, m.release}
	if o.AsGiven {
		steps = []func(){m.formulate, m.keepUnits, m.decompose}
	}
	for _, step := range append(steps, m.finish) {
		if m.err != nil {
			return nil, m.err
		}
		if step(); e.Cancelled() {
			return nil, newton.ErrBreakdown
		}
	}
	return m.Model, nil
}

func (m *preparation) restrict() {
	if program, ok := m.original.(*problem.Program); ok {
		var change reduce.Change
		m.restricted, change = reduce.Restrict(program)
		m.chain = append(m.chain, change)
	}
}

func (m *preparation) fitUnits() {
	if program, ok := m.restricted.(*problem.Program); ok {
		program.Units()
	}
}

func (m *preparation) presolve() {
	if program, ok := m.restricted.(*problem.Program); ok && m.options.Presolve > 0 {
		if small, change := reduce.Presolve(program, m.options.Presolve); change != nil {
			m.restricted, m.chain, m.presolved = small, append(m.chain, change), true
		}
	}
}

func (m *preparation) formulate() {
	var change reduce.Change
	m.working, m.suggested, change = formulate.Mixed(m.restricted, m.options.AsGiven)
	if m.chain, m.formulation = append(m.chain, change), change; !m.working.Sided {
		m.mixed = m.working
	}
	if m.restricted == m.original && m.basis == (problem.Basis{}) && !m.options.AsGiven {
		m.direct = m.working
	}
	var absorbed reduce.Chain
	if !m.options.AsGiven {
		m.working, m.suggested, absorbed = reduce.Absorb(m.working, m.suggested)
		m.chain = append(m.chain, absorbed)
	}
	if program, ok := m.restricted.(*problem.Program); ok {
		origin := problem.Solution{X: make([]float64, len(m.working.Q))}
		if absorbed != nil {
			origin.S = make([]float64, m.working.Cone.Dim())
		}
		m.constant = program.Objective(change.Back(absorbed.Back(origin)).X) - m.original.(*problem.Program).Offset
	}
}

func (m *preparation) keepUnits() { m.units, m.gapUnit = reduce.SameUnits(len(m.working.Q)), 1 }

func (m *preparation) equilibrate() { m.units = reduce.Equilibrate(m.working, m.suggested) }

func (m *preparation) rescale() {
	isDirect := m.working == m.direct
	m.working, m.chain, m.gapUnit = reduce.Rescale(m.working, m.units), append(m.chain, m.units), m.units.Gap
	if isDirect {
		m.direct = m.working
	}
}

func (m *preparation) decompose() {
	for _, b := range jordan.Blocks(m.working.Cone) {
		m.largestRank = max(m.largestRank, b.Algebra.Rank())
	}
	m.working, m.cliques = reduce.Cliques(m.working, !m.options.AsGiven && !m.options.whole, !m.options.whole, m.engine)
	if m.chain = append(m.chain, m.cliques); m.cliques != nil {
		m.err = memory.Check("iterating on the cliques of this problem", m.working.Footprint(), 0)
	}
}

func (m *preparation) findFaces() {
	m.working, m.faces = reduce.Faces(m.working)
	m.chain = append(m.chain, m.faces)
}

func (m *preparation) release() {
	var released reduce.Chain
	m.working, released = reduce.Release(m.working)
	m.chain = append(m.chain, released)
}

func (m *preparation) finish() {
	if m.working == m.direct {
		m.sizeOfQ = dense.MaxAbs(m.working.Q)
	}
	m.form, m.residual = newton.FormOf(m.working), make([]float64, len(m.working.Q))
	m.solver = newton.New(&m.form, m.engine, m.options.Strategy, m.options.MaxMemory)
}
