package cbf

import (
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

const newestVersion = 4

type reader struct {
	*text.Scanner
	file        *File
	seen        map[string]bool
	leastSparse int
	// keyword is that of the section being read.
	keyword                 string
	variableRuns, rowRuns   []run
	variableCount, rowCount float64
	// inData says that the structure is complete and the data have begun.
	inData bool
	// entries has the objective in row −1 and the constants in column −1.
	entries text.Entries
}

// Read reads a problem, which may be gzipped. Repeats of an entry are summed, and
// a CHANGE ends the problem, each with a warning. An error is an [*input.Error]; limits
// may be nil.
func Read(source io.Reader, limits *input.Limits) (*File, error) {
	return ReadSparse(source, limits, math.MaxInt)
}

// ReadSparse is [Read], but states the matrices of order leastOrder or more as
// cones.SparseSymmetric where their data are sparse enough to gain.
func ReadSparse(source io.Reader, limits *input.Limits, leastOrder int) (*File, error) {
	r := &reader{Scanner: text.NewScanner(source, limits), leastSparse: leastOrder, file: new(File), seen: map[string]bool{}}
	for fields := nextFields(r.Scanner); fields != nil; fields = nextFields(r.Scanner) {
		previous := r.keyword
		switch r.keyword = strings.ToUpper(string(fields[0])); {
		case previous == "" && r.keyword != "VER":
			r.RefuseLPFormat()
			r.Fail("a CBF file starts with VER, not %s", text.Quote(fields[0]))
		case text.StartsLikeNumber(fields[0]):
			r.Fail("%s has more lines than it declares", previous)
		case r.seen[r.keyword]:
			r.Fail("the section %s occurs twice", r.keyword)
		case r.Expect(fields, 1, "a keyword alone on its line"):
			r.seen[r.keyword] = true
			r.readSection()
		}
	}
	r.build()
	if r.Err() != nil {
		return nil, r.Err()
	}
	return r.file, nil
}

// nextFields moves past comments, and returns nil at the end.
func nextFields(s *text.Scanner) [][]byte {
	for s.Next() {
		if fields := text.Before(s.Fields(text.Blanks), "#"); len(fields) > 0 {
			return fields
		}
	}
	return nil
}

// record returns the fields of a line of the given form, or nil after an error.
func (r *reader) record(count int, form string) [][]byte {
	fields := nextFields(r.Scanner)
	if fields == nil {
		r.Fail("the file ends inside %s", r.keyword)
	} else if r.Expect(fields, count, form) {
		return fields
	}
	return nil
}

func (r *reader) readInt(what string, least, most int) int {
	if fields := r.record(1, what); fields != nil {
		return r.Int(fields[0], what, least, most)
	}
	return least
}

func (r *reader) readSection() {
	f := r.file
	if section, isData := dataSections[r.keyword]; isData {
		r.readData(section)
		return
	}
	switch r.keyword {
	case "VER":
		r.readInt("version", 1, newestVersion)
	case "OBJSENSE":
		r.readSense()
	case "VAR":
		r.variableRuns = r.readScalars(&f.variables, "variables", &r.variableCount)
	case "CON":
		r.rowRuns = r.readScalars(&f.rows, "rows", &r.rowCount)
	case "PSDVAR":
		r.readOrders(&f.variables, "variables", &r.variableCount)
	case "PSDCON":
		r.readOrders(&f.rows, "rows", &r.rowCount)
	case "OBJBCOORD":
		if fields := r.record(1, "value"); fields != nil {
			f.Program.Offset = r.Float(fields[0])
		}
	case "INT":
		if r.readInt("number of integer variables", 0, text.Huge) > 0 {
			r.Fail("integer variables (INT) are not supported")
		}
	case "POWCONES", "POW*CONES":
		if fields := r.record(2, "cones parameters"); fields != nil && r.Int(fields[0], "number of cones", 0, text.Huge) > 0 {
			r.Fail("power cones (%s) are not supported", r.keyword)
		}
	case "CHANGE":
		r.Warn(r.Number(), "CHANGE starts another problem; only the first is read")
		r.Drain()
	default:
		r.Fail("there is no keyword %s", text.Quote([]byte(r.keyword)))
	}
}

func (r *reader) readSense() {
	if fields := r.record(1, "MIN or MAX"); fields != nil {
		r.file.Maximize = r.Maximizes(fields[0])
	}
}

// grow counts more coordinates of one side, and reports whether they may be had.
func (r *reader) grow(what string, total *float64, more float64) bool {
	if r.inData {
		r.Fail("%s must come before the coordinates", r.keyword)
	}
	*total += more
	return r.ReserveDimension(what, *total)
}

func (r *reader) readScalars(s *side, what string, total *float64) (runs []run) {
	fields := r.record(2, "scalars cones")
	if fields == nil {
		return nil
	}
	line := r.Number()
	declared, count := r.Int(fields[0], "number of "+what, 0, text.Huge), r.Int(fields[1], "number of cones", 0, text.Huge)
	if !r.grow(what, total, float64(declared)) {
		return nil
	}
	sum := 0
	for range count {
		if fields = r.record(2, "cone dimension"); fields == nil {
			return nil
		}
		kind := r.coneKind(fields[0])
		dim := r.Int(fields[1], "dimension of the cone", leastDim[kind], text.Huge)
		if n := (run{kind, dim}).order(); kind == svec && n*(n+1)/2 != dim {
			r.Fail("the dimension of SVECPSD is %d, but must be n(n+1)/2 for a matrix of order n", dim)
		}
		if sum = min(sum+dim, text.Huge); dim > 0 {
			runs = text.Append(r.Scanner, runs, run{kind, dim})
		}
	}
	if sum != declared {
		r.FailAt(line, "%s declares %d %s, but its cones hold %d", r.keyword, declared, what, sum)
	}
	s.scalars = make([]place, declared)
	return runs
}

func (r *reader) coneKind(field []byte) coneKind {
	if kind, known := coneKinds[string(field)]; known {
		return kind
	}
	name := strings.ToUpper(string(field))
	kind, known := coneKinds[name]
	switch bare := strings.Trim(text.Quote([]byte(name)), `"`); {
	case known:
	case strings.HasPrefix(name, "EXP"):
		r.Fail("exponential cones (%s) are not supported", bare)
	case strings.Contains(name, "POW"):
		r.Fail("power cones (%s) are not supported", bare)
	default:
		r.Fail("the cone %s is not supported; the cones are F, L+, L-, L=, Q, QR and SVECPSD", text.Quote(field))
	}
	return kind
}

func (r *reader) readOrders(s *side, what string, total *float64) {
	count, sum := r.readInt("number of matrices", 0, text.Huge), 0.0
	for k := 0; k < count && r.Err() == nil; k++ {
		m := text.Matrix{Order: r.readInt("order", 1, text.Huge)}
		s.matrices, sum = text.Append(r.Scanner, s.matrices, m), sum+m.Least(r.leastSparse)
	}
	r.grow(what, total, sum)
}

func (r *reader) beginData() {
	if !r.inData && r.Err() == nil {
		r.file.variables.asInFile()
		r.file.rows.asInFile()
		r.inData = true
	}
}

// arrange moves the entries from the file's order to the Program's.
func (r *reader) arrange() {
	f := r.file
	variables, rows := f.variables.matrices, f.rows.matrices
	thin := func(s *side, what string, uses iter.Seq[int]) {
		s.matrices = text.Thin(r.Scanner, s.matrices, r.leastSparse, uses)
		size := len(s.scalars)
		for _, m := range s.matrices {
			size += m.End() - m.Start
		}
		r.ReserveDimension(what, float64(size))
	}
	thin(&f.variables, "variables", r.entries.Columns)
	if thin(&f.rows, "rows", r.entries.Rows); r.Err() != nil {
		return
	}
	f.Program.Cone, f.Program.RowCone = f.variables.arrange(r.variableRuns, true), f.rows.arrange(r.rowRuns, false)
	kept := r.entries.List[:0]
	for _, e := range r.entries.List {
		if row, column := f.rows.renumber(rows, e.Row), f.variables.renumber(variables, e.Col); row.factor != 0 {
			kept = append(kept, lcp.Triplet{Row: row.index, Col: column.index, Value: e.Value * row.factor * column.factor})
		}
	}
	r.entries.List = kept
}

func (r *reader) build() {
	switch {
	case !r.seen["VER"]:
		r.Fail("the file holds no problem")
	case !r.seen["OBJSENSE"]:
		r.Fail("the file has no OBJSENSE")
	case !r.seen["VAR"] && !r.seen["PSDVAR"] && !r.seen["BCOORD"] && !r.seen["DCOORD"] && !r.seen["OBJBCOORD"]:
		// Data follow the variables, so a file that has some has lost no variables.
		r.Fail("the file has neither VAR nor PSDVAR; it may be cut short")
	}
	if r.beginData(); r.Err() != nil {
		return
	}
	r.entries.WarnOfRepeats(r.Scanner, "list only one")
	if r.arrange(); r.Err() != nil {
		return
	}
	f, p := r.file, &r.file.Program
	if f.rows.size > 0 && !r.seen["ACOORD"] && !r.seen["FCOORD"] && !r.seen["HCOORD"] {
		r.Warn(r.Number(), "no constraint has a coefficient; the file may be cut short")
	}
	p.C, p.B = make([]float64, f.variables.size), make([]float64, f.rows.size)
	r.entries.Sift(r.Scanner, func(row, col int) *float64 {
		switch {
		case row < 0:
			return &p.C[col]
		case col < 0:
			return &p.B[row]
		}
		return nil
	})
	p.A, p.Offset, f.Warnings = r.entries.Matrix(r.Scanner, len(p.B), len(p.C)), f.sense()*p.Offset, r.Warnings
	floats.Scale(f.sense(), p.C)
	if zeros := f.variables.zeros; zeros < len(p.C) {
		p.Lower, p.Upper = slices.Repeat([]float64{math.Inf(-1)}, len(p.C)), slices.Repeat([]float64{math.Inf(1)}, len(p.C))
		clear(p.Lower[zeros:])
		clear(p.Upper[zeros:])
	}
}
