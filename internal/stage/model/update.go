package model

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/formulate"
	"github.com/symcone/symcone/internal/stage/newton"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Request is the workers with which a solver tells lcp.NewModel what no one else may ask.
type Request struct {
	*dense.Engine
	// Presolve is that of the Options. Only the default method has it, since it moves the central path.
	Presolve float64
	// Last, unless it is nil, is a model to update if only constants have changed.
	Last *Model
}

// unitDrift is the factor by which q may leave the size that the working units were chosen for.
const unitDrift = 64

// Update carries new constants to the working LCP, in the units and the memory of the old.
// update gives them to the problem. It reports whether both have succeeded; if not, the
// model is fit only to Adopt another.
func (m *Model) Update(update func(problem.Problem) bool) bool {
	if m.sizeOfQ == 0 || !update(m.original) {
		return false
	}
	q := m.working.Q
	if c, ok := m.original.(*problem.LCP); ok {
		copy(q, c.Q)
	} else if constant, ok := formulate.Update(m.formulation, q); ok {
		m.constant = constant
	} else {
		return false
	}
	dense.MulTo(q, q, m.units.X)
	dense.ScaleTo(q, 1/m.units.Gap, q)
	size := dense.MaxAbs(q) / m.sizeOfQ
	m.updated, m.solver.Counts = true, newton.Counts{}
	return math.Max(size, 1/size) <= unitDrift
}

// Updated reports that the model was prepared for other constants.
func (m *Model) Updated() bool { return m.updated }
