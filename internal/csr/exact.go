package csr

import "math"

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
