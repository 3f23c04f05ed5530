package mtx

import (
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/internal/text"
)

type symmetry string

const (
	general   symmetry = "general"
	symmetric symmetry = "symmetric"
	skew      symmetry = "skew-symmetric"
)

// firstRow is the first that an array lists of column j.
func (k symmetry) firstRow(j int) int {
	switch k {
	case symmetric:
		return j
	case skew:
		return j + 1
	}
	return 0
}

// sign is the factor between an entry and its mirror image.
func (k symmetry) sign() float64 {
	if k == skew {
		return -1
	}
	return 1
}

type header struct {
	coordinate, pattern bool
	kind                symmetry
	rows, cols, entries int
}

func readMarket(s *text.Scanner) mat.Matrix {
	h := readBanner(s)
	h.readSizes(s)
	var m mat.Matrix
	switch {
	case s.Err() != nil:
	case h.coordinate || h.rows == 0 || h.cols == 0:
		m = h.readCoordinates(s)
	default:
		m = h.readArray(s)
	}
	if nextLine(s) {
		s.Fail(surplus)
	}
	return m
}

const surplus = "there are more entries than the size line declares"

func readBanner(s *text.Scanner) (h header) {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(string(s.Line()), "% \t")))
	if len(words) != 5 || words[1] != "matrix" {
		s.Fail(`the banner must be "%%%%MatrixMarket matrix FORMAT FIELD SYMMETRY"`)
		return h
	}
	format, field := words[2], words[3]
	h = header{coordinate: format == "coordinate", pattern: field == "pattern", kind: symmetry(words[4])}
	if h.kind == "hermitian" {
		h.kind = symmetric
	}
	switch {
	case !h.coordinate && format != "array":
		s.Fail("the format %q is neither array nor coordinate", format)
	case field == "complex":
		s.Fail("complex matrices are not supported; write the map in the cone's real coordinates")
	case field != "real" && field != "double" && field != "integer" && field != "unsigned-integer" && !h.pattern:
		s.Fail("the field %q is not real, integer or pattern", field)
	case h.pattern && !h.coordinate:
		s.Fail("an array cannot be a pattern")
	case h.kind != general && h.kind != symmetric && h.kind != skew:
		s.Fail("the symmetry %q is not general, symmetric or skew-symmetric", h.kind)
	}
	return h
}

func (h *header) readSizes(s *text.Scanner) {
	if !nextLine(s) {
		s.Fail("the file ends before the size line")
		return
	}
	fields := text.Before(s.Fields(text.Blanks), "%")
	if h.coordinate && s.Expect(fields, 3, "rows columns entries") {
		h.entries = s.Int(fields[2], "number of entries", 0, text.Huge)
	} else if h.coordinate || !s.Expect(fields, 2, "rows columns") {
		return
	}
	h.rows, h.cols = s.Int(fields[0], "number of rows", 0, text.Huge), s.Int(fields[1], "number of columns", 0, text.Huge)
	s.ReserveDimension("rows", float64(h.rows))
	s.ReserveDimension("columns", float64(h.cols))
	if h.kind != general && h.rows != h.cols {
		s.Fail("a %s matrix cannot be %d×%d", h.kind, h.rows, h.cols)
	}
}

func (h *header) readCoordinates(s *text.Scanner) mat.Matrix {
	count, form := 3, "row column value"
	if h.pattern {
		count, form = 2, "row column"
	}
	var entries text.Entries
	entries.Promise(s, h.entries)
	for k := range h.entries {
		if !nextLine(s) {
			s.Fail("the file ends after %d of its %d entries", k, h.entries)
			return nil
		}
		fields := text.Before(s.Fields(text.Blanks), "%")
		if !s.Expect(fields, count, form) {
			return nil
		}
		i, j, value := s.Int(fields[0], "row", 1, h.rows)-1, s.Int(fields[1], "column", 1, h.cols)-1, 1.0
		if !h.pattern {
			value = s.Float(fields[2])
		}
		switch {
		case h.kind == general:
			entries.Add(s, i, j, value)
		case h.kind == skew && i == j && value != 0:
			s.Fail("a skew-symmetric matrix has only zeros on its diagonal")
		case i < j:
			entries.AddSymmetric(s, j, i, h.kind.sign()*value, i, j)
		default:
			entries.AddSymmetric(s, i, j, value, i, j)
		}
	}
	entries.WarnOfRepeats(s, `list only one, or declare the matrix "general"`)
	if h.kind != general {
		entries.Mirror(s, h.kind.sign())
	}
	return entries.Matrix(s, h.rows, h.cols)
}

func (h *header) readArray(s *text.Scanner) mat.Matrix {
	if !s.ReserveEntries(float64(h.rows)*float64(h.cols), 8) {
		return nil
	}
	data := make([]float64, h.rows*h.cols)
	mirrored, sign, isVector := h.kind != general, h.kind.sign(), h.rows == 1 || h.cols == 1
	var field, rest []byte
	for j := range h.cols {
		for i := h.kind.firstRow(j); i < h.rows; i++ {
			if field == nil {
				if !nextLine(s) {
					s.Fail("the file ends before entry (%d,%d) of its %d×%d matrix", i+1, j+1, h.rows, h.cols)
					return nil
				}
				field, rest = text.Blanks.Cut(s.Line())
			}
			value := s.Float(field)
			if data[i*h.cols+j] = value; mirrored && i != j {
				data[j*h.cols+i] = sign * value
			}
			if field, rest = text.Blanks.Cut(rest); field != nil && field[0] == '%' {
				field = nil
			}
			// Rows typed under the banner would silently be read as columns.
			if field != nil && !isVector {
				s.Fail("an array has one entry a line, column by column; for one row a line, remove the banner and the size line")
				return nil
			}
		}
	}
	if field != nil {
		s.Fail(surplus)
	}
	return mat.NewDense(h.rows, h.cols, data)
}
