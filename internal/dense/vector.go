package dense

import (
	"math"
	"math/rand/v2"
)

// shortVector is the length from which calling assembly beats a loop.
const shortVector = 8

func vectorised(n int) bool { return x86 && n >= shortVector }

// Dot returns x·y over the length of x.
func Dot(x, y []float64) float64 {
	y = y[:len(x)]
	if vectorised(len(x)) {
		return dotX86(avx512, x, y)
	}
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0, s1, s2, s3 = s0+x[0]*y[0], s1+x[1]*y[1], s2+x[2]*y[2], s3+x[3]*y[3]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

// Axpy adds alpha x to y.
func Axpy(alpha float64, x, y []float64) { AddScaledTo(y, y, alpha, x) }

// ScaleTo sets dst = alpha x over the length of x. dst may be x.
func ScaleTo(dst []float64, alpha float64, x []float64) {
	dst = dst[:len(x)]
	if vectorised(len(x)) {
		scaleToX86(avx512, dst, alpha, x)
		return
	}
	for i, v := range x {
		dst[i] = alpha * v
	}
}

// AddScaledTo sets dst = y + alpha x over the length of x. dst may be x or y.
func AddScaledTo(dst, y []float64, alpha float64, x []float64) {
	dst, y = dst[:len(x)], y[:len(x)]
	if vectorised(len(x)) {
		addScaledToX86(avx512, dst, y, alpha, x)
		return
	}
	for i, v := range x {
		dst[i] = y[i] + alpha*v
	}
}

// MulAdd adds alpha x[i] y[i] to dst[i] over the length of x.
func MulAdd(dst []float64, alpha float64, x, y []float64) {
	dst, y = dst[:len(x)], y[:len(x)]
	if vectorised(len(x)) {
		mulAddX86(avx512, dst, alpha, x, y)
		return
	}
	for i, v := range x {
		dst[i] += alpha * v * y[i]
	}
}

// MulTo sets dst[i] = x[i] y[i] over the length of x. dst may be x or y.
func MulTo(dst, x, y []float64) {
	dst, y = dst[:len(x)], y[:len(x)]
	if vectorised(len(x)) {
		mulToX86(avx512, dst, x, y)
		return
	}
	for i, v := range x {
		dst[i] = v * y[i]
	}
}

// MaxAbs returns the largest |x[i]|, or NaN if there is one.
func MaxAbs(x []float64) float64 {
	if vectorised(len(x)) {
		largest, total := maxAbsX86(avx512, x)
		if math.IsNaN(total) {
			return total
		}
		return largest
	}
	// Without their signs, floats are ordered as their bits are, with NaN last.
	var largest uint64
	for _, v := range x {
		largest = max(largest, math.Float64bits(v)<<1)
	}
	return math.Float64frombits(largest >> 1)
}

// Combine sets dst to the sum of coef[k] times the start of row rows[k] of b.
// dst may be the first of those rows.
func Combine(dst []float64, coef []float64, rows []int32, b Matrix) {
	if len(coef) == 0 || len(dst) == 0 {
		clear(dst)
		return
	}
	rows = rows[:len(coef)]
	if x86 {
		mustFit(len(dst) <= b.Cols && b.backed())
		for _, row := range rows {
			mustFit(uint(row) < uint(b.Rows))
		}
		combineX86(avx512, dst, coef, rows, &b.Data[0], b.Stride)
		return
	}
	ScaleTo(dst, coef[0], b.Row(int(rows[0]))[:len(dst)])
	for k := 1; k < len(coef); k++ {
		Axpy(coef[k], b.Row(int(rows[k]))[:len(dst)], dst)
	}
}

// rescale sets x = beta x, without reading x if beta is zero.
func rescale(x []float64, beta float64) {
	if beta == 0 {
		clear(x)
	} else if beta != 1 {
		ScaleTo(x, beta, x)
	}
}

func swap(x, y []float64) {
	y = y[:len(x)]
	if vectorised(len(x)) {
		swapX86(avx512, x, y)
		return
	}
	for i, v := range x {
		x[i], y[i] = y[i], v
	}
}

// rotate sets x = c x + s y and y = c y - s x at once.
func rotate(x, y []float64, c, s float64) {
	y = y[:len(x)]
	if vectorised(len(x)) {
		rotateX86(avx512, x, y, c, s)
		return
	}
	for i, v := range x {
		x[i], y[i] = c*v+s*y[i], c*y[i]-s*v
	}
}

// Scatter sets dst to the sparse vector with those values at the indices.
func Scatter(dst []float64, index []int, value []float64) {
	clear(dst)
	for k, i := range index {
		dst[i] = value[k]
	}
}

// SparseDot returns the product of x with such a vector.
func SparseDot(x []float64, index []int, value []float64) (sum float64) {
	for k, i := range index {
		sum += value[k] * x[i]
	}
	return sum
}

// FixedRandom returns the same n normal deviates each time. They meet every
// eigenvector of a matrix, and keep results reproducible.
func FixedRandom(n int) []float64 {
	x, random := make([]float64, n), rand.New(rand.NewPCG(1, 1))
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}
