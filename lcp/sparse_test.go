package lcp_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

func mustSparse(t *testing.T, rows, cols int, entries ...lcp.Triplet) *lcp.Sparse {
	t.Helper()
	s, err := lcp.NewSparse(rows, cols, entries)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSparseSumsRepeatsAndSkipsZeros(t *testing.T) {
	s := mustSparse(t, 2, 3, []lcp.Triplet{{1, 2, 4}, {0, 1, 1}, {1, 0, 2}, {0, 1, 2}, {1, 0, -2}}...)
	if want := rows(vec{0, 3, 0}, vec{0, 0, 4}); !mat.Equal(s, want) || !mat.Equal(s.T(), want.T()) {
		t.Errorf("the matrix is\n%v", mat.Formatted(s))
	}
	count := 0
	s.DoNonZero(func(int, int, float64) { count++ })
	if new(lcp.Sparse).DoNonZero(func(int, int, float64) { count++ }); count != 2 {
		t.Errorf("%d entries are not zero, want 2", count)
	}
	for _, outside := range []lcp.Triplet{{Row: 2}, {Col: -1}} {
		if _, err := lcp.NewSparse(2, 3, []lcp.Triplet{outside}); err == nil {
			t.Errorf("%v is accepted", outside)
		}
	}
}

func TestEveryKindOfMatrixIsReadAsItsEntries(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	data := func(n int) vec { return normal(random, n) }
	symmetric := mat.NewSymDense(5, data(25))
	for i, m := range []mat.Matrix{
		mat.NewDense(5, 6, data(30)).Slice(1, 4, 2, 6), symmetric, symmetric.SliceSym(1, 4),
		mat.NewTriDense(4, mat.Upper, data(16)), mat.NewTriDense(4, mat.Lower, data(16)).SliceTri(1, 4),
		mat.NewBandDense(4, 4, 1, 2, data(16)), mat.NewBandDense(6, 3, 1, 0, data(8)), mat.NewBandDense(3, 6, 0, 2, data(9)),
		mat.NewSymBandDense(4, 1, data(8)), mat.NewTriBandDense(4, 1, mat.Upper, data(8)), mat.NewTriBandDense(4, 2, mat.Lower, data(12)),
		mat.NewTridiag(4, data(3), data(4), data(3)), mat.NewTridiag(1, nil, data(1), nil), mat.NewDiagDense(3, data(3)), symmetric.DiagView(),
		mat.NewVecDense(3, data(3)), mat.NewDense(3, 3, data(9)).ColView(1), mustSparse(t, 2, 3, lcp.Triplet{Row: 1, Col: 2, Value: 4}, lcp.Triplet{}),
	} {
		for _, m := range []mat.Matrix{m, m.T()} {
			r, c := m.Dims()
			x, b := data(c), make(vec, r)
			for i := range b {
				b[i] = floats.Dot(mat.Row(nil, i, struct{ mat.Matrix }{m}), x)
			}
			if e := worstError(t, lcp.Program{C: make(vec, c), A: m, B: b}, lcp.Solution{X: x, Y: make(vec, r)}); e > 1e-14 {
				t.Errorf("matrix %d, a %T: the error is %g", i, m, e)
			}
		}
	}
}

func TestNilPointersAreAbsentOrRefused(t *testing.T) {
	var none *mat.Dense
	if err := lcp.Validate(lcp.Program{C: vec{1}, A: none.T(), Q: none, B: vec{0}}); err != nil {
		t.Error(err)
	}
	for want, p := range map[string]lcp.Problem{
		"M is nil":                 lcp.Standard{Cone: cones.Orthant(1), M: none.T(), Q: vec{1}},
		"RowCone is a nil pointer": lcp.Program{RowCone: (*struct{ jordan.Algebra })(nil)},
	} {
		if err := lcp.Validate(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}
