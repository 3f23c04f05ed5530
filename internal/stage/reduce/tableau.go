package reduce

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/stage/problem"
)

// tableau is a program from which presolve removes rows and columns.
type tableau struct {
	*problem.Program
	rows    []row
	columns []column
	// entries are shared by the rows and the columns, which list them. One that is 0 is gone.
	entries []entry
	offset  float64
	// budget is the entries that may still be read for the sake of a single column.
	budget int
	// undo has a step for each change, and saved the entries that those steps need.
	undo  []func(*recovery)
	saved []entry
	// negated lists the rows whose sign has changed.
	negated []int32
}

type entry struct {
	row, column int32
	value       float64
}

// kind is what a row or a column is.
type kind uint8

const (
	curved kind = iota // part of a summand that is no half-line
	scalar             // a column with bounds, or a row that is at least its constant
	equation
	removed
)

// line is what rows and columns have in common. It is dirty until the rules have seen its last change.
type line struct {
	list  []int32
	count int32
	kind  kind
	dirty bool
}

type row struct {
	line
	// terms is the size of all that has been taken from b.
	b, terms float64
	// mark is scratch memory, for an entry of the row.
	mark int32
}

func (r *row) subtract(v float64) {
	r.terms += math.Abs(v)
	r.b, r.dirty = significant(r.b-v, r.terms), true
}

type column struct {
	line
	c, lower, upper float64
	// tightened says that its rows have yet to see its new bounds.
	tightened bool
}

func newTableau(p *problem.Program) *tableau {
	t := &tableau{Program: p, rows: make([]row, len(p.B)), columns: make([]column, len(p.C)), entries: make([]entry, 0, len(p.A.Index))}
	p.A.Each(func(i, j int, v float64) {
		if v != 0 {
			t.entries = append(t.entries, entry{int32(i), int32(j), v})
			t.rows[i].count++
			t.columns[j].count++
		}
	})
	const readsPerEntry = 10
	t.budget = readsPerEntry * len(t.entries)
	room := make([]int32, 2*len(t.entries))
	for i, b := range p.B {
		r := &t.rows[i]
		if r.list, room, r.b, r.dirty = room[:0:r.count], room[r.count:], b, true; i >= p.RowCone.Dim() {
			r.kind = equation
		}
	}
	for j, cost := range p.C {
		c := &t.columns[j]
		c.list, room, c.c, c.dirty = room[:0:c.count], room[c.count:], cost, true
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	}
	for k, e := range t.entries {
		r, c := &t.rows[e.row], &t.columns[e.column]
		r.list, c.list = append(r.list, int32(k)), append(c.list, int32(k))
	}
	for at, a := range problem.Summands(p.RowCone) {
		if a == problem.HalfLine {
			t.rows[at.From].kind = scalar
		}
	}
	for _, v := range p.Scalars {
		c := &t.columns[v.Index]
		c.kind, c.lower, c.upper = scalar, v.Lower, v.Upper
	}
	return t
}

// live returns the entries that a line still has.
func (t *tableau) live(l *line) []int32 {
	if len(l.list) > int(l.count) {
		l.list = slices.DeleteFunc(l.list, func(k int32) bool { return t.entries[k].value == 0 })
	}
	return l.list
}

// save returns a copy of a line as it is now.
func (t *tableau) save(l *line) []entry {
	from := len(t.saved)
	for _, k := range t.live(l) {
		t.saved = append(t.saved, t.entries[k])
	}
	return t.saved[from:]
}

func (t *tableau) erase(k int32) {
	e := &t.entries[k]
	r, c := &t.rows[e.row], &t.columns[e.column]
	e.value, r.count, c.count, r.dirty, c.dirty = 0, r.count-1, c.count-1, true, true
}

func (t *tableau) remove(l *line) {
	for _, k := range t.live(l) {
		t.erase(k)
	}
	l.kind, l.list = removed, nil
}

// affords takes that many entries from the budget, which keeps the time linear.
func (t *tableau) affords(entries int32) bool {
	if int(entries) > t.budget {
		return false
	}
	t.budget -= int(entries)
	return true
}

// isLinear reports a scalar that Q does not touch.
func (t *tableau) isLinear(j int32) bool {
	return t.columns[j].kind == scalar && t.Q.Start[j] == t.Q.Start[j+1]
}

// activity returns the least and the greatest value of a row without one column.
func (t *tableau) activity(r *row, without int32) (least, greatest float64) {
	for _, k := range t.live(&r.line) {
		if e := t.entries[k]; e.column != without {
			low, high := t.columns[e.column].times(e.value)
			if least, greatest = least+low, greatest+high; least < -math.MaxFloat64 && greatest > math.MaxFloat64 {
				break
			}
		}
	}
	return least, greatest
}

// times returns the range of a·x.
func (c *column) times(a float64) (low, high float64) {
	if a > 0 {
		return a * c.lower, a * c.upper
	}
	return a * c.upper, a * c.lower
}

// cancelled is the share of its terms below which a sum is only their rounding.
const cancelled = 16 * problem.Epsilon

// significant returns a sum, or 0 if it is only the rounding of terms of that size.
func significant(sum, terms float64) float64 {
	if math.Abs(sum) < cancelled*terms {
		return 0
	}
	return sum
}

func plus(a, b float64) float64 { return significant(a+b, math.Abs(a)) }
