package newton

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// expandedRun is a run of large summands of rank 2 under H = P(w). With the
// eigenvalues λ₁ ≤ λ₂ and idempotents c₁, c₂ of w,
//
//	λ₁λ₂·H⁻¹ = I + (λ₂/λ₁ − 1)c₁c₁ᵀ − (1 − λ₁/λ₂)c₂c₂ᵀ,
//
// so the matrix holds √(λ₁λ₂) in place of the root of H, and an extra node for
// each term of rank one.
type expandedRun struct {
	*run
	extra int // the first of its extra nodes
	frame jordan.Frame
	// added and removed are the vectors of the two terms.
	added, removed, scale, values []float64
}

func (r *expandedRun) update(sc scalings) bool {
	block := sc[r.index]
	if n := r.length(); r.frame == nil {
		r.frame, r.values = block.Kernel().NewFrame(), make([]float64, 2*r.Copies)
		r.added, r.removed, r.scale = make([]float64, n), make([]float64, n), make([]float64, n)
	}
	if w, _ := block.Quadratic(); !r.frame.Decompose(w) {
		return false
	}
	r.compose(r.added, func(own, other float64) float64 { return max(0, other/own-1) })
	r.compose(r.removed, func(own, other float64) float64 { return max(0, 1-other/own) })
	dim, values := r.Algebra.Dim(), r.frame.Values()
	for i := range r.scale {
		r.scale[i] = math.Sqrt(values[i/dim*2] * values[i/dim*2+1])
	}
	return true
}

func (r *expandedRun) compose(dst []float64, weight func(own, other float64) float64) {
	values := r.frame.Values()
	for i, v := range values {
		r.values[i] = math.Sqrt(weight(v, values[i^1]))
	}
	r.frame.Compose(dst, r.values)
}

// root applies P(w^½) to the run's part of u.
func (r *expandedRun) root(u []float64) {
	r.frame.Peirce(r.reduced(u), r.reduced(u), rootOfProduct)
}

func (r *expandedRun) cancel(u, dz []float64) {
	r.frame.Peirce(r.reduced(u), r.of(dz), func(a, b float64) float64 { return -inverseRootOfProduct(a, b) })
	clear(r.of(dz))
}

// convert passes between T and the matrix that holds only the scale.
func (r *expandedRun) convert(u []float64) {
	r.frame.Peirce(r.reduced(u), r.reduced(u), inverseRootOfProduct)
	dense.MulTo(r.reduced(u), r.reduced(u), r.scale)
}

func rootOfProduct(a, b float64) float64        { return math.Sqrt(a * b) }
func inverseRootOfProduct(a, b float64) float64 { return 1 / math.Sqrt(a*b) }
