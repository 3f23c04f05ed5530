package sdpa

import (
	"errors"
	"io"
	"iter"
	"slices"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

// layout checks that the Program is one that the format holds, on these Blocks.
func (f *File) layout() (layout, error) {
	p, l := &f.Program, newLayout(f.Blocks)
	if err := lcp.Validate(p); err != nil {
		return nil, err
	}
	if p.Cone != nil && p.Cone.Dim() > 0 || p.Q != nil || p.Offset != 0 || len(p.Lower)+len(p.Upper) > 0 {
		return nil, errors.New("the SDPA format holds no Cone, Q, Offset or bounds")
	}
	patterns, at := map[int]*chordal.Pattern{}, 0
	for span, a := range problem.Summands(cones.Product(p.RowCone)) {
		if pattern, ok := a.(*chordal.Pattern); ok && pattern.Width() == 1 {
			patterns[span.From] = pattern
		}
	}
	for k := range l {
		if pattern := patterns[at]; pattern != nil && pattern.Rank() == f.Blocks[k] {
			l[k].Pattern = pattern
		}
		l[k].Start = at
		at = l[k].End()
	}
	if cone := l.cone(); jordan.Validate(cone) != nil || slices.Contains(f.Blocks, 0) || cone.Dim() != len(p.B) ||
		!slices.Equal(jordan.Blocks(cone), jordan.Blocks(cones.Product(p.RowCone))) {
		return nil, errors.New("the RowCone and the rows are not those of the Blocks")
	}
	return l, nil
}

// Write writes the problem in the SDPA sparse format. Entries off a diagonal may
// change in their last bit, since a cone holds them times √2.
func (f *File) Write(w io.Writer) error {
	l, err := f.layout()
	if err != nil {
		return err
	}
	p, out := &f.Program, text.NewWriter(w)
	out.Ints(len(p.C)).End()
	out.Ints(len(f.Blocks)).End()
	out.Ints(f.Blocks...).End()
	out.Floats(p.C...).End()
	l.writeMatrix(out, 0, p.B, text.Matrix.Stored)
	type position struct {
		block int
		text.Entry
	}
	positions := make([]position, 0, len(p.B))
	for k, m := range l {
		for entry := range m.Stored(p.B) {
			positions = append(positions, position{k, entry})
		}
	}
	csr.Build(len(p.C), len(p.B), func(add func(i, j int, v float64)) {
		text.EachEntry(p.A, func(i, j int, v float64) { add(j, i, v) })
	}).Each(func(matrix, at int, v float64) {
		positions[at].Coordinate = v
		writeEntry(out, matrix+1, positions[at].block, positions[at].Entry)
	})
	return out.Flush()
}

func writeEntry(out *text.Writer, matrix, block int, e text.Entry) {
	out.Ints(matrix, block+1, e.I+1, e.J+1).Floats(e.Coordinate / e.Factor()).End()
}

func (l layout) writeMatrix(out *text.Writer, matrix int, x []float64, entries func(text.Matrix, []float64) iter.Seq[text.Entry]) {
	for k, m := range l {
		for entry := range entries(m, x) {
			if entry.Coordinate != 0 {
				writeEntry(out, matrix, k, entry)
			}
		}
	}
}

// WriteSolution writes s as CSDP does: x, then the slack as matrix 1 and the dual
// as matrix 2. The part that a certificate lacks is written as 0. The dual of a sparse
// block is completed up to order 8192, and beyond that written on its pattern.
func (f *File) WriteSolution(w io.Writer, s lcp.Solution) error {
	l, err := f.layout()
	if err != nil {
		return err
	}
	if s, _, err = text.Complete(&f.Program, s); err != nil {
		return err
	}
	out := text.NewWriter(w)
	out.Floats(s.X...).End()
	l.writeMatrix(out, 1, s.Slack, text.Matrix.Stored)
	l.writeMatrix(out, 2, s.Y, text.Matrix.Completed)
	return out.Flush()
}

// ReadSolution reads a solution or a certificate that WriteSolution or CSDP wrote.
// It skips the entries of a sparse block that are outside its pattern.
func (f *File) ReadSolution(r io.Reader, limits *input.Limits) (lcp.Solution, error) {
	l, err := f.layout()
	if err != nil {
		return lcp.Solution{}, err
	}
	s, solution := text.NewScanner(r, limits), text.Blank(&f.Program)
	solution.X = readVector(s, len(solution.X), "entries of x")
	matrices := [2][]float64{solution.Slack, solution.Y}
	entries := l.readEntries(s, 1, 2)
	if count, first, again := entries.Repeats(s, oneTriangle); count > 0 {
		s.FailAt(again, "this entry was given in line %d too", first)
	}
	entries.Sift(s, func(row, col int) *float64 { return &matrices[col][row] })
	if s.Err() != nil {
		return lcp.Solution{}, s.Err()
	}
	return solution, nil
}
