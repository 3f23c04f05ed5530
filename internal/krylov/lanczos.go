package krylov

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// leastLanczosSteps keeps a start that is nearly an eigenvector from ending the search.
const leastLanczosSteps = 6

// Lanczos finds the least eigenvalue of a symmetric map, with a stored basis.
type Lanczos struct {
	basis                          dense.Matrix
	diagonal, offDiagonal, overlap []float64
	input                          []float64
	// steps counts those of the last Least.
	steps, passes int
	// exhausted is the share of a new vector below which it is rounding.
	exhausted float64
}

// NewLanczos returns the memory for that many steps. A thorough iteration
// orthogonalises twice, which keeps a long basis orthogonal to rounding.
func NewLanczos(order, steps int, thorough bool) *Lanczos {
	steps = min(steps, order)
	l := &Lanczos{
		basis: dense.New(steps+1, order), input: dense.FixedRandom(order), passes: 1, exhausted: 1e-8,
		diagonal: make([]float64, steps), offDiagonal: make([]float64, steps), overlap: make([]float64, steps),
	}
	if thorough {
		l.passes, l.exhausted = 2, 1e-14
	}
	dense.ScaleTo(l.basis.Row(0), 1/math.Sqrt(dense.Dot(l.input, l.input)), l.input)
	return l
}

// Least returns the least Ritz value less half its residual, and false if that does
// not come within the slack. apply may spoil its input.
func (l *Lanczos) Least(e *dense.Engine, apply Operator, slack float64) (float64, bool) {
	for j := range l.diagonal {
		if e.Cancelled() {
			return math.NaN(), true
		}
		next := l.basis.Row(j + 1)
		copy(l.input, l.basis.Row(j))
		apply(next, l.input)

		known, overlap := l.basis.Slice(0, j+1, 0, len(next)), l.overlap[:j+1]
		l.steps, l.diagonal[j] = j+1, 0
		for range l.passes {
			e.Gemv(dense.NoTrans, 1, known, next, 0, overlap)
			e.Gemv(dense.Trans, -1, known, overlap, 1, next)
			l.diagonal[j] += overlap[j]
		}
		norm := math.Sqrt(dense.Dot(next, next))
		if l.offDiagonal[j] = norm; !(norm <= math.MaxFloat64) {
			break
		}
		if exhausted := norm <= l.exhausted*math.Abs(l.diagonal[j]); exhausted || l.steps >= leastLanczosSteps {
			value, last := dense.LeastTridiagonal(l.diagonal[:j+1], l.offDiagonal[:j])
			if residual := norm * last; exhausted || residual <= slack*max(1, math.Abs(value)) {
				return value - residual/2, true
			}
		}
		dense.ScaleTo(next, 1/norm, next)
	}
	return 0, false
}

// Vector returns the Ritz vector of the last Least, or nil if there is none.
func (l *Lanczos) Vector(e *dense.Engine) []float64 {
	projected := dense.New(l.steps, l.steps)
	for j := range l.steps {
		copy(projected.Row(j)[j:], []float64{l.diagonal[j], l.offDiagonal[j]})
	}
	if l.steps == 0 || !e.Eigen(projected, l.overlap[:l.steps], true) {
		return nil
	}
	vector := make([]float64, len(l.input))
	e.Gemv(dense.Trans, 1, l.basis.Slice(0, l.steps, 0, len(vector)), projected.Row(0), 0, vector)
	return vector
}
