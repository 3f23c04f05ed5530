package reduce_test

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

func complementary(cone jordan.Algebra, random *rand.Rand) (x, s vec) {
	s, x = jordantest.Element(cone, random), make(vec, cone.Dim())
	jordan.Project(cone, x, s)
	return x, floats.SubTo(s, x, s)
}

// plantedMatrix is a program in a matrix X with three equations, of which the first fixes
// its trace unless there is a ray of the dual. X is coupled to a larger inequality, or has
// a few squares in the objective, or is free, with its entries restated in other units.
func plantedMatrix(random *rand.Rand, end ending, form string) planted {
	in := problem.Statement{Cone: cones.Symmetric(5), RowCone: jordan.Sum()}
	if form == "coupled" {
		in.RowCone = cones.Symmetric(6)
	}
	n, rows, e := in.Cone.Dim(), in.RowCone.Dim(), jordan.Identity(in.Cone)
	x, s := complementary(in.Cone, random)
	y, slack := complementary(in.RowCone, random)
	y = append(y, normal(random, 3)...)
	a := mat.NewDense(len(y), n, normal(random, n*len(y)))
	a.SetRow(rows, e)
	for i := 0; i < len(y) && end == dualRay; i++ {
		floats.AddScaled(a.RawRowView(i), -floats.Dot(a.RawRowView(i), e)/5, e)
	}
	in.A, in.B, in.C = a, times(a, x), floats.AddTo(make(vec, n), s, times(a.T(), y))
	floats.Sub(in.B[:rows], slack)
	if form == "few squares" {
		in.Q = mat.NewDiagDense(n, append(vec{0, 1, 2, 0, 3}, make(vec, n-5)...))
		floats.Sub(in.C, times(in.Q, x))
	}
	switch end {
	case primalRay:
		in.B[rows] = -1
	case dualRay:
		floats.AddScaled(in.C, -floats.Dot(in.C, e)/5-1, e)
	}
	answer := problem.Solution{X: x, S: s, Y: y, Slack: slack}
	if form == "free matrix" { // X = Df − offset
		gains, offset, all := mat.NewDiagDense(n, normal(random, n)), normal(random, n), new(mat.Dense)
		f := floats.DivTo(make(vec, n), floats.AddTo(make(vec, n), x, offset), gains.RawBand().Data)
		floats.Add(in.B, times(a, offset))
		a.Mul(a, gains)
		all.Stack(gains, a)
		in = problem.Statement{RowCone: in.Cone, A: all, B: append(offset, in.B...), C: times(gains, in.C)}
		answer = problem.Solution{X: f, S: make(vec, n), Y: append(s, y...), Slack: x}
	}
	return planted{must(problem.NewProgram(in, dense.NewEngine(1))), answer}
}

// banded is an inequality on a matrix with two diagonals on each side. Its multiplier is
// vvᵀ, and variable i is on the diagonal. On the pattern it is stated as its dual.
func banded(random *rand.Rand, end ending, sparse bool) planted {
	const n = 200
	var edges [][2]int
	for i := range n - 2 {
		edges = append(edges, [2]int{i, i + 1}, [2]int{i, i + 2}, [2]int{i + 1, i + 2})
	}
	cone, index := cones.Symmetric(n), func(i, j int) (int, float64) { return cones.SymmetricIndex(n, i, j) }
	if sparse {
		cone = cones.SparseSymmetric(n, edges)
		index = func(i, j int) (int, float64) { return cones.SparseIndex(cone, i, j) }
		end = [...]ending{solution, dualRay, primalRay}[end]
	}
	v, x, y, slack := make(vec, n), normal(random, n), make(vec, cone.Dim()), make(vec, cone.Dim())
	add := func(dst vec, i, j int, value float64) {
		if k, factor := index(i, j); factor != 0 {
			dst[k] += factor * value
		}
	}
	for i := range v {
		v[i] = (1 + random.Float64()) * float64(1-2*random.IntN(2))
		for j := range i + 1 {
			add(y, i, j, v[i]*v[j])
		}
	}
	for _, e := range edges {
		i, j, weight := e[0], e[1], 1+random.Float64()
		add(slack, i, i, weight*v[j]*v[j])
		add(slack, j, j, weight*v[i]*v[i])
		add(slack, i, j, -weight*v[i]*v[j])
	}
	a := csr.Build(cone.Dim(), n, func(set func(i, j int, v float64)) {
		for i := range n {
			k, _ := index(i, i)
			if set(k, i, 1); end == primalRay { // no variable moves the product with I
				k, _ = index(i^1, i^1)
				set(k, i, -1)
			}
		}
	})
	b, c := make(vec, cone.Dim()), make(vec, n)
	a.MulVec(b, x)
	a.AddMulVecT(c, 1, y)
	switch floats.Sub(b, slack); end {
	case primalRay:
		floats.AddScaled(b, 100, jordan.Identity(cone))
	case dualRay:
		c[7] = -1
	}
	in, answer := problem.Statement{RowCone: cone, A: a, B: b, C: c}, problem.Solution{X: x, S: make(vec, n), Y: y, Slack: slack}
	if sparse {
		minus := func(x vec) vec { return floats.ScaleTo(slices.Clone(x), -1, x) }
		in, answer = problem.Statement{Cone: cone, A: a.Transpose(), B: c, C: minus(b)}, problem.Solution{X: y, S: slack, Y: minus(x)}
	}
	return planted{must(problem.NewProgram(in, dense.NewEngine(1))), answer}
}
