package mps_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/formattest"
	"github.com/symcone/symcone/lcp/mps"
)

// sample minimises 7 − 3x − 2y + z with x + y ≤ 4, x − y ≥ −5, z = y and x ≤ 3.
const sample = `NAME sample
ROWS
 L cap
 N cost
 G low
 E tie
COLUMNS
 x cost -3 cap 1
 x low 1
 y cost -2 cap 1
 y low -1 tie 1
 z cost 1 tie -1
RHS
 b cap 4 low -5
 b cost -7
BOUNDS
 UP u x 3
ENDATA
`

const fixed = `NAME          sample    with more words
ROWS
 L  cap 1
  N cost
 G  low 1 2
 E  3
COLUMNS
    x 1       cost                -3   cap 1                1
    x 1       low 1 2              1                                    CARD0002
    y         cost                -2   cap 1                1
    y         low 1 2             -1   3                    1
    1e3       cost                 1   3                   -1
RHS
              cap 1                4   low 1 2             -5
              cost                -7
BOUNDS
 UP           x 1                  3
ENDATA
`

func Example() {
	file, err := mps.Read(strings.NewReader(sample), nil)
	if err != nil {
		panic(err)
	}
	result, err := ipm.Solve(context.Background(), file.Program, nil)
	if err != nil {
		panic(err)
	}
	columns, _, err := file.Values(result.Solution)
	if err != nil {
		panic(err)
	}
	for j, name := range file.Columns {
		fmt.Printf("%s = %.3f\n", name, columns[j].Primal)
	}
	// Output:
	// x = 3.000
	// y = 1.000
	// z = 1.000
}

func edited(t *testing.T, edits ...string) *mps.File {
	t.Helper()
	return formattest.Must(t, mps.Read, formattest.Edit(t, sample, edits...))
}

func TestRead(t *testing.T) {
	p := edited(t).Program
	formattest.Equal(t, "c and the offset", append(p.C, p.Offset), -3, -2, 1, 7)
	formattest.Equal(t, "b", p.B, -4, -5, 0)
	formattest.Equal(t, "A", mat.DenseCopyOf(p.A).RawMatrix().Data, -1, -1, 0, 1, -1, 0, 0, 1, -1)
	formattest.Encodings(t, mps.Read, sample, "*")
	f := formattest.Must(t, mps.Read, fixed)
	if !reflect.DeepEqual(f.Program, p) || f.Name != "sample" || !slices.Equal(f.Rows, []string{"cap 1", "low 1 2", "3"}) {
		t.Errorf("in fixed columns it is %+v", f)
	}
	if _, file := formattest.Solve(t, f.Program, f, ipm.Solved); !strings.Contains(file, "\nrow low 1 2 ") {
		t.Errorf("the solution is\n%s", file)
	}
}

func TestSpellings(t *testing.T) {
	want := edited(t).Program
	for name, edits := range map[string][]string{
		"no name":         {"NAME sample\n", ""},
		"small letters":   {"ROWS", "rows", " L ", " l ", "UP", "up", "ENDATA", "endata"},
		"blank sets":      {" b cap", " cap", " b cost", " cost", "UP u", "UP"},
		"first column":    {" b cap", "RHS cap", " b cost", "RHS cost", " L cap", "L cap", " x low", "x low"},
		"numbers":         {"-3", "-.3e+01", "cap 4", "cap +4.", "-5", "-0.5D+01"},
		"later N rows":    {" G low", " N other\n G low", " x low 1", " x low 1 other 5", "-7", "-7 other 3"},
		"later sets":      {"BOUNDS\n", " c cap 9\nBOUNDS\n", "ENDATA", " LO v y 2\nENDATA"},
		"named objective": {"ROWS\n", "OBJNAME\n cost\nROWS\n N other\n"},
		"scattered":       {" x low 1\n", " x low 0.5 tie 0\n", "RHS\n", " x low 0.5\nRHS\n"},
		"empty sections":  {"BOUNDS", "RANGES\nQUADOBJ\nBOUNDS"},
		"comments":        {" x low 1", " x low 1 $ a remark\n  * and another", "ENDATA\n", "ENDATA\nwritten by hand\n"},
		"blank set first": {" b cap", " cap", "UP u x 3", "LO x 0\n UP u x 3"},
		"empty markers":   {" x low 1\n", " x low 1\n M1 'MARKER' 'INTORG'\n M2 'MARKER' 'INTEND'\n"},
		"empty features":  {"ENDATA", "SOS\nQCMATRIX cap\nQSECTION low\nINDICATORS\nENDATA"},
		"minimise":        {"ROWS", "OBJSENSE\n    MIN\nROWS"},
		"a free row":      {" G low", " L wide\n G low", " x low 1", " x low 1 wide 1", "-7", "-7 wide 1e30"},
	} {
		if got := edited(t, edits...).Program; !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestBounds(t *testing.T) {
	inf := math.Inf(1)
	for lines, want := range map[string]struct {
		lower, upper float64
		warnings     int
	}{
		"": {0, inf, 0}, " LO u x -1\n": {-1, inf, 0}, " UP u x 0\n": {0, 0, 0}, " FX u x 2\n": {2, 2, 0},
		" FR u x\n": {-inf, inf, 0}, " FR x\n": {-inf, inf, 0}, " FR x 0\n": {-inf, inf, 0}, " FR u x 0\n": {-inf, inf, 0},
		" MI u x\n": {-inf, inf, 0}, " UP u x 3\n MI u x\n": {-inf, 3, 0}, " UP u x 3\n PL u x\n": {0, inf, 1},
		" UP u x 3\n UP u x 2\n": {0, 2, 1}, " LO u x 1\n FX u x 2\n": {2, 2, 1}, " LO u x 1\n LO u x 1\n": {1, inf, 0},
		" UP u x -3\n": {-inf, -3, 1}, " UP u x -3\n LO u x -4\n": {-4, -3, 0}, " UP u x 3\n UP v x 2\n": {0, 3, 1},
		" LO u x -1e20\n UP u x 1e30\n": {-inf, inf, 0}, " LO u x -Inf\n UP u x +Infinity\n": {-inf, inf, 0},
	} {
		f := edited(t, " UP u x 3\n", lines)
		if p := f.Program; p.Lower[0] != want.lower || p.Upper[0] != want.upper || len(f.Warnings) != want.warnings {
			t.Errorf("%q gives [%v, %v] and %v", lines, p.Lower[0], p.Upper[0], f.Warnings)
		}
	}
}

func TestRanges(t *testing.T) {
	const form = "OBJSENSE %s\nROWS\n N c\n %s r\nCOLUMNS\n x c 1 r 1\nRHS\n r 10\nRANGES\n r %v\nBOUNDS\n FR x\nENDATA\n"
	for _, c := range []struct {
		kind                 string
		spread, lower, upper float64
	}{{"G", 3, 10, 13}, {"G", -3, 10, 13}, {"L", 3, 7, 10}, {"L", -3, 7, 10}, {"E", 3, 10, 13}, {"E", -3, 7, 10}, {"G", 0, 10, 10}} {
		for sense, want := range map[string]float64{"MIN": c.lower, "MAX": c.upper} {
			f := formattest.Must(t, mps.Read, fmt.Sprintf(form, sense, c.kind, c.spread))
			result, _ := formattest.Solve(t, f.Program, f, ipm.Solved)
			formattest.Equal(t, fmt.Sprint(sense, c), values(t, f, result.Solution), want, 0, want, 1)
		}
	}
}

// values lists the primal and dual value of each column and row.
func values(t *testing.T, f *mps.File, s lcp.Solution) (list []float64) {
	columns, rows, err := f.Values(s)
	if err != nil {
		t.Fatal(err)
	}
	for _, v := range append(columns, rows...) {
		list = append(list, v.Primal, v.Dual)
	}
	return list
}

func TestQuadratic(t *testing.T) {
	for _, section := range []string{
		"QUADOBJ\n x x 2\n x y 1\n y y 4\n", "QUADOBJ\n x x 2 y 1\n y y 4\n", "QSECTION cost\n y x 1\n x x 2\n y y 4\n",
		"QMATRIX\n x x 2\n x y 1\n y x 1\n y y 4\n",
	} {
		for sense, sign := range map[string]float64{"MIN": 1, "MAXIMIZE": -1} {
			p := edited(t, "ENDATA", section+"ENDATA", "ROWS", "OBJSENSE\n "+sense+"\nROWS").Program
			formattest.Equal(t, section, []float64{p.Objective([]float64{1, 2, 0})}, sign*(7-3-4+(2+4+16)/2))
		}
	}
}

func TestFaults(t *testing.T) {
	formattest.Faults(t, mps.Read, sample, []formattest.Fault{
		{"ENDATA\n", "", "line 17: the file ends without ENDATA"},
		{"ENDATA\n", "END", `line 18: there is no section "END"`},
		{"ENDATA\n", "ENDATA\nQUADOBJ\n", "line 19: the section QUADOBJ follows ENDATA"},
		{"ROWS\n", "", "line 2: expected a section"},
		{"ROWS", "OBJSENSE UP\nROWS", "line 2: ...neither MIN nor MAX"},
		{"ROWS", "OBJNAME gain\nROWS", `OBJNAME is "gain"`},
		{" G low", " X low", `line 5: the row type "X"`},
		{" G low", " G cap", `line 5: the row "cap" is declared twice`},
		{" x low 1", " x high 1", `line 9: the row "high" is not in ROWS`},
		{" x low 1", " x low", "line 9: expected"},
		{" x low 1", " x low 1,5", "line 9: ...decimal comma"},
		{" x low 1", " x low nan", "line 9: ...not a number"},
		{" x low 1", " x low inf", "line 9: ...not finite"},
		{" x low 1", " M 'MARKER' 'INTORG'", "line 10: integer variables (MARKER)"},
		{" x low 1", " MARKER 'MARKER' 'INTORG' CARD0009", "line 10: integer variables (MARKER)"},
		{" x low 1", " S1 s 'MARKER' 'SOSORG'", "line 10: special ordered sets (MARKER)"},
		{"cost -7", "cap 5", `line 15: the row "cap" already has another value`},
		{"cap 4", "cap -1e30", `line 14: ...infinite right-hand side of row "cap"`},
		{"UP u x 3", "BV u x", "line 17: integer variables (bound type BV)"},
		{"UP u x 3", "UI u x 3", "line 17: integer variables (bound type UI)"},
		{"UP u x 3", "SC u x 3", "line 17: semi-continuous"},
		{"UP u x 3", "XX u x 3", `line 17: the bound type "XX"`},
		{"UP u x 3", "UP u w 3", `line 17: the column "w" is not in COLUMNS`},
		{"UP u x 3", "UP u x", "line 17: expected"},
		{"UP u x 3", "UP u x 3\n LO u x 1e30", `line 18: no value of column "x"`},
		{"ENDATA", "QUADOBJ\n x y 1\n y x 1\nENDATA", "line 20: ...both triangles...QMATRIX"},
		{"ENDATA", "QMATRIX\n x y 1\nENDATA", "line 18: QMATRIX must list both triangles"},
		{"ENDATA", "QUADOBJ\n w x 1\nENDATA", `line 19: the column "w"`},
		{"ENDATA", "QCMATRIX cap\n x x 1\nENDATA", "line 19: quadratic constraints"},
		{"ENDATA", "QSECTION cap\n x x 1\nENDATA", "line 19: quadratic constraints"},
		{"ENDATA", "SOS\n S1 SOS s 1\nENDATA", "line 19: special ordered sets"},
		{"ENDATA", "CSECTION k 0.0 QUAD\n x\nENDATA", "line 19: cones in MPS files"},
		{"ENDATA", "QMATRIX\n x y 1\n y x 1.001\nENDATA", "line 18: QMATRIX must list both triangles"},
	})
	formattest.Refused(t, mps.Read, sample, &input.Limits{Dimension: 3}, "line 6: 4 rows...limit of 3")
	for cut := range len(sample) - 1 {
		formattest.Refused(t, mps.Read, sample[:cut], nil, "")
	}
}

func TestSolutions(t *testing.T) {
	f := edited(t)
	result, file := formattest.Solve(t, f.Program, f, ipm.Solved)
	formattest.Equal(t, "the minimum", values(t, f, result.Solution), 3, -2, 1, 0, 1, 0, 4, -1, 2, 0, 0, -1)
	formattest.Faults(t, f.ReadSolution, file, []formattest.Fault{
		{"column y", "column x", "line 4: ...given twice"},
		{"column y", "* y", `without the column "y"`},
		{"row tie", "line tie", `line 8: expected "column" or "row"`},
	})
	if f.Program.C = nil; f.WriteSolution(io.Discard, result.Solution) == nil {
		t.Error("a changed program was accepted")
	}

	f = edited(t, "ROWS", "OBJSENSE MAX\nROWS", "-3", "3", "-2", "2", "z cost 1", "z cost -1")
	result, _ = formattest.Solve(t, f.Program, f, ipm.Solved)
	formattest.Equal(t, "the maximum", values(t, f, result.Solution), 3, 2, 1, 0, 1, 0, 4, 1, 2, 0, 0, 1)

	f = edited(t, "low -5", "low 5")
	formattest.Solve(t, f.Program, f, ipm.PrimalInfeasible)
	f = edited(t, "cap 4", "cap 1e30", "BOUNDS\n UP u x 3", "RANGES\n r tie 1", "cost -7", "tie 100")
	formattest.Solve(t, f.Program, f, ipm.DualInfeasible)
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, mps.Read, func(t *testing.T, file *mps.File) { formattest.Usable(t, file.Program, file) }, sample, fixed,
		"OBJSENSE MAX\nROWS\n N c\n E r\nCOLUMNS\n x r 1\n y c 1\nRANGES\n r -1\nBOUNDS\n MI x\n FX y 1e19\nQUADOBJ\n x x -1\n y y -1\nENDATA\n",
		"OBJNAME c\nROWS\n N c\nCOLUMNS\n x c 1\n y c 1\nQMATRIX\n x x 2 y 1\n y x 1 y 2\nENDATA\n",
		"*SENSE:Maximize\nROWS\n N $c\n G r\nCOLUMNS\n M 'MARKER' 'INTORG'\n M 'MARKER' 'INTEND'\n x $c 1 $ a\n              r         1\n x r 2\nSOS\nENDATA\n")
}

func FuzzReadSolution(f *testing.F) {
	file := formattest.Must(f, mps.Read, sample)
	formattest.Fuzz(f, file.ReadSolution, formattest.Fits(file.Program),
		"* certificate of\ncolumn x 3 -2\ncolumn y 1 0\ncolumn z 1 0\nrow cap 4 -1\nrow low 2 0\nrow tie 0 -1\n")
}

func BenchmarkRead(b *testing.B) {
	formattest.Benchmark(b, mps.Read, 20000, func(w *strings.Builder, n int) {
		w.WriteString("ROWS\n N  COST\n")
		for i := range n {
			fmt.Fprintf(w, " G  R%d\n", i)
		}
		w.WriteString("COLUMNS\n")
		for k := range 6 * n {
			fmt.Fprintf(w, "    C%-7d  R%-7d  %12.6f\n", k/6, (k/6+k%6*37)%n, math.Sin(float64(k)))
		}
		w.WriteString("ENDATA\n")
	})
}

func TestCrossedBoundsAreProvedInfeasible(t *testing.T) {
	f := formattest.Must(t, mps.Read, strings.Replace(sample, " UP u x 3", " UP u x 1\n LO u x 2", 1))
	if len(f.Warnings) != 1 || !strings.Contains(f.Warnings[0].Error(), `column "x" lies between its bounds 2 and 1`) {
		t.Errorf("the warnings are %v", f.Warnings)
	}
	result, err := ipm.Solve(t.Context(), f.Program, nil)
	if err != nil || result.Status != ipm.PrimalInfeasible {
		t.Fatalf("got %+v and the error %v", result, err)
	}
	var file strings.Builder
	if err := f.WriteSolution(&file, result.Solution); err != nil || !strings.Contains(file.String(), "row upper bound of x ") {
		t.Fatalf("wrote %q with the error %v", file.String(), err)
	}
	miss, err := lcp.CheckInfeasible(f.Program, formattest.Must(t, f.ReadSolution, file.String()))
	if err != nil || miss > 1e-8 {
		t.Errorf("the certificate misses by %v, with the error %v", miss, err)
	}
}
