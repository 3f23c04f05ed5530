package ipm_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// builtIn has every kind of cone, and a product of them.
var builtIn = []string{"orthant:6", "soc:4x2", "rsoc:4x2", "psd:4", "herm:3", "quat:2", "albert:3", "orthant:2,soc:3,rsoc:3,psd:3"}

// randomUnits returns factors that keep the cone, from 1e-8 to 1e8 for each scalar, each
// summand without a frame, and each diagonal entry of the others.
func randomUnits(cone jordan.Algebra, n int, random *rand.Rand) (units vec) {
	root := func() float64 { return math.Pow(10, 8*random.Float64()-4) }
	for _, b := range jordan.Blocks(cone) {
		for range b.Copies {
			roots := make(vec, b.Algebra.Rank())
			for i := range roots {
				roots[i] = root()
			}
			if framed, ok := b.Algebra.(jordan.Framed); ok {
				for i, j := range framed.PeirceSpaces() {
					units = append(units, roots[i]*roots[j])
				}
			} else {
				units = append(units, slices.Repeat(vec{roots[0] * roots[0]}, b.Algebra.Dim())...)
			}
		}
	}
	for len(units) < n {
		units = append(units, math.Pow(root(), 2))
	}
	return units
}

func product(x, y vec) vec { return floats.MulTo(make(vec, len(x)), x, y) }

func eachConeAndSeed(t *testing.T, f func(*testing.T, jordan.Algebra, *rand.Rand)) {
	for _, spec := range builtIn {
		for seed := range uint64(12) {
			t.Run(fmt.Sprint(spec, "/", seed), func(t *testing.T) { f(t, mustParse(t, spec), rand.New(rand.NewPCG(seed, 11))) })
		}
	}
}

// inRandomUnits also returns the factors that take a solution back to p's.
func inRandomUnits(p lcp.Program, random *rand.Rand) (changed lcp.Program, columns vec, objective float64) {
	rows := randomUnits(p.RowCone, len(p.B), random)
	columns, objective = randomUnits(p.Cone, len(p.C), random), math.Pow(10, 16*random.Float64()-8)
	p.A, p.B, p.C = scaled(p.A, rows, columns), product(p.B, rows), product(p.C, multiple(1/objective, columns))
	if p.Q != nil {
		p.Q = scaled(p.Q, multiple(1/objective, columns), columns)
	}
	return p, columns, objective
}

func TestAnLCPKeepsItsSolutionInAnyUnits(t *testing.T) {
	eachConeAndSeed(t, func(t *testing.T, cone jordan.Algebra, random *rand.Rand) {
		n := cone.Dim()
		m, q, want, _ := jordantest.MonotoneLCP(cone, random, n)
		units, rows := randomUnits(cone, n, random), randomUnits(cones.Product(), n, random)
		reciprocals := floats.DivTo(make(vec, n), slices.Repeat(vec{-1}, n), units)
		for _, p := range []lcp.Problem{
			lcp.Standard{Cone: cone, M: scaled(m, units, units), Q: product(q, units)},
			lcp.Horizontal{Cone: cone, Q: scaled(m, rows, units), R: mat.NewDiagDense(n, product(rows, reciprocals)), B: product(multiple(-1, q), rows)},
		} {
			if got := product(mustEnd(t, p, nil, ipm.Solved).X, units); !floats.EqualApprox(got, want, 1e-3) {
				t.Errorf("%T: x is %g away", p, floats.Distance(got, want, inf))
			}
		}
	})
}

func TestAProgramKeepsItsSolutionInAnyUnits(t *testing.T) {
	eachConeAndSeed(t, func(t *testing.T, cone jordan.Algebra, random *rand.Rand) {
		none := cones.Product()
		for _, sides := range [][2]jordan.Algebra{{cone, none}, {none, cone}, {cone, cone}} {
			p, want := plantedProgram(sides[0], sides[1], 1+sides[0].Dim()/2, random.IntN(3) == 0, random)
			changed, columns, unit := inRandomUnits(p, random)
			r := mustEnd(t, changed, nil, ipm.Solved)
			if got := r.Objective * unit; math.Abs(got-want) > 1e-6*(1+math.Abs(want)) {
				t.Errorf("the objective is %v, want %v", got, want)
			}
			// The point is feasible in the plain units too, and so optimal.
			p.C, p.Q = make(vec, len(p.C)), nil
			if e, err := lcp.Check(p, lcp.Solution{X: product(r.X, columns), Y: make(vec, len(p.B))}); err != nil || e.Max() > 1e-6 {
				t.Errorf("in the plain units the errors are %+v (%v)", e, err)
			}
		}
	})
}

func TestInfeasibilityIsProvedInAnyUnits(t *testing.T) {
	eachConeAndSeed(t, func(t *testing.T, cone jordan.Algebra, random *rand.Rand) {
		primal, dual := infeasiblePair(cone, random)
		for want, p := range map[ipm.Status]lcp.Program{ipm.PrimalInfeasible: primal, ipm.DualInfeasible: dual} {
			p.Cone, p.RowCone = cmp.Or(p.Cone, cones.Product()), cmp.Or(p.RowCone, cones.Product())
			changed, _, _ := inRandomUnits(p, rand.New(rand.NewPCG(uint64(len(p.B)), math.Float64bits(p.C[0]))))
			mustHaveRay(t, changed, mustEnd(t, changed, nil, want))
		}
	})
}
