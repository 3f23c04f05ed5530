package lcp

import (
	"errors"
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

func (p MatrixFree) read() (instance, error) {
	in, err := newComplementarity(p.Cone, p.Q, p.Free)
	if err != nil {
		return nil, err
	}
	if p.Apply == nil {
		return nil, errors.New("the function Apply is nil")
	}
	in.apply, in.transposed = p.Apply, p.Transpose
	if in.slowTranspose = p.Transpose == nil; in.slowTranspose {
		in.transposed = func(dst, x []float64) {
			eachColumn(p.Apply, len(x), func(j int, column []float64) { dst[j] = dense.Dot(column, x) })
		}
	}
	// The gain on a random vector stands in for the largest entry.
	probe, image := fixedRandomVector(len(p.Q)), make([]float64, len(p.Q))
	p.Apply(image, probe)
	if in.mSize = orOne(norm(image) / orOne(norm(probe))); !isFinite(in.mSize) {
		in.mSize = 1 // the solve reports the breakdown
	}
	return in, nil
}

// eachColumn passes the columns of a linear map to f.
func eachColumn(apply func(dst, x []float64), n int, f func(j int, column []float64)) {
	unit, column := make([]float64, n), make([]float64, n)
	for j := range n {
		unit[j] = 1
		apply(column, unit)
		unit[j] = 0
		f(j, column)
	}
}

func fixedRandomVector(n int) []float64 {
	x, random := make([]float64, n), rand.New(rand.NewPCG(1, 1))
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}
