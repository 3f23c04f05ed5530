package csr

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// Times returns m·b, without the entries in which all but the share noise of the terms cancels.
func (m *Matrix) Times(b *Matrix, noise float64, e *dense.Engine) *Matrix {
	// The kernels do about this many terms, with their magnitudes, in the time of one indexed term.
	const kernelSpeedup = 8
	count := 0.0
	for _, through := range m.Index {
		count += float64(b.Start[through+1] - b.Start[through])
	}
	if count*kernelSpeedup > float64(m.Rows)*float64(m.Cols)*float64(b.Cols) {
		return m.timesDense(b, noise, e)
	}
	out := &Matrix{Rows: m.Rows, Cols: b.Cols, Start: make([]int, 1, m.Rows+1)}
	sums, terms := make([]float64, b.Cols), make([]float64, b.Cols)
	var touched []int32
	for i := range m.Rows {
		index, value := m.Row(i)
		for k, through := range index {
			columns, entries := b.Row(int(through))
			for l, j := range columns {
				if term := value[k] * entries[l]; term != 0 {
					if terms[j] == 0 {
						touched = append(touched, j)
					}
					sums[j], terms[j] = sums[j]+term, terms[j]+math.Abs(term)
				}
			}
		}
		slices.Sort(touched)
		for _, j := range touched {
			if math.Abs(sums[j]) > noise*terms[j] {
				out.Index, out.Value = append(out.Index, j), append(out.Value, sums[j])
			}
			sums[j], terms[j] = 0, 0
		}
		out.Start, touched = append(out.Start, len(out.Index)), touched[:0]
	}
	return out
}

func (m *Matrix) timesDense(b *Matrix, noise float64, e *dense.Engine) *Matrix {
	left, right, sums, terms := m.dense(), b.dense(), dense.New(m.Rows, b.Cols), dense.New(m.Rows, b.Cols)
	e.Gemm(dense.NoTrans, dense.NoTrans, 1, left, right, 0, sums)
	for _, data := range [][]float64{left.Data, right.Data} {
		for k, v := range data {
			data[k] = math.Abs(v)
		}
	}
	e.Gemm(dense.NoTrans, dense.NoTrans, 1, left, right, 0, terms)
	for k, v := range sums.Data {
		if math.Abs(v) < noise*terms.Data[k] {
			sums.Data[k] = 0
		}
	}
	return FromDense(sums)
}

func (m *Matrix) dense() dense.Matrix {
	out := dense.New(m.Rows, m.Cols)
	m.Each(func(i, j int, v float64) { out.Data[i*out.Stride+j] = v })
	return out
}
