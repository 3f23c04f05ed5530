package pose

import (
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
		m.push(entry{lcp.Triplet{Row: row, Col: col, Value: value}, size})
	}
}

// move adds e to another row.
func (m *entries) move(row int, e entry) { m.addSized(row, e.Col, e.Value, e.size) }

// push appends e. Doubling copies a long slice far less often than append does.
func (m *entries) push(e entry) {
	if len(*m) == cap(*m) {
		*m = slices.Grow(*m, len(*m))
	}
	*m = append(*m, e)
}

// eachRow yields the runs of entries that share a row.
func (m entries) eachRow(yield func(entries) bool) {
	for start, end := 0, 0; start < len(m); start = end {
		for end < len(m) && m[end].Row == m[start].Row {
			end++
		}
		if !yield(m[start:end]) {
			return
		}
	}
}

// rowsPerEntry is how many rows a table may have for each entry that it serves,
// before sorting or searching is cheaper.
const rowsPerEntry = 8

// starts returns where each row begins once m is sorted, and then its length.
// It is nil if that table is too long to pay for itself in so many uses.
func (m entries) starts(uses int) []int {
	if len(m) > rowsPerEntry*uses {
		return nil
	}
	last := 0
	for _, e := range m {
		last = max(last, e.Row)
	}
	if last >= rowsPerEntry*uses {
		return nil
	}
	counts := make([]int, last+1)
	for _, e := range m {
		counts[e.Row]++
	}
	return offsets(counts)
}

// byRow takes over m and sorts it by row.
func (m entries) byRow() entries {
	ascending := func(a, b entry) int { return a.Row - b.Row }
	if slices.IsSortedFunc(m, ascending) {
		return m
	}
	next := m.starts(len(m))
	if next == nil {
		slices.SortFunc(m, ascending)
		return m
	}
	out := make(entries, len(m))
	for _, e := range m {
		out[next[e.Row]] = e
		next[e.Row]++
	}
	return out
}

// tidy takes over m, and sorts and sums it.
func (m entries) tidy() entries {
	m = m.byRow()
	for row := range m.eachRow {
		slices.SortFunc(row, func(a, b entry) int { return a.Col - b.Col })
	}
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
	starts := right.starts(len(m))
	rightRow := func(i int) entries {
		if i+1 < len(starts) {
			return right[starts[i]:starts[i+1]]
		}
		return right.rows(i, i+1)
	}
	place := map[int]int{}
	for row := range m.eachRow {
		start := len(out)
		for _, a := range row {
			for _, b := range rightRow(a.Col) {
				b.Row, b.Value, b.size = a.Row, a.Value*b.Value, a.size*b.size
				if len(row) > 1 {
					if at, seen := place[b.Col]; seen && at >= start {
						out[at].absorb(b)
						continue
					}
					place[b.Col] = len(out)
				}
				out.push(b)
			}
		}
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

// offsets returns the partial sums of sizes, from 0 to their total.
func offsets(sizes []int) []int {
	sums := make([]int, 1+len(sizes))
	for k, size := range sizes {
		sums[k+1] = sums[k] + size
	}
	return sums
}
