package sdpa

import (
	"errors"
	"io"
	"slices"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

// layout checks that the Program is one that the format holds, on these Blocks.
func (f *File) layout() (layout, error) {
	p, cone := &f.Program, coneOf(f.Blocks)
	if err := lcp.Validate(p); err != nil {
		return layout{}, err
	}
	if p.Cone != nil && p.Cone.Dim() > 0 || p.Q != nil || p.Offset != 0 || len(p.Lower)+len(p.Upper) > 0 {
		return layout{}, errors.New("the SDPA format holds no Cone, Q, Offset or bounds")
	}
	if jordan.Validate(cone) != nil || slices.Contains(f.Blocks, 0) || cone.Dim() != len(p.B) ||
		!slices.Equal(jordan.Blocks(cone), jordan.Blocks(cones.Product(p.RowCone))) {
		return layout{}, errors.New("the RowCone and the rows are not those of the Blocks")
	}
	return newLayout(f.Blocks), nil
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
	l.writeMatrix(out, 0, p.B)
	positions := make([]position, len(p.B))
	for at, entry := range l.positions() {
		positions[at] = entry
	}
	csr.Build(len(p.C), len(p.B), func(add func(i, j int, v float64)) {
		text.EachEntry(p.A, func(i, j int, v float64) { add(j, i, v) })
	}).Each(func(matrix, at int, v float64) { positions[at].write(out, matrix+1, v) })
	return out.Flush()
}

func (p position) write(out *text.Writer, matrix int, coordinate float64) {
	out.Ints(matrix, p.block, p.i, p.j).Floats(coordinate / p.factor).End()
}

func (l layout) writeMatrix(out *text.Writer, matrix int, element []float64) {
	for at, entry := range l.positions() {
		if element[at] != 0 {
			entry.write(out, matrix, element[at])
		}
	}
}

// WriteSolution writes s as CSDP does: x, then the slack as matrix 1 and the dual
// as matrix 2. The part that a certificate lacks is written as 0.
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
	l.writeMatrix(out, 1, s.Slack)
	l.writeMatrix(out, 2, s.Y)
	return out.Flush()
}

// ReadSolution reads a solution or a certificate that WriteSolution or CSDP wrote.
func (f *File) ReadSolution(r io.Reader, limits *input.Limits) (lcp.Solution, error) {
	l, err := f.layout()
	if err != nil {
		return lcp.Solution{}, err
	}
	s, solution := text.NewScanner(r, limits), text.Blank(&f.Program)
	solution.X = readVector(s, len(solution.X), "entries of x")
	matrices := [2][]float64{solution.Slack, solution.Y}
	l.readEntries(s, 1, 2).Sift(s, func(row, col int) *float64 { return &matrices[col][row] })
	if s.Err() != nil {
		return lcp.Solution{}, s.Err()
	}
	return solution, nil
}
