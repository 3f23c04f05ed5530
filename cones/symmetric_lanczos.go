package cones

import (
	"math"
	"math/rand/v2"

	"github.com/symcone/symcone/internal/dense"
)

const (
	leastLanczosOrder = 40 // below this, all eigenvalues cost no more than one
	maxLanczosSteps   = 60
	minLanczosSteps   = 6
)

// lanczos is the memory of the iteration.
type lanczos struct {
	basis             dense.Matrix
	diagonal, offDiag [maxLanczosSteps]float64
	overlaps          [maxLanczosSteps]float64
	solved            []float64
}

func (l *lanczos) prepare(order int) {
	if l.solved != nil {
		return
	}
	l.basis, l.solved = dense.New(maxLanczosSteps+1, order), make([]float64, order)
	// A fixed start keeps results reproducible; a random one meets every eigenvector.
	start, random := l.basis.Row(0), rand.New(rand.NewPCG(1, 1))
	for i := range start {
		start[i] = random.NormFloat64()
	}
	dense.ScaleTo(start, 1/length(start), start)
}

// leastOver is least for U⁻ᵀDU⁻¹, where multiply applies D.
func (l *lanczos) leastOver(e *dense.Engine, u dense.Matrix, multiply func(dst, x []float64), slack float64) (float64, bool) {
	return l.least(e, u.Rows, func(dst, x []float64) {
		e.Trsv(dense.NoTrans, u, x)
		multiply(dst, x)
		e.Trsv(dense.Trans, u, dst)
	}, slack)
}

// least runs the Lanczos iteration on a symmetric map, which may spoil its input.
// It returns the least Ritz value less half its residual, and false if that does
// not come within the slack.
func (l *lanczos) least(e *dense.Engine, order int, apply func(dst, x []float64), slack float64) (float64, bool) {
	l.prepare(order)
	for j := range min(maxLanczosSteps, order) {
		if e.Cancelled() {
			return math.NaN(), true
		}
		next := l.basis.Row(j + 1)
		copy(l.solved, l.basis.Row(j))
		apply(next, l.solved)

		known, overlaps := l.basis.Slice(0, j+1, 0, order), l.overlaps[:j+1]
		e.Gemv(dense.NoTrans, 1, known, next, 0, overlaps)
		e.Gemv(dense.Trans, -1, known, overlaps, 1, next)
		norm := length(next)
		l.diagonal[j], l.offDiag[j] = overlaps[j], norm
		if !(norm <= math.MaxFloat64) {
			break
		}
		if exhausted := norm <= 1e-8*math.Abs(overlaps[j]); exhausted || j+1 >= minLanczosSteps {
			value, last := dense.LeastTridiagonal(l.diagonal[:j+1], l.offDiag[:j])
			if residual := norm * last; exhausted || residual <= slack*max(1, math.Abs(value)) {
				return value - residual/2, true
			}
		}
		dense.ScaleTo(next, 1/norm, next)
	}
	return 0, false
}
