package cones

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/krylov"
)

const (
	leastLanczosOrder = 40 // below this, all eigenvalues cost no more than one
	maxLanczosSteps   = 60
)

// lanczos estimates least eigenvalues for the step to the boundary.
type lanczos struct{ *krylov.Lanczos }

// leastOver is least for U⁻ᵀDU⁻¹, where multiply applies D.
func (l *lanczos) leastOver(e *dense.Engine, u dense.Matrix, multiply func(dst, x []float64), slack float64) (float64, bool) {
	return l.least(e, u.Rows, func(dst, x []float64) {
		e.Trsv(dense.NoTrans, u, x)
		multiply(dst, x)
		e.Trsv(dense.Trans, u, dst)
	}, slack)
}

func (l *lanczos) least(e *dense.Engine, order int, apply func(dst, x []float64), slack float64) (float64, bool) {
	if l.Lanczos == nil {
		l.Lanczos = krylov.NewLanczos(order, maxLanczosSteps, false)
	}
	return l.Least(e, apply, slack)
}
