package mps

import (
	"math"

	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/lcp/internal/text"
)

func widened(v float64) float64 {
	if math.Abs(v) >= problem.NoBound {
		return v * math.Inf(1)
	}
	return v
}

func (r *reader) apply(c *card) {
	switch r.section {
	case rowSection:
		r.addRow(c)
	case columnSection, quadObj, qMatrix:
		r.addEntries(c)
	case rhsSection, rangeSection:
		if r.inFirstSet(c.name) {
			r.setSides(c)
		}
	case boundSection:
		if r.inFirstSet(c.name) {
			r.setBound(c)
		}
	}
}

// reserveName makes room for one more than count names.
func (r *reader) reserveName(what string, name []byte, count int) bool {
	const bytesInIndex = 128
	r.hasDollarNames = r.hasDollarNames || name[0] == '$'
	r.LimitDimension(what, float64(count+1))
	return r.Reserve("holding the names", float64(bytesInIndex+2*len(name)))
}

func (r *reader) addRow(c *card) {
	name, kind := string(c.name), c.kind[0]&^0x20
	if len(c.kind) > 1 || kind != 'N' && kind != 'E' && kind != 'L' && kind != 'G' {
		r.Fail("the row type %s is not N, E, L or G", text.Quote(c.kind))
	}
	if _, known := r.rowIndex[name]; known {
		r.Fail("the row %s is declared twice", text.Quote(c.name))
	}
	if kind == 'N' && r.objective == absent && (r.objectiveName == "" || r.objectiveName == name) {
		r.objective = len(r.rows)
	}
	if r.reserveName("rows", c.name, len(r.rows)) {
		r.rowIndex[name] = len(r.rows)
		r.rows = text.Append(r.Scanner, r.rows, row{name: name, kind: kind})
	}
}

// columnOf returns the named column, which is new if COLUMNS names it first.
func (r *reader) columnOf(name []byte) int {
	if last := r.lastColumn; last != absent && (len(name) == 0 || r.columns[last].name == string(name)) {
		return last
	}
	if j, known := r.columnIndex[string(name)]; known {
		return j
	}
	if r.section != columnSection {
		r.Fail("the column %s is not in COLUMNS", text.Quote(name))
	}
	if r.reserveName("columns", name, len(r.columns)) {
		added := column{name: string(name), upper: math.Inf(1)}
		r.columnIndex[added.name] = len(r.columns)
		r.columns = text.Append(r.Scanner, r.columns, added)
	}
	return len(r.columns) - 1
}

func (r *reader) addEntries(c *card) {
	if r.refused != "" {
		r.refuse()
	}
	j := r.columnOf(c.name)
	if r.Err() != nil {
		return
	}
	r.lastColumn = j
	for k, i := range c.index[:c.pairs] {
		switch v := c.value[k]; {
		case math.IsInf(v, 0):
			r.Fail("an entry of column %q is not finite", r.columns[j].name)
		case r.section == columnSection:
			r.matrix.Add(r.Scanner, i, j, v)
		case r.section == quadObj:
			r.quadratic.AddSymmetric(r.Scanner, max(i, j), min(i, j), v, i, j)
		default:
			r.quadratic.Add(r.Scanner, i, j, v)
		}
	}
}

// inFirstSet takes a blank name to be that of the first set.
func (r *reader) inFirstSet(name []byte) bool {
	set := &r.sets[r.section]
	if set.first == "" {
		set.first = string(name)
	}
	switch {
	case len(name) == 0 && set.ignored != "":
		r.Warn(r.Number(), "a blank name stands for the first set, %q, and does not continue %q", set.first, set.ignored)
		fallthrough
	case len(name) == 0 || set.first == string(name):
		set.ignored = ""
	case set.ignored != string(name):
		set.ignored = string(name)
		r.Warn(r.Number(), "the set %s is ignored; only the first, %q, is used", text.Quote(name), set.first)
	}
	return set.ignored == ""
}

func (r *reader) setSides(c *card) {
	for k, i := range c.index[:c.pairs] {
		row, v := &r.rows[i], c.value[k]
		if i != r.objective {
			v = widened(v)
		} else if math.IsInf(v, 0) {
			r.Fail("the constant of the objective is not finite")
		}
		repeated := row.hasRange && row.spread != v
		if r.section == rhsSection {
			repeated = row.rhsLine != 0 && row.rhs != v
			row.rhs, row.rhsLine = v, r.Number()
		} else {
			row.spread, row.hasRange = v, true
		}
		if repeated {
			r.Fail("the row %q already has another value in this set", row.name)
		}
	}
}

// bound is a type of bound, in capitals.
type bound [2]byte

func boundOf(field []byte) bound {
	if len(field) != 2 {
		return bound{}
	}
	return bound{field[0] &^ 0x20, field[1] &^ 0x20}
}

func (b bound) needsValue() bool {
	return b == bound{'L', 'O'} || b == bound{'U', 'P'} || b == bound{'F', 'X'}
}

func (r *reader) setBound(c *card) {
	column, v, kind := &r.columns[c.index[0]], widened(c.value[0]), boundOf(c.kind)
	before := *column
	switch string(kind[:]) {
	case "LO":
		column.lower, column.hasLower = v, true
	case "UP":
		column.upper = v
	case "FX":
		column.lower, column.upper, column.hasLower = v, v, true
	case "FR":
		column.lower, column.upper, column.hasLower = math.Inf(-1), math.Inf(1), true
	case "MI":
		column.lower, column.hasLower = math.Inf(-1), true
	case "PL":
		column.upper = math.Inf(1)
	case "BV", "LI", "UI":
		r.Fail("integer variables (bound type %s) are not supported", c.kind)
	case "SC", "SI":
		r.Fail("semi-continuous variables (bound type %s) are not supported", c.kind)
	default:
		r.Fail("the bound type %s is not LO, UP, FX, FR, MI or PL", text.Quote(c.kind))
	}
	if before.hasLower && before.lower != column.lower || !math.IsInf(before.upper, 1) && before.upper != column.upper {
		r.Warn(r.Number(), "this replaces a bound of column %q that an earlier line gave", column.name)
	}
	column.boundLine = r.Number()
}
