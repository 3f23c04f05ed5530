// Package sdpa reads and writes semidefinite programs in the SDPA sparse format,
// and their solutions in the format of CSDP. The problem is
//
//	minimise c·x  subject to  Σ xᵢFᵢ − F₀ ⪰ 0.
//
// In a solution, X is x, Slack is the matrix Σ xᵢFᵢ − F₀, and Y is the dual matrix.
// What CSDP calls the primal is the dual here.
package sdpa

import (
	"bytes"
	"math"
	"slices"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/internal/text"
)

// File is the problem in an SDPA file.
type File struct {
	// Program has free variables and a RowCone of the blocks. Column i of A is
	// Fᵢ₊₁ and B is F₀, each as an element of that cone.
	Program lcp.Program
	// Blocks are the orders of the blocks; a negative one is diagonal.
	Blocks []int
	// Warnings are doubts about a file that could be read.
	Warnings []error
}

// layout has a matrix for each block.
type layout []text.Matrix

func newLayout(blocks []int) layout {
	l := make(layout, len(blocks))
	for k, size := range blocks {
		l[k] = text.Matrix{Order: max(size, -size), Diagonal: size < 0}
	}
	return l
}

// place sets the starts, and returns the number of coordinates.
func (l layout) place() (end int) {
	for k := range l {
		l[k].Start = end
		end = l[k].End()
	}
	return end
}

func (l layout) cone() jordan.Algebra {
	factors := make([]jordan.Algebra, len(l))
	for k, m := range l {
		factors[k] = m.Cone()
	}
	return cones.Product(factors...)
}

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
