package owncone

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/pose"
	"github.com/symcone/symcone/scaling"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func solve(t *testing.T, p lcp.Problem, method ipm.Method) *ipm.Result {
	t.Helper()
	r := must(ipm.Solve(t.Context(), p, &ipm.Settings{Method: method}))
	if r.Status != ipm.Solved {
		t.Fatalf("it ends %v", r.Status)
	}
	return r
}

var stress = must(Stress())

// voigt is the product of stress tensors as (xx, yy, zz, yz, xz, xy), with no √2.
func voigt(dst, x, y []float64) {
	scale := []float64{1, 1, 1, math.Sqrt2, math.Sqrt2, math.Sqrt2}
	stress.Product(dst, floats.MulTo(make([]float64, 6), x, scale), floats.MulTo(make([]float64, 6), y, scale))
	floats.Div(dst, scale)
}

func TestCone(t *testing.T) {
	if _, err := jordan.Derive(6, 3, []float64{1, 1, 1, 0, 0, 0}, voigt); err == nil {
		t.Error("Derive takes coordinates that are not orthonormal")
	}
	cone := must(cones.Recognize(6, voigt))
	circulant := must(cones.Subalgebra(cones.Symmetric(3), []float64{1, 0, 0, 1, 0, 1}, cones.PackSymmetric(mat.NewDense(3, 3, []float64{0, 1, 1, 1, 0, 1, 1, 1, 0}))))
	if got := fmt.Sprint(jordan.Orthonormal(cones.Product(cone, circulant))); got != "psd:3,orthant:2" {
		t.Errorf("the parts are %s", got)
	}
	// The least trace with xy = 1 is 2. And aI + b(J − I) with b = 1 needs a ≥ 1.
	r := solve(t, lcp.Program{
		Cone: cones.Product(cone, circulant), C: []float64{1, 1, 1, 0, 0, 0, 1, 0},
		A: mat.NewDense(2, 8, []float64{5: 1, 15: 1}), B: []float64{1, 1},
	}, nil)
	if !floats.EqualApprox(r.X, []float64{1, 1, 0, 0, 0, 1, 1, 1}, 1e-4) || math.Abs(r.S[5]+2) > 1e-4 {
		t.Errorf("x is %v and s is %v", r.X, r.S)
	}
}

func TestLemma(t *testing.T) {
	for divisor, isFalse := range map[float64]bool{2 * math.Sqrt2: false, 2.9: true} {
		lemma := func(d *lemmatest.Draw) (left, right float64) {
			sum := d.Element("a")
			return d.Mul(d.Monotone(sum)).Norm(), sum.Dot(sum) / divisor
		}
		found := must(lemmatest.Check(lemma, cones.Friction(3, 0.5), cones.Symmetric(2)))
		if again := must(lemmatest.Replay(lemma, found.Cone, found.Tape)); found.Refuted != isFalse || again.Refuted != isFalse {
			t.Errorf("with %v: %v", divisor, found)
		}
	}
}

// darvay takes damped steps in Darvay's direction.
type darvay struct{}

func (darvay) Solve(run *ipm.Run) error {
	sys := run.System()
	start, path := lcp.Point{X: jordan.Identity(sys.Algebra()), S: jordan.Identity(sys.Algebra())}, ipm.NewPath(sys, scaling.NT, nil)
	for interior := path.Reset(start); interior; {
		mu := path.Pair.Gap() / float64(sys.Algebra().Rank())
		if err := run.Report(ipm.Step{Point: path.Point, Pair: path.Pair, Mu: mu}); err != nil {
			return err
		}
		if err := path.NewtonSpectral(func(v float64) float64 { return 2 * (1 - v) }, mu/5, 1); err != nil {
			return err
		}
		if interior = path.Try(min(1, 0.9*path.Pair.MaxStep(path.Delta.X, path.Delta.S))); interior {
			path.Accept()
		}
	}
	return ipm.ErrStalled
}

func TestDirection(t *testing.T) {
	cone := cones.Product(must(cones.Recognize(6, voigt)), cones.Hermitian(3), cones.Friction(3, 0.5))
	m, q, want, _ := jordantest.MonotoneLCP(cone, rand.New(rand.NewPCG(1, 2)), cone.Dim())
	if r := solve(t, lcp.Standard{Cone: cone, M: m, Q: q}, darvay{}); !floats.EqualApprox(r.X, want, 1e-3) {
		t.Errorf("x is %v, want %v", r.X, want)
	}
}

func TestProblem(t *testing.T) {
	inf := math.Inf(1)
	r := solve(t, lcp.Bounded{
		Cone: cones.Friction(3, 0.5), M: mat.NewDiagDense(4, []float64{1, 1, 1, 1}), Q: []float64{-1, -3, 0, 5},
		Lower: []float64{-inf, -inf, -inf, -2}, Upper: []float64{inf, inf, inf, 2},
	}, nil)
	if !floats.EqualApprox(r.X, []float64{2, 1, 0, -2}, 1e-6) {
		t.Errorf("x is %v", r.X)
	}

	// The spectral norm of a rectangular matrix, and the overlap of a PPT state with a Bell state.
	var b pose.Builder
	norm, a := b.Free("norm", 1), pose.Matrix(mat.NewDense(2, 3, []float64{3, 4, 0, 0, 0, 1}))
	b.AtLeast("block", pose.BlockMatrix([][]pose.Expr{{norm, a}, {a.T(), norm}}), pose.Scalar(0))
	rho, bell := b.Variable("ρ", cones.Hermitian(4)), pose.ComplexMatrix(mat.NewCDense(4, 1, []complex128{1, 0, 0, 1i}))
	b.Equal("marginal", rho.PartialTrace([]int{2, 2}, 0), pose.Scalar(0.5))
	b.AtLeast("PPT", rho.PartialTranspose([]int{2, 2}, 1), pose.Scalar(0))
	overlap := bell.H().Times(rho, bell).Scale(0.5)
	b.Minimize(norm.Minus(overlap))
	answer := must(b.Read(solve(t, must(b.Program()), nil).Solution))
	if got := []float64{answer.Value(norm).Scalar(), answer.Value(overlap).Scalar()}; !floats.EqualApprox(got, []float64{5, 0.5}, 1e-6) {
		t.Errorf("the norm and the overlap are %v", got)
	}
}
