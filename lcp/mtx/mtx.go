// Package mtx reads and writes real matrices in the Matrix Market format, and
// reads plain tables of numbers such as NumPy, MATLAB and spreadsheets write.
package mtx

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

// Read reads a matrix, which may be gzipped. A coordinate file gives an
// [*lcp.Sparse] with its repeats summed (a [Reader] warns of them), and so does a matrix with no rows or no
// columns; an array or a table gives a [*mat.Dense]. An error is an
// [*input.Error]; limits may be nil.
//
// A file without the Matrix Market banner is a table: one row a line, with
// blanks, commas or semicolons between the numbers, perhaps under a header.
func Read(r io.Reader, limits *input.Limits) (mat.Matrix, error) { return new(Reader).Read(r, limits) }

// ReadVector is [Read] for a matrix of one row or one column.
func ReadVector(r io.Reader, limits *input.Limits) ([]float64, error) {
	return new(Reader).ReadVector(r, limits)
}

// Reader is for a caller who knows more of a file, or wants its warnings.
type Reader struct {
	// Infinite admits inf and -inf, as bounds have them.
	Infinite bool
	// Fits, if set, says which sizes are wanted. A table of another size loses an outer
	// row or column that may be labels, such as pandas' 0, 1, 2, …, if it then fits.
	Fits func(rows, cols int) bool
	// Warnings are doubts about the last file that was read.
	Warnings []error
}

// Read is as the function [Read].
func (reader *Reader) Read(r io.Reader, limits *input.Limits) (mat.Matrix, error) {
	s := text.NewScanner(r, limits)
	s.Unbounded = reader.Infinite
	var m mat.Matrix
	more := s.Next()
	for more && isComment(s) && !isBanner(s.Line()) {
		more = s.Next()
	}
	switch {
	case !more:
		s.Fail("the file holds no matrix")
	case isBanner(s.Line()):
		m = readMarket(s)
	default:
		m = readTable(s, reader.Fits)
	}
	if reader.Warnings = s.Warnings; s.Err() != nil {
		return nil, s.Err()
	}
	return m, nil
}

func isComment(s *text.Scanner) bool {
	return s.Start() == '%' || s.Start() == '#' && !isErrorCell(bytes.TrimSpace(s.Line()))
}

func isBanner(line []byte) bool {
	const word = "MatrixMarket"
	line = bytes.TrimLeft(line, "% \t")
	return len(line) >= len(word) && bytes.EqualFold(line[:len(word)], []byte(word))
}

// nextLine moves past comments.
func nextLine(s *text.Scanner) bool {
	for s.Next() {
		if !isComment(s) {
			return true
		}
	}
	return false
}

// ReadVector is as the function [ReadVector].
func (reader *Reader) ReadVector(r io.Reader, limits *input.Limits) ([]float64, error) {
	m, err := reader.Read(r, limits)
	if err != nil {
		return nil, err
	}
	rows, cols := m.Dims()
	if rows > 1 && cols > 1 {
		hint := ""
		if cols == 2 {
			hint = "; a decimal comma in a table is taken for a separator"
		}
		return nil, &input.Error{Err: fmt.Errorf("expected one row or one column, but the matrix is %d×%d%s", rows, cols, hint)}
	}
	vector := make([]float64, rows*cols)
	text.EachEntry(m, func(i, j int, v float64) { vector[i+j] = v })
	return vector, nil
}

// Write writes m as coordinates if it is a [mat.NonZeroDoer], and otherwise as an
// array, of which a [mat.Symmetric] needs one triangle. The numbers read back exactly.
func Write(w io.Writer, m mat.Matrix) error {
	if m == nil {
		return errors.New("the matrix is nil")
	}
	out := text.NewWriter(w)
	rows, cols := m.Dims()
	if sparse, ok := m.(mat.NonZeroDoer); ok {
		count := 0
		sparse.DoNonZero(func(int, int, float64) { count++ })
		out.Word("%%MatrixMarket matrix coordinate real general").End()
		out.Ints(rows, cols, count).End()
		sparse.DoNonZero(func(i, j int, v float64) { out.Ints(i+1, j+1).Floats(v).End() })
		return out.Flush()
	}
	kind := general
	if _, ok := m.(mat.Symmetric); ok {
		kind = symmetric
	}
	out.Word("%%MatrixMarket matrix array real").Word(string(kind)).End()
	out.Ints(rows, cols).End()
	for j := range cols {
		for i := kind.firstRow(j); i < rows; i++ {
			out.Floats(m.At(i, j)).End()
		}
	}
	return out.Flush()
}
