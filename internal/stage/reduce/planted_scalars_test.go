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
)

// plantedScalars is a sparse program of small whole numbers, so that every rule of presolve
// finds work, often on what another has left. It starts with a second-order cone on each side.
func plantedScalars(random *rand.Rand, end ending, quadratic bool) planted {
	const curved, n, inequalities, m = 3, 50, 20, 40
	inf, whole := math.Inf(1), func(most int) float64 { return float64(random.IntN(2*most+1) - most) }
	x, s := append(vec{5, 3, 4}, make(vec, n-curved)...), append(vec{5, -3, -4}, make(vec, n-curved)...)
	y, slack := append(vec{5, 0, 5}, make(vec, m-curved)...), append(vec{2, 0, -2}, make(vec, inequalities-curved)...)
	in := problem.Statement{
		Cone: cones.SecondOrder(curved), RowCone: cones.Product(cones.SecondOrder(curved), cones.Orthant(inequalities-curved)),
		Lower: slices.Repeat(vec{-inf}, n), Upper: slices.Repeat(vec{inf}, n), Offset: 3,
	}
	for j := curved; j < n; j++ {
		v, room := whole(4), vec{2, inf}[random.IntN(2)]
		place := [][3]float64{{v, v + room, 1}, {v - room, v, -2}, {v - 1, v + room, 0}, {v - room, v + room, 0}, {v, v, whole(2)}}[random.IntN(5)]
		x[j], in.Lower[j], in.Upper[j], s[j] = v, place[0], place[1], place[2]
	}
	a := mat.NewDense(m, n, nil)
	for i := range m {
		for range 1 + random.IntN(4) {
			a.Set(i, random.IntN(n-1), whole(3))
		}
		switch {
		case i >= inequalities:
			y[i] = whole(3)
		case i >= curved && random.IntN(2) == 0:
			y[i] = 1
		case i >= curved:
			slack[i] = 2
		}
	}
	if end == dualRay { // the last variable may grow with the cone's first, whose column it undoes
		a.SetCol(n-1, floats.ScaleTo(make(vec, m), -1, mat.Col(nil, 0, a)))
		in.Lower[n-1], in.Upper[n-1] = x[n-1], inf
	}
	in.A, in.B, in.C = a, times(a, x), floats.AddTo(make(vec, n), s, times(a.T(), y))
	floats.Sub(in.B[:inequalities], slack)
	if quadratic {
		q, direction := new(mat.SymDense), make(vec, n)
		copy(direction[10:], vec{1, -2, 0, 1, 3, 1, -1})
		q.SymOuterK(1, mat.NewVecDense(n, direction))
		in.Q = q
		floats.Sub(in.C, times(q, x))
	}
	switch end {
	case primalRay: // the last equation contradicts the sum of the others
		sum := times(a.Slice(inequalities, m-1, 0, n).T(), slices.Repeat(vec{1}, m-1-inequalities))
		a.SetRow(m-1, sum)
		in.B[m-1] = floats.Dot(sum, x) + 1
	case dualRay:
		in.C[n-1] = -in.C[0] - 1
	}
	return planted{must(problem.NewProgram(in, dense.NewEngine(1))), problem.Solution{X: x, S: s, Y: y, Slack: slack}}
}
