package sdpa

import (
	"bytes"
	"math"
	"slices"

	"github.com/symcone/symcone/lcp/internal/text"
)

// readEntries reads the lines "matrix block i j value" to the end of the file, with
// a row for each coordinate, and matrix k in column k−1.
func (l layout) readEntries(s *text.Scanner, firstMatrix, lastMatrix int) *text.Entries {
	entries := new(text.Entries)
	for first := true; nextLine(s); {
		fields := s.Fields(punctuation)
		if len(fields) > 5 {
			fields = text.Before(fields, commentMarks)
		}
		if first && len(fields) > 0 && firstMatrix == 0 {
			l.refuseDense(s, fields)
			first = false
		}
		if len(fields) == 0 || !s.Expect(fields, 5, "matrix block i j value") {
			continue
		}
		matrix := s.Int(fields[0], "matrix number", firstMatrix, lastMatrix)
		block := s.Int(fields[1], "block number", 1, len(l)) - 1
		if s.Err() != nil {
			break
		}
		m := l[block]
		i, j := s.Int(fields[2], "row", 1, m.Order)-1, s.Int(fields[3], "column", 1, m.Order)-1
		value := s.Float(fields[4])
		if m.Diagonal && i != j && value != 0 {
			s.Fail("block %d is diagonal, but the entry is at (%d,%d)", block+1, i+1, j+1)
		}
		index, factor := m.Index(i, j)
		entries.AddSymmetric(s, index, matrix-1, factor*value, i, j)
	}
	return entries
}

// refuseDense fails if the first line after the header is no entry, but could be
// rows of the first block.
func (l layout) refuseDense(s *text.Scanner, fields [][]byte) {
	if len(l) == 0 || slices.ContainsFunc(fields, func(field []byte) bool { return !text.IsNumber(field) }) {
		return
	}
	isEntry := len(fields) == 5 && !slices.ContainsFunc(fields[1:4], func(field []byte) bool {
		index, _ := text.ParseFloat(field)
		return index < 1 || index != math.Trunc(index)
	})
	// A decimal comma also makes a sixth field.
	isRows := len(fields)%l[0].Order == 0 && s.CommaHint() == "" || len(fields) > 6
	if !isEntry && (isRows || bytes.ContainsAny(s.Line(), "{(")) {
		s.Fail("this looks like the dense SDPA format, and only the sparse one is read; keep the header, " +
			`and write each nonzero of the upper triangles as a line "matrix block i j value", from F0 as matrix 0`)
	}
}
