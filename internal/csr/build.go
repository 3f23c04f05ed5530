package csr

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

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

// FromDense returns the entries of a that are not 0.
func FromDense(a dense.Matrix) *Matrix {
	count := 0
	for _, v := range a.Data {
		if v != 0 {
			count++
		}
	}
	m := &Matrix{Rows: a.Rows, Cols: a.Cols, Start: make([]int, a.Rows+1), Index: make([]int32, 0, count), Value: make([]float64, 0, count)}
	for i := range a.Rows {
		for j, v := range a.Row(i) {
			if v != 0 {
				m.Index, m.Value = append(m.Index, int32(j)), append(m.Value, v)
			}
		}
		m.Start[i+1] = len(m.Index)
	}
	return m
}
