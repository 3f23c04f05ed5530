package text

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/lcp"
)

// EntryBytes is the memory of one entry while a sparse matrix is built.
const EntryBytes = 24 + 12

// Entries collects a sparse matrix as it is read. Repeats are summed.
type Entries struct {
	List []lcp.Triplet
	// side is the triangle of the first entry off a diagonal, and strays are the
	// entries given in the other.
	side   int
	strays []stray
}

type stray struct{ entry, line int }

// Promise makes room for a number of entries that a header announces.
func (e *Entries) Promise(s *Scanner, count int) {
	total := len(e.List) + count
	if s.ReserveEntries(float64(total), EntryBytes) && total > cap(e.List) {
		e.List = append(make([]lcp.Triplet, 0, total), e.List...)
	}
}

// Add adds an entry, unless it is 0.
func (e *Entries) Add(s *Scanner, row, col int, value float64) {
	if len(e.List) >= s.Limits.Entries {
		s.Fail("there are more entries than the limit of %d", s.Limits.Entries)
	} else if value != 0 {
		e.List = Append(s, e.List, lcp.Triplet{Row: row, Col: col, Value: value})
	}
}

// AddSymmetric is Add for what the file calls entry (i, j) of a symmetric matrix,
// and so has the same row and col as (j, i).
func (e *Entries) AddSymmetric(s *Scanner, row, col int, value float64, i, j int) {
	if side := cmp.Compare(i, j); side != 0 && value != 0 {
		if e.side = cmp.Or(e.side, side); side != e.side {
			e.strays = Append(s, e.strays, stray{len(e.List), s.number})
		}
	}
	e.Add(s, row, col, value)
}

// RefuseBothTriangles fails if an entry and its mirror image were both given,
// since their sum and either one are equally likely to be meant.
func (e *Entries) RefuseBothTriangles(s *Scanner, advice string) {
	if len(e.strays) == 0 || !s.Reserve("comparing the triangles", 64*float64(len(e.strays))) {
		return
	}
	lines := make(map[[2]int]int, len(e.strays))
	for _, stray := range e.strays {
		lines[[2]int{e.List[stray.entry].Row, e.List[stray.entry].Col}] = stray.line
	}
	strays := e.strays
	for k, entry := range e.List {
		if len(strays) > 0 && strays[0].entry == k {
			strays = strays[1:]
		} else if line, found := lines[[2]int{entry.Row, entry.Col}]; found {
			s.FailAt(line, "this entry is given in both triangles of a symmetric matrix; %s", advice)
			return
		}
	}
}

// Rows yields the row of each entry.
func (e *Entries) Rows(yield func(int) bool) {
	for _, entry := range e.List {
		if !yield(entry.Row) {
			return
		}
	}
}

// Columns yields the column of each entry.
func (e *Entries) Columns(yield func(int) bool) {
	for _, entry := range e.List {
		if !yield(entry.Col) {
			return
		}
	}
}

// Mirror adds the mirror image, times sign, of each entry off the diagonal.
func (e *Entries) Mirror(s *Scanner, sign float64) {
	for _, entry := range e.List {
		if entry.Row != entry.Col {
			e.Add(s, entry.Col, entry.Row, sign*entry.Value)
		}
	}
}

// Sift adds the entries that pick gives a place to into that place, and keeps the others.
func (e *Entries) Sift(s *Scanner, pick func(row, col int) *float64) {
	kept := e.List[:0]
	for _, entry := range e.List {
		if place := pick(entry.Row, entry.Col); place == nil {
			kept = append(kept, entry)
		} else if *place += entry.Value; math.IsInf(*place, 0) {
			s.FailAt(0, overflow)
		}
	}
	e.List = kept
}

const overflow = "an entry overflows when it is scaled or added to its repeats"

// Matrix returns the entries as a matrix, or nil after an error.
func (e *Entries) Matrix(s *Scanner, rows, cols int) *lcp.Sparse {
	if !s.Reserve("the matrix", 12*float64(len(e.List))+8*float64(rows)) {
		return nil
	}
	m, err := lcp.NewSparse(rows, cols, e.List)
	if err != nil {
		s.FailAt(0, "%w", err)
		return nil
	}
	m.DoNonZero(func(_, _ int, v float64) {
		if math.IsNaN(v) || math.IsInf(v, 0) && !s.Unbounded {
			s.FailAt(0, overflow)
		}
	})
	return m
}
