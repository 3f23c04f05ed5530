package ipm_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

func mustParse(t testing.TB, spec string) jordan.Algebra {
	t.Helper()
	a, err := cones.Parse(spec)
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func mustEnd(t testing.TB, p lcp.Problem, s *ipm.Settings, want ipm.Status) *ipm.Result {
	t.Helper()
	r, err := ipm.Solve(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != want {
		t.Fatalf("status %v after %d iterations with errors %+v, want %v", r.Status, r.Iterations, r.Errors, want)
	}
	return r
}

func normal(random *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func times(m mat.Matrix, x []float64) []float64 {
	var y mat.VecDense
	y.MulVec(m, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

// plantedProgram has variables in cone and two free ones, rows in rowCone and
// some equations. It returns the optimal value too.
func plantedProgram(cone, rowCone jordan.Algebra, equations int, quadratic bool, random *rand.Rand) (lcp.Program, float64) {
	const free = 2
	n, m := cone.Dim()+free, rowCone.Dim()+equations
	x, s := jordantest.ComplementaryPair(cone, random)
	y, slack := jordantest.ComplementaryPair(rowCone, random)
	x, y = append(x, normal(random, free)...), append(y, normal(random, equations)...)
	p := lcp.Program{Cone: cone, RowCone: rowCone, A: mat.NewDense(m, n, normal(random, m*n))}
	p.B, p.C = times(p.A, x), times(p.A.T(), y)
	floats.Sub(p.B[:len(slack)], slack)
	floats.Add(p.C[:len(s)], s)
	if quadratic {
		var q mat.SymDense
		q.SymOuterK(1, mat.NewDense(n, 2, normal(random, 2*n)))
		p.Q = &q
		floats.Sub(p.C, times(&q, x))
	}
	return p, p.Objective(x)
}

var (
	specs      = []string{"orthant:7", "soc:3x4", "soc:20", "psd:6", "orthant:3,soc:4,psd:3,soc:15x2,psd:5x2"}
	directions = []scaling.Direction{nil, scaling.NT, scaling.HKM, scaling.DualHKM, scaling.AHO}
	direct     = []lcp.LinearAlgebra{lcp.Automatic, lcp.Dense, lcp.Schur, lcp.SparseFactor, lcp.SparsePrimal, lcp.SparseDual}
)

func TestEveryLinearAlgebraAndDirectionSolvesAnLCP(t *testing.T) {
	for i, spec := range specs {
		a := mustParse(t, spec)
		m, q, x, _ := jordantest.MonotoneLCP(a, rand.New(rand.NewPCG(1, uint64(i))), a.Dim())
		check := func(s ipm.Settings) {
			t.Run(fmt.Sprint(spec, "/", s.LinearAlgebra, "/", s.Direction), func(t *testing.T) {
				r := mustEnd(t, lcp.Standard{Cone: a, M: m, Q: q}, &s, ipm.Solved)
				if !floats.EqualApprox(r.X, x, 1e-3) || r.Iterations > 25 {
					t.Errorf("x is %g away after %d iterations", floats.Distance(r.X, x, 2), r.Iterations)
				}
			})
		}
		for _, kind := range direct {
			for _, d := range directions {
				check(ipm.Settings{Direction: d, Options: lcp.Options{LinearAlgebra: kind}})
			}
		}
		check(ipm.Settings{Options: lcp.Options{LinearAlgebra: lcp.Krylov}})
	}
}

func TestEveryLinearAlgebraAndDirectionSolvesAProgram(t *testing.T) {
	none := cones.Product()
	for i, spec := range specs {
		a := mustParse(t, spec)
		for form, sides := range map[string][2]jordan.Algebra{"standard": {a, none}, "inequality": {none, a}, "both": {a, a}} {
			for _, quadratic := range []bool{false, true} {
				p, want := plantedProgram(sides[0], sides[1], 1+sides[0].Dim()/2, quadratic, rand.New(rand.NewPCG(2, uint64(i))))
				for _, kind := range direct {
					for _, d := range directions {
						t.Run(fmt.Sprint(spec, "/", form, "/", quadratic, "/", kind, "/", d), func(t *testing.T) {
							s := ipm.Settings{Direction: d, Tolerance: 1e-8, Options: lcp.Options{LinearAlgebra: kind}}
							if d == scaling.AHO {
								s.Tolerance = 1e-5 // its H has no root, so it keeps fewer digits
							}
							r := mustEnd(t, p, &s, ipm.Solved)
							if !floats.EqualApprox(vec{r.Objective}, vec{want}, 100*s.Tolerance) || r.Iterations > 30 {
								t.Errorf("objective %v after %d iterations, want %v", r.Objective, r.Iterations, want)
							}
						})
					}
				}
			}
		}
	}
}
