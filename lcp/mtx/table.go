package mtx

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/internal/text"
)

// table reads plain rows of numbers.
type table struct {
	*text.Scanner
	// delimiter is that of the first row, or 0 for blanks.
	delimiter byte
	// labelled says that the header's first cell is empty, so that each row starts
	// with its label, as pandas and R write them.
	labelled     bool
	comma, point bool // the decimal marks seen
	cells        [][]byte
	data         []float64
	rows, cols   int
}

func readTable(s *text.Scanner) mat.Matrix {
	t := table{Scanner: s}
	for more := true; more; more = nextLine(s) {
		if t.rows == 0 {
			t.delimiter = delimiterOf(s.Line())
		}
		t.split()
		switch {
		case len(t.cells) == 0:
		case t.rows == 0 && !t.labelled && t.isHeader():
			t.labelled = len(t.cells[0]) == 0
		default:
			t.addRow()
		}
	}
	if len(t.data) == 0 {
		s.Fail("the file has neither a Matrix Market banner nor a table of numbers")
	}
	if !s.ReserveDimension("rows or columns", float64(max(t.rows, t.cols))) {
		return nil
	}
	return mat.NewDense(t.rows, t.cols, t.data)
}

func delimiterOf(line []byte) byte {
	// MATLAB ends each row with a semicolon.
	line = bytes.TrimSuffix(bytes.TrimSpace(withoutComment(line)), []byte(";"))
	for _, c := range []byte(";,") {
		if bytes.IndexByte(line, c) >= 0 {
			return c
		}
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
	t.cells = t.cells[:0]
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

// isHeader tells a title or the names of columns from a row with a faulty number.
func (t *table) isHeader() bool {
	if len(t.cells[0]) == 0 {
		return areNames(t.cells[1:])
	}
	words := 0
	for _, cell := range t.cells {
		if first, _ := utf8.DecodeRune(cell); unicode.IsLetter(first) && !text.IsNumber(cell) {
			words++
		}
	}
	return !text.StartsLikeNumber(t.cells[0]) && (words > 1 || words == 1 && !slices.ContainsFunc(t.cells, text.StartsLikeNumber))
}

// areNames reports whether the cells are words, or count from 0 or 1.
func areNames(cells [][]byte) bool {
	first, counts := text.ParseInt(cells[0])
	for k, cell := range cells {
		n, ok := text.ParseInt(cell)
		counts = counts && ok && n == first+k
	}
	return counts && (first == 0 || first == 1) || !slices.ContainsFunc(cells, text.StartsLikeNumber)
}

func (t *table) addRow() {
	cells := t.cells
	if t.labelled {
		cells = cells[1:]
	}
	for k, cell := range cells {
		if len(cell) == 0 {
			t.Fail("column %d is empty", k+1)
		}
		t.data = text.Append(t.Scanner, t.data, t.number(cell))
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
		t.point = t.point || bytes.IndexByte(cell, '.') >= 0
		if at := bytes.IndexByte(cell, ','); at >= 0 {
			if t.comma = true; !t.point {
				cell[at] = '.'
			}
		}
		if t.comma && t.point {
			t.Fail("the table has both a decimal comma and a decimal point, at %s; use one, and do not group digits", text.Quote(cell))
		}
	}
	return t.Float(cell)
}
