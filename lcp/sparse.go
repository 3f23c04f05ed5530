package lcp

import (
	"fmt"
	"math"
	"reflect"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/memory"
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
		s.rows.Each(withoutZeros(f))
	}
}

func withoutZeros(f func(i, j int, v float64)) func(i, j int, v float64) {
	return func(i, j int, v float64) {
		if v != 0 {
			f(i, j, v)
		}
	}
}

// isNil also sees a nil pointer inside an interface.
func isNil(value reflect.Value) bool {
	return !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil()
}

// isAbsent reports a matrix that is nil, or the transpose of one.
func isAbsent(m mat.Matrix) bool {
	if isNil(reflect.ValueOf(m)) {
		return true
	}
	t, ok := m.(mat.Untransposer)
	return ok && isAbsent(t.Untranspose())
}

// readMatrix checks the named matrix, where nil stands for zero. The result may
// share its storage.
func readMatrix(name string, m mat.Matrix, rows, cols int) (*csr.Matrix, error) {
	if isAbsent(m) {
		return csr.Build(rows, cols, func(func(i, j int, v float64)) {}), nil
	}
	if r, c := m.Dims(); r != rows || c != cols {
		if r*c == 0 && rows*cols == 0 { // gonum has one empty shape
			return readMatrix(name, nil, rows, cols)
		}
		return nil, fmt.Errorf("%s is %d×%d, but must be %d×%d", name, r, c, rows, cols)
	}
	out, err := compress(name, m)
	if err != nil {
		return nil, err
	}
	for at, v := range out.Value {
		if !isFinite(v) {
			row := sort.SearchInts(out.Start, at+1) - 1
			return nil, fmt.Errorf("%s[%d,%d] is %v", name, row, out.Index[at], v)
		}
	}
	return out, nil
}

func compress(name string, m mat.Matrix) (*csr.Matrix, error) {
	rows, cols := m.Dims()
	if s, ok := m.(*Sparse); ok && rows > 0 {
		return &s.rows, nil
	}
	const bytesPerEntry = 12
	fits := func(count float64) error { return memory.Check("a copy of "+name, bytesPerEntry*count, 0) }
	entries := entriesOf(m)
	if fits(float64(rows)*float64(cols)) != nil {
		count := 0.0
		entries(func(int, int, float64) { count++ })
		if err := fits(count); err != nil {
			return nil, err
		}
	}
	return csr.Build(rows, cols, entries), nil
}

func entriesOf(m mat.Matrix) csr.Entries {
	switch m := m.(type) {
	case mat.NonZeroDoer:
		return m.DoNonZero
	case mat.Untransposer:
		entries := entriesOf(m.Untranspose())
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

func isFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func checkFinite(name string, x []float64) error {
	for i, v := range x {
		if !isFinite(v) {
			return fmt.Errorf("%s[%d] is %v", name, i, v)
		}
	}
	return nil
}
