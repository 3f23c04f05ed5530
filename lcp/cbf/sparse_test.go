package cbf_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/cbf"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/formattest"
)

// twoPaths has the greatest eigenvalue of a path twice: by a matrix variable of trace 1, and
// by an inequality on a free t. It maximises twice the first less the second.
func twoPaths(n int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "VER\n1\nOBJSENSE\nMAX\nPSDVAR\n1\n%d\nVAR\n2 2\nF 1\nL- 1\nPSDCON\n1\n%d\nCON\n2 2\nF 1\nL= 1\n", n, n)
	b.WriteString("OBJACOORD\n2\n0 -1\n1 1\nACOORD\n1\n0 0 7\nBCOORD\n1\n1 -1\n")
	section := func(name, form string, offset int) {
		fmt.Fprintf(&b, "%s\n%d\n", name, n-offset)
		for i := range n - offset {
			fmt.Fprintf(&b, form, i+offset, i)
		}
	}
	section("OBJFCOORD", "0 %d %d 2\n", 1)
	section("FCOORD", "1 0 %d %d 1\n", 0)
	section("HCOORD", "0 0 %d %d 1\n", 0)
	section("DCOORD", "0 %d %d -1\n", 1)
	return b.String()
}

func TestSparseMatricesGiveTheFileOfFullOnes(t *testing.T) {
	const n = 120
	sparse, err := cbf.ReadSparse(strings.NewReader(twoPaths(n)), nil, 0)
	if err != nil || len(sparse.Program.C) != 2*n+1 || len(sparse.Program.B) != 2*n {
		t.Fatalf("%v, %v", sparse, err)
	}
	r, err := ipm.Solve(t.Context(), sparse.Program, nil)
	if want := 2 * math.Cos(math.Pi/(n+1)); err != nil || r.Status != ipm.Solved || math.Abs(r.Objective+want) > 1e-7 {
		t.Fatalf("%v at %v, want %v (%v)", r.Status, -r.Objective, want, err)
	}
	var out bytes.Buffer
	if err := sparse.WriteSolution(&out, r.Solution); err != nil {
		t.Fatal(err)
	}
	full, _ := cbf.Read(strings.NewReader(twoPaths(n)), nil)
	var values []cbf.Values
	for _, f := range []*cbf.File{full, sparse} {
		s, err := f.ReadSolution(bytes.NewReader(out.Bytes()), nil)
		if e, _ := lcp.Check(f.Program, s); err != nil || e.Max() > 1e-7 {
			t.Errorf("on %d rows the errors are %+v (%v)", len(s.Y), e, err)
		}
		variables, _, _ := f.Values(s)
		values = append(values, variables)
	}
	if !mat.EqualApprox(values[0].PrimalMatrices[0], values[1].PrimalMatrices[0], 1e-6) {
		t.Error("the values of the sparse file are not completed")
	}
}

func FuzzReadSparse(f *testing.F) {
	read := func(r io.Reader, limits *input.Limits) (*cbf.File, error) { return cbf.ReadSparse(r, limits, 0) }
	formattest.Fuzz(f, read, func(t *testing.T, file *cbf.File) { formattest.Usable(t, file.Program, file) }, twoPaths(40))
}
