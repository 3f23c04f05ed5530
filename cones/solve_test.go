package cones_test

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

func solve(t testing.TB, p lcp.Problem) *ipm.Result {
	t.Helper()
	result, err := ipm.Solve(t.Context(), p, nil)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != ipm.Solved {
		t.Errorf("%v after %d iterations, with errors %+v", result.Status, result.Iterations, result.Errors)
	}
	return result
}

// Each cone must reach the default tolerance, and so must the algebra derived from its product.
func TestSolveOnEveryCone(t *testing.T) {
	for _, spec := range []string{"soc:6", "rsoc:5x2", "psd:5", "herm:4", "quat:3", "albert:3", "orthant:2,rsoc:3,herm:2,albert:3"} {
		cone, err := cones.Parse(spec)
		if err != nil {
			t.Fatal(err)
		}
		derived, err := jordan.Derive(cone.Dim(), cone.Rank(), jordan.Identity(cone), cone.Product)
		if err != nil {
			t.Fatal(err)
		}
		for name, a := range map[string]jordan.Algebra{spec: cone, spec + " derived": derived} {
			t.Run(name, func(t *testing.T) {
				random := rand.New(rand.NewPCG(1, 1))
				for range 3 {
					m, q, x, _ := jordantest.MonotoneLCP(cone, random, cone.Dim())
					if got := solve(t, lcp.Standard{Cone: a, M: m, Q: q}).X; floats.Distance(got, x, 2) > 1e-3 {
						t.Errorf("the LCP's solution is %v, want %v", got, x)
					}
					program, want := randomProgram(cone, random)
					program.Cone = a
					if got := solve(t, program).Objective; !scalar.EqualWithinAbsOrRel(got, want, 1e-6, 1e-6) {
						t.Errorf("the program's optimum is %g, want %g", got, want)
					}
				}
			})
		}
	}
}

// randomProgram fixes the trace among its constraints, and returns its optimum too.
func randomProgram(cone jordan.Algebra, random *rand.Rand) (p lcp.Program, optimum float64) {
	x, c := jordantest.ComplementaryPair(cone, random)
	a, b := mat.NewDense(cone.Dim()/2, cone.Dim(), nil), make([]float64, cone.Dim()/2)
	for i := range b {
		row := jordan.Identity(cone)
		if i > 0 {
			row = jordantest.Element(cone, random)
		}
		a.SetRow(i, row)
		b[i] = floats.Dot(row, x)
		floats.AddScaled(c, random.NormFloat64(), row)
	}
	return lcp.Program{Cone: cone, C: c, A: a, B: b}, floats.Dot(c, x)
}

// A complexEntry belongs to a matrix whose Hermitian part is meant.
type complexEntry struct {
	i, j  int
	value complex128
}

// networkPrograms returns a program like the relaxation of a power flow, on
// complex matrices and in its real embedding. The diagonal is 1, and each of
// the other constraints involves two lines from one node.
func networkPrograms(t testing.TB, order int) (native, embedded lcp.Program) {
	random := rand.New(rand.NewPCG(1, 1))
	line := func(i int) complexEntry {
		return complexEntry{i, (i + 1 + random.IntN(order-1)) % order, cmplx.Rect(1, 7*random.Float64())}
	}
	var cost []complexEntry
	var rows [][]complexEntry
	var b []float64
	for i := range order {
		cost = append(cost, line(i), line(i), line(i))
		rows, b = append(rows, []complexEntry{{i, i, 1}}, []complexEntry{line(i), line(i)}), append(b, 1, 0)
	}
	pose := func(cone jordan.Algebra, pack func([]complexEntry) []float64) lcp.Program {
		var entries []lcp.Triplet
		for i, row := range rows {
			for j, v := range pack(row) {
				if v != 0 {
					entries = append(entries, lcp.Triplet{Row: i, Col: j, Value: v})
				}
			}
		}
		a, err := lcp.NewSparse(len(rows), cone.Dim(), entries)
		if err != nil {
			t.Fatal(err)
		}
		return lcp.Program{Cone: cone, C: pack(cost), A: a, B: b}
	}
	native = pose(cones.Hermitian(order), func(entries []complexEntry) []float64 {
		m := mat.NewCDense(order, order, nil)
		for _, e := range entries {
			m.Set(e.i, e.j, e.value)
		}
		return cones.PackHermitian(m)
	})
	embedded = pose(cones.Symmetric(2*order), func(entries []complexEntry) []float64 {
		m := mat.NewDense(2*order, 2*order, nil)
		for _, e := range entries {
			re, im := real(e.value)/2, imag(e.value)/2
			m.Set(e.i, e.j, re)
			m.Set(order+e.i, order+e.j, re)
			m.Set(e.i, order+e.j, -im)
			m.Set(order+e.i, e.j, im)
		}
		return cones.PackSymmetric(m)
	})
	return native, embedded
}

func TestHermitianAgreesWithItsEmbedding(t *testing.T) {
	native, embedded := networkPrograms(t, 50)
	if got, want := solve(t, native).Objective, solve(t, embedded).Objective; !scalar.EqualWithinRel(got, want, 1e-7) {
		t.Errorf("the optimum is %g on complex matrices and %g on real ones", got, want)
	}
}

func BenchmarkHermitianProgram(b *testing.B) {
	native, embedded := networkPrograms(b, 200)
	for i, program := range []lcp.Program{native, embedded} {
		b.Run([]string{"complex200", "real400"}[i], func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(solve(b, program).Iterations), "iterations")
			}
		})
	}
}
