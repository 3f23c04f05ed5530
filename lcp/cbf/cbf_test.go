package cbf_test

import (
	"context"
	"fmt"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp/cbf"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/formattest"
)

// sample minimises 10 + tr X + x with 2X₁₀ = 2 and [x 3; 3 x] ⪰ 0.
const sample = `VER
3
OBJSENSE
MIN
PSDVAR
1
2
VAR
1 1
F 1
PSDCON
1
2
CON
1 1
L= 1
OBJFCOORD
2
0 0 0 1
0 1 1 1
OBJACOORD
1
0 1
OBJBCOORD
10
FCOORD
1
0 0 1 0 1
BCOORD
1
0 -2
HCOORD
2
0 0 0 0 1
0 0 1 1 1
DCOORD
1
0 1 0 3
`

func Example() {
	file, err := cbf.Read(strings.NewReader(sample), nil)
	if err != nil {
		panic(err)
	}
	result, err := ipm.Solve(context.Background(), file.Program, nil)
	if err != nil {
		panic(err)
	}
	variables, _, err := file.Values(result.Solution)
	if err != nil {
		panic(err)
	}
	fmt.Printf("objective %.3f, x = %.3f, X[1,0] = %.3f\n", result.Objective, variables.Primal[0], variables.PrimalMatrices[0].At(1, 0))
	// Output: objective 15.000, x = 3.000, X[1,0] = 1.000
}

func edited(t *testing.T, edits ...string) *cbf.File {
	t.Helper()
	return formattest.Must(t, cbf.Read, formattest.Edit(t, sample, edits...))
}

func TestSpellings(t *testing.T) {
	formattest.Encodings(t, cbf.Read, sample, "#")
	want := edited(t).Program
	for name, edits := range map[string][]string{
		"upper triangle": {"0 0 1 0 1", "0 0 0 1 1", "0 1 0 3", "0 0 1 3"},
		"numbers":        {"10\n", "1.0D+01\n", "0 -2", "0 -.2e+01 # a remark"},
		"small letters":  {"VER", "ver", "MIN", "min", "L=", "l="},
		"repeats":        {"1\n0 -2\n", "2\n0 -3\n0 1\n"},
		"no integers":    {"PSDCON", "INT\n0\nPSDCON"},
		"no power cones": {"PSDCON", "POWCONES\n0 0\nPSDCON"},
		"a free row":     {"1 1\nL= 1", "2 2\nL= 1\nF 1", "1\n0 -2\n", "2\n0 -2\n1 5\n"},
		"change":         {"0 1 0 3\n", "0 1 0 3\nCHANGE\nOBJBCOORD\n3\n"},
	} {
		f := edited(t, edits...)
		if !reflect.DeepEqual(f.Program, want) || (len(f.Warnings) > 0) != (name == "change" || name == "repeats") {
			t.Errorf("%s: got %+v", name, f)
		}
	}
}

// TestCones finds the optimum over each cone, once with the variables in it and
// once with rows in it that copy them. The last two rows fix x₁ = 3 and x₂ = 4.
func TestCones(t *testing.T) {
	const (
		head = "VER\n1\nOBJSENSE\n%s\nVAR\n3 %s\nCON\n5 %s\nL= 2\nOBJACOORD\n1\n0 %d\n"
		data = "ACOORD\n5\n0 0 1\n1 1 1\n2 2 1\n3 1 1\n4 2 1\nBCOORD\n2\n3 -3\n4 -4\n"
	)
	for _, c := range []struct {
		cones   string
		cost    int
		x, dual float64
	}{
		{"Q 3", 1, 5, 1}, {"QR 3", 1, 16.0 / 6, 1}, {"L+ 3", 1, 0, 1}, {"L- 1\nL+ 2", -1, 0, -1},
		{"L= 1\nL+ 2", -1, 0, -1}, {"Q 1\nQR 2", 1, 0, 1},
	} {
		count := 1 + strings.Count(c.cones, "\n")
		for sense, sign := range map[string]int{"MIN": 1, "MAX": -1} {
			for _, inRows := range []bool{false, true} {
				variables, rows := fmt.Sprint(count, "\n", c.cones), "2\nF 3"
				if inRows {
					variables, rows = "1\nF 3", fmt.Sprint(count+1, "\n", c.cones)
				}
				f := formattest.Must(t, cbf.Read, fmt.Sprintf(head, sense, variables, rows, sign*c.cost)+data)
				result, _ := formattest.Solve(t, f.Program, f, ipm.Solved)
				v, constraints, err := f.Values(result.Solution)
				if err != nil || len(f.Program.C) != 3 {
					t.Fatal(err, f.Program)
				}
				if inRows {
					v.Primal, v.Dual = constraints.Primal, constraints.Dual
				}
				formattest.Equal(t, fmt.Sprint(sense, c, inRows), append(v.Primal[:3:3], v.Dual[0]), c.x, 3, 4, float64(sign)*c.dual)
			}
		}
	}
}

// The least eigenvalue of C is the minimum of tr(CX) with tr X = 1, and the greatest t with C − tI ⪰ 0.
func TestVectorisedMatrices(t *testing.T) {
	c := mat.NewSymDense(3, []float64{4, 1, 2, 1, 5, -3, 2, -3, 9})
	var eigen mat.EigenSym
	eigen.Factorize(c, false)
	entries := fmt.Sprintf("6\n0 4\n1 %v\n2 %v\n3 5\n4 %v\n5 9\n", math.Sqrt2, 2*math.Sqrt2, -3*math.Sqrt2) // the lower triangle by columns
	for _, text := range []string{
		"MIN\nVAR\n6 1\nSVECPSD 6\nCON\n1 1\nL= 1\nACOORD\n3\n0 0 1\n0 3 1\n0 5 1\nBCOORD\n1\n0 -1\nOBJACOORD\n" + entries,
		"MAX\nVAR\n1 1\nF 1\nCON\n6 1\nSVECPSD 6\nOBJACOORD\n1\n0 1\nACOORD\n3\n0 0 -1\n3 0 -1\n5 0 -1\nBCOORD\n" + entries,
	} {
		f := formattest.Must(t, cbf.Read, "VER\n4\nOBJSENSE\n"+text)
		result, _ := formattest.Solve(t, f.Program, f, ipm.Solved)
		formattest.Equal(t, "the optimum", []float64{math.Abs(result.Objective)}, eigen.Values(nil)[0])
	}
}

func TestFaults(t *testing.T) {
	formattest.Faults(t, cbf.Read, sample, []formattest.Fault{
		{sample, "# nothing\n", "holds no problem"},
		{sample, "VER\n1\nOBJSENSE\nMIN\n", "neither VAR nor PSDVAR"},
		{"VER\n3\n", "", "line 1: a CBF file starts with VER"},
		{"VER\n3", "VER\n9", "line 2: the version is 9"},
		{"OBJSENSE\nMIN\n", "", "no OBJSENSE"},
		{"MIN", "LEAST", "line 4: ...neither MIN nor MAX"},
		{"PSDVAR\n1\n2", "PSDVAR\n1\n0", "line 7: the order is 0"},
		{"PSDVAR\n1\n2", "PSDVAR\n1\n99999999999", "line 7: ...limit"},
		{"1 1\nF 1", "99999999999 1\nF 1", "line 9: ...limit"},
		{"F 1", "F 2", "line 9: VAR declares 1 variables, but its cones hold 2"},
		{"F 1", "QR 1", "line 10: ...at least 2"},
		{"F 1", "EXP 3", "line 10: exponential cones (EXP)"},
		{"L= 1", "EXP* 3", "line 16: exponential cones (EXP*)"},
		{"F 1", "@0:POW 3", "line 10: power cones (@0:POW)"},
		{"F 1", "ONENORM 1", `line 10: the cone "ONENORM" is not supported`},
		{"PSDCON", "POWCONES\n1 2\nPSDCON", "line 12: power cones (POWCONES)"},
		{"1 1\nF 1", "4 1\nSVECPSD 4", "line 10: the dimension of SVECPSD is 4"},
		{"PSDCON", "INT\n1\n0\nPSDCON", "line 12: integer variables (INT)"},
		{"PSDCON", "PSDVAR", "line 11: the section PSDVAR occurs twice"},
		{"PSDCON", "SDPCON", `line 11: there is no keyword "SDPCON"`},
		{"CON\n1 1", "ACOORD\n0\nCON\n1 1", "line 17: CON must come before"},
		{"0 0 1 0 1", "1 0 1 0 1", "line 28: the row is 1, but must be from 0 to 0"},
		{"0 0 1 0 1", "0 0 2 0 1", "line 28: the row of the matrix is 2"},
		{"0 -2", "0 -2,5", "line 31: ...decimal comma"},
		{"1\n0 -2", "2\n0 -2", `line 32: expected "row value"`},
		{"1\n0 -2", "0\n0 -2", "line 31: BCOORD has more lines than it declares"},
		{"1\n0 -2", "99999999999\n0 -2", "line 30: ...limit"},
		{"0 1 0 3\n", "", "line 37: the file ends inside DCOORD"},
		{"1\n0 1 0 3\n", "2\n0 1 0 3\n0 0 1 3\n", "line 39: ...both triangles"},
		{"PSDCON\n1\n2\n", "", "line 31: the matrix is 0, but none was declared"},
	})
	formattest.Refused(t, cbf.Read, sample, &input.Limits{Dimension: 3}, "line 9: 4 variables...limit of 3")
}

func TestSolutions(t *testing.T) {
	f := edited(t)
	result, file := formattest.Solve(t, f.Program, f, ipm.Solved)
	_, constraints, err := f.Values(result.Solution)
	if err != nil {
		t.Fatal(err)
	}
	formattest.Equal(t, "the multipliers", []float64{constraints.Dual[0], constraints.DualMatrices[0].At(1, 0)}, 1, -0.5)
	formattest.Faults(t, f.ReadSolution, file, []formattest.Fault{
		{"PSDVAR 0 1 1", "PSDVAR 0 0 1", "line 6: this variable is given twice"},
		{"\nCON 0", "\n# 0", "ends before"},
		{"\nCON 0", "\nCON 1", "line 7: the row is 1"},
		{"\nCON 0", "\nROW 0", "line 7: expected VAR"},
	})
	if f.Program.C = nil; f.WriteSolution(io.Discard, result.Solution) == nil {
		t.Error("a changed program was accepted")
	}
	f = edited(t, "F 1", "L- 1")
	formattest.Solve(t, f.Program, f, ipm.PrimalInfeasible)
	f = edited(t, "MIN", "MAX")
	formattest.Solve(t, f.Program, f, ipm.DualInfeasible)
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, cbf.Read, func(t *testing.T, file *cbf.File) { formattest.Usable(t, file.Program, file) }, sample,
		"VER\n1\nOBJSENSE\nMAX\nVAR\n6 4\nL- 1\nL= 1\nQ 2\nQR 2\nCON\n2 2\nF 1\nL+ 1\nACOORD\n2\n0 5 1\n1 1 2\nCHANGE\n",
		"VER\n4\nOBJSENSE\nMIN\nPOWCONES\n0 0\nVAR\n6 2\nSVECPSD 3\nSVECPSD 3\nCON\n1 1\nSVECPSD 1\nACOORD\n2\n0 5 1\n0 5 2\n")
}

func FuzzReadSolution(f *testing.F) {
	file := formattest.Must(f, cbf.Read, sample)
	formattest.Fuzz(f, file.ReadSolution, formattest.Fits(file.Program), "VAR 0 3 0\nPSDVAR 0 0 0 1 1\nPSDVAR 0 1 0 1 -1\nPSDVAR 0 1 1 1 1\n"+
		"CON 0 0 1\nPSDCON 0 0 0 3 .5\nPSDCON 0 1 0 3 -.5\nPSDCON 0 1 1 3 .5\n")
}

func BenchmarkRead(b *testing.B) {
	formattest.Benchmark(b, cbf.Read, 45000, func(w *strings.Builder, n int) {
		fmt.Fprintf(w, "VER\n1\nOBJSENSE\nMIN\nVAR\n%d %d\n%sCON\n%d 1\nL= %[4]d\nACOORD\n%d\n", 3*n, n, strings.Repeat("Q 3\n", n), n, 9*n)
		for k := range 9 * n {
			fmt.Fprintf(w, "%d %d %.17g\n", (k/9+k%3*37)%n, k/3, math.Sin(float64(k)))
		}
	})
}

func TestAProblemMayHaveNoVariables(t *testing.T) {
	f := formattest.Must(t, cbf.Read, "VER\n3\nOBJSENSE\nMIN\nOBJBCOORD\n7\n")
	result, err := ipm.Solve(t.Context(), f.Program, nil)
	if err != nil || result.Status != ipm.Solved || result.Objective != 7 {
		t.Errorf("got %+v and the error %v", result, err)
	}
}
