package model

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/krylov"
	"github.com/symcone/symcone/internal/stage/formulate"
	"github.com/symcone/symcone/internal/stage/problem"
)

const (
	// The search for a witness takes at most mostSteps, and fewer, down to
	// leastSteps, where its basis would hold more than basisMemory numbers.
	leastSteps, mostSteps, basisMemory = 20, 400, 1 << 24
	// witnessMargin is the share of its terms by which u·Mu must be negative.
	witnessMargin = 1e-12
)

// NotMonotone returns a vector u, in the caller's variables, with u·Mu < 0 by
// more than rounding, or nil if it finds none. The search is complete for a few
// hundred variables, and beyond that finds all but slight violations.
func (m *Model) NotMonotone() []float64 {
	c, n := m.mixed, len(m.units.X)
	if c == nil || n == 0 || c.Transposed == nil && n > mostSteps {
		return nil
	}
	image, units := make([]float64, n), m.units
	scale := func(x []float64) []float64 { return units.BackRay(problem.Solution{X: x}).X }
	lanczos := krylov.NewLanczos(n, min(mostSteps, max(leastSteps, basisMemory/n)), true)
	lanczos.Least(m.engine, func(dst, x []float64) {
		c.Apply(image, scale(x))
		c.Transpose(dst, x, m.engine)
		dense.Axpy(1, image, dst)
		dense.ScaleTo(dst, 1/units.Gap, scale(dst))
	}, 0)
	u := lanczos.Vector(m.engine)
	if u == nil {
		return nil
	}
	if u = problem.Normalised(scale(u)); u == nil {
		return nil
	}
	terms := units.Gap / units.X[0] / units.X[0] * dense.Dot(u, u)
	if c.M != nil {
		terms = 0
		c.M.Each(func(i, j int, v float64) { terms += math.Abs(u[i] * v * u[j]) })
	}
	if c.Apply(image, u); !(dense.Dot(u, image) < -witnessMargin*terms) {
		return nil
	}
	if h, ok := m.original.(*problem.Horizontal); ok {
		pair := formulate.Witness(h, c, u)
		own := m.basis.Back(problem.Solution{X: pair[:n/2], S: pair[n/2:]})
		return slices.Concat(own.X, own.S)
	}
	return m.basis.Back(m.formulation.BackRay(problem.Solution{X: u})).X
}
