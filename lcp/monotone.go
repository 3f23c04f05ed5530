package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// NotMonotone returns a vector u, in the caller's variables, with u·Mu < 0 by
// more than rounding, or nil if it finds none. The search is complete for a few
// hundred variables, and beyond that finds all but slight violations.
func (m controls) NotMonotone() []float64 {
	switch p := m.form.translator.(type) {
	case *complementarity:
		return m.notMonotone(p)
	case *horizontal:
		return p.witness(m.notMonotone(p.mixed))
	}
	return nil
}

func (m *Model) notMonotone(c *complementarity) []float64 {
	n := len(m.form.q)
	if n == 0 || c.transposed == nil && n > maxLanczosSteps {
		return nil
	}
	image, other, scaled := make([]float64, n), make([]float64, n), make([]float64, n)
	weights := normalised(m.form.unit, n)
	u := leastEigenvector(m.engine, n, func(dst, x []float64) {
		clear(scaled)
		dense.MulAdd(scaled, 1, weights, x)
		c.apply(image, scaled)
		c.transpose(other, scaled, m.engine)
		for i, w := range weights {
			dst[i] = w * (image[i] + other[i]) / c.mSize
		}
	})
	if u == nil {
		return nil
	}
	u = normalised(m.callerUnits(u), n)
	if u == nil {
		return nil
	}
	c.apply(image, u)
	doubt := c.mSize * dense.Dot(u, u)
	if c.m != nil {
		doubt = 0
		c.m.Each(func(i, j int, v float64) { doubt += math.Abs(u[i] * v * u[j]) })
	}
	if dense.Dot(u, image) < -10*marginDoubt*doubt {
		return u
	}
	return nil
}

const maxLanczosSteps = 400

// leastEigenvector runs the Lanczos iteration with a stored basis, and returns
// nil if that fails.
func leastEigenvector(e *dense.Engine, n int, apply func(dst, x []float64)) []float64 {
	const basisMemory = 1 << 24
	steps := min(n, maxLanczosSteps, max(20, basisMemory/n))
	basis, projected := dense.New(steps+1, n), dense.New(steps, steps)
	overlaps, start := make([]float64, steps), fixedRandomVector(n)
	dense.ScaleTo(basis.Row(0), 1/norm(start), start)
	for j := 0; j < steps && !e.Cancelled(); j++ {
		known, next := basis.Slice(0, j+1, 0, n), basis.Row(j+1)
		apply(next, basis.Row(j))
		before := norm(next)
		for range 2 { // twice keeps the basis orthogonal to rounding
			e.Gemv(dense.NoTrans, 1, known, next, 0, overlaps[:j+1])
			e.Gemv(dense.Trans, -1, known, overlaps[:j+1], 1, next)
			for i, v := range overlaps[:j+1] {
				projected.Row(i)[j] += v
			}
		}
		if after := norm(next); after > 1e-14*before {
			dense.ScaleTo(next, 1/after, next)
		} else {
			steps = j + 1
		}
	}
	projected = projected.Slice(0, steps, 0, steps)
	if !e.Eigen(projected, overlaps[:steps], true) {
		return nil
	}
	e.Gemv(dense.Trans, 1, basis.Slice(0, steps, 0, n), projected.Row(0), 0, start)
	return start
}
