// Package csr stores sparse matrices by compressed rows.
package csr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// MaxSize is the greatest number of rows or columns.
const MaxSize = math.MaxInt32

// Matrix holds row i in positions Start[i] to Start[i+1] of Index and Value,
// with its columns ascending and distinct.
type Matrix struct {
	Rows, Cols int
	Start      []int
	Index      []int32
	Value      []float64
}

// EachWithMirror passes the stored entries of a square matrix to f, with those at (j, i).
func (m *Matrix) EachWithMirror(f func(i, j int, v, mirror float64)) {
	next := slices.Clone(m.Start)
	m.Each(func(i, j int, v float64) {
		at, end, mirror := next[j], m.Start[j+1], 0.0
		for at < end && int(m.Index[at]) < i {
			at++
		}
		if next[j] = at; at < end && int(m.Index[at]) == i {
			mirror = m.Value[at]
		}
		f(i, j, v, mirror)
	})
}

// Row returns the columns and values of row i, sharing storage.
func (m *Matrix) Row(i int) ([]int32, []float64) {
	from, to := m.Start[i], m.Start[i+1]
	return m.Index[from:to], m.Value[from:to]
}

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.Rows, m.Cols }

// T returns the transpose as a gonum matrix, without copying.
func (m *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// At returns entry (i, j).
func (m *Matrix) At(i, j int) float64 {
	index, value := m.Row(i)
	if at, found := slices.BinarySearch(index, int32(j)); found {
		return value[at]
	}
	return 0
}

// Each passes the stored entries to f, row by row.
func (m *Matrix) Each(f func(i, j int, v float64)) {
	at := 0
	for i, end := range m.Start[1:] {
		for ; at < end; at++ {
			f(i, int(m.Index[at]), m.Value[at])
		}
	}
}

// Transpose returns mᵀ.
func (m *Matrix) Transpose() *Matrix {
	return Build(m.Cols, m.Rows, func(add func(i, j int, v float64)) {
		m.Each(func(i, j int, v float64) { add(j, i, v) })
	})
}

// UpperPattern returns the whole diagonal and the positions above it, with no values.
func (m *Matrix) UpperPattern() *Matrix {
	out := &Matrix{Rows: m.Rows, Cols: m.Cols, Start: make([]int, m.Rows+1), Index: make([]int32, 0, len(m.Index)/2+m.Rows)}
	for i := range int32(m.Rows) {
		index, _ := m.Row(int(i))
		above, _ := slices.BinarySearch(index, i+1)
		out.Index = append(append(out.Index, i), index[above:]...)
		out.Start[i+1] = len(out.Index)
	}
	return out
}

// SamePattern reports whether m and other store the same positions.
func (m *Matrix) SamePattern(other *Matrix) bool {
	return m.Cols == other.Cols && slices.Equal(m.Start, other.Start) && slices.Equal(m.Index, other.Index)
}

// Map returns the matrix of the same pattern with the values that f gives.
func (m *Matrix) Map(f func(i, j int, v float64) float64) *Matrix {
	out := *m
	out.Value = make([]float64, 0, len(m.Value))
	m.Each(func(i, j int, v float64) { out.Value = append(out.Value, f(i, j, v)) })
	return &out
}
