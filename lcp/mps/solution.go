package mps

import (
	"bytes"
	"errors"
	"io"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

// Value is what a solution says of one column or row, in the file's own sense.
type Value struct {
	// Primal is the value of a column, or of the left side of a row.
	Primal float64
	// Dual is the reduced cost of a column or the multiplier of a row: the rate at
	// which the optimal value changes with its bound.
	Dual float64
}

// checkShape guards against a File that was changed or not made by Read.
func (f *File) checkShape() error {
	slacks := 0
	for _, at := range f.places {
		if at.slack != absent {
			slacks++
		}
	}
	if len(f.Rows) != len(f.places) || len(f.places) != len(f.Program.B) || len(f.Columns)+slacks != len(f.Program.C) {
		return errors.New("the sizes of the Program are not those of the file")
	}
	return lcp.Validate(f.Program)
}

// Values returns a solution or a certificate of the Program in the order of
// Columns and Rows. The part that a certificate lacks is 0.
func (f *File) Values(s lcp.Solution) (columns, rows []Value, err error) {
	if err := f.checkShape(); err != nil {
		return nil, nil, err
	}
	full, residuals, err := text.Complete(&f.Program, s)
	if err != nil {
		return nil, nil, err
	}
	columns, rows = make([]Value, len(f.Columns)), make([]Value, len(f.Rows))
	for j := range columns {
		columns[j] = Value{full.X[j], f.sense() * full.S[j]}
	}
	for i, at := range f.places {
		value := residuals[at.row]
		if at.slack != absent {
			value = full.X[at.slack]
		}
		if !text.IsRay(&f.Program, s) {
			value += f.Program.B[at.row]
		}
		rows[i] = Value{at.sign * value, f.sense() * at.sign * full.Y[at.row]}
	}
	return columns, rows, nil
}

const (
	columnWord = "column"
	rowWord    = "row"
)

// WriteSolution writes the Values of s, each as a line "column NAME primal dual"
// or "row NAME primal dual".
func (f *File) WriteSolution(w io.Writer, s lcp.Solution) error {
	columns, rows, err := f.Values(s)
	if err != nil {
		return err
	}
	out := text.NewWriter(w)
	out.Word("*").Word(text.Title(&f.Program, s)).End()
	out.Word("* column NAME value reduced-cost; row NAME value multiplier").End()
	for j, v := range columns {
		out.Word(columnWord).Word(f.Columns[j]).Floats(v.Primal, v.Dual).End()
	}
	for i, v := range rows {
		out.Word(rowWord).Word(f.Rows[i]).Floats(v.Primal, v.Dual).End()
	}
	return out.Flush()
}

// ReadSolution reads what WriteSolution wrote. The lines may come in any order,
// but none may be missing.
func (f *File) ReadSolution(r io.Reader, limits *input.Limits) (lcp.Solution, error) {
	if err := f.checkShape(); err != nil {
		return lcp.Solution{}, err
	}
	s := text.NewScanner(r, limits)
	columns, rows := newNamedValues(columnWord, f.Columns), newNamedValues(rowWord, f.Rows)
	isRay := false
	for s.Next() {
		if s.Start() == '*' {
			isRay = isRay || bytes.Contains(s.Line(), []byte(text.RayTitle))
			continue
		}
		switch word, rest := text.Blanks.Cut(s.Line()); string(word) {
		case columnWord:
			columns.read(s, rest)
		case rowWord:
			rows.read(s, rest)
		default:
			s.Fail("expected %q or %q but found %s", columnWord, rowWord, text.Quote(word))
		}
	}
	columns.requireAll(s)
	rows.requireAll(s)
	if s.Err() != nil {
		return lcp.Solution{}, s.Err()
	}
	return f.solutionOf(columns.values, rows.values, isRay), nil
}

func (f *File) solutionOf(columns, rows []Value, isRay bool) lcp.Solution {
	s := text.Blank(&f.Program)
	for j, v := range columns {
		s.X[j], s.S[j] = v.Primal, f.sense()*v.Dual
	}
	for i, at := range f.places {
		value := at.sign * rows[i].Primal
		if !isRay {
			value -= f.Program.B[at.row]
		}
		s.Y[at.row] = f.sense() * at.sign * rows[i].Dual
		if at.slack != absent {
			s.X[at.slack], s.S[at.slack] = value, s.Y[at.row]
		} else if at.row < len(s.Slack) {
			s.Slack[at.row] = value
		}
	}
	return s
}

// namedValues collects the columns or the rows of a solution.
type namedValues struct {
	what   string
	names  []string
	unread map[string]int
	values []Value
}

func newNamedValues(what string, names []string) *namedValues {
	v := &namedValues{what, names, make(map[string]int, len(names)), make([]Value, len(names))}
	for k, name := range names {
		v.unread[name] = k
	}
	return v
}

// read takes the numbers from the end of the line, since a name may hold spaces.
func (v *namedValues) read(s *text.Scanner, line []byte) {
	var numbers [2]float64
	line = text.Blanks.Trim(line)
	for k := range numbers {
		at := bytes.LastIndexAny(line, " \t")
		if at < 0 {
			s.Expect(nil, 4, v.what+" NAME primal dual")
			return
		}
		numbers[k], line = s.Float(line[at+1:]), text.Blanks.Trim(line[:at])
	}
	k, found := v.unread[string(line)]
	if !found {
		s.Fail("the %s %s is not in the problem, or is given twice", v.what, text.Quote(line))
		return
	}
	v.values[k] = Value{numbers[1], numbers[0]}
	delete(v.unread, v.names[k])
}

func (v *namedValues) requireAll(s *text.Scanner) {
	for _, name := range v.names {
		if _, missing := v.unread[name]; missing {
			s.Fail("the file ends without the %s %q", v.what, name)
			return
		}
	}
}
