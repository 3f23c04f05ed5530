package problem

import (
	"fmt"
	"reflect"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/memory"
)

// IsNil also sees a nil pointer inside an interface.
func IsNil(value reflect.Value) bool {
	return !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil()
}

// IsAbsent reports a matrix that is nil, or the transpose of one.
func IsAbsent(m mat.Matrix) bool {
	if IsNil(reflect.ValueOf(m)) {
		return true
	}
	t, ok := m.(mat.Untransposer)
	return ok && IsAbsent(t.Untranspose())
}

// ReadMatrix checks the named matrix, where nil stands for zero. The result may
// share its storage.
func ReadMatrix(name string, m mat.Matrix, rows, cols int) (*csr.Matrix, error) {
	if IsAbsent(m) {
		return csr.Zero(rows, cols), nil
	}
	if r, c := m.Dims(); r != rows || c != cols {
		if r*c == 0 && rows*cols == 0 { // gonum has one empty shape
			return ReadMatrix(name, nil, rows, cols)
		}
		return nil, fmt.Errorf("%s is %d×%d, but must be %d×%d", name, r, c, rows, cols)
	}
	out, err := compress(name, m)
	if err != nil {
		return nil, err
	}
	for at, v := range out.Value {
		if !IsFinite(v) {
			row := sort.SearchInts(out.Start, at+1) - 1
			return nil, fmt.Errorf("%s[%d,%d] is %v", name, row, out.Index[at], v)
		}
	}
	return out, nil
}

func compress(name string, m mat.Matrix) (*csr.Matrix, error) {
	rows, cols := m.Dims()
	if s, ok := m.(*csr.Matrix); ok {
		return s, nil
	}
	const bytesPerEntry = 12
	fits := func(count float64) error { return memory.Check("a copy of "+name, bytesPerEntry*count, 0) }
	entries := csr.EntriesOf(m)
	if fits(float64(rows)*float64(cols)) != nil {
		count := 0.0
		entries(func(int, int, float64) { count++ })
		if err := fits(count); err != nil {
			return nil, err
		}
	}
	return csr.Build(rows, cols, entries), nil
}
