// Package csr stores sparse matrices by compressed rows.
package csr

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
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

// Entries passes every entry of a matrix to add, in the same order each time.
type Entries func(add func(i, j int, v float64))

// EntriesOf returns those of m that are not 0.
func EntriesOf(m mat.Matrix) Entries {
	switch m := m.(type) {
	case mat.NonZeroDoer:
		return m.DoNonZero
	case mat.Untransposer:
		entries := EntriesOf(m.Untranspose())
		return func(add func(i, j int, v float64)) { entries(func(i, j int, v float64) { add(j, i, v) }) }
	}
	rows, cols := m.Dims()
	return func(add func(i, j int, v float64)) {
		row := make([]float64, cols)
		for i := range rows {
			for j, v := range mat.Row(row, i, m) {
				if v != 0 {
					add(i, j, v)
				}
			}
		}
	}
}

// Build returns the matrix of entries, which it reads twice. They may come in
// any order; repeats are summed and zeros kept.
func Build(rows, cols int, entries Entries) *Matrix {
	return BuildUnless(func() bool { return false }, rows, cols, entries)
}

// BuildUnless is Build, but returns nil once cancelled is true. The entries may then end early.
func BuildUnless(cancelled func() bool, rows, cols int, entries Entries) *Matrix {
	start := make([]int, rows+2)
	entries(func(i, _ int, _ float64) { start[i+2]++ })
	for i := 2; i < len(start); i++ {
		start[i] += start[i-1]
	}
	count := start[rows+1]
	m := &Matrix{rows, cols, start[:rows+1], make([]int32, count), make([]float64, count)}
	entries(func(i, j int, v float64) {
		at := start[i+1]
		m.Index[at], m.Value[at] = int32(j), v
		start[i+1]++
	})
	if m.sortAndMerge(cancelled); cancelled() {
		return nil
	}
	return m
}

// Zero returns a matrix with no entries.
func Zero(rows, cols int) *Matrix { return Build(rows, cols, func(func(i, j int, v float64)) {}) }

type entry struct {
	column int32
	value  float64
}

func (m *Matrix) sortAndMerge(cancelled func() bool) {
	var row []entry
	from, kept := 0, 0
	for i := range m.Rows {
		to := m.Start[i+1]
		if !insertionSort(m.Index[from:to], m.Value[from:to]) {
			if cancelled() {
				return
			}
			row = row[:0]
			for at := from; at < to; at++ {
				row = append(row, entry{m.Index[at], m.Value[at]})
			}
			slices.SortStableFunc(row, func(a, b entry) int { return int(a.column - b.column) })
			for k, e := range row {
				m.Index[from+k], m.Value[from+k] = e.column, e.value
			}
		}
		for first := kept; from < to; from++ {
			if kept > first && m.Index[kept-1] == m.Index[from] {
				m.Value[kept-1] += m.Value[from]
				continue
			}
			m.Index[kept], m.Value[kept] = m.Index[from], m.Value[from]
			kept++
		}
		m.Start[i+1] = kept
	}
	m.Index, m.Value = m.Index[:kept], m.Value[:kept]
}

// insertionSort sorts a row that is nearly in order, and reports whether it was. It keeps the order of repeats.
func insertionSort(index []int32, value []float64) bool {
	const movesPerEntry = 8
	moves := movesPerEntry * len(index)
	for k := 1; k < len(index); k++ {
		j, at := index[k], k
		if index[k-1] <= j {
			continue
		}
		v := value[k]
		for ; at > 0 && index[at-1] > j; at-- {
			index[at], value[at] = index[at-1], value[at-1]
		}
		index[at], value[at] = j, v
		if moves -= k - at; moves < 0 {
			return false
		}
	}
	return true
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

// Map returns the matrix of the same pattern with the values that f gives.
func (m *Matrix) Map(f func(i, j int, v float64) float64) *Matrix {
	out := *m
	out.Value = make([]float64, 0, len(m.Value))
	m.Each(func(i, j int, v float64) { out.Value = append(out.Value, f(i, j, v)) })
	return &out
}
