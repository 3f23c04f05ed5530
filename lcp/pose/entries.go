package pose

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/symcone/symcone/lcp"
)

// entry is a coefficient. Its size is that of the largest number that was summed
// into it, which tells what is left of a cancellation from what is just small.
type entry struct {
	lcp.Triplet
	size float64
}

func (e *entry) absorb(f entry) { e.Value, e.size = e.Value+f.Value, max(e.size, f.size) }

// entries are a sparse matrix. They are tidy when they ascend by row and then
// by column, with no repeat and no zero.
type entries []entry

func (m *entries) add(row, col int, value float64) { m.addSized(row, col, value, math.Abs(value)) }

func (m *entries) addSized(row, col int, value, size float64) {
	if value != 0 {
		*m = append(*m, entry{lcp.Triplet{Row: row, Col: col, Value: value}, size})
	}
}

// move adds e to another row.
func (m *entries) move(row int, e entry) { m.addSized(row, e.Col, e.Value, e.size) }

// tidy sorts and sums m in place.
func (m entries) tidy() entries {
	slices.SortFunc(m, func(a, b entry) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col) })
	out := m[:0]
	for _, e := range m {
		if last := len(out) - 1; last >= 0 && out[last].Row == e.Row && out[last].Col == e.Col {
			out[last].absorb(e)
		} else {
			out = append(out, e)
		}
	}
	return slices.DeleteFunc(out, func(e entry) bool { return e.Value == 0 })
}

// rows returns the entries of a tidy m in rows from to to−1.
func (m entries) rows(from, to int) entries {
	first := func(row int) int { return sort.Search(len(m), func(k int) bool { return m[k].Row >= row }) }
	return m[first(from):first(to)]
}

func (m entries) row(i int) entries { return m.rows(i, i+1) }

// transpose returns a tidy copy of mᵀ.
func (m entries) transpose() entries {
	out := slices.Clone(m)
	for k, e := range m {
		out[k].Row, out[k].Col = e.Col, e.Row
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
				b.Row, b.Value, b.size = a.Row, a.Value*b.Value, a.size*b.size
				if at, seen := place[b.Col]; seen && at >= start {
					out[at].absorb(b)
				} else {
					place[b.Col] = len(out)
					out = append(out, b)
				}
			}
		}
		m = m[len(row):]
	}
	return out
}

// notFinite returns an entry that is infinite or NaN.
func (m entries) notFinite() (entry, bool) {
	for _, e := range m {
		if !(math.Abs(e.Value) <= math.MaxFloat64) {
			return e, true
		}
	}
	return entry{}, false
}

func (m entries) sparse(rows, cols int) (*lcp.Sparse, error) {
	triplets := make([]lcp.Triplet, len(m))
	for k, e := range m {
		triplets[k] = e.Triplet
	}
	return lcp.NewSparse(rows, cols, triplets)
}
