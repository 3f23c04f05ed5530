package model

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/krylov"
	"github.com/symcone/symcone/internal/stage/formulate"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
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
	c, n := m.mixed, len(m.residual)
	if c == nil || n == 0 || c.Transposed == nil && n > mostSteps {
		return nil
	}
	image, units := make([]float64, n), reduce.Units{X: problem.Normalised(m.units.X)}
	scale := func(x []float64) []float64 { return units.BackRay(problem.Solution{X: x}).X }
	lanczos := krylov.NewLanczos(n, min(mostSteps, max(leastSteps, basisMemory/n)), true)
	lanczos.Least(m.engine, func(dst, x []float64) {
		c.Apply(image, scale(x))
		c.Transpose(dst, x, m.engine)
		dense.Axpy(1, image, dst)
		dense.ScaleTo(dst, 1/c.MSize, scale(dst))
	}, 0)
	u := lanczos.Vector(m.engine)
	if u == nil {
		return nil
	}
	if u = problem.Normalised(scale(u)); u == nil {
		return nil
	}
	terms := c.MSize * dense.Dot(u, u)
	if c.M != nil {
		terms = 0
		c.M.Each(func(i, j int, v float64) { terms += math.Abs(u[i] * v * u[j]) })
	}
	if c.Apply(image, u); !(dense.Dot(u, image) < -witnessMargin*terms) {
		return nil
	}
	if h, ok := m.original.(*problem.Horizontal); ok {
		return formulate.Witness(h, c, u)
	}
	return u
}
