package text

import (
	"iter"
	"math"
	"slices"
	"sort"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Matrix is a symmetric block of a file, whose coordinates begin at Start.
type Matrix struct {
	Order, Start int
	Diagonal     bool
	// Pattern is nil unless the block is held on one.
	Pattern *chordal.Pattern
}

// Cone returns that of the block.
func (m Matrix) Cone() jordan.Algebra {
	switch {
	case m.Diagonal:
		return cones.Orthant(m.Order)
	case m.Pattern != nil:
		return m.Pattern
	}
	return cones.Symmetric(m.Order)
}

// End returns the coordinate after its last.
func (m Matrix) End() int {
	if m.Diagonal || m.Pattern != nil {
		return m.Start + m.Cone().Dim()
	}
	return m.Start + m.Order*(m.Order+1)/2
}

// Index returns the coordinate of an entry, and the factor that it is stored with.
// That is 0 for an entry that the block does not hold.
func (m Matrix) Index(i, j int) (index int, factor float64) {
	switch {
	case m.Pattern != nil:
		index, factor = cones.SparseIndex(m.Pattern, i, j)
	case !m.Diagonal:
		index, factor = cones.SymmetricIndex(m.Order, i, j)
	case i == j:
		index, factor = i, 1
	}
	return m.Start + max(index, 0), factor
}

// Entry is one in the upper triangle, with the value of its coordinate.
type Entry struct {
	I, J       int
	Coordinate float64
}

// Stored yields the entries that x holds, in order.
func (m Matrix) Stored(x []float64) iter.Seq[Entry] {
	return func(yield func(Entry) bool) {
		x := x[m.Start:]
		next := func(i, j int) bool {
			v := x[0]
			x = x[1:]
			return yield(Entry{i, j, v})
		}
		if m.Pattern != nil {
			m.Pattern.Entries()(next)
			return
		}
		for i := range m.Order {
			for j := i; j == i || j < m.Order && !m.Diagonal; j++ {
				if !next(i, j) {
					return
				}
			}
		}
	}
}

// MostCompleted is the greatest order at which a file has all of a matrix. It takes a gigabyte.
const MostCompleted = 8192

// Completed is Stored for a variable or a multiplier. Up to MostCompleted it has every entry.
func (m Matrix) Completed(x []float64) iter.Seq[Entry] {
	if m.Pattern == nil || m.Order > MostCompleted {
		return m.Stored(x)
	}
	return func(yield func(Entry) bool) {
		for i, row := range m.Pattern.CompletedRows(x[m.Start:m.End()], dense.NewEngine(1)) {
			for k, v := range row {
				if !yield(Entry{i, i + k, v}) {
					return
				}
			}
		}
	}
}

// Least returns the fewest coordinates that the block may have once it is thinned.
func (m Matrix) Least(leastSparse int) float64 {
	if n := float64(m.Order); !m.Diagonal && !m.mayThin(leastSparse) {
		return n * (n + 1) / 2
	}
	return float64(m.Order)
}

func (m Matrix) mayThin(leastSparse int) bool {
	return !m.Diagonal && m.Order >= max(leastSparse, chordal.LeastOrder)
}

// entryAt is the inverse of Index, in a full matrix.
func (m Matrix) entryAt(coordinate int) (i, j int) {
	start := func(row int) int {
		index, _ := m.Index(row, row)
		return index
	}
	i = sort.Search(m.Order-1, func(row int) bool { return start(row+1) > coordinate })
	return i, i + coordinate - start(i)
}

func holder(matrices []Matrix, coordinate int) int {
	return sort.Search(len(matrices), func(k int) bool { return matrices[k].Start > coordinate }) - 1
}

// Thin returns the matrices with those of order leastSparse or more on their patterns,
// where that pays. uses yields the coordinates that have data, and none past the last matrix.
// The starts are left to the caller.
func Thin(s *Scanner, matrices []Matrix, leastSparse int, uses iter.Seq[int]) []Matrix {
	out := slices.Clone(matrices)
	if !slices.ContainsFunc(matrices, func(m Matrix) bool { return m.mayThin(leastSparse) }) {
		return out
	}
	used := make([][]int, len(matrices))
	for at := range uses {
		if k := holder(matrices, at); k >= 0 && matrices[k].mayThin(leastSparse) {
			used[k] = Append(s, used[k], at)
		}
	}
	for k, m := range matrices {
		const bytesPerRow = 300
		if !m.mayThin(leastSparse) || !s.Reserve("finding the pattern", bytesPerRow*float64(m.Order)) {
			continue
		}
		slices.Sort(used[k])
		list := slices.Compact(used[k])
		if 2*len(list) > m.End()-m.Start {
			continue
		}
		out[k].Pattern = chordal.IfSparse(cones.Symmetric(2).(chordal.Matrices), m.Order, func(yield func(i, j int) bool) {
			for _, at := range list {
				if !yield(m.entryAt(at)) {
					return
				}
			}
		}, func() bool { return false })
	}
	return out
}

// Renumber carries a coordinate in one of the matrices from to the same entry in to.
func Renumber(from, to []Matrix, coordinate int) int {
	k := holder(from, coordinate)
	if to[k].Pattern == nil {
		return coordinate - from[k].Start + to[k].Start
	}
	index, _ := to[k].Index(from[k].entryAt(coordinate))
	return index
}

// Factor returns the one that the entry is stored with.
func (e Entry) Factor() float64 {
	if e.I == e.J {
		return 1
	}
	return math.Sqrt2
}
