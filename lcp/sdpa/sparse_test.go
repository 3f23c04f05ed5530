package sdpa_test

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/formattest"
	"github.com/symcone/symcone/lcp/sdpa"
)

// path has a path of n nodes in its second block, between two small ones.
func path(n int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "1\n3\n2 %d -2\n1\n1 1 1 1 1\n1 1 2 2 1\n0 1 1 2 0.5\n1 3 1 1 1\n1 3 2 2 2\n0 3 2 2 1\n", n)
	for i := 1; i <= n; i++ {
		if fmt.Fprintf(&b, "1 2 %d %d 1\n", i, i); i < n {
			fmt.Fprintf(&b, "0 2 %d %d %d\n", i+1, i, 1+i%3)
		}
	}
	return b.String()
}

func orFail[T any](t *testing.T) func(T, error) T {
	return func(v T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func TestASparseBlockIsWrittenAsAFullOneIs(t *testing.T) {
	file := orFail[*sdpa.File](t)
	full, sparse := file(sdpa.Read(strings.NewReader(path(150)), nil)), file(sdpa.ReadSparse(strings.NewReader(path(150)), nil, 0))
	if rows := len(sparse.Program.B); rows != 3+299+2 || len(file(sdpa.ReadSparse(strings.NewReader(path(150)), nil, 151)).Program.B) != len(full.Program.B) {
		t.Fatalf("the sparse program has %d rows", rows)
	}
	var one, other, solution bytes.Buffer
	if full.Write(&one) != nil || sparse.Write(&other) != nil || one.String() != other.String() {
		t.Error("the two are written differently")
	}
	r := orFail[*ipm.Result](t)(ipm.Solve(t.Context(), sparse.Program, nil))
	if err := sparse.WriteSolution(&solution, r.Solution); err != nil {
		t.Fatal(err)
	}
	for _, f := range []*sdpa.File{full, sparse} {
		s := orFail[lcp.Solution](t)(f.ReadSolution(bytes.NewReader(solution.Bytes()), nil))
		if e, err := lcp.Check(f.Program, s); err != nil || e.Max() > 1e-7 {
			t.Errorf("on %d rows the errors are %+v (%v)", len(s.Y), e, err)
		}
	}
}

func TestAHugeBlockIsWrittenOnItsPattern(t *testing.T) {
	const n = 100_000 // its triangle cannot be indexed
	f := orFail[*sdpa.File](t)(sdpa.ReadSparse(strings.NewReader(path(n)), nil, 0))
	y := floats.Span(make([]float64, len(f.Program.B)), 1, 2)
	var out bytes.Buffer
	if err := f.WriteSolution(&out, lcp.Solution{X: []float64{1}, Y: y}); err != nil || bytes.Count(out.Bytes(), []byte("\n2 2 ")) != 2*n-1 {
		t.Fatalf("%d bytes (%v)", out.Len(), err)
	}
	if s := orFail[lcp.Solution](t)(f.ReadSolution(&out, nil)); !floats.EqualApprox(s.Y, y, 1e-15) {
		t.Error("the multiplier changed on its way through the file")
	}
}

func FuzzReadSparse(f *testing.F) {
	read := func(r io.Reader, limits *input.Limits) (*sdpa.File, error) { return sdpa.ReadSparse(r, limits, 0) }
	formattest.Fuzz(f, read, func(t *testing.T, file *sdpa.File) { formattest.Usable(t, file.Program, file) }, path(40))
}
