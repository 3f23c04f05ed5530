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
	endData
	sectionCount
)

var sections = map[string]section{
	"NAME": nameSection, "OBJSENSE": objSense, "OBJSENS": objSense, "OBJNAME": objName,
	"ROWS": rowSection, "COLUMNS": columnSection, "RHS": rhsSection, "RANGES": rangeSection, "BOUNDS": boundSection,
	"QUADOBJ": quadObj, "QSECTION": quadObj, "QMATRIX": qMatrix, "ENDATA": endData,
}

var unsupportedSections = map[string]string{
	"QCMATRIX": "quadratic constraints", "CSECTION": "cones in MPS files", "SOS": "special ordered sets",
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
	// sets holds the name of the first set of each section, and of the last ignored.
	sets [sectionCount]struct{ first, ignored *string }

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
// Later N rows and later sets are ignored, and repeats of an entry are summed.
// Integer variables are refused.
func Read(source io.Reader, limits *input.Limits) (*File, error) {
	r := &reader{
		Scanner: text.NewScanner(source, limits), file: new(File), objective: absent,
		rowIndex: map[string]int{}, columnIndex: map[string]int{},
	}
	for r.Next() {
		if r.Line()[0] == '*' {
			if bytes.HasPrefix(r.Line(), []byte("*SENSE:Max")) { // as PuLP writes it
				r.Warn(r.Number(), "a comment does not set the sense; to maximise, add the line OBJSENSE MAX")
			}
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

// readHeading reports whether the line starts a section. Free form lets data start
// in the first column, where a set may well be called RHS.
func (r *reader) readHeading(fields [][]byte) bool {
	indented := text.Blanks[r.Line()[0]]
	if r.section > objName && (len(fields) > 2 || len(fields) > 1 && indented) {
		return false
	}
	word := strings.ToUpper(string(fields[0]))
	if feature, found := unsupportedSections[word]; found {
		r.Fail("%s (%s) are not supported", feature, word)
		return true
	}
	next, found := sections[word]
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
	r.section, r.seen[next] = next, true
	if next == quadObj || next == qMatrix {
		r.quadraticLine = r.Number()
	}
	switch {
	case len(fields) == 1:
	case next == nameSection:
		r.file.Name = string(fields[1])
	case next == objSense, next == objName:
		r.readData(fields[1:])
	case word == "QSECTION" && (r.objective == absent || r.rows[r.objective].name != string(fields[1])):
		r.Fail("quadratic constraints (QSECTION) are not supported")
	}
	return true
}

func (r *reader) readData(fields [][]byte) {
	switch r.section {
	case noSection, nameSection:
		if r.Start() != '*' && r.Start() != '#' {
			r.Fail("expected a section such as NAME or ROWS but found %s", text.Quote(bytes.TrimSpace(r.Line())))
		}
	case endData:
	case objSense:
		r.readSense(fields)
	case objName:
		r.objectiveName = string(fields[0])
	default:
		if c, ok := r.readCard(fields); ok {
			r.apply(&c)
		}
	}
}

func (r *reader) readSense(fields [][]byte) {
	switch word := strings.ToUpper(string(fields[0])); word {
	case "MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE":
		r.file.Maximize = word[1] == 'A'
	default:
		r.Fail("the sense %s is neither MIN nor MAX", text.Quote(fields[0]))
	}
}
