package mps

import (
	"bytes"
	"io"
	"strings"

	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

type section int

const (
	noSection section = iota
	nameSection
	objSense
	objName
	rowSection
	columnSection
	rhsSection
	rangeSection
	boundSection
	quadObj
	qMatrix
	// unsupported is any section that may only be empty.
	unsupported
	endData
	sectionCount
)

var sections = map[string]section{
	"NAME": nameSection, "OBJSENSE": objSense, "OBJSENS": objSense, "OBJNAME": objName,
	"ROWS": rowSection, "COLUMNS": columnSection, "RHS": rhsSection, "RANGES": rangeSection, "BOUNDS": boundSection,
	"QUADOBJ": quadObj, "QSECTION": quadObj, "QMATRIX": qMatrix, "ENDATA": endData,
}

var unsupportedSections = map[string]string{
	"QCMATRIX": "quadratic constraints", "CSECTION": "cones in MPS files", "SOS": "special ordered sets", "SETS": "special ordered sets",
	"INDICATORS": "indicator constraints", "GENCONS": "general constraints", "PWLOBJ": "piecewise linear objectives",
	"LAZYCONS": "lazy constraints", "USERCUTS": "user cuts",
}

type row struct {
	name        string
	rhs, spread float64
	rhsLine     int
	kind        byte
	hasRange    bool
}

type column struct {
	name         string
	lower, upper float64
	boundLine    int
	hasLower     bool
}

type reader struct {
	*text.Scanner
	file    *File
	section section
	seen    [sectionCount]bool
	// fixed says that a line has shown the file to need its fixed columns.
	fixed bool
	// sets holds the first name of a set in each section, and the last that is ignored.
	sets [sectionCount]struct{ first, ignored string }
	// refused names what any data would state in this section, or between these markers.
	refused string
	// lastColumn is the one that a blank name continues, if the section has named one.
	lastColumn int
	// hasDollarNames says that not every field that starts with $ starts a comment.
	hasDollarNames bool
	// commentLine is that of a comment that gives the sense, as PuLP writes it.
	commentLine      int
	commentMaximizes bool

	rows                  []row
	columns               []column
	rowIndex, columnIndex map[string]int
	objective             int
	objectiveName         string
	matrix, quadratic     text.Entries
	quadraticLine         int
}

// Read reads a problem, which may be gzipped. An error is an [*input.Error];
// limits may be nil.
//
// The first N row is the objective, and its right-hand side is minus the constant.
// Later N rows are ignored. So are later sets, and repeats of an entry are summed,
// each with a warning. Integer variables are refused.
func Read(source io.Reader, limits *input.Limits) (*File, error) {
	r := &reader{
		Scanner: text.NewScanner(source, limits), file: new(File), objective: absent,
		rowIndex: map[string]int{}, columnIndex: map[string]int{},
	}
	for r.Next() {
		if r.Line()[0] == '*' {
			r.readComment()
			continue
		}
		if fields := r.Fields(text.Blanks); !r.readHeading(fields) {
			r.readData(fields)
		}
	}
	switch {
	case r.section != endData:
		r.Fail("the file ends without ENDATA, so it may be cut short")
	case r.objectiveName != "" && r.objective == absent:
		r.FailAt(0, "OBJNAME is %q, but no later N row has that name", r.objectiveName)
	}
	if r.Err() == nil {
		r.build()
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	return r.file, nil
}

func (r *reader) readComment() {
	if key, value, found := bytes.Cut(r.Line()[1:], []byte(":")); found && bytes.EqualFold(bytes.TrimSpace(key), []byte("SENSE")) {
		if maximize, ok := text.Sense(string(bytes.TrimSpace(value))); ok {
			r.commentLine, r.commentMaximizes = r.Number(), maximize
		}
	}
}

// settleSense lets a comment decide where OBJSENSE does not.
func (r *reader) settleSense() {
	if !r.seen[objSense] {
		r.file.Maximize = r.commentMaximizes
	} else if r.commentLine > 0 && r.commentMaximizes != r.file.Maximize {
		r.Warn(r.commentLine, "this comment and OBJSENSE give different senses; OBJSENSE is followed")
	}
}

// readHeading reports whether the line starts a section. Free form lets data start
// in the first column, where a set may well be called RHS.
func (r *reader) readHeading(fields [][]byte) bool {
	indented := text.Blanks[r.Line()[0]]
	if r.section > objName && (len(fields) > 2 || len(fields) > 1 && indented) && string(fields[0]) != "CSECTION" {
		return false
	}
	word := strings.ToUpper(string(fields[0]))
	next, found := sections[word]
	feature, isRefused := unsupportedSections[word]
	if word == "QSECTION" && len(fields) > 1 && (r.objective == absent || r.rows[r.objective].name != string(fields[1])) {
		feature, isRefused = "quadratic constraints", true
	}
	if isRefused {
		next, found = unsupported, true
	}
	switch {
	case !found:
		return false
	case r.section == endData:
		r.Fail("the section %s follows ENDATA", word)
	case next == quadObj && r.seen[qMatrix], next == qMatrix && r.seen[quadObj]:
		r.Fail("the file has both QUADOBJ and QMATRIX")
	case next == endData && !r.seen[rowSection]:
		r.Fail("the file has no ROWS section")
	}
	r.section, r.seen[next], r.lastColumn, r.refused = next, true, absent, ""
	if next == quadObj || next == qMatrix {
		r.quadraticLine = r.Number()
	}
	switch {
	case isRefused:
		r.refused = feature + " (" + word + ")"
	case len(fields) == 1:
	case next == nameSection:
		r.file.Name = string(fields[1])
	case next == objSense, next == objName:
		r.readData(fields[1:])
	}
	return true
}

func (r *reader) readData(fields [][]byte) {
	switch r.section {
	case noSection, nameSection:
		if r.Start() != '*' && r.Start() != '#' {
			r.RefuseLPFormat()
			r.Fail("expected a section such as NAME or ROWS but found %s", text.Quote(bytes.TrimSpace(r.Line())))
		}
	case endData:
	case unsupported:
		if r.Start() != '*' {
			r.refuse()
		}
	case objSense:
		r.file.Maximize = r.Maximizes(fields[0])
	case objName:
		r.objectiveName = string(fields[0])
	default:
		if c, ok := r.readCard(fields); ok {
			r.apply(&c)
		}
	}
}

func (r *reader) refuse() { r.Fail("%s are not supported", r.refused) }
