package mtx_test

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/formattest"
	"github.com/symcone/symcone/lcp/mtx"
)

func Example() {
	m, err := mtx.Read(strings.NewReader("left;right\n1,5;2\n3;4\n"), nil)
	if err != nil {
		panic(err)
	}
	if err := mtx.Write(os.Stdout, m); err != nil {
		panic(err)
	}
	// Output:
	// %%MatrixMarket matrix array real general
	// 2 2
	// 1.5
	// 3
	// 2
	// 4
}

const (
	banner      = "%%MatrixMarket matrix "
	array       = banner + "array real general\n2 2\n1.5\n3\n-2\n4\n"
	coordinates = banner + "coordinate real general\n2 2 4\n2 2 4\n1 1 1.5\n2 1 3\n1 2 -2\n"
	table       = "1.5 -2\n3 4\n"
)

func TestForms(t *testing.T) {
	general := [4]float64{1.5, -2, 3, 4}
	for file, want := range map[string][4]float64{
		array: general, coordinates: general, table: general,
		"%%matrixmarket MATRIX Array REAL General\n%\n2 2\n+.15D+01\n3. % three\n-.2e+01\n4\n": general,
		banner + "coordinate real general\n2 2 4\n2 1 1\n1 1 2\n1 1 3\n2 2 0\n":                {5, 0, 1, 0},
		banner + "coordinate integer symmetric\n2 2 2\n1 1 7\n2 1 3\n":                         {7, 3, 3, 0},
		banner + "coordinate real symmetric\n2 2 1\n1 2 3\n":                                   {0, 3, 3, 0},
		banner + "coordinate real skew-symmetric\n2 2 1\n2 1 3\n":                              {0, -3, 3, 0},
		banner + "coordinate real skew-symmetric\n2 2 1\n1 2 3\n":                              {0, 3, -3, 0},
		banner + "coordinate pattern symmetric\n2 2 1\n2 1\n":                                  {0, 1, 1, 0},
		banner + "coordinate real general\n2 2 0\n":                                            {},
		banner + "array integer symmetric\n2 2\n1\n2\n3\n":                                     {1, 2, 2, 3},
		banner + "array real skew-symmetric\n2 2\n5\n":                                         {0, -5, 5, 0},

		"# numpy\n1.500000000000000000e+00 -2.0e+00\n3 4\n": general,
		"   1.5000000e+00\t-2\n   3\t4\t\n":                 general,
		"1.5 -2;\n3 4;\n":                                   general,
		"1.5, -2\n3, 4\n":                                   general,
		"Matrix of order 2\na,b\n1.5,-2,\n,,\n3,4,\n":       general,
		"sep=;\n1,5;-2\n3;4,0\n":                            general,
		"1.5;-2\n3;4\n":                                     general,
		"\t0\t1\n0\t1.5\t-2\n1\t3\t4\n":                     general,
		"\tleft side\tb\nrow 1\t1.5\t-2\n7\t3\t4\n":         general,
		"\tx 0\tx 1\nx 0\t1.5\t-2\nx 1\t3\t4\n":             general,
		"\ta\tb\n\t1.5\t-2\n\t3\t4\n":                       general,
		"\t0\t1\n\t3\t4\n":                                  {0, 1, 3, 4},
		"1.500;-2.000\n3.000;0.400\n":                       {1.5, -2, 3, 0.4},
		",0,1\n0,1.5,-2\n1,3,4\n":                           general,
		`"","V1","V2"` + "\n\"r\",\"1.5\",-2\n\"s\",3,4\n":  general,
	} {
		if got := formattest.Must(t, mtx.Read, file); !mat.Equal(got, mat.NewDense(2, 2, want[:])) {
			t.Errorf("%q reads as\n%v", file, mat.Formatted(got))
		}
	}
	for _, file := range []string{array, coordinates, table} {
		formattest.Encodings(t, mtx.Read, file, "%")
	}
}

func TestVectors(t *testing.T) {
	for _, file := range []string{
		"1\n0\n3\n", "1 0 3", "q\n1\n0\n3\n", "1;0;3\n", banner + "array real general\n1 3\n1 0 3\n",
		banner + "array real general\n3 1\n1\n0\n3\n", banner + "coordinate real general\n1 3 2\n1 3 3\n1 1 1\n",
	} {
		formattest.Equal(t, file, formattest.Must(t, mtx.ReadVector, file), 1, 0, 3)
	}
	formattest.Refused(t, mtx.ReadVector, "1,5\n2,5\n", nil, "2×2...decimal comma")
}

func TestLabelsGoOnlyToFit(t *testing.T) {
	square := &mtx.Reader{Fits: func(rows, cols int) bool { return rows == cols }}
	for _, file := range []string{
		"0,1\n1.5,-2\n3,4\n", "0\t1\n1.5\t-2\n3\t4\n", "0;1\n1,5;-2\n3;4\n", "id,a,b\n0,1.5,-2\n1,3,4\n", "id,0,1\n0,1.5,-2\n1,3,4\n",
		"Unnamed: 0,0,1\n0,1.5,-2\n1,3,4\n", "name,a,b\nr,1.5,-2\ns,3,4\n", "\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" 3 4\n",
		"id\tx 0\tx 1\nx 0\t1.5\t-2\nx 1\t3\t4\n", "a,b,note\n1.5,-2,fine\n3,4,checked\n", ",a,b,note\n5,1.5,-2,fine\n6,3,4,checked\n", " 0 1\n0 1.5 -2\n1 3 4\n",
	} {
		if got := formattest.Must(t, square.Read, file); !mat.Equal(got, mat.NewDense(2, 2, []float64{1.5, -2, 3, 4})) || square.Warnings != nil {
			t.Errorf("%q reads as\n%v\nwith %v", file, mat.Formatted(got), square.Warnings)
		}
	}
	for file, size := range map[string][2]int{
		"0,1\n3,4\n": {2, 2}, "1,2\n1,2\n3,4\n": {3, 2}, "0,1,2\n1,3,4\n": {2, 3}, "a,b,c\n5,1,2\n7,3,4\n": {2, 3},
	} {
		if rows, cols := formattest.Must(t, square.Read, file).Dims(); [2]int{rows, cols} != size {
			t.Errorf("%q reads as %d×%d", file, rows, cols)
		}
	}
	if rows, _ := formattest.Must(t, mtx.Read, "0,1\n1.5,-2\n3,4\n").Dims(); rows != 3 {
		t.Errorf("with no size to fit there are %d rows", rows)
	}
	formattest.Refused(t, square.Read, "a,b,c\nr,1,2\n5,3,4\n", nil, `line 2: "r" is not a number`)
	formattest.Refused(t, square.Read, "0 1\n5 3 4\n6 1 2\n", nil, "line 2: the row has 3 numbers")
}

func TestWarnings(t *testing.T) {
	reader := &mtx.Reader{Fits: func(rows, cols int) bool { return rows*cols == 2 }}
	for file, warning := range map[string]string{
		"0\n1.5\n2\n": "taken for a header", "1,500;2,000\n": `line 1: ..."1,500"...may group thousands`,
		banner + "coordinate real general\n2 1 3\n1 1 1\n2 1 2\n1 1 0.5\n": "line 5: ...line 3 too",
	} {
		formattest.Equal(t, file, formattest.Must(t, reader.ReadVector, file), 1.5, 2)
		formattest.Warned(t, reader.Warnings, warning)
	}
}

func TestFaults(t *testing.T) {
	formattest.Faults(t, mtx.Read, array, []formattest.Fault{
		{array, "% nothing\n", "holds no matrix"},
		{" general", "", "line 1: the banner must be"},
		{"array", "list", `line 1: the format "list"`},
		{"real", "complex", "line 1: complex"},
		{"real", "pattern", "line 1: an array cannot be a pattern"},
		{"general", "upper", `line 1: the symmetry "upper"`},
		{"general", "symmetric", "line 6: there are more entries"},
		{"general\n2 2", "symmetric\n2 3", "line 2: a symmetric matrix cannot be 2×3"},
		{"2 2\n", "2 2 4\n", `line 2: expected "rows columns"`},
		{"2 2\n", "90000 90000\n", "line 2: ...limit"},
		{"4\n", "", "line 5: the file ends before entry (2,2)"},
		{"1.5\n3\n", "1.5 3\n", "line 3: an array has one entry a line"},
		{"1.5", "1,5", "line 3: ...decimal comma"},
		{"1.5", "inf", "line 3: ...not finite"},
		{banner + "array real general\n", "", "line 2: ...banner is missing"},
	})
	formattest.Faults(t, mtx.Read, coordinates, []formattest.Fault{
		{"1 2 -2\n", "", "line 5: the file ends after 3 of its 4 entries"},
		{" -2\n", "", `line 6: expected "row column value"`},
		{"2 2 4", "2 2 3", "line 6: there are more entries"},
		{"2 2 4", "2 2 99999999999", "line 2: ...limit"},
		{"2 1 3", "0 1 3", "line 5: the row is 0, but must be from 1 to 2"},
		{"general", "symmetric", "line 6: ...both triangles"},
		{"general", "skew-symmetric", "line 3: ...diagonal"},
	})
	formattest.Faults(t, mtx.Read, table, []formattest.Fault{
		{"3 4", "3", "line 2: the row has 1 numbers, but the first has 2"},
		{"1.5", "1,5", "line 1: ...decimal comma"},
		{"3 4", "3 4,5", "line 2: ...decimal comma"},
		{"1.5", "l.5", `line 1: "l.5" is not a number`},
		{"1.5 -2", "nan nan", "line 1: ...not a number"},
		{"3 4", "#DIV/0! 4", `line 2: "#DIV/0!" is not a number`},
		{table, "1,,2\n", "line 1: column 2 is empty"},
		{table, "\"1,5\",2\n", "line 1: ...decimal comma"},
		{table, "1.234,5;2\n", "line 1: ...both a decimal comma and a decimal point"},
		{table, "1,5;1.234\n", "line 1: ...both a decimal comma and a decimal point"},
		{table, "5;2.000\n-1.000;12.500\n", `line 1: ..."2.000" may group thousands`},
		{table, "1.000.000;2\n", "line 1: ...not a number"},
		{table, "a,b\nNA,1\nNA,2\n", `line 2: "NA" is not a number`},
		{table, "q\nn/a\n2\n", `line 2: "n/a" is not a number`},
		{table, "q\n\"\"\n2\n", "line 2: column 1 is empty"},
		{table, "only words\n", "neither a Matrix Market banner nor a table"},
	})
	formattest.Refused(t, mtx.Read, table, &input.Limits{Entries: 3}, "line 2: ...limit of 3")
	formattest.Refused(t, mtx.Read, banner+"array real general\n400000000 400000000\n", &input.Limits{Entries: math.MaxInt}, "line 2: ...of memory")
}

func checkWritten(t *testing.T, m mat.Matrix) {
	var out strings.Builder
	if err := mtx.Write(&out, m); err != nil {
		t.Fatal(err)
	}
	if back := formattest.Must(t, mtx.Read, out.String()); !mat.Equal(back, m) {
		t.Errorf("the matrix changed in\n%s", &out)
	}
}

func TestWrite(t *testing.T) {
	values := []float64{1.0 / 3, -1e-310, math.MaxFloat64, 0}
	checkWritten(t, mat.NewDense(1, 4, values))
	checkWritten(t, mat.NewSymDense(2, values))
	checkWritten(t, mat.NewBandDense(2, 3, 0, 1, values))
	checkWritten(t, formattest.Must(t, mtx.Read, coordinates))
}

func FuzzRead(f *testing.F) {
	formattest.Fuzz(f, mtx.Read, checkWritten, coordinates, array, table, "a;b\n1,5;2\n", ",0\n0,\"1\"\n",
		banner+"coordinate pattern skew-symmetric\n2 2 1\n2 1\n", banner+"array real symmetric\n0 0\n")
}

func FuzzReadToFit(f *testing.F) {
	square := mtx.Reader{Fits: func(rows, cols int) bool { return rows == cols }}
	formattest.Fuzz(f, square.Read, checkWritten, "0,1\n1,2\n3,4\n", "\ta\nr\t1\n", "id,0\nr,1\n", " 0 1\n0 1 2\n1 3 4\n", "1.000;2\n")
}

func BenchmarkRead(b *testing.B) {
	formattest.Benchmark(b, mtx.Read, 120000, func(w *strings.Builder, entries int) {
		n := entries / 20
		fmt.Fprintf(w, "%scoordinate real general\n%d %d %d\n", banner, n, n, entries)
		for k := range entries {
			fmt.Fprintf(w, "%d %d %.17g\n", 1+k*37%n, 1+k/20, math.Sin(float64(k)))
		}
	})
}

func TestOnlyBoundsMayBeInfinite(t *testing.T) {
	want := []float64{math.Inf(-1), 2, math.Inf(1)}
	for _, text := range []string{"-inf\n2\nInf\n", "lower\r\n-Infinity\r\n2\r\n1e999\r\n", "%%MatrixMarket matrix coordinate real general\n3 1 3\n1 1 -inf\n2 1 2\n3 1 inf\n"} {
		if got, err := (&mtx.Reader{Infinite: true}).ReadVector(strings.NewReader(text), nil); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
		if _, err := mtx.ReadVector(strings.NewReader(text), nil); err == nil {
			t.Errorf("%q passes for a finite vector", text)
		}
	}
}
