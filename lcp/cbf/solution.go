package cbf

import (
	"errors"
	"io"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

// Values is what a solution says of the variables or of the constraints, by the
// file's indices and in its own sense.
type Values struct {
	// Primal holds the scalars: x, or Ax + b. Dual holds their reduced costs or
	// multipliers. Both are 0 for a free row.
	Primal, Dual []float64
	// PrimalMatrices and DualMatrices hold the same for the matrices. A sparse one is
	// completed, and nil above order 8192.
	PrimalMatrices, DualMatrices []*mat.SymDense
}

// checkShape guards against a File that was changed or not made by Read.
func (f *File) checkShape() error {
	if f.variables.size != len(f.Program.C) || f.rows.size != len(f.Program.B) {
		return errors.New("the sizes of the Program are not those of the file")
	}
	return lcp.Validate(f.Program)
}

// Values returns a solution or a certificate of the Program in the file's terms.
// The part that a certificate lacks is 0.
func (f *File) Values(s lcp.Solution) (variables, constraints Values, err error) {
	if err := f.checkShape(); err != nil {
		return Values{}, Values{}, err
	}
	s, rows, err := text.Complete(&f.Program, s)
	if err != nil {
		return Values{}, Values{}, err
	}
	variables.Primal, variables.PrimalMatrices = f.variables.unpack(s.X, 1, text.Matrix.Completed)
	variables.Dual, variables.DualMatrices = f.variables.unpack(s.S, f.sense(), text.Matrix.Stored)
	constraints.Primal, constraints.PrimalMatrices = f.rows.unpack(rows, 1, text.Matrix.Stored)
	constraints.Dual, constraints.DualMatrices = f.rows.unpack(s.Y, f.sense(), text.Matrix.Completed)
	return variables, constraints, nil
}

func (s *side) unpack(x []float64, sign float64, entries func(text.Matrix, []float64) iter.Seq[text.Entry]) (scalars []float64, matrices []*mat.SymDense) {
	scalars = make([]float64, len(s.scalars))
	for k := range scalars {
		if at := s.scalar(k); at.factor != 0 {
			scalars[k] = sign * at.factor * x[at.index]
		}
	}
	matrices = slices.Grow(matrices, len(s.matrices))[:len(s.matrices)]
	for k, m := range s.matrices {
		if m.Pattern == nil || m.Order <= text.MostCompleted {
			matrices[k] = mat.NewSymDense(m.Order, nil)
			for e := range entries(m, x) {
				matrices[k].SetSym(e.I, e.J, sign*valueOf(e))
			}
		}
	}
	return scalars, matrices
}

func valueOf(e text.Entry) float64 {
	if e.I == e.J {
		return e.Coordinate
	}
	return e.Coordinate * (1 / math.Sqrt2)
}

// WriteSolution writes the Values of s as lines "VAR k primal dual" and
// "PSDVAR k i j primal dual", with i ≥ j, and likewise CON and PSDCON. A sparse
// matrix above order 8192 has lines only on its pattern.
func (f *File) WriteSolution(w io.Writer, s lcp.Solution) error {
	if err := f.checkShape(); err != nil {
		return err
	}
	full, rows, err := text.Complete(&f.Program, s)
	if err != nil {
		return err
	}
	out := text.NewWriter(w)
	out.Word("#").Word(text.Title(&f.Program, s)).End()
	out.Word("# VAR or CON k primal dual; PSDVAR or PSDCON k i j primal dual").End()
	f.variables.write(out, "VAR", full.X, full.S, func(x, cost float64) { out.Floats(x, f.sense()*cost) })
	f.rows.write(out, "CON", full.Y, rows, func(y, row float64) { out.Floats(row, f.sense()*y) })
	return out.Flush()
}

// write takes the variables or the multipliers, and what is complementary to them.
func (s *side) write(out *text.Writer, word string, values, slacks []float64, writePair func(value, slack float64)) {
	for k := range s.scalars {
		if at := s.scalar(k); at.factor != 0 {
			out.Word(word).Ints(k)
			writePair(at.factor*values[at.index], at.factor*slacks[at.index])
			out.End()
		}
	}
	word = "PSD" + word
	for k, m := range s.matrices {
		for e := range m.Completed(values) {
			slack := text.Entry{I: e.I, J: e.J}
			if index, factor := m.Index(e.I, e.J); factor != 0 {
				slack.Coordinate = slacks[index]
			}
			out.Word(word).Ints(k, e.J, e.I)
			writePair(valueOf(e), valueOf(slack))
			out.End()
		}
	}
}

// sideReader fills one side of a solution.
type sideReader struct {
	*side
	what         string
	primal, dual []float64
	given        []bool
}

// ReadSolution reads what WriteSolution wrote. The lines may come in any order,
// but none may be missing. It skips those outside the pattern of a sparse matrix.
func (f *File) ReadSolution(r io.Reader, limits *input.Limits) (lcp.Solution, error) {
	if err := f.checkShape(); err != nil {
		return lcp.Solution{}, err
	}
	s, solution := text.NewScanner(r, limits), text.Blank(&f.Program)
	variables := sideReader{&f.variables, "variable", solution.X, solution.S, make([]bool, f.variables.size)}
	rows := sideReader{&f.rows, "row", make([]float64, f.rows.size), solution.Y, make([]bool, f.rows.size)}
	for fields := nextFields(s); fields != nil; fields = nextFields(s) {
		switch string(fields[0]) {
		case "VAR":
			variables.read(s, fields, scalar, f.sense())
		case "PSDVAR":
			variables.read(s, fields, matrix, f.sense())
		case "CON":
			rows.read(s, fields, scalar, f.sense())
		case "PSDCON":
			rows.read(s, fields, matrix, f.sense())
		default:
			s.Fail("expected VAR, PSDVAR, CON or PSDCON but found %s", text.Quote(fields[0]))
		}
	}
	if slices.Contains(variables.given, false) || slices.Contains(rows.given, false) {
		s.Fail("the file ends before every variable and constraint has its line")
	}
	if s.Err() != nil {
		return lcp.Solution{}, s.Err()
	}
	copy(solution.Slack, rows.primal)
	return solution, nil
}

func (r *sideReader) read(s *text.Scanner, fields [][]byte, sh shape, sense float64) {
	last := sh.fields() + 2
	if !s.Expect(fields, last+1, "keyword k [i j] primal dual") {
		return
	}
	at := r.find(s, sh, r.what, fields[1], fields[2:])
	if s.Err() != nil || at.factor == 0 {
		return
	}
	if r.given[at.index] {
		s.Fail("this %s is given twice", r.what)
	}
	r.primal[at.index], r.dual[at.index] = at.factor*s.Float(fields[last-1]), sense*at.factor*s.Float(fields[last])
	r.given[at.index] = true
}
