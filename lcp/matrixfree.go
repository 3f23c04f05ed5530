package lcp

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// MatrixFree is a [Standard] problem whose M is known only as a function. Its
// Newton systems are solved by a Krylov method, or directly if M is small.
type MatrixFree struct {
	Cone jordan.Algebra
	// Apply sets dst to Mx. It must be linear, and is called from one goroutine
	// at a time, with dst apart from x.
	Apply func(dst, x []float64)
	// Transpose sets dst to Mᵀx. It may be nil; checking a certificate of
	// infeasibility then costs one Apply for each variable.
	Transpose func(dst, x []float64)
	Q         []float64
	Free      int
}

func (p MatrixFree) read(*dense.Engine) (instance, error) {
	in, err := newComplementarity(p.Cone, p.Q, p.Free)
	if err != nil {
		return nil, err
	}
	if p.Apply == nil {
		return nil, errors.New("the function Apply is nil")
	}
	in.apply, in.transposed = p.Apply, p.Transpose
	in.probe()
	return in, nil
}

// probe estimates the sizes of M and of its rows from its gain on random vectors.
// With several, no row looks small by chance.
func (c *complementarity) probe() {
	const probes = 3
	n := len(c.q)
	random, image := fixedRandomVector(probes*n), make([]float64, n)
	c.rowSizes, c.mSize = make([]float64, n), 1
	for k := range probes {
		x := random[k*n:][:n:n]
		c.apply(image, x)
		if gain := norm(image) / norm(x); k == 0 && gain > 0 && isFinite(gain) {
			c.mSize = gain // otherwise M is 0, or the solve reports the breakdown
		}
		for i, v := range image {
			c.rowSizes[i] = max(c.rowSizes[i], math.Abs(v))
		}
	}
}

// transpose sets dst to Mᵀx, column by column if there is no other way. If that
// is cancelled, it leaves NaN.
func (c *complementarity) transpose(dst, x []float64, e *dense.Engine) {
	if c.transposed != nil {
		c.transposed(dst, x)
		return
	}
	unit, column := make([]float64, len(x)), make([]float64, len(x))
	for j := range unit {
		if e.Cancelled() {
			fill(dst, math.NaN())
			return
		}
		unit[j] = 1
		c.apply(column, unit)
		unit[j], dst[j] = 0, dense.Dot(column, x)
	}
}

func fixedRandomVector(n int) []float64 {
	x, random := make([]float64, n), rand.New(rand.NewPCG(1, 1))
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}
