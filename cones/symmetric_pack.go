package cones

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

// This file converts between packed elements and the forms that kernels use.

func viewOf(m *mat.SymDense) dense.Matrix {
	raw := m.RawSymmetric()
	return dense.Matrix{Rows: raw.N, Cols: raw.N, Stride: raw.Stride, Data: raw.Data}
}

// unpackUpper fills the upper triangle of dst.
func unpackUpper(dst dense.Matrix, x []float64) {
	for i, n := 0, dst.Rows; i < n; i++ {
		row := dst.Data[i*dst.Stride+i:][:n-i]
		dense.ScaleTo(row, halfRoot, x[:n-i])
		row[0] = x[0]
		x = x[n-i:]
	}
}

// packUpper packs the upper triangle of m, times scale.
func packUpper(dst []float64, scale float64, m dense.Matrix) {
	for i, n := 0, m.Rows; i < n; i++ {
		row := m.Data[i*m.Stride+i:][:n-i]
		dense.ScaleTo(dst[:n-i], scale*math.Sqrt2, row)
		dst[0] = scale * row[0]
		dst = dst[n-i:]
	}
}

// entry is a nonzero in the upper triangle of a matrix.
type entry struct {
	row, col int32
	value    float64
}

// sparseSymmetric is both triangles of a sparse matrix, by rows.
type sparseSymmetric struct {
	start   []int
	columns []int32
	values  []float64
	upper   []entry
}

// gather reads the packed x, unless it has more than limit nonzero coordinates.
func (s *sparseSymmetric) gather(order int, x []float64, limit int) bool {
	s.upper = s.upper[:0]
	for i := range order {
		if x[0] != 0 {
			s.upper = append(s.upper, entry{int32(i), int32(i), x[0]})
		}
		for offset, v := range x[1 : order-i] {
			if v != 0 {
				s.upper = append(s.upper, entry{int32(i), int32(i + 1 + offset), v * halfRoot})
			}
		}
		if len(s.upper) > limit {
			return false
		}
		x = x[order-i:]
	}
	s.arrange(order, s.upper)
	return true
}

// arrange builds the rows from the entries of the upper triangle.
func (s *sparseSymmetric) arrange(order int, upper []entry) {
	s.start = resized(s.start, order+2)
	clear(s.start)
	for _, e := range upper {
		s.start[e.row+2]++
		if e.row != e.col {
			s.start[e.col+2]++
		}
	}
	for i := 2; i < len(s.start); i++ {
		s.start[i] += s.start[i-1]
	}
	s.columns, s.values = resized(s.columns, s.start[order+1]), resized(s.values, s.start[order+1])
	place := func(i, j int32, v float64) {
		at := s.start[i+1]
		s.columns[at], s.values[at] = j, v
		s.start[i+1]++
	}
	for _, e := range upper {
		place(e.row, e.col, e.value)
		if e.row != e.col {
			place(e.col, e.row, e.value)
		}
	}
}

func (s *sparseSymmetric) row(i int) ([]float64, []int32) {
	from, to := s.start[i], s.start[i+1]
	return s.values[from:to], s.columns[from:to]
}

func (s *sparseSymmetric) mulVec(dst, x []float64) {
	for i := range dst {
		values, columns := s.row(i)
		sum := 0.0
		for k, j := range columns {
			sum += values[k] * x[j]
		}
		dst[i] = sum
	}
}

// resized returns a slice of length n with any contents, in s's memory if it fits.
func resized[T int | int32 | float64](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n)
	}
	return s[:n]
}
