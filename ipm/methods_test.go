package ipm_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// published are the methods that apply to every problem.
var published = []ipm.Method{
	ipm.FullNT{}, ipm.FullNT{Feasible: true}, ipm.ShortStep{}, ipm.MTY{}, ipm.LongStep{}, ipm.LongStep{Narrow: true},
	ipm.Potential{}, ipm.HSD{},
}

// guaranteed are the slow versions that take only the steps of the proofs.
var guaranteed = []ipm.Method{
	ipm.FullNT{Safe: true}, ipm.FullNT{Feasible: true, Safe: true}, ipm.ShortStep{Safe: true, Sigma: 0.1},
	ipm.ShortStep{Frobenius: true, Safe: true}, ipm.MTY{Safe: true}, ipm.LongStep{Safe: true},
	ipm.LongStep{Narrow: true, Safe: true}, ipm.Potential{Safe: true},
}

// forLinearPrograms are the other methods.
var forLinearPrograms = []ipm.Method{
	ipm.DualScaling{}, ipm.HSD{Method: ipm.FullNT{}}, ipm.HSD{Method: ipm.LongStep{}},
	ipm.HSD{Method: ipm.LongStep{Narrow: true}}, ipm.HSD{Method: ipm.Mehrotra{}},
}

var methodCones = []string{
	"orthant:7", "soc:4x2", "rsoc:5", "psd:4", "herm:3", "quat:2", "albert:3", smallProduct,
}

const smallProduct = "orthant:2,soc:3,psd:3"

func coneFrom(t testing.TB, spec string) jordan.Algebra {
	t.Helper()
	cone, err := cones.Parse(spec)
	if err != nil {
		t.Fatal(err)
	}
	return cone
}

func nameOf(m ipm.Method) string { return fmt.Sprintf("%T%v", m, m) }

func gaussian(random *rand.Rand, rows, columns int) *mat.Dense {
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, m)
	return m
}

func imageOf(m mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(m, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

// interiorLCP returns a monotone problem with a strictly feasible point, far from central.
func interiorLCP(cone jordan.Algebra, random *rand.Rand) (lcp.Standard, *lcp.Solution) {
	m, _, _, _ := jordantest.MonotoneLCP(cone, random, cone.Dim()/2)
	x, s := jordantest.Interior(cone, random, 30), jordantest.Interior(cone, random, 30)
	q := floats.SubTo(make([]float64, len(s)), s, imageOf(m, x))
	return lcp.Standard{Cone: cone, M: m, Q: q}, &lcp.Solution{X: x, S: s}
}

// interiorProgram returns a standard-form program with a strictly feasible pair.
func interiorProgram(cone jordan.Algebra, random *rand.Rand) (lcp.Program, *lcp.Solution) {
	rows := cone.Dim() / 2
	a, y := gaussian(random, rows, cone.Dim()), gaussian(random, 1, rows).RawRowView(0)
	x, s := jordantest.Interior(cone, random, 30), jordantest.Interior(cone, random, 30)
	c := imageOf(a.T(), y)
	floats.Add(c, s)
	return lcp.Program{Cone: cone, C: c, A: a, B: imageOf(a, x)}, &lcp.Solution{X: x, Y: y, S: s}
}

// dualOf returns the dual of a standard-form program as a minimisation.
func dualOf(p lcp.Program) lcp.Program {
	var a mat.Dense
	a.Scale(-1, p.A.T())
	negated := func(x []float64) []float64 { return floats.ScaleTo(make([]float64, len(x)), -1, x) }
	return lcp.Program{RowCone: p.Cone, C: negated(p.B), A: &a, B: negated(p.C)}
}

// endsAs solves, and checks the status, its claim and the iteration bound.
func endsAs(t *testing.T, want ipm.Status, p lcp.Problem, settings ipm.Settings) *ipm.Result {
	t.Helper()
	result, err := ipm.Solve(context.Background(), p, &settings)
	name := nameOf(settings.Method)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	if result.Status != want {
		t.Errorf("%s: %v after %d iterations, want %v; errors %.1e; %s", name, result.Status, result.Iterations, want, result.Errors.Max(), result.Reason)
		return result
	}
	if result.Bound > 0 && result.Iterations > result.Bound {
		t.Errorf("%s: took %d iterations, but the bound is %d", name, result.Iterations, result.Bound)
	}
	if want == ipm.Solved {
		if errors, err := lcp.Check(p, result.Solution); err != nil || errors.Max() > max(1e-8, settings.Tolerance) {
			t.Errorf("%s: the solution has errors %+v, %v", name, errors, err)
		}
	}
	return result
}

func eachSolves(t *testing.T, p lcp.Problem, methods ...ipm.Method) {
	t.Helper()
	for _, m := range methods {
		endsAs(t, ipm.Solved, p, ipm.Settings{Method: m})
	}
}

func TestPublishedMethodsOnEveryCone(t *testing.T) {
	for i, spec := range methodCones {
		t.Run(spec, func(t *testing.T) {
			cone, random := coneFrom(t, spec), rand.New(rand.NewPCG(1, uint64(i)))
			m, q, _, _ := jordantest.MonotoneLCP(cone, random, cone.Dim()/2)
			t.Run("standard", func(t *testing.T) { eachSolves(t, lcp.Standard{Cone: cone, M: m, Q: q}, published...) })
			t.Run("matrix-free", func(t *testing.T) {
				apply := func(dst, x []float64) { copy(dst, imageOf(m, x)) }
				eachSolves(t, lcp.MatrixFree{Cone: cone, Apply: apply, Q: q}, published...)
			})
			t.Run("mixed", func(t *testing.T) {
				whole := cones.Product(cone, cones.Orthant(2))
				m, q, _, _ := jordantest.MonotoneLCP(whole, random, whole.Dim())
				eachSolves(t, lcp.Standard{Cone: cone, M: m, Q: q, Free: 2}, published...)
			})
			program, _ := interiorProgram(cone, random)
			t.Run("linear", func(t *testing.T) { bothSidesAgree(t, program) })
			t.Run("quadratic", func(t *testing.T) {
				var square mat.SymDense
				square.SymOuterK(1, gaussian(random, cone.Dim(), 2))
				program.Q = &square
				eachSolves(t, program, published...)
			})
		})
	}
}

func bothSidesAgree(t *testing.T, p lcp.Program) {
	for _, methods := range [][]ipm.Method{published, forLinearPrograms} {
		for _, m := range methods {
			primal := endsAs(t, ipm.Solved, p, ipm.Settings{Method: m}).Objective
			dual := -endsAs(t, ipm.Solved, dualOf(p), ipm.Settings{Method: m}).Objective
			if math.Abs(primal-dual) > 1e-6*(1+math.Abs(primal)) {
				t.Errorf("%s: the optimum is %v, but that of the dual %v", nameOf(m), primal, dual)
			}
		}
	}
}

func TestGuaranteedStepsSuffice(t *testing.T) {
	cone, random := coneFrom(t, smallProduct), rand.New(rand.NewPCG(2, 0))
	problem, _ := interiorLCP(cone, random)
	program, _ := interiorProgram(cone, random)
	eachSolves(t, problem, guaranteed...)
	eachSolves(t, program, guaranteed...)
	eachSolves(t, program, ipm.DualScaling{Safe: true}, ipm.HSD{Method: ipm.LongStep{Safe: true}})
}
