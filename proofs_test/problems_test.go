package proofs

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// problems draws the problems of one test, the same on every run.
type problems struct {
	a      jordan.Algebra
	random *rand.Rand
}

func problemsOn(a jordan.Algebra, seed int) problems {
	return problems{a, rand.New(rand.NewPCG(uint64(seed), uint64(a.Dim())))}
}

// boxSize is a bound on the eigenvalues of the solution of a boxed problem.
const boxSize = 2

// boxed returns an LCP whose M is a singular semidefinite part plus a skew one, times size.
func (g problems) boxed(size float64) lcp.Standard {
	m, _, x, s := jordantest.MonotoneLCP(g.a, g.random, (g.a.Dim()+1)/2)
	m.Scale(size, m)
	return lcp.Standard{Cone: g.a, M: m, Q: affine(-1, m, x, s)}
}

// start returns an interior pair. A spread of 1 makes it central, with μ = 1.
func (g problems) start(spread float64) *lcp.Solution {
	x, s := jordantest.Interior(g.a, g.random, 4), jordantest.Interior(g.a, g.random, spread)
	root := make([]float64, len(x))
	jordan.Sqrt(g.a, root, x)
	jordan.Inverse(g.a, root, root)
	g.a.P(root)(s, s)
	return &lcp.Solution{X: x, S: s}
}

// feasible returns an LCP with a strictly feasible point.
func (g problems) feasible(spread float64) (lcp.Standard, *lcp.Solution) {
	p, start := g.boxed(3), g.start(spread)
	p.Q = affine(-1, p.M, start.X, start.S)
	return p, start
}

// rows returns a random A, with half as many rows as columns.
func (g problems) rows() *mat.Dense {
	a := mat.NewDense((g.a.Dim()+1)/2, g.a.Dim(), nil)
	for i := range a.RawMatrix().Rows {
		a.SetRow(i, jordantest.Element(g.a, g.random))
	}
	return a
}

// program returns a conic program with a strictly feasible point of both sides.
func (g problems) program(spread float64) (lcp.Program, *lcp.Solution) {
	a, start := g.rows(), g.start(spread)
	start.Y = scaled(0.3, ones(a.RawMatrix().Rows))
	return lcp.Program{Cone: g.a, C: affine(1, a.T(), start.Y, start.S), A: a, B: affine(1, a, start.X, nil)}, start
}

// primalInfeasible asks for ⟨a₁,x⟩ = −1 with a₁ ≻ 0.
func (g problems) primalInfeasible() lcp.Program {
	a, interior := g.rows(), g.start(4)
	a.SetRow(0, interior.X)
	return lcp.Program{Cone: g.a, C: interior.S, A: a, B: scaled(-1, ones(a.RawMatrix().Rows))}
}

// dualInfeasible is feasible, and has a ray x ≻ 0 with Ax = 0 and ⟨c,x⟩ < 0. It has
// one more variable, so that A need not be zero on the half-line.
func (g problems) dualInfeasible() lcp.Program {
	g.a = jordan.Sum(g.a, jordan.Reals(1))
	a, interior := g.rows(), g.start(4)
	ray := interior.X
	for i := range a.RawMatrix().Rows {
		row := a.RawRowView(i)
		floats.AddScaled(row, -floats.Dot(row, ray)/floats.Dot(ray, ray), ray)
	}
	return lcp.Program{Cone: g.a, C: scaled(-1, ray), A: a, B: affine(1, a, interior.S, nil)}
}
