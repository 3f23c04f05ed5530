package lcp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/sparse"
)

// convexSlack is the share of its diagonal by which Q may miss being positive
// semidefinite: what printing its entries to five digits can cost.
const convexSlack = 1e-4

// checkConvex refuses a Q that is not symmetric or not positive semidefinite.
func checkConvex(q *csr.Matrix) (err error) {
	offDiagonal := false
	q.Each(func(i, j int, v float64) {
		switch mirror := q.At(j, i); {
		case err != nil || v == 0:
		case math.Abs(v-mirror) > 1e-10*max(math.Abs(v), math.Sqrt(math.Abs(q.At(i, i)*q.At(j, j)))):
			err = fmt.Errorf("the matrix Q is not symmetric: Q[%d,%d] is %v and Q[%d,%d] is %v", i, j, v, j, i, mirror)
		case q.At(i, i) <= 0:
			err = fmt.Errorf("the objective is not convex: Q[%d,%d] is %v", i, j, v)
			if i != j {
				err = fmt.Errorf("%w and Q[%d,%d] is %v", err, i, i, q.At(i, i))
			}
		case i != j:
			offDiagonal = true
		}
	})
	if err != nil || !offDiagonal {
		return err
	}
	return checkDefinite(q)
}

// checkDefinite factors Q with its diagonal raised by convexSlack.
func checkDefinite(q *csr.Matrix) error {
	upper := csr.Build(q.Rows, q.Rows, func(add func(i, j int, v float64)) {
		for i := range q.Rows {
			add(i, i, orOne(convexSlack*q.At(i, i)))
		}
		q.Each(func(i, j int, v float64) {
			if j >= i {
				add(i, j, v)
			}
		})
	})
	engine := dense.NewEngine(1)
	analysis, err := sparse.Analyze(engine, sparse.Pattern{Start: upper.Start, Index: upper.Index}, nil)
	if err != nil {
		return err
	}
	if err := memory.Check("the test that Q is convex", 8*float64(analysis.Entries()), 0); err != nil {
		return err
	}
	replaced, ok := sparse.NewLDL(engine, analysis).Factor(upper.Value, sparse.Pivots{
		Sign: slices.Repeat([]int8{1}, q.Rows), Floor: make([]float64, q.Rows),
		Replacement: slices.Repeat([]float64{1}, q.Rows), Boost: 1,
	})
	if replaced > 0 || !ok {
		return errors.New("the objective is not convex: Q has a negative eigenvalue")
	}
	return nil
}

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
	if n == 0 || c.slowTranspose && n > maxLanczosSteps {
		return nil
	}
	image, other, scaled := make([]float64, n), make([]float64, n), make([]float64, n)
	weights := normalised(m.form.unit, n)
	u := leastEigenvector(m.engine, n, func(dst, x []float64) {
		clear(scaled)
		dense.MulAdd(scaled, 1, weights, x)
		c.apply(image, scaled)
		c.transposed(other, scaled)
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
