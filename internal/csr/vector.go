package csr

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// MulVec sets dst to the start of m x.
func (m *Matrix) MulVec(dst, x []float64) {
	for i := range min(len(dst), m.Rows) {
		dst[i] = m.RowTimes(i, x)
	}
}

// RowTimes returns the product of row i with x.
func (m *Matrix) RowTimes(i int, x []float64) (sum float64) {
	index, value := m.Row(i)
	if isRun(index) {
		return dense.Dot(value, x[index[0]:])
	}
	for k, j := range index {
		sum += value[k] * x[j]
	}
	return sum
}

// isRun reports enough consecutive columns for a vector instruction to pay for its call.
func isRun(index []int32) bool {
	const leastRun = 48
	n := len(index)
	return n >= leastRun && int(index[n-1]-index[0]) == n-1
}

// AddMulVecT adds alpha mᵀx to dst.
func (m *Matrix) AddMulVecT(dst []float64, alpha float64, x []float64) {
	at := 0
	for i, end := range m.Start[1:] {
		for weight := alpha * x[i]; at < end; at++ {
			dst[m.Index[at]] += weight * m.Value[at]
		}
	}
}

// AddExact adds sign·mx, or sign·mᵀx, to the sum hi + lo, with about twice the usual digits.
func (m *Matrix) AddExact(hi, lo []float64, sign float64, x []float64, transposed bool) {
	for i := range m.Rows {
		index, value := m.Row(i)
		if !transposed {
			high, low := hi[i], lo[i]
			for k, j := range index {
				high, low = addExact(high, low, sign*value[k], x[j])
			}
			hi[i], lo[i] = high, low
		} else if weight := sign * x[i]; weight != 0 {
			for k, j := range index {
				hi[j], lo[j] = addExact(hi[j], lo[j], value[k], weight)
			}
		}
	}
}

func addExact(hi, lo, a, b float64) (float64, float64) {
	term := float64(a * b) // the conversions forbid fusing
	sum := float64(hi + term)
	taken := sum - hi
	return sum, lo + (math.FMA(a, b, -term) + (hi - (sum - taken)) + (term - taken))
}

// AddTerms adds |m||x|, or |m|ᵀ|x|, to dst.
func (m *Matrix) AddTerms(dst, x []float64, transposed bool) {
	for i := range m.Rows {
		index, value := m.Row(i)
		if !transposed {
			sum := dst[i]
			for k, j := range index {
				sum += math.Abs(value[k] * x[j])
			}
			dst[i] = sum
		} else if weight := x[i]; weight != 0 {
			for k, j := range index {
				dst[j] += math.Abs(value[k] * weight)
			}
		}
	}
}
