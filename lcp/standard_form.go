package lcp

import (
	"errors"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

func (c *complementarity) formulate(asGiven bool) *formulation {
	f := newFormulation(jordan.Blocks(c.cone), slices.Clone(c.q), c)
	if c.m == nil {
		return c.formulateMatrixFree(f, asGiven)
	}
	m := *c.m
	m.Value = slices.Clone(m.Value)
	f.M, f.Apply = &m, m.MulVec
	if !asGiven {
		f.equilibrate(c.mSize, c.mSize)
	}
	// The optimality conditions of a program are symmetric up to the sign of the free rows.
	if f.Symmetric = isSymmetric(c.m, len(c.q)); !f.Symmetric && f.Free > 0 && isSymmetric(c.m, f.Dim) {
		f.Symmetric, f.FreeSplit = true, f.Dim
	}
	return f
}

func (c *complementarity) formulateMatrixFree(f *formulation, asGiven bool) *formulation {
	if f.Apply = c.apply; asGiven {
		return f
	}
	f.setUnits(c.qSize/c.mSize, c.qSize/c.mSize, c.mSize)
	f.Apply = func(dst, x []float64) {
		c.apply(dst, x)
		dense.ScaleTo(dst, 1/c.mSize, dst)
	}
	return f
}

func (*complementarity) solution(p Point) Solution { return Solution{X: p.X, S: p.S} }

func (*complementarity) rays(x []float64) (infeasible, dualInfeasible Solution) {
	return Solution{X: x}, Solution{}
}

func (c *complementarity) point(s Solution) (Point, error) {
	if len(s.X) != len(c.q) {
		return Point{}, errors.New("X is missing")
	}
	if len(s.S) == 0 {
		image := make([]float64, len(c.q))
		c.apply(image, s.X)
		dense.Axpy(1, c.q, image)
		s.S = image[:c.cone.Dim()]
	}
	return Point{slices.Clone(s.X), slices.Clone(s.S)}, nil
}

func (c *complementarity) estimate(m measures) estimate {
	unit := c.qSize / c.mSize * c.qSize
	e := estimate{Objective: math.NaN(), Errors: Errors{
		Primal: math.Hypot(m.variableRows, m.multiplierRows) / c.qSize,
		Gap:    max(m.gap, math.Abs(m.mismatch)) / (unit + math.Abs(m.linear)),
	}}
	e.Strict, e.Complementarity = e.Errors.Max(), m.gap/(unit+math.Abs(m.linear))
	return e
}
