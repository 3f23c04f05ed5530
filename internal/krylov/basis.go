package krylov

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
)

const (
	// Vectors are worked on in strips, so that the strip being changed stays in
	// the fastest cache while those of the basis stream past it.
	strip = 2048
	// stripsPerTask makes a task long enough to hand to another thread.
	stripsPerTask = 8
	// cancellation is the share of its length that a vector must keep for one
	// projection to leave it orthogonal enough. The residual is recomputed
	// after each cycle, so a small loss costs steps at worst.
	cancellation = 1e-2
)

// basis is a growing set of orthonormal vectors.
type basis struct {
	engine  *dense.Engine
	n       int
	vectors [][]float64
	partial dense.Matrix // the sums of each task, added in order for repeatable bits
	sums    []float64

	// The operands of the tasks, which are bound once so that calls do not allocate.
	target, weights  []float64
	sign             float64
	dotTask, addTask func(worker, task int)
}

func newBasis(e *dense.Engine, n, size int) *basis {
	tasks := (n + strip*stripsPerTask - 1) / (strip * stripsPerTask)
	b := &basis{engine: e, n: n, partial: dense.New(tasks, size), sums: make([]float64, size)}
	b.dotTask, b.addTask = b.dotStrips, b.addStrips
	return b
}

func (b *basis) vector(k int) []float64 {
	if k == len(b.vectors) {
		b.vectors = append(b.vectors, make([]float64, b.n))
	}
	return b.vectors[k]
}

// orthogonalize removes from vector len(h) its components along the earlier
// ones, stores them in h and returns the length that is left. It is classical
// Gram-Schmidt, which reads the basis in two sweeps, repeated if need be.
func (b *basis) orthogonalize(h []float64) (length float64) {
	clear(h)
	b.target, b.weights, b.sign = b.vectors[len(h)], b.sums[:len(h)], -1
	for range 2 {
		b.run(b.dotTask, b.weights)
		dense.Axpy(1, b.weights, h)
		square := b.sums[len(h) : len(h)+1]
		b.run(b.addTask, square)
		if length = root(square[0], b.target); length >= cancellation*norm(b.weights) {
			break
		}
	}
	return length
}

// combine sets dst to the combination of the first vectors with the given weights.
func (b *basis) combine(dst, weights []float64) {
	clear(dst)
	b.target, b.weights, b.sign = dst, weights, 1
	b.run(b.addTask, nil)
}

// run runs a task on all strips and totals the partial sums.
func (b *basis) run(task func(worker, task int), totals []float64) {
	b.engine.Run(b.partial.Rows, task)
	clear(totals)
	for i := range b.partial.Rows {
		dense.Axpy(1, b.partial.Row(i)[:len(totals)], totals)
	}
}

func (b *basis) span(task int) (from, to int) {
	return task * strip * stripsPerTask, min((task+1)*strip*stripsPerTask, b.n)
}

// dotStrips sums the products of the target with the first vectors.
func (b *basis) dotStrips(_, task int) {
	sums := b.partial.Row(task)[:len(b.weights)]
	clear(sums)
	for from, end := b.span(task); from < end; from += strip {
		to := min(from+strip, end)
		for k := range sums {
			sums[k] += dense.Dot(b.vectors[k][from:to], b.target[from:to])
		}
	}
}

// addStrips adds a combination to the target and sums the squares of the result.
func (b *basis) addStrips(_, task int) {
	square := 0.0
	for from, end := b.span(task); from < end; from += strip {
		target := b.target[from:min(from+strip, end)]
		for k, weight := range b.weights {
			dense.Axpy(b.sign*weight, b.vectors[k][from:from+len(target)], target)
		}
		square += dense.Dot(target, target)
	}
	b.partial.Row(task)[0] = square
}

func norm(x []float64) float64 { return root(dense.Dot(x, x), x) }

// root returns ‖x‖ from its square, unless that overflowed or underflowed.
func root(square float64, x []float64) float64 {
	const leastSquare = 1e-280 // below it, terms that matter may have underflowed
	if square < leastSquare || math.IsInf(square, 1) {
		return floats.Norm(x, 2)
	}
	return math.Sqrt(square)
}
