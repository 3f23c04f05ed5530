package cones

import (
	"iter"
	"sync"

	"github.com/symcone/symcone/jordan"
)

// Albert returns the cone of squares of the exceptional algebra: Hermitian
// octonion matrices of order 3, with the product (XY + YX)/2. Its dimension is 27.
//
// An element is the upper triangle row by row: a diagonal entry is one number,
// and any other is its eight parts, times √2. [PackAlbert] and [UnpackAlbert]
// convert. An octonion is a pair of quaternions, each with parts along 1, i, j
// and k, and (p,q)(r,s) = (pr − s̄q, sp + qr̄).
func Albert() jordan.Algebra { return albert() }

// PackAlbert returns the element of [Albert] for the Hermitian part of m, or nil if m is.
func PackAlbert(m *[3][3][8]float64) []float64 {
	if m == nil {
		return nil
	}
	return albertShape.pack(func(dst []float64, i, j int) { copy(dst, m[i][j][:]) })
}

// UnpackAlbert returns the matrix of an element of [Albert], or nil if the length is not 27.
func UnpackAlbert(x []float64) *[3][3][8]float64 {
	if len(x) != albertShape.Dim() {
		return nil
	}
	m := new([3][3][8]float64)
	albertShape.unpack(x, func(i, j int, v []float64) { copy(m[i][j][:], v) })
	return m
}

// albertShape serves only for its coordinates: octonions are not associative,
// so the matrix kernels do not apply, and the algebra is derived from its product.
var (
	albertShape = matrices{3, octonionWidth}
	albert      = sync.OnceValue(deriveAlbert)
)

func deriveAlbert() jordan.Algebra {
	e := make([]float64, albertShape.Dim())
	albertShape.Identity(e)
	a, err := jordan.Derive(len(e), albertShape.order, e, albertProduct)
	if err != nil {
		return impossible
	}
	return albertAlgebra{a}
}

// albertAlgebra adds the frame of the diagonal to the derived algebra.
type albertAlgebra struct{ jordan.Algebra }

// NewKernel is the generic one. Having it spares each problem the test of the metric, which Derive has made.
func (a albertAlgebra) NewKernel(w jordan.Workers) jordan.Kernel {
	return jordan.NewKernel(a.Algebra, w)
}

func (albertAlgebra) String() string                    { return albertShape.String() }
func (albertAlgebra) PeirceSpaces() iter.Seq2[int, int] { return albertShape.PeirceSpaces() }

// albertProduct adds x∘y to dst.
func albertProduct(dst, x, y []float64) {
	for i := range 3 {
		at := albertShape.diagonal(i)
		dst[at] += x[at] * y[at]
		for j := i + 1; j < 3; j++ {
			k, other, above := 3-i-j, albertShape.diagonal(j), albertShape.above(i, j)
			var cross [octonionWidth]float64
			xik, ykj, yik, xkj := albertEntry(x, i, k), albertEntry(y, k, j), albertEntry(y, i, k), albertEntry(x, k, j)
			addNumberProduct(cross[:], xik[:], ykj[:])
			addNumberProduct(cross[:], yik[:], xkj[:])
			xMean, yMean, dot := (x[at]+x[other])/2, (y[at]+y[other])/2, 0.0
			for part, v := range cross {
				xij, yij := x[above+part], y[above+part]
				dst[above+part] = xMean*yij + yMean*xij + v*(halfRoot/2)
				dot += xij * yij
			}
			dst[at] += dot / 2
			dst[other] += dot / 2
		}
	}
}

// albertEntry returns √2 times an off-diagonal entry.
func albertEntry(x []float64, i, j int) [octonionWidth]float64 {
	v := [octonionWidth]float64(x[albertShape.above(min(i, j), max(i, j)):])
	if i > j {
		conjugate(v[:], v[:])
	}
	return v
}
