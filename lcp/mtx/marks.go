package mtx

import (
	"bytes"

	"github.com/symcone/symcone/lcp/internal/text"
)

// marks is what a table parted by semicolons has shown of points and commas. Either
// may be its decimal mark, and the other then groups digits.
type marks struct{ point, comma mark }

type mark struct {
	// example is the first cell with the mark, and line is its line.
	example []byte
	line    int
	// isDecimal says that some cell cannot be a thousand or more with its digits grouped.
	isDecimal bool
}

// note returns the position of c in the cell, or −1.
func (m *mark) note(s *text.Scanner, cell []byte, c byte) int {
	at := bytes.IndexByte(cell, c)
	if at < 0 {
		return at
	}
	if m.example == nil {
		m.example, m.line = bytes.Clone(cell), s.Number()
	}
	const digits, group = "0123456789", 3
	whole, rest := bytes.TrimLeft(cell[:at], "+-"), cell[at+1:]
	m.isDecimal = m.isDecimal || len(whole) == 0 || len(whole) > group || whole[0] == '0' ||
		len(rest) != group || len(bytes.TrimLeft(rest, digits)) > 0
	return at
}

// read turns a decimal comma into a point.
func (m *marks) read(s *text.Scanner, cell []byte) {
	m.point.note(s, cell, '.')
	switch at := m.comma.note(s, cell, ','); {
	case m.point.example != nil && m.comma.example != nil:
		s.Fail("the table has both a decimal comma and a decimal point, at %s; use one, and do not group digits", text.Quote(cell))
	case at >= 0:
		cell[at] = '.'
	}
}

// refuseGroups fails if every point may group thousands, as it does where semicolons
// are the custom. There a comma is the decimal mark, so the like doubt is only a warning.
func (m *marks) refuseGroups(s *text.Scanner) {
	if p := m.point; p.example != nil && !p.isDecimal {
		s.FailAt(p.line, "between semicolons, the point in %s may group thousands or mark decimals; "+
			"do not group digits, and for decimal points part the cells by commas or blanks", text.Quote(p.example))
	}
	if c := m.comma; c.example != nil && !c.isDecimal {
		s.Warn(c.line, "the comma in %s is read as a decimal mark, though it may group thousands", text.Quote(c.example))
	}
}
