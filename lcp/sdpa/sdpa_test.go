package sdpa_test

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
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/formattest"
	"github.com/symcone/symcone/lcp/sdpa"
)

// sample minimises x + 4y with [x 2; 2 y] ⪰ 0, x ≥ 1 and y ≤ 9.
const sample = `2
2
2 -2
1 4
0 1 1 2 -2
0 2 1 1 1
0 2 2 2 -9
1 1 1 1 1
1 2 1 1 1
2 1 2 2 1
2 2 2 2 -1
`

func Example() {
	file, err := sdpa.Read(strings.NewReader(sample), nil)
	if err != nil {
		panic(err)
	}
	result, err := ipm.Solve(context.Background(), file.Program, nil)
	if err != nil {
		panic(err)
	}
	fmt.Printf("%v: x = %.2f, objective %.4f\n", result.Status, result.X, result.Objective)
	// Output: solved: x = [4.00 1.00], objective 8.0000
}

func TestRead(t *testing.T) {
	p := formattest.Must(t, sdpa.Read, sample).Program
	formattest.Equal(t, "c", p.C, 1, 4)
	formattest.Equal(t, "b", p.B, 0, -2*math.Sqrt2, 0, 1, -9)
	formattest.Equal(t, "A", mat.DenseCopyOf(p.A).RawMatrix().Data, 1, 0, 0, 0, 0, 1, 1, 0, 0, -1)
	formattest.Encodings(t, sdpa.Read, sample, `"`)
}

func TestSpellings(t *testing.T) {
	want := formattest.Must(t, sdpa.Read, sample)
	for name, edits := range map[string][]string{
		"comments":       {"2\n", "\"a title\"\n * integer data\n2\n", "-9\n", "-9 * the bound\n"},
		"labels":         {"2\n2\n2 -2\n", "2=mDIM\n2 = nBLOCK\n(2, -2) = bLOCKsTRUCT\n"},
		"punctuation":    {"1 4\n", "{1,4}\n", "0 1 1 2 -2", "{0,1,1,2,-2}"},
		"c on two lines": {"1 4\n", "{+1.,\n.4D+01}\n"},
		"lower triangle": {"0 1 1 2 -2", "0 1 2 1 -.2e+01"},
		"zeros":          {"-9\n", "-9\n1 1 1 2 0\n0 1 2 1 0.0\n1 2 1 2 0\n"},
		"no integers":    {"2 2 2 2 -1\n", "2 2 2 2 -1\n*INTEGER\n* none\n"},
		"real indices":   {"1 1 1 1 1\n", "1.0 1e0 1 1 1\n"},
	} {
		if got := formattest.Must(t, sdpa.Read, formattest.Edit(t, sample, edits...)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestRepeatsAreSummedWithAWarning(t *testing.T) {
	want := formattest.Must(t, sdpa.Read, sample).Program
	for warning, edits := range map[string][]string{
		"line 9: this entry was given in line 8 too":   {"1 1 1 1 1\n", "1 1 1 1 0.25\n1 1 1 1 0.75\n"},
		"line 12: ...line 5 too; it is the first of 2": {"1 2 -2", "1 2 -1", "2 2 2 2 -1\n", "2 2 2 2 -3\n0 1 1 2 -1\n2 2 2 2 2\n"},
	} {
		f := formattest.Must(t, sdpa.Read, formattest.Edit(t, sample, edits...))
		if formattest.Warned(t, f.Warnings, warning); !reflect.DeepEqual(f.Program, want) {
			t.Errorf("got %+v", f)
		}
	}
}

func TestFaults(t *testing.T) {
	formattest.Faults(t, sdpa.Read, sample, []formattest.Fault{
		{sample, "", "ends before the number of variables"},
		{sample, "2\n2\n2 -2\n1", "line 4: ...1 of 2"},
		{"2 2 2 2 -1\n", "2 2 2", `line 11: expected "matrix block i j value"`},
		{"2\n", "-2\n", "line 1: ...at least 0"},
		{"2\n2\n", "2 2\n", "line 1: ...too many"},
		{"2 -2\n", "2 -2 3\n", "line 3: ...too many"},
		{"2 -2\n", "2 0\n", "line 3: block 2 has size 0"},
		{"2 -2\n", "2.5 -2\n", "line 3: ...not a whole number"},
		{"2 -2\n", "99999999999999999999 -2\n", "line 3: ...limit"},
		{"1 4\n", "1,5 4,5\n", "line 4: ...decimal comma"},
		{"1 4\n", "1\n", "line 5: ...too many"},
		{"-9\n", "-9,5\n", "line 7: ...decimal comma"},
		{"-9\n", "NaN\n", `line 7: "NaN" is not a number`},
		{"-9\n", "1e999\n", "line 7: ...not finite"},
		{"-9\n", "\u22129\n", `line 7: ...'\u2212'`},
		{"1 1 1 1 1", "3 1 1 1 1", "line 8: the matrix number is 3, but must be from 0 to 2"},
		{"1 1 1 1 1", "1 0 1 1 1", "line 8: the block number is 0"},
		{"1 1 1 1 1", "1 1 1 3 1", "line 8: the column is 3"},
		{"1 1 1 1 1", "1 2 1 2 1", "line 8: block 2 is diagonal"},
		{"1 1 1 1 1", "0 1 2 1 -2", "line 8: ...both triangles"},
		{"1 1 1 1 1", "1 1 1 2 1.7e308", "overflows"},
		{"2 2 2 2 -1\n", "2 2 2 2 -1\n*INTEGER\n*1\n", "line 13: integer variables"},
		{"2 2 2 2 -1\n", "2 2 2 2 -1\n*INTEGER* 2\n", "line 12: integer variables"},
		{"2 2 2 2 -1\n", "2 2 2 2 -1\n*RANK1\n*1\n", "line 13: rank constraints"},
		{"0 1 1 2 -2\n", "{\n{ {0, -2}, {-2, 0} }\n", "line 6: ...dense SDPA...matrix block i j value"},
		{"0 1 1 2 -2\n", "0 -2\n-2 0\n", "line 5: ...dense SDPA"},
		{"0 1 1 2 -2\n", "0 1 1 2 -2,5\n", "line 5: ...decimal comma"},
	})
	formattest.Refused(t, sdpa.Read, sample, &input.Limits{Dimension: 4}, "line 3: 5 coordinates...limit of 4")
	formattest.Refused(t, sdpa.Read, sample, &input.Limits{Entries: 2}, "line 7: ...limit of 2")
	cut := formattest.Must(t, sdpa.Read, sample[:strings.Index(sample, "2 1 2 2")])
	if len(cut.Warnings) != 1 || !strings.Contains(cut.Warnings[0].Error(), "cut short") {
		t.Errorf("a file without its last matrix has the warnings %v", cut.Warnings)
	}
}

func TestWrite(t *testing.T) {
	f := formattest.Must(t, sdpa.Read, sample)
	var out strings.Builder
	if err := f.Write(&out); err != nil || out.String() != sample {
		t.Errorf("got %v and\n%s", err, &out)
	}
	if f.WriteSolution(io.Discard, lcp.Solution{X: []float64{1}}) == nil {
		t.Error("a short x was written")
	}
	if f.Blocks = []int{-3, -2}; f.Write(io.Discard) == nil {
		t.Error("a matrix block was written as diagonal")
	}
	if f.Blocks, f.Program.Offset = []int{2, -2}, 1; f.Write(io.Discard) == nil {
		t.Error("an offset was dropped")
	}
}

func TestSolutions(t *testing.T) {
	for status, edits := range map[ipm.Status][]string{
		ipm.Solved: nil, ipm.PrimalInfeasible: {"-9", "9"}, ipm.DualInfeasible: {"1 4\n", "-1 4\n"},
	} {
		f := formattest.Must(t, sdpa.Read, formattest.Edit(t, sample, edits...))
		formattest.Solve(t, f.Program, f, status)
	}
	const exact = "4 1\n1 1 1 1 4\n1 1 1 2 2\n1 1 2 2 1\n1 2 1 1 3\n1 2 2 2 8\n2 1 1 1 1\n2 1 1 2 -2\n2 1 2 2 4\n"
	f := formattest.Must(t, sdpa.Read, sample)
	s := formattest.Must(t, f.ReadSolution, exact)
	if errs, err := lcp.Check(f.Program, s); err != nil || errs.Max() > 1e-14 {
		t.Errorf("the exact solution has errors %v, %v", errs, err)
	}
	var out strings.Builder
	if err := f.WriteSolution(&out, lcp.Solution{X: s.X, Y: s.Y}); err != nil || out.String() != exact {
		t.Errorf("got %v and\n%s", err, &out)
	}
	formattest.Faults(t, f.ReadSolution, exact, []formattest.Fault{
		{"4 1\n", "4 1 0\n", "line 1: ...too many"},
		{"2 1 1 1 1", "1 1 1 1 1", "line 7: ...given in line 2 too"},
		{"2 1 1 1 1", "0 1 1 1 1", "line 7: the matrix number is 0"},
	})
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, sdpa.Read, func(t *testing.T, file *sdpa.File) {
		formattest.Usable(t, file.Program, file)
		var out strings.Builder
		if err := file.Write(&out); err != nil {
			t.Fatal(err)
		}
		formattest.Equal(t, "b", formattest.Must(t, sdpa.Read, out.String()).Program.B, file.Program.B...)
	}, sample, "\"t\n1=m\n1\n{3}\n1D0\n1,1,3,2,5 *c\n", "0\n0\n")
}

func FuzzReadSolution(f *testing.F) {
	file := formattest.Must(f, sdpa.Read, sample)
	formattest.Fuzz(f, file.ReadSolution, formattest.Fits(file.Program), "4 1\n1 1 1 2 2\n2 2 2 2 4\n")
}

func BenchmarkRead(b *testing.B) {
	formattest.Benchmark(b, sdpa.Read, 300, func(w *strings.Builder, matrices int) {
		fmt.Fprintf(w, "%d\n1\n100\n%s\n", matrices, strings.Repeat("1 ", matrices))
		for k := range 500 * matrices {
			fmt.Fprintf(w, "%d 1 %d %d %.6e\n", 1+k/500, 1+k%10, 50+k/10%50, math.Sin(float64(k)))
		}
	})
}
