package cones_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// hidden is a built-in cone whose element for the coordinates x is basis·x.
type hidden struct {
	builtIn        jordan.Algebra
	basis, inverse *mat.Dense
}

// hide takes a random basis, or the cone's own, and gives its elements sizes within 10^±decades.
func hide(t testing.TB, spec string, random *rand.Rand, mixed bool, decades float64) hidden {
	builtIn, err := cones.Parse(spec)
	if err != nil {
		t.Fatal(err)
	}
	n := builtIn.Dim()
	h := hidden{builtIn, mat.NewDense(n, n, nil), new(mat.Dense)}
	for i := range n {
		if h.basis.Set(i, i, 1); mixed {
			h.basis.SetRow(i, jordantest.Element(builtIn, random))
		}
	}
	if err := h.inverse.Inverse(h.basis); err != nil {
		t.Fatal(err)
	}
	for j := range n {
		unit := math.Pow(10, decades*(2*random.Float64()-1))
		h.basis.SetCol(j, floats.ScaleTo(make([]float64, n), unit, mat.Col(nil, j, h.basis)))
		floats.Scale(1/unit, h.inverse.RawRowView(j))
	}
	return h
}

func times(m mat.Matrix, x []float64) []float64 {
	var image mat.VecDense
	image.MulVec(m, mat.NewVecDense(len(x), x))
	return image.RawVector().Data
}

func (h hidden) recognize(t testing.TB) jordan.Algebra {
	kernel := jordan.NewKernel(h.builtIn, nil)
	cone, err := cones.Recognize(h.builtIn.Dim(), func(dst, x, y []float64) {
		kernel.Product(dst, times(h.basis, x), times(h.basis, y))
		copy(dst, times(h.inverse, dst))
	})
	if err != nil {
		t.Fatal(err)
	}
	return cone
}

func (h hidden) restate(p lcp.Standard, cone jordan.Algebra) lcp.Standard {
	var m mat.Dense
	m.Product(h.basis.T(), p.M, h.basis)
	return lcp.Standard{Cone: cone, M: &m, Q: times(h.basis.T(), p.Q)}
}

func solved(t testing.TB, p lcp.Problem) *ipm.Result {
	t.Helper()
	r, err := ipm.Solve(t.Context(), p, nil)
	if err != nil || r.Status != ipm.Solved {
		t.Fatalf("got %+v, %v", r, err)
	}
	return r
}

func TestRecognizeFindsThePartsAndSolves(t *testing.T) {
	for spec, want := range map[string]string{
		"orthant:1": "", "orthant:12": "", "soc:3": "", "soc:11": "", "psd:3": "", "psd:9": "", "herm:3": "", "herm:6": "",
		"quat:3": "", "quat:5": "", "albert:3": "", "psd:3x3": "",
		"psd:2,herm:2,quat:2": "soc:6,soc:4,soc:3",
		"orthant:2,psd:4,soc:5x2,herm:3,albert:3,orthant:1,quat:3": "albert:3,quat:3,psd:4,herm:3,soc:5x2,orthant:3",
	} {
		for seed := range 6 {
			t.Run(fmt.Sprint(spec, "/", seed), func(t *testing.T) {
				random := rand.New(rand.NewPCG(uint64(seed), 7))
				h := hide(t, spec, random, seed > 1, float64(seed%2*6))
				cone := h.recognize(t)
				if got := strings.ReplaceAll(fmt.Sprint(jordan.Orthonormal(cone)), "rsoc", "soc"); got != want && got != spec {
					t.Fatalf("the parts are %s", got)
				}
				if e := times(h.basis, jordan.Identity(cone)); !floats.EqualApprox(e, jordan.Identity(h.builtIn), 1e-10) || cone.Rank() != h.builtIn.Rank() {
					t.Errorf("the rank is %d and the unit %v", cone.Rank(), e)
				}
				m, q, x, s := jordantest.MonotoneLCP(h.builtIn, random, h.builtIn.Dim())
				r := solved(t, h.restate(lcp.Standard{M: m, Q: q}, cone))
				if !floats.EqualApprox(times(h.basis, r.X), x, 1e-4) || !floats.EqualApprox(times(h.inverse.T(), r.S), s, 1e-4) {
					t.Errorf("the answer is not the planted one")
				}
			})
		}
	}
}

func TestRecognizeKeepsEntriesApart(t *testing.T) {
	for _, spec := range []string{"psd:6", "herm:4", "quat:3", "albert:3", "soc:7", "rsoc:5", "psd:2,soc:4,orthant:3,psd:3"} {
		_, to, _ := hide(t, spec, rand.New(rand.NewPCG(1, 2)), false, 5).recognize(t).(jordan.Isomorphic).Isomorphism()
		n, _ := to.Dims()
		if count := floats.Count(func(v float64) bool { return v != 0 }, mat.DenseCopyOf(to).RawMatrix().Data); count != n {
			t.Errorf("%s: the map of order %d has %d entries", spec, n, count)
		}
	}
}

func TestIsomorphicConesConform(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, cone := range []jordan.Algebra{cones.Friction(3, 0.3), hide(t, "psd:3,soc:4", random, true, 0).recognize(t)} {
		if err := jordantest.TestAlgebra(cone); err != nil {
			t.Error(err)
		}
		whole := cones.Product(cones.Orthant(1), cone, cone)
		m, q, x, _ := jordantest.MonotoneLCP(whole, random, whole.Dim())
		if r := solved(t, lcp.Standard{Cone: whole, M: m, Q: q}); !floats.EqualApprox(r.X, x, 1e-4) {
			t.Errorf("%v: x is %v, want %v", cone, r.X, x)
		}
		p, square := make([]float64, cone.Dim()), make([]float64, cone.Dim())
		x = jordantest.Element(cone, random)
		cone.P(x)(p, jordan.Identity(cone))
		cone.Product(square, x, x)
		values := jordan.Eigenvalues(cone, x)
		if !floats.EqualApprox(p, square, 1e-9) || !floats.EqualApprox([]float64{cone.Trace(x), cone.Det(x)}, []float64{floats.Sum(values), floats.Prod(values)}, 1e-9) {
			t.Errorf("%v: P, the trace or the determinant disagrees with the product", cone)
		}
	}
}

func TestRecognizeRefuses(t *testing.T) {
	for want, product := range map[string]func(dst, x, y []float64){
		"nil":             nil,
		"bilinearity":     func(dst, x, y []float64) { dst[0], dst[1] = x[0]*y[0], math.Abs(x[1]*y[1]) },
		"by NaN":          func(dst, _, _ []float64) { dst[0] = math.NaN() },
		"commutativity":   func(dst, x, y []float64) { dst[0], dst[1] = x[0]*y[0], x[0]*y[1] },
		"Jordan identity": func(dst, x, y []float64) { dst[0], dst[1] = x[1]*y[1], x[0]*y[0] },
		"no unit":         func(dst, x, y []float64) { dst[0] = x[0] * y[0] },
		// The complex numbers, and the dual numbers.
		"not Euclidean": func(dst, x, y []float64) { dst[0], dst[1] = x[0]*y[0]-x[1]*y[1]/3, x[0]*y[1]+x[1]*y[0] },
		"x² + y² is 0":  func(dst, x, y []float64) { dst[0], dst[1] = x[0]*y[0], x[0]*y[1]+x[1]*y[0] },
	} {
		if cone, err := cones.Recognize(2, product); cone != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, %v; want an error with %q", cone, err, want)
		}
	}
	// All real matrices are a Jordan algebra with a frame and Peirce spaces, but no metric.
	for _, order := range []int{2, 3, 4} {
		_, err := cones.Recognize(order*order, func(dst, x, y []float64) {
			var xy, yx mat.Dense
			xy.Mul(mat.NewDense(order, order, x), mat.NewDense(order, order, y))
			yx.Mul(mat.NewDense(order, order, y), mat.NewDense(order, order, x))
			floats.Scale(0.5, floats.AddTo(dst, xy.RawMatrix().Data, yx.RawMatrix().Data))
		})
		if err == nil || !strings.Contains(err.Error(), "not Euclidean") {
			t.Errorf("all matrices of order %d: got %v", order, err)
		}
	}
}

// invariant returns a basis of the symmetric matrices that commute with a shift of their indices.
func invariant(order, shift int) (basis [][]float64) {
	seen := mat.NewSymDense(order, nil)
	for i := range order {
		for j := range i + 1 {
			if orbit := mat.NewSymDense(order, nil); seen.At(i, j) == 0 {
				for k := 0; k < order; k += shift {
					orbit.SetSym((i+k)%order, (j+k)%order, 1)
				}
				seen.AddSym(seen, orbit)
				basis = append(basis, cones.PackSymmetric(orbit))
			}
		}
	}
	return basis
}

func TestSubalgebra(t *testing.T) {
	for want, basis := range map[string][][]float64{"orthant:7": invariant(12, 1), "herm:3,psd:3x2": invariant(12, 3), "herm:4,psd:4": invariant(12, 4)} {
		whole := cones.Symmetric(12)
		cone, err := cones.Subalgebra(whole, basis...)
		if err != nil || fmt.Sprint(jordan.Orthonormal(cone)) != want {
			t.Fatalf("got %v, %v; want %s", cone, err, want)
		}
		x, element := jordantest.Element(cone, rand.New(rand.NewPCG(1, 1))), make([]float64, whole.Dim())
		for k, weight := range x {
			floats.AddScaled(element, weight, basis[k])
		}
		if got, least := jordan.MinEigenvalue(cone, x), jordan.MinEigenvalue(whole, element); math.Abs(got-least) > 1e-12 {
			t.Errorf("%s: the least eigenvalue is %v, and that of the matrix %v", want, got, least)
		}
	}
	for want, basis := range map[string][][]float64{
		"no subalgebra": {{1, 0, 0}, {0, 1, 0}}, "element 2 is a combination": {{1, 0, 0}, {0, 0, 1}, {1, 0, 1}},
		"element 0 must have 3": {nil}, "finite": {{math.NaN(), 0, 0}},
	} {
		if _, err := cones.Subalgebra(cones.Symmetric(2), basis...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// BenchmarkRecognized times one LCP, and one program, over built-in matrices and over the same in a random basis.
func BenchmarkRecognized(b *testing.B) {
	for _, spec := range []string{"psd:10", "psd:20", "psd:40"} {
		random := rand.New(rand.NewPCG(1, 1))
		h := hide(b, spec, random, true, 0)
		var cone jordan.Algebra
		b.Run(spec+"/set-up", func(b *testing.B) {
			for b.Loop() {
				cone = h.recognize(b)
			}
		})
		n := h.builtIn.Dim()
		m, q, x, s := jordantest.MonotoneLCP(h.builtIn, random, n)
		a, own := m.Slice(0, n/5, 0, n), new(mat.Dense)
		own.Mul(a, h.basis)
		for _, c := range []struct {
			name string
			lcp.Problem
		}{
			{"lcp/built-in", lcp.Standard{Cone: h.builtIn, M: m, Q: q}},
			{"lcp/recognized", h.restate(lcp.Standard{M: m, Q: q}, cone)},
			{"program/built-in", lcp.Program{Cone: h.builtIn, C: s, A: a, B: times(a, x)}},
			{"program/recognized", lcp.Program{Cone: cone, C: times(h.basis.T(), s), A: own, B: times(a, x)}},
		} {
			b.Run(spec+"/"+c.name, func(b *testing.B) {
				for b.Loop() {
					solved(b, c.Problem)
				}
			})
		}
	}
}
