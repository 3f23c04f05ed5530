package csr

import "math"

// AddExact adds sign·mx, or sign·mᵀx, to the sum hi + lo, with about twice the usual digits.
func (m *Matrix) AddExact(hi, lo []float64, sign float64, x []float64, transposed bool) {
	at := 0
	for row, end := range m.Start[1:] {
		for ; at < end; at++ {
			i, j := row, int(m.Index[at])
			if transposed {
				i, j = j, i
			}
			v := sign * m.Value[at]
			term := float64(v * x[j]) // the conversions forbid fusing
			sum := float64(hi[i] + term)
			taken := sum - hi[i]
			lo[i] += math.FMA(v, x[j], -term) + (hi[i] - (sum - taken)) + (term - taken)
			hi[i] = sum
		}
	}
}

// AddTerms adds |m||x|, or |m|ᵀ|x|, to dst.
func (m *Matrix) AddTerms(dst, x []float64, transposed bool) {
	at := 0
	for row, end := range m.Start[1:] {
		for ; at < end; at++ {
			i, j := row, int(m.Index[at])
			if transposed {
				i, j = j, i
			}
			dst[i] += math.Abs(m.Value[at] * x[j])
		}
	}
}
