package text

import (
	"math"
	"slices"

	"github.com/symcone/symcone/lcp"
)

// entryBytes is the memory of one entry while a sparse matrix is built.
const entryBytes = 24 + 4 + 12

// Entries collects a sparse matrix as it is read. Repeats are summed.
type Entries struct {
	List []lcp.Triplet
	// origins has the line of each entry until Repeats has run.
	origins []origin
}

// Promise makes room for a number of entries that a header announces.
func (e *Entries) Promise(s *Scanner, count int) {
	total := len(e.List) + count
	if s.ReserveEntries(float64(total), entryBytes) && total > cap(e.List) {
		e.List, e.origins = slices.Grow(e.List, count), slices.Grow(e.origins, count)
	}
}

// Add adds an entry that the present line gives, unless it is 0.
func (e *Entries) Add(s *Scanner, row, col int, value float64) {
	e.AddSymmetric(s, row, col, value, 0, 0)
}

// AddSymmetric is Add for what the file calls entry (i, j) of a symmetric matrix,
// and so has the same row and col as (j, i).
func (e *Entries) AddSymmetric(s *Scanner, row, col int, value float64, i, j int) {
	if e.Put(s, row, col, value); value != 0 {
		e.origins = Append(s, e.origins, newOrigin(s.number, i > j))
	}
}

// Put is Add, after Repeats, for an entry that follows from the others.
func (e *Entries) Put(s *Scanner, row, col int, value float64) {
	if len(e.List) >= s.Limits.Entries {
		s.Fail("there are more entries than the limit of %d", s.Limits.Entries)
	} else if value != 0 {
		e.List = Append(s, e.List, lcp.Triplet{Row: row, Col: col, Value: value})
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
			e.Put(s, entry.Col, entry.Row, sign*entry.Value)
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
