package lcp_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

func mustModel(t *testing.T, p lcp.Problem, o lcp.Options) *lcp.Model {
	t.Helper()
	m, err := lcp.NewModel(p, o, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestASolutionSurvivesWorkingCoordinates(t *testing.T) {
	for name, c := range answeredProblems(1e3) {
		for _, asGiven := range []bool{false, true} {
			m := mustModel(t, c.Problem, lcp.Options{AsGiven: asGiven})
			p, err := m.Point(c.Solution)
			if err != nil {
				t.Fatal(err)
			}
			residual := make(vec, len(p.X))
			m.Residual(residual, p)
			back, e := m.Solution(p)
			got, want := slices.Concat(back.X, back.S, back.Y, back.Slack), slices.Concat(c.X, c.S, c.Y, c.Slack)
			if floats.Norm(residual, inf) > 1e-11 || e.Max() > 1e-12 || !floats.EqualApprox(got, want, 1e-12) {
				t.Errorf("%s: %v came back as %v, with residual %v and errors %v", name, want, got, residual, e)
			}
		}
	}
}

func randomProblems(random *rand.Rand) map[string]lcp.Problem {
	cone := cones.Product(cones.Orthant(3), cones.SecondOrder(3), cones.SecondOrder(30), cones.Symmetric(7))
	n := cone.Dim()
	m, q, _, _ := jordantest.MonotoneLCP(cone, random, n)
	mixed, mixedQ, _, _ := jordantest.MonotoneLCP(cones.Orthant(n+2), random, n+2)
	var tiny mat.Dense
	tiny.Scale(1e-170, m)
	var square mat.SymDense
	square.SymOuterK(1, mat.NewDense(n, 3, normal(random, 3*n)))
	a := mat.NewDense(5, n, normal(random, 5*n))
	return map[string]lcp.Problem{
		"standard":    lcp.Standard{Cone: cone, M: m, Q: q},
		"tiny":        lcp.Standard{Cone: cone, M: &tiny, Q: floats.ScaleTo(make(vec, n), 1e-170, q)},
		"mixed":       lcp.Standard{Cone: cone, M: mixed, Q: mixedQ, Free: 2},
		"matrix-free": lcp.MatrixFree{Cone: cone, Q: q, Apply: func(dst, x vec) { mat.NewVecDense(n, dst).MulVec(m, mat.NewVecDense(n, x)) }},
		"equations":   lcp.Program{Cone: cone, C: q, A: a, B: normal(random, 5)},
		"quadratic":   lcp.Program{Cone: cone, C: q, Q: &square, RowCone: cones.Orthant(2), A: a, B: normal(random, 5)},
		"inequality":  lcp.Program{RowCone: cone, C: normal(random, 5), A: a.T(), B: q, Lower: vec{0, -1, -inf, 2, -inf}, Upper: vec{inf, 1, 3, 2, inf}},
	}
}

// newtonError returns the largest residual of the Newton equations at a random point.
func newtonError(m *lcp.Model, d scaling.Direction, random *rand.Rand) (float64, error) {
	a, p, delta := m.Algebra(), lcp.NewPoint(m), lcp.NewPoint(m)
	copy(p.X, jordantest.Interior(a, random, 10))
	copy(p.S, jordantest.Interior(a, random, 10))
	dim, pair := a.Dim(), scaling.NewPair(a, nil)
	sc := scaling.New(pair, d)
	if !pair.Set(p.X[:dim], p.S) || !sc.Update() {
		return 0, lcp.ErrBreakdown
	}
	r, h := normal(random, dim), normal(random, len(p.X))
	if err := m.Factor(p, sc); err != nil {
		return 0, err
	}
	if err := m.Solve(delta, r, h); err != nil {
		return 0, err
	}
	first, second, constant := make(vec, dim), make(vec, len(h)), make(vec, len(h))
	sc.Apply(first, delta.S)
	floats.Add(first, delta.X[:dim])
	m.Residual(second, delta)
	m.Residual(constant, lcp.NewPoint(m))
	floats.Sub(second, constant)
	return max(floats.Distance(first, r, 2), floats.Distance(second, h, 2)), nil
}

func TestEveryLinearAlgebraMeetsTheNewtonEquations(t *testing.T) {
	for name, p := range randomProblems(rand.New(rand.NewPCG(3, 4))) {
		for kind := lcp.Automatic; kind <= lcp.Krylov; kind++ {
			for d := scaling.Auto; d <= scaling.AHO; d++ {
				t.Run(fmt.Sprint(name, "/", kind, "/", d), func(t *testing.T) {
					e, err := newtonError(mustModel(t, p, lcp.Options{LinearAlgebra: kind}), d, rand.New(rand.NewPCG(5, 6)))
					if refused := kind == lcp.Krylov && d != scaling.NT; refused != (err != nil) || !(e <= 1e-7) {
						t.Errorf("the residual is %g, and the error %v", e, err)
					}
				})
			}
		}
	}
}

func TestARefusedDirectionLeavesNoStalePlan(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	m := mustModel(t, randomProblems(random)["standard"], lcp.Options{LinearAlgebra: lcp.Krylov})
	for _, d := range []scaling.Direction{scaling.NT, scaling.HKM, scaling.HKM, scaling.NT} {
		if e, err := newtonError(m, d, random); (err == nil) != (d == scaling.NT) || !(e <= 1e-7) {
			t.Errorf("%v: the residual is %g, and the error %v", d, e, err)
		}
	}
}
