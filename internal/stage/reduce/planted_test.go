package reduce_test

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

type vec = []float64

func normal(random *rand.Rand, n int) vec { return jordantest.Element(cones.Orthant(n), random) }

func times(m mat.Matrix, x vec) vec {
	var y mat.VecDense
	y.MulVec(m, mat.NewVecDense(len(x), x))
	return y.RawVector().Data
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// ending is what a planted problem has.
type ending int

const (
	solution ending = iota
	primalRay
	dualRay
)

// planted is a problem with its solution, unless it has a ray.
type planted struct {
	problem.Problem
	problem.Solution
}

// The first matrix of this cone is used only in two blocks, whose rows interleave.
var (
	sparseCone = cones.Product(cones.Orthant(2), cones.Symmetric(4), cones.SecondOrder(3), cones.Symmetric(2))
	unused     = []int{2 + 1, 2 + 3, 2 + 5, 2 + 8}
)

func inUse(x vec) vec {
	for _, i := range unused {
		x[i] = 0
	}
	return x
}

// sparsePair splits an element in use into its positive and negative parts.
func sparsePair(random *rand.Rand) (x, s vec) {
	s = inUse(jordantest.Element(sparseCone, random))
	x = make(vec, len(s))
	jordan.Project(sparseCone, x, s)
	floats.SubTo(s, x, s)
	return inUse(x), inUse(s)
}

// plantedProgram has both cones, equations, and a variable with each kind of bounds.
func plantedProgram(random *rand.Rand, end ending, wide float64, quadratic bool) planted {
	const equations = 2
	inf, dim := math.Inf(1), sparseCone.Dim()
	// Free, at a lower bound, at an upper one, in a box, at each end of one, fixed, and within ±wide.
	lower, upper := vec{-inf, -2, -inf, -1, -5, 1, 3, -wide}, vec{inf, inf, 4, 3, -1, 6, 3, wide}
	value, cost := vec{0.5, -2, 4, 1, -5, 6, 3, 2}, vec{0, 1, -2, 0, 3, -1, -4, 0}
	x, s := sparsePair(random)
	y, slack := sparsePair(random)
	x, s, y = append(x, value...), append(s, cost...), append(y, normal(random, equations)...)
	a := mat.NewDense(len(y), len(x), normal(random, len(x)*len(y)))
	a.Apply(func(i, j int, v float64) float64 {
		if slices.Contains(unused, i) || slices.Contains(unused, j) || end == primalRay && i == 0 || end == dualRay && j == 0 {
			return 0
		}
		return v * float64(1+10*(i%3))
	}, a)
	in := problem.Statement{
		Cone: sparseCone, RowCone: sparseCone, A: a, B: times(a, x), C: times(a.T(), y), Offset: 7,
		Lower: slices.Concat(slices.Repeat(vec{-inf}, dim), lower), Upper: slices.Concat(slices.Repeat(vec{inf}, dim), upper),
	}
	floats.Sub(in.B[:dim], slack)
	floats.Add(in.C, s)
	if quadratic {
		var q mat.SymDense
		q.SymOuterK(1, mat.NewVecDense(len(x), append(vec{0}, inUse(normal(random, len(x)))[1:]...)))
		in.Q = &q
		floats.Sub(in.C, times(&q, x))
	}
	switch end {
	case primalRay: // the variable that is at most 4 must exceed x₁ by 5
		a.Set(0, 1, -1)
		a.Set(0, dim+2, 1)
		in.B[0] = 5
	case dualRay: // x₀ may grow if the variable with an upper bound falls
		a.SetCol(0, mat.Col(nil, dim+2, a))
		if in.C[0] = in.C[dim+2] - 1; quadratic {
			a.SetCol(0, make(vec, len(y)))
			in.C[0] = -1
		} else {
			floats.AddScaled(in.B, x[0], mat.Col(nil, 0, a))
		}
	}
	return planted{must(problem.NewProgram(in, dense.NewEngine(1))), problem.Solution{X: x, S: s, Y: y, Slack: slack}}
}

// onFace is a program in a matrix X and a scalar t ≥ 0, whose first equation ⟨vvᵀ, X⟩ = 0
// leaves no interior. The second fixes tr X + t. X may be free and restated as rows.
func onFace(random *rand.Rand, end ending, restated bool) planted {
	cone := cones.Symmetric(3)
	frame, n := cone.Spectral(jordantest.Element(cone, random)), cone.Dim()
	element := func(values ...float64) vec {
		x := make(vec, n+1)
		frame.Compose(x[:n], values)
		return x
	}
	x, s, y := element(0, 2, 0), element(3, 0, 1), vec{0.5, -1}
	a := mat.NewDense(2, n+1, slices.Concat(element(1, 0, 0), element(1, 1, 1)))
	s[n] = 1
	if a.Set(1, n, 1); end == dualRay {
		a.Set(1, n, -1)
	}
	in := problem.Statement{Cone: cones.Product(cone, cones.Orthant(1)), A: a, B: vec{0, 2}, C: floats.AddTo(make(vec, n+1), s, times(a.T(), y))}
	switch end {
	case primalRay:
		in.B[1] = -2
	case dualRay:
		in.C[n] = -9
	}
	answer := problem.Solution{X: x, S: s, Y: y}
	if restated {
		rows := new(mat.Dense)
		rows.Stack(mat.NewDiagDense(n+1, slices.Repeat(vec{1}, n+1)), a)
		in.Cone, in.RowCone, in.A, in.B = nil, in.Cone, rows, append(make(vec, n+1), in.B...)
		answer = problem.Solution{X: x, S: make(vec, n+1), Y: slices.Concat(s, y), Slack: x}
	}
	return planted{must(problem.NewProgram(in, dense.NewEngine(1))), answer}
}

// plantedLCP has rows and columns of unlike sizes. With a ray, M(1,1,0,…) = 0 on both sides.
func plantedLCP(random *rand.Rand, end ending) (m *mat.Dense, q, x, s vec) {
	m, _, x, s = jordantest.MonotoneLCP(sparseCone, random, sparseCone.Dim())
	m.Apply(func(i, j int, v float64) float64 {
		if end == primalRay && min(i, j) < 2 {
			return [3]float64{1, -1, 0}[min(i, 2)] * [3]float64{1, -1, 0}[min(j, 2)]
		}
		return v * float64((1+10*(i%3))*(1+10*(j%3)))
	}, m)
	if q = floats.SubTo(make(vec, len(s)), s, times(m, x)); end == primalRay {
		q[0], q[1] = 1, -2
	}
	return m, q, x, s
}

func plantedProblems(random *rand.Rand, end ending, wide float64) map[string]planted {
	all := map[string]planted{"linear": plantedProgram(random, end, wide, false), "quadratic": plantedProgram(random, end, wide, true)}
	all["no interior"], all["restated"] = onFace(random, end, false), onFace(random, end, true)
	for _, form := range []string{"coupled", "few squares", "free matrix"} {
		all[form] = plantedMatrix(random, end, form)
	}
	all["banded, full"], all["banded, sparse"] = banded(random, end, false), banded(random, end, true)
	if end == dualRay {
		return all
	}
	m, q, x, s := plantedLCP(random, end)
	answer, minus := problem.Solution{X: x, S: s}, slices.Repeat(vec{-1}, len(q))
	all["standard"] = planted{must(problem.NewStandard(sparseCone, m, q, 0)), answer}
	all["matrix-free"] = planted{must(problem.NewMatrixFree(sparseCone, func(dst, x vec) { copy(dst, times(m, x)) }, nil, q, 0)), answer}
	all["horizontal"] = planted{must(problem.NewHorizontal(sparseCone, m, mat.NewDiagDense(len(q), minus), floats.MulTo(make(vec, len(q)), minus, q), dense.NewEngine(1))), answer}
	return all
}

// public states p for package ipm.
func public(p problem.Problem) lcp.Problem {
	switch p := p.(type) {
	case *problem.Program:
		n := len(p.C)
		out := lcp.Program{
			Cone: p.Cone, RowCone: p.RowCone, A: p.A, Q: p.Q, B: p.B, C: p.C, Offset: p.Offset,
			Lower: slices.Repeat(vec{math.Inf(-1)}, n), Upper: slices.Repeat(vec{math.Inf(1)}, n),
		}
		for _, v := range p.Scalars {
			out.Lower[v.Index], out.Upper[v.Index] = v.Lower, v.Upper
		}
		return out
	case *problem.LCP:
		if p.M != nil {
			return lcp.Standard{Cone: p.Cone, M: p.M, Q: p.Q, Free: len(p.Q) - p.Cone.Dim()}
		}
		return lcp.MatrixFree{Cone: p.Cone, Apply: p.Apply, Q: p.Q, Free: len(p.Q) - p.Cone.Dim()}
	}
	return nil
}
