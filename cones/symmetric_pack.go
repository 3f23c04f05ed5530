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

// packer copies between a packed element and the upper triangle of a matrix.
type packer struct {
	engine  *dense.Engine
	packJob func(worker, task int) // bound once, so that running it does not allocate
	packed  []float64
	matrix  dense.Matrix
	// scale multiplies the matrix when packing; it is 0 when unpacking.
	scale float64
}

func (p *packer) unpackUpper(dst dense.Matrix, x []float64) { p.convert(x, 0, dst) }

func (p *packer) packUpper(dst []float64, scale float64, m dense.Matrix) { p.convert(dst, scale, m) }

const packedRowsPerTask = 128

func (p *packer) convert(packed []float64, scale float64, m dense.Matrix) {
	if m.Rows <= 2*packedRowsPerTask {
		convertRows(packed, scale, m, 0, m.Rows)
		return
	}
	p.packed, p.scale, p.matrix = packed, scale, m
	p.engine.Run((m.Rows+packedRowsPerTask-1)/packedRowsPerTask, p.packJob)
	p.packed = nil
}

func (p *packer) packTask(_, task int) {
	convertRows(p.packed, p.scale, p.matrix, task*packedRowsPerTask, min(p.matrix.Rows, (task+1)*packedRowsPerTask))
}

func convertRows(packed []float64, scale float64, m dense.Matrix, from, to int) {
	n := m.Rows
	for i, x := from, packed[rowStart(n, from):]; i < to; i, x = i+1, x[n-i:] {
		if row := m.Data[i*m.Stride+i:][:n-i]; scale == 0 {
			dense.ScaleTo(row, halfRoot, x[:n-i])
			row[0] = x[0]
		} else {
			dense.ScaleTo(x[:n-i], scale*math.Sqrt2, row)
			x[0] = scale * row[0]
		}
	}
}

// plainOrder is the order up to which one plain loop beats a kernel for each row and a transposition.
const plainOrder = 24

func unpackPlain(m dense.Matrix, x []float64) {
	for i, n, data, stride := 0, m.Rows, m.Data, m.Stride; i < n; i, x = i+1, x[n-i:] {
		row, below := data[i*stride+i:][:n-i], i*stride+i
		for j, v := range x[:len(row)] {
			row[j], data[below], below = v*halfRoot, v*halfRoot, below+stride
		}
		row[0] = x[0]
	}
}

func packSymmetricPlain(x []float64, m dense.Matrix) {
	for i, n, data, stride := 0, m.Rows, m.Data, m.Stride; i < n; i, x = i+1, x[n-i:] {
		row, below := data[i*stride+i:][:n-i], i*stride+i
		for j := range x[:len(row)] {
			x[j], below = (row[j]+data[below])*halfRoot, below+stride
		}
		x[0] = row[0]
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
	if !s.gatherUpper(order, x, limit) {
		return false
	}
	s.arrange(order, s.upper)
	return true
}

// gatherUpper is gather for the list of the upper triangle alone.
func (s *sparseSymmetric) gatherUpper(order int, x []float64, limit int) bool {
	const scanned = 64 // numbers that one vector operation shows to be all 0
	s.upper = s.upper[:0]
	for i := range order {
		if x[0] != 0 {
			s.upper = append(s.upper, entry{int32(i), int32(i), x[0]})
		}
		for from := 1; from < order-i; from += scanned {
			part := x[from:min(from+scanned, order-i)]
			if dense.MaxAbs(part) == 0 {
				continue
			}
			for k, v := range part {
				if v != 0 {
					s.upper = append(s.upper, entry{int32(i), int32(i + from + k), v * halfRoot})
				}
			}
		}
		if len(s.upper) > limit {
			return false
		}
		x = x[order-i:]
	}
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
