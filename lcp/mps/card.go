package mps

import (
	"bytes"
	"math"

	"github.com/symcone/symcone/lcp/internal/text"
)

// slots are the six fields of a line of data: a type, a name, and two pairs of a
// name and a value.
type slots [6][]byte

// card is a line of data whose names have been found and whose numbers have been read.
type card struct {
	kind, name []byte
	// index is of a row, or of a column in the bounds and in Q.
	index [2]int
	value [2]float64
	pairs int
}

// fault says why a way of reading a line does not work.
type fault struct {
	kind  faultKind
	field []byte
}

type faultKind int

const (
	noFault faultKind = iota
	badShape
	badName
	badNumber
)

// readCard reads the line in free form or in fixed columns, whichever makes sense.
func (r *reader) readCard(fields [][]byte) (c card, ok bool) {
	if r.fixed && r.resolve(&c, fixedSlots(r.Line())).kind == noFault {
		return c, true
	}
	problem := r.resolve(&c, r.freeSlots(fields))
	if problem.kind == noFault || r.resolve(&c, r.freeSlots(r.beforeComment(fields))).kind == noFault {
		return c, true
	}
	inColumns := r.resolve(&c, fixedSlots(r.Line()))
	if inColumns.kind == noFault {
		r.fixed = true
		return c, true
	}
	if problem.kind == badShape && r.fixed {
		problem = inColumns
	}
	if !r.readMarker() && !r.isIndentedComment(fields, problem) {
		r.explain(problem, fields)
	}
	return c, false
}

// beforeComment cuts at a field that starts with $, unless that is a name, or is
// followed by a number in a file that has such names.
func (r *reader) beforeComment(fields [][]byte) [][]byte {
	for k, field := range fields {
		hasValue := k+1 < len(fields) && text.StartsLikeNumber(fields[k+1])
		if field[0] == '$' && !r.isName(field) && (!r.hasDollarNames || !hasValue || len(field) == 1) {
			return fields[:k]
		}
	}
	return fields
}

func (r *reader) isName(field []byte) bool {
	_, isRow := r.rowIndex[string(field)]
	_, isColumn := r.columnIndex[string(field)]
	return isRow || isColumn
}

// isIndentedComment tells one from faulty data under a name that starts with *.
func (r *reader) isIndentedComment(fields [][]byte, problem fault) bool {
	hasValue := problem.kind == badNumber || problem.kind == badName && text.IsNumber(fields[len(fields)-1])
	return r.Start() == '*' && !r.isName(fields[0]) && (len(fields[0]) == 1 || !hasValue)
}

// markers give what the columns after them are, which is nothing special after an end.
var markers = map[string]string{
	"INTORG": "integer variables (MARKER)", "SOSORG": "special ordered sets (MARKER)", "INTEND": "", "SOSEND": "",
}

var markerPunctuation = text.BlanksAnd(`'"`)

// readMarker reports whether the line is a marker.
func (r *reader) readMarker() bool {
	line := bytes.ToUpper(r.Line())
	at := bytes.LastIndex(line, []byte("MARKER"))
	if at < 0 || r.section != columnSection || r.Start() == '*' {
		return false
	}
	kind, _ := markerPunctuation.Cut(line[at+len("MARKER"):])
	refused, found := markers[string(kind)]
	if found {
		r.refused = refused
	}
	return found
}

var forms = [sectionCount]string{
	rowSection: "type row", columnSection: "column row value [row value]",
	rhsSection: "[set] row value [row value]", rangeSection: "[set] row value [row value]",
	boundSection: "type [set] column [value]", quadObj: "column column value", qMatrix: "column column value",
}

func (r *reader) explain(problem fault, fields [][]byte) {
	switch {
	case len(fields) == 1 && !text.Blanks[r.Line()[0]]:
		r.Fail("there is no section %s; the file may be cut short", text.Quote(fields[0]))
	case problem.kind == badShape:
		r.Expect(fields, -1, forms[r.section])
	case problem.kind == badNumber:
		r.Extended(problem.field)
	case r.section >= boundSection:
		r.Fail("the column %s is not in COLUMNS", text.Quote(problem.field))
	default:
		r.Fail("the row %s is not in ROWS", text.Quote(problem.field))
	}
}

// freeSlots places the fields by their number. It leaves the slots empty if no
// number fits.
func (r *reader) freeSlots(fields [][]byte) (s slots) {
	switch n := len(fields); {
	case r.section == rowSection:
		if n == 2 {
			copy(s[:], fields)
		}
	case n < 2 || n > 5:
	case r.section == boundSection:
		s[0] = fields[0]
		if n == 2 || n == 3 && !r.namesSetAndColumn(fields) {
			copy(s[2:], fields[1:])
		} else {
			copy(s[1:], fields[1:])
		}
	case n%2 == 1:
		copy(s[1:], fields)
	case r.section == rhsSection || r.section == rangeSection:
		copy(s[2:], fields)
	}
	return s
}

// namesSetAndColumn tells "FR set column" from a bound with a value and no set.
func (r *reader) namesSetAndColumn(fields [][]byte) bool {
	_, isColumn := r.columnIndex[string(fields[2])]
	return !text.IsNumber(fields[2]) || isColumn && !boundOf(fields[0]).needsValue()
}

// fixedColumns are where the slots start and end, from 0.
var fixedColumns = [6][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// fixedSlots leaves the slots empty if anything lies between them. Cards were
// numbered from column 73.
func fixedSlots(line []byte) (s slots) {
	cut := func(from, to int) []byte { // a name must not end in what a solution file would lose
		return text.Blanks.Trim(bytes.TrimSpace(line[min(from, len(line)):min(to, len(line))]))
	}
	end := 0
	for k, span := range fixedColumns {
		if len(cut(end, span[0])) > 0 {
			return slots{}
		}
		s[k], end = cut(span[0], span[1]), span[1]
	}
	if len(cut(end, 72)) > 0 {
		return slots{}
	}
	return s
}

func (r *reader) resolve(c *card, s slots) fault {
	*c = card{kind: s[0], name: s[1]}
	hasKind, hasName, hasPair, hasSecond := len(s[0]) > 0, len(s[1]) > 0, len(s[2]) > 0, len(s[4])+len(s[5]) > 0
	names, fits := r.rowIndex, !hasKind && hasPair
	switch r.section {
	case rowSection:
		if !hasKind || !hasName || hasPair || len(s[3]) > 0 || hasSecond {
			return fault{kind: badShape}
		}
		return fault{}
	case boundSection:
		names, fits = r.columnIndex, hasKind && hasPair && !hasSecond
		if len(s[3]) == 0 && !boundOf(s[0]).needsValue() {
			s[3] = []byte("0")
		}
	case quadObj, qMatrix:
		names = r.columnIndex
		fallthrough
	case columnSection:
		fits = fits && (hasName || r.lastColumn != absent)
	}
	if c.pairs = 1; hasSecond {
		c.pairs = 2
	}
	for k := range c.pairs {
		name, number := s[2+2*k], s[3+2*k]
		if !fits || len(name) == 0 || len(number) == 0 {
			return fault{kind: badShape}
		}
		var ok bool
		if c.index[k], ok = names[string(name)]; !ok {
			return fault{badName, name}
		}
		if c.value[k], ok = text.ParseFloat(number); !ok || math.IsNaN(c.value[k]) {
			return fault{badNumber, number}
		}
	}
	return fault{}
}
