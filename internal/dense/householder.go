package dense

import "math"

const (
	// roundoff is the largest relative error of one operation.
	roundoff = 0x1p-53
	// Between these bounds a sum of squares has neither overflowed nor lost digits.
	leastSquares, mostSquares = 0x1p-900, 0x1p900
	// reflectorBlock is the most reflectors that are applied together.
	reflectorBlock = 4 * tileUnit
)

// reflector finds H = I - tau v vᵀ that takes (head, tail) to (image, 0). It
// overwrites tail so that v = (1, tail). A tail of zeros gives tau = 0.
func reflector(head float64, tail []float64) (image, tau float64) {
	squares, scale := Dot(tail, tail), 1.0
	if squares < leastSquares || squares+head*head > mostSquares {
		largest := MaxAbs(tail)
		if largest == 0 {
			return head, 0
		}
		scale = normaliser(max(largest, math.Abs(head)))
		head *= scale
		ScaleTo(tail, scale, tail)
		squares = Dot(tail, tail)
	}
	image = -math.Copysign(math.Sqrt(head*head+squares), head)
	ScaleTo(tail, 1/(head-image), tail)
	return image / scale, (image - head) / image
}

// normaliser returns a power of two that brings size near one, as far as the
// range of normal numbers allows.
func normaliser(size float64) float64 {
	const bias, mantissaBits = 1023, 52
	exponent := int(math.Float64bits(size) >> mantissaBits & (2*bias + 1))
	return math.Float64frombits(uint64(max(1, 2*bias-exponent)) << mantissaBits)
}

// reflect applies the reflector with v = (1, tail) to x.
func reflect(tau float64, tail, x []float64) {
	weight := tau * (x[0] + Dot(tail, x[1:]))
	x[0] -= weight
	Axpy(-weight, tail, x[1:])
}

// reflectRows sets c = c (H₀ H₁ …)ᵀ, where row i of v holds, after its
// diagonal, the tail of Hᵢ. The product of the reflectors is I - Vᵀ S⁻¹ V, with
// S the upper triangle of V Vᵀ and 1/tau on its diagonal.
func (e *Engine) reflectRows(v Matrix, tau []float64, c Matrix) {
	k := v.Rows
	if MaxAbs(tau[:k]) == 0 {
		return
	}
	work := e.scratch.panel.matrix(2*k+c.Rows, k)
	saved, s, weights := work.Slice(0, k, 0, k), work.Slice(k, 2*k, 0, k), work.Slice(2*k, work.Rows, 0, k)
	corner := v.Slice(0, k, 0, k)
	saved.CopyFrom(corner)
	for i := range k {
		clear(v.Row(i)[:i+1])
		if tau[i] != 0 {
			*v.at(i, i) = 1
		}
	}
	e.Syrk(NoTrans, 1, v, 0, s)
	for i := range k {
		*s.at(i, i) = 1
		if tau[i] != 0 {
			*s.at(i, i) /= tau[i]
		}
	}
	e.Gemm(NoTrans, Trans, 1, c, v, 0, weights)
	e.Trsm(Right, Trans, s, weights)
	e.Gemm(NoTrans, NoTrans, -1, weights, v, 1, c)
	corner.CopyFrom(saved)
}
