package sdlcp

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

// Preconditioner is what a caller knows about inverting a map L.
type Preconditioner interface {
	// At returns a linear function that sets x to about the solution of
	// L(X) + W⁻¹XW⁻¹ = R. It may keep the positive definite w. The function gets a zero x,
	// and must keep neither argument. A nil function is a breakdown.
	At(w *mat.SymDense) func(x, r *mat.SymDense)
}

// Preconditioned returns the map with p in the place of the solver's own
// preconditioner, which is exact for a congruence.
func (m Map) Preconditioned(p Preconditioner) Map {
	m.preconditioner = p
	return m
}

// packed is a Preconditioner on coordinates.
type packed struct{ Preconditioner }

func (p packed) At(w []float64) jordan.Operator {
	solve := p.Preconditioner.At(cones.UnpackSymmetric(w))
	if solve == nil {
		return nil
	}
	return func(dst, r []float64) {
		right := cones.UnpackSymmetric(r)
		x := mat.NewSymDense(right.SymmetricDim(), nil)
		if solve(x, right); copy(dst, cones.PackSymmetric(x)) < len(dst) {
			dst[0] = math.NaN() // the solve reports the breakdown
		}
	}
}
