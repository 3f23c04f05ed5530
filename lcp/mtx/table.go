package mtx

import (
	"bytes"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/internal/text"
)

// table reads plain rows of numbers.
type table struct {
	*text.Scanner
	labels
	// delimiter is that of the first row, or 0 for blanks.
	delimiter  byte
	marks      marks
	cells      [][]byte
	data       []float64
	rows, cols int
	// missing is a line of two quotes, which is an empty cell in a single column, if numbers follow.
	missing int
}

func readTable(s *text.Scanner, fits func(rows, cols int) bool) mat.Matrix {
	t := table{Scanner: s}
	for more := true; more; more = nextLine(s) {
		if t.followsTabbedHeader() {
			t.data, t.rows, t.indexed, t.delimiter = nil, 0, true, '\t'
		} else if t.rows == 0 {
			t.delimiter = delimiterOf(s.Line())
		}
		t.split()
		if t.noteTabs(); t.followsShortHeader() {
			t.data, t.rows, t.indexed = nil, 0, true
		}
		switch {
		case string(s.Line()) == `""`:
			t.missing = s.Number()
		case len(t.cells) == 0:
		case t.rows == 0 && !t.indexed && t.isHeader():
			t.headed, t.indexed, t.missing = true, len(t.cells[0]) == 0, 0
		default:
			t.addRow()
		}
	}
	if len(t.data) == 0 {
		s.Fail("the file has neither a Matrix Market banner nor a table of numbers")
	}
	if t.marks.refuseGroups(s); !s.ReserveDimension("rows or columns", float64(max(t.rows, t.cols))) {
		return nil
	}
	return t.withoutLabels(fits)
}

func delimiterOf(line []byte) byte {
	// MATLAB ends each row with a semicolon.
	line = bytes.TrimSuffix(bytes.TrimSpace(withoutComment(line)), []byte(";"))
	for _, c := range []byte(";,") {
		if bytes.IndexByte(line, c) >= 0 {
			return c
		}
	}
	if first, _, hasTab := bytes.Cut(line, []byte("\t")); hasTab && isWord(first) { // names may hold spaces
		return '\t'
	}
	return 0
}

func withoutComment(line []byte) []byte {
	if at := bytes.IndexByte(line, '#'); at >= 0 && !isErrorCell(line[at:]) {
		return line[:at]
	}
	return line
}

// isErrorCell reports what a spreadsheet writes for a failed formula, which is no comment.
func isErrorCell(rest []byte) bool {
	return slices.ContainsFunc([]string{"#DIV/0", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"}, func(word string) bool {
		return bytes.HasPrefix(rest, []byte(word))
	})
}

// split finds the cells of the line, up to the last that is not empty.
func (t *table) split() {
	line := bytes.TrimRight(withoutComment(t.Line()), "; \t\x1a")
	if t.cells = t.cells[:0]; t.delimiter == '\t' && !t.indexed {
		line = text.Blanks.Trim(line)
	}
	for len(line) > 0 && t.Err() == nil {
		var cell []byte
		if t.delimiter == 0 {
			cell, line = text.Blanks.Cut(line)
		} else {
			cell, line = cutCell(line, t.delimiter)
		}
		if cell = bytes.TrimSpace(cell); len(cell) >= 2 && cell[0] == '"' && cell[len(cell)-1] == '"' {
			cell = bytes.TrimSpace(cell[1 : len(cell)-1])
		}
		t.cells = text.Append(t.Scanner, t.cells, cell)
	}
	for len(t.cells) > 0 && len(t.cells[len(t.cells)-1]) == 0 {
		t.cells = t.cells[:len(t.cells)-1]
	}
}

// cutCell cuts at the first delimiter outside quotes.
func cutCell(line []byte, delimiter byte) (cell, rest []byte) {
	quoted := false
	for i, c := range line {
		if quoted = quoted != (c == '"'); c == delimiter && !quoted {
			return line[:i], line[i+1:]
		}
	}
	return line, nil
}

func (t *table) addRow() {
	if t.missing > 0 {
		t.FailAt(t.missing, "column 1 is empty")
	}
	cells := t.cells
	if t.indexed {
		cells = cells[1:]
	}
	for k, cell := range cells {
		switch {
		case len(cell) == 0:
			t.Fail("column %d is empty", k+1)
		case k == 0 || k == len(cells)-1:
			t.data = text.Append(t.Scanner, t.data, t.numberOrWord(cell))
		default:
			t.data = text.Append(t.Scanner, t.data, t.number(cell))
		}
	}
	if t.rows++; t.rows == 1 {
		t.cols = len(cells)
	}
	if len(cells) != t.cols {
		t.Fail("the row has %d numbers, but the first has %d; if this is a Matrix Market file, its banner is missing%s",
			len(cells), t.cols, t.CommaHint())
	}
	t.ReserveEntries(float64(len(t.data)), 0)
}

// number takes a comma for the decimal mark where semicolons part the cells.
func (t *table) number(cell []byte) float64 {
	if t.delimiter == ',' && bytes.ContainsAny(cell, " \t") {
		t.Fail("%s is not a number: the row is parted by both blanks and commas, perhaps by a decimal comma", text.Quote(cell))
	}
	if t.delimiter == ';' {
		t.marks.read(t.Scanner, cell)
	}
	return t.Float(cell)
}
