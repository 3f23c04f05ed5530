package pose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp"
)

// entries are a sparse matrix. They are tidy when they ascend by row and then
// by column, with no repeat and no zero.
type entries []lcp.Triplet

func (m *entries) add(row, col int, value float64) {
	*m = append(*m, lcp.Triplet{Row: row, Col: col, Value: value})
}

// tidy sorts and sums m in place.
func (m entries) tidy() entries {
	slices.SortFunc(m, func(a, b lcp.Triplet) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) })
	out := m[:0]
	for _, e := range m {
		if last := len(out) - 1; last >= 0 && out[last].Row == e.Row && out[last].Col == e.Col {
			out[last].Value += e.Value
		} else {
			out = append(out, e)
		}
	}
	return slices.DeleteFunc(out, func(e lcp.Triplet) bool { return e.Value == 0 })
}

// rows returns the entries of a tidy m in rows from to to−1.
func (m entries) rows(from, to int) entries {
	first := func(row int) int { return sort.Search(len(m), func(k int) bool { return m[k].Row >= row }) }
	return m[first(from):first(to)]
}

func (m entries) row(i int) entries { return m.rows(i, i+1) }

// transpose returns a tidy copy of mᵀ.
func (m entries) transpose() entries {
	out := make(entries, 0, len(m))
	for _, e := range m {
		out.add(e.Col, e.Row, e.Value)
	}
	return out.tidy()
}

// times returns the product of two tidy matrices. It sums row by row, so that
// dense factors take no more memory than their product.
func (m entries) times(right entries) (out entries) {
	place := map[int]int{}
	for len(m) > 0 {
		row, start := m.row(m[0].Row), len(out)
		for _, a := range row {
			for _, b := range right.row(a.Col) {
				if at, seen := place[b.Col]; seen && at >= start {
					out[at].Value += a.Value * b.Value
				} else {
					place[b.Col] = len(out)
					out.add(a.Row, b.Col, a.Value*b.Value)
				}
			}
		}
		m = m[len(row):]
	}
	return out
}

// notFinite returns an entry that is infinite or NaN.
func (m entries) notFinite() (lcp.Triplet, bool) {
	for _, e := range m {
		if !(math.Abs(e.Value) <= math.MaxFloat64) {
			return e, true
		}
	}
	return lcp.Triplet{}, false
}

var errNilMatrix = errors.New("the matrix is nil")

// isNil also sees a nil pointer inside an interface.
func isNil(value reflect.Value) bool {
	return !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil()
}

// readMatrix returns the tidy entries of m.
func readMatrix(m mat.Matrix) (out entries, rows, cols int, err error) {
	if isNil(reflect.ValueOf(m)) {
		return nil, 0, 0, errNilMatrix
	}
	switch m := m.(type) {
	case mat.Transpose:
		out, cols, rows, err = readMatrix(m.Matrix)
		return out.transpose(), rows, cols, err
	case mat.NonZeroDoer:
		m.DoNonZero(out.add)
	default:
		rows, cols = m.Dims()
		for i := range rows {
			for j := range cols {
				if v := m.At(i, j); v != 0 {
					out.add(i, j, v)
				}
			}
		}
	}
	if e, found := out.notFinite(); found {
		return nil, 0, 0, fmt.Errorf("entry (%d,%d) of the matrix is %v", e.Row, e.Col, e.Value)
	}
	rows, cols = m.Dims()
	return out.tidy(), rows, cols, nil
}

// readFactor is readMatrix for a matrix that multiplies something of shape s.
func readFactor(m mat.Matrix, s shape) (out entries, rows int, err error) {
	out, rows, cols, err := readMatrix(m)
	if err == nil && cols != s.order() {
		err = fmt.Errorf("a %d×%d matrix cannot multiply %v", rows, cols, s)
	}
	return out, rows, err
}
