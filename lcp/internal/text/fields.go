package text

import (
	"bytes"
	"strconv"
	"unsafe"
)

// Separators is a set of bytes.
type Separators [256]bool

// Blanks are white space, and the mark that DOS puts at the end of a file.
var Blanks = BlanksAnd("")

// BlanksAnd returns the blanks and the given bytes.
func BlanksAnd(more string) *Separators {
	var set Separators
	for _, c := range []byte(" \t\v\f\x1a" + more) {
		set[c] = true
	}
	return &set
}

// Cut returns the first field of line, or nil, and what follows it.
func (set *Separators) Cut(line []byte) (field, rest []byte) {
	from := 0
	for from < len(line) && set[line[from]] {
		from++
	}
	if from == len(line) {
		return nil, nil
	}
	to := from + 1
	for to < len(line) && !set[line[to]] {
		to++
	}
	return line[from:to], line[to:]
}

// Trim returns the line without separators at its ends. Unlike bytes.TrimSpace, it
// leaves a no-break space, which may be part of a name.
func (set *Separators) Trim(line []byte) []byte {
	for len(line) > 0 && set[line[0]] {
		line = line[1:]
	}
	for len(line) > 0 && set[line[len(line)-1]] {
		line = line[:len(line)-1]
	}
	return line
}

// maxFields is more than any record has, and bounds the memory of Fields.
const maxFields = 16

// Fields returns the first fields of the line. They last until the next call.
func (s *Scanner) Fields(set *Separators) [][]byte {
	fields := s.fields[:0]
	for field, rest := set.Cut(s.line); field != nil && len(fields) < maxFields; field, rest = set.Cut(rest) {
		fields = append(fields, field)
	}
	s.fields = fields
	return fields
}

// Before returns the fields before the first that starts with one of the marks.
func Before(fields [][]byte, marks string) [][]byte {
	for i, field := range fields {
		for _, mark := range []byte(marks) {
			if field[0] == mark {
				return fields[:i]
			}
		}
	}
	return fields
}

// Expect reports whether there are count fields, and otherwise fails with the
// form that the line should have.
func (s *Scanner) Expect(fields [][]byte, count int, form string) bool {
	if len(fields) == count {
		return true
	}
	hint := ""
	if len(fields) > count {
		hint = s.CommaHint()
	}
	s.Fail("expected %q but found %s%s", form, Quote(bytes.TrimSpace(s.line)), hint)
	return false
}

// Quote returns the start of a field, fit to print.
func Quote(field []byte) string {
	const most = 60
	if len(field) > most {
		return strconv.Quote(string(field[:most])) + "..."
	}
	return strconv.Quote(string(field))
}

// Append is append for a list that grows with the file. It doubles the list,
// which leaves less garbage, and fails instead if memory is short.
func Append[T any](s *Scanner, list []T, item T) []T {
	if len(list) == cap(list) {
		size := max(2*len(list), 64)
		if !s.Reserve("reading the file", float64(size)*float64(unsafe.Sizeof(item))) {
			return list
		}
		list = append(make([]T, 0, size), list...)
	}
	return append(list, item)
}
