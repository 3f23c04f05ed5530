package lcp

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
)

// Triplet is one entry of a sparse matrix, counted from 0.
type Triplet struct {
	Row, Col int
	Value    float64
}

// Sparse is an immutable sparse matrix. It is a [mat.Matrix] and a
// [mat.NonZeroDoer]. The zero value has no rows and no columns.
type Sparse struct{ rows csr.Matrix }

// NewSparse returns the matrix of the entries, which may come in any order.
// Repeats are summed. Either size may be 0.
func NewSparse(rows, cols int, entries []Triplet) (*Sparse, error) {
	if rows < 0 || cols < 0 || rows > csr.MaxSize || cols > csr.MaxSize {
		return nil, fmt.Errorf("a sparse matrix cannot be %d×%d: each size is from 0 to %d", rows, cols, csr.MaxSize)
	}
	for k, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			return nil, fmt.Errorf("entry %d is at (%d,%d), outside the %d×%d matrix", k, e.Row, e.Col, rows, cols)
		}
	}
	return &Sparse{*csr.Build(rows, cols, func(add func(i, j int, v float64)) {
		for _, e := range entries {
			add(e.Row, e.Col, e.Value)
		}
	})}, nil
}

// Dims returns the numbers of rows and columns.
func (s *Sparse) Dims() (rows, cols int) { return s.rows.Rows, s.rows.Cols }

// At returns entry (i, j). Like any gonum matrix, it panics outside the matrix.
func (s *Sparse) At(i, j int) float64 {
	if uint(i) >= uint(s.rows.Rows) || uint(j) >= uint(s.rows.Cols) {
		panic(mat.ErrIndexOutOfRange)
	}
	return s.rows.At(i, j)
}

// T returns the transpose, without copying.
func (s *Sparse) T() mat.Matrix { return mat.Transpose{Matrix: s} }

// DoNonZero calls f for each entry that is not zero, row by row.
func (s *Sparse) DoNonZero(f func(i, j int, v float64)) {
	if s.rows.Rows > 0 {
		s.rows.Each(func(i, j int, v float64) {
			if v != 0 {
				f(i, j, v)
			}
		})
	}
}

// stored returns the storage of a Sparse, which validation then need not copy.
func stored(m mat.Matrix) mat.Matrix {
	if s, ok := m.(*Sparse); ok && s != nil && s.rows.Rows > 0 {
		return &s.rows
	}
	return m
}
