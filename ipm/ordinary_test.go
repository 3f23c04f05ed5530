package ipm_test

import (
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

// lmi is to minimise c·x subject to f(x) ⪰ 0, for an affine f with one matrix for each block.
func lmi(c vec, f func(x vec) []*mat.Dense) lcp.Program {
	var blocks []jordan.Algebra
	at := func(x vec) (packed vec) {
		blocks = nil
		for _, m := range f(x) {
			packed, blocks = append(packed, cones.PackSymmetric(m)...), append(blocks, cones.Symmetric(m.RawMatrix().Rows))
		}
		return packed
	}
	b := multiple(-1, at(make(vec, len(c))))
	a := mat.NewDense(len(b), len(c), nil)
	for j := range c {
		x := make(vec, len(c))
		x[j] = 1
		a.SetCol(j, floats.AddTo(make(vec, len(b)), at(x), b))
	}
	return lcp.Program{RowCone: cones.Product(blocks...), C: c, A: a, B: b}
}

// moments is the relaxation of minimising a polynomial, without its constant, where
// each of the others is not negative. Coefficients start with the constant.
func moments(order int, polynomial vec, others ...vec) lcp.Program {
	return lmi(polynomial[1:], func(x vec) (blocks []*mat.Dense) {
		y := append(vec{1}, x...)
		for _, g := range append(others, vec{1}) {
			n := order + 1 - len(g)/2
			m := mat.NewDense(n, n, nil)
			m.Apply(func(i, j int, _ float64) float64 { return floats.Dot(g, y[i+j:][:len(g)]) }, m)
			blocks = append(blocks, m)
		}
		return blocks
	})
}

// lyapunov minimises tr P with AᵀP + PA ⪯ −I, for an oscillator with the damping ratio 0.05.
func lyapunov(w float64) (lcp.Program, float64) {
	damping, q := w/10, 1/(2*w*w)
	r := (1 + 2*q) / (2 * damping)
	return lmi(vec{1, 0, 1}, func(p vec) []*mat.Dense {
		cross := damping*p[1] + w*w*p[2] - p[0]
		return []*mat.Dense{rows(vec{p[0], p[1]}, vec{p[1], p[2]}), rows(vec{2*w*w*p[1] - 1, cross}, vec{cross, 2*damping*p[2] - 2*p[1] - 1})}
	}), w*w*r + damping*q + r
}

// discrimination tells two pure states apart without error, at best with the chance 1 − |⟨a,b⟩|.
func discrimination(n int, random *rand.Rand) (lcp.Program, float64) {
	cone := cones.Symmetric(n)
	state := func(v vec) vec {
		floats.Scale(1/jordan.Norm(v), v)
		var m mat.Dense
		m.Outer(1, mat.NewVecDense(n, v), mat.NewVecDense(n, v))
		return cones.PackSymmetric(&m)
	}
	u, v, dim := normal(random, n), normal(random, n), cone.Dim()
	first, second, zero := state(u), state(v), make(vec, dim)
	a := mat.NewDense(dim+2, 3*dim, nil)
	for j := range 3 * dim {
		a.Set(j%dim, j, 1)
	}
	a.SetRow(dim, slices.Concat(second, zero, zero))
	a.SetRow(dim+1, slices.Concat(zero, first, zero))
	return lcp.Program{Cone: cones.Power(cone, 3), C: multiple(-0.5, slices.Concat(first, second, zero)), A: a, B: append(jordan.Identity(cone), 0, 0)},
		math.Abs(floats.Dot(u, v)) - 1
}

func mustHaveOptimum(t *testing.T, p lcp.Program, want float64) {
	t.Helper()
	if got := mustEnd(t, p, nil, ipm.Solved).Objective; math.Abs(got-want) > 1e-6*math.Abs(want) {
		t.Errorf("the objective is %v, want %v", got, want)
	}
}

func TestLyapunovInequalitiesOfFastOscillators(t *testing.T) {
	for _, w := range []float64{1, 3e3, 1e5} {
		p, want := lyapunov(w)
		mustHaveOptimum(t, p, want)
	}
}

func TestMomentRelaxationsFindADistantMinimum(t *testing.T) {
	for _, a := range []float64{5, 50, 200} {
		mustHaveOptimum(t, moments(2, vec{0, -2 * a, 1 + a*a, -2 * a, 1}), -a*a)                // (1 + x²)(x − a)²
		mustHaveOptimum(t, moments(3, vec{0, 1, 0, 0, 0, 0, 0}, vec{-2 * a * a, 3 * a, -1}), a) // x on [a, 2a]
	}
}

// A change of one part in 1e8 in the data moves these optima by more than their size.
func TestIllPosedRelaxationsGetNoWrongOptimum(t *testing.T) {
	check := func(p lcp.Program, want float64) {
		if r := solve(t, p, nil); r.Status.ProvesInfeasible() || r.Status == ipm.Solved && math.Abs(r.Objective-want) > 1e-5*(1+math.Abs(want)) {
			t.Errorf("%v at %v, but the optimum is %v", r.Status, r.Objective, want)
		}
	}
	for _, a := range []float64{40, 80, 100} {
		check(moments(3, vec{0, -2 * a, 1, 0, a * a, -2 * a, 1}), -a*a) // (1 + x⁴)(x − a)²
	}
	for order := 2; order <= 7; order++ {
		check(moments(order, append(vec{0, 1}, make(vec, 2*order-1)...), vec{0, 1}, vec{-1, 0, 1}), 0)
	}
}

func TestStateDiscriminationHasNoInteriorAndIsSolved(t *testing.T) {
	for seed := range uint64(20) {
		p, want := discrimination(2, rand.New(rand.NewPCG(seed, 5)))
		mustHaveOptimum(t, p, want)
	}
}

func TestAFaceIsFoundOnlyWhereARowForcesIt(t *testing.T) {
	cone := cones.Symmetric(2)
	e, corner := jordan.Identity(cone), vec{1, 0, 0}
	mustHaveOptimum(t, lcp.Program{Cone: cone, C: vec{0, math.Sqrt2, 0}, RowCone: cones.Orthant(1), A: rows(corner, e), B: vec{0, 1}}, -1)

	// Here the matrix is free, and rows say that it is in the cone.
	restated := lcp.Program{RowCone: cone, C: vec{0, 1, 1}, A: rows(corner, vec{0, 1, 0}, vec{0, 0, 1}, corner, e), B: vec{0, 0, 0, 0, 1}}
	if r := mustEnd(t, restated, nil, ipm.Solved); r.X[0] != 0 || r.X[1] != 0 {
		t.Errorf("x is %v, which is off its face", r.X)
	}
}

func TestASquareAsARotatedCone(t *testing.T) {
	for _, v := range []float64{1e-5, 1, 1e6} {
		cone := cones.Product(cones.Orthant(1), cones.RotatedSecondOrder(3))
		mustHaveOptimum(t, lcp.Program{RowCone: cone, C: vec{0, 1}, A: rows(vec{1, 0}, vec{0, 1}, vec{0, 0}, vec{1, 0}), B: vec{v, 0, -0.5, 0}}, v*v)
	}
}

func TestCompoundingChains(t *testing.T) {
	for _, decades := range []int{5, 11, 13} {
		p := growth(decades)
		mustHaveOptimum(t, p, math.Pow10(decades))
		p.Upper = append(slices.Repeat(vec{inf}, decades), math.Pow10(decades)/2)
		mustHaveRay(t, p, mustEnd(t, p, nil, ipm.PrimalInfeasible))
	}
}

func TestSmallRowsThatConflictBesideLargeFunds(t *testing.T) {
	for funds := 1; funds <= 8; funds++ {
		a := mat.NewDense(2+funds, 2+funds, nil)
		a.Slice(0, 2, 0, 2).(*mat.Dense).Copy(rows(vec{1, 1}, vec{-1, -1}))
		for i := 2; i < 2+funds; i++ {
			a.Set(i, 0, float64(100*i))
			a.Set(i, i, 1)
		}
		p := lcp.Program{
			Cone: cones.Orthant(2 + funds), C: append(vec{1, 2}, make(vec, funds)...),
			RowCone: cones.Orthant(2), A: a, B: append(vec{1, -0.9}, slices.Repeat(vec{1e11}, funds)...),
		}
		mustHaveRay(t, p, mustEnd(t, p, nil, ipm.PrimalInfeasible))
	}
}

// A heavy body rests on light ones. M is positive definite, and singular to within one part in 1e10.
func TestAStackOfUnlikeMassesIsSolved(t *testing.T) {
	const heavy = 0x1p33
	p := lcp.Standard{Cone: cones.Orthant(3), M: rows(vec{1, -1, 0}, vec{-1, 2, -1}, vec{0, -1, 1 + 1/heavy}), Q: vec{-1, 0, 0}}
	if got, want := mustEnd(t, p, nil, ipm.Solved).X, (vec{heavy + 2, heavy + 1, heavy}); !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("x = %v, want %v", got, want)
	}
}

func TestTheFinishGivesExactZerosAndSmallEntriesTheirDigits(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 9))
		n := 2 + random.IntN(9)
		g, x, s := mat.NewDense(n, n, nil), make(vec, n), make(vec, n)
		g.Apply(func(int, int, float64) float64 { return float64(random.IntN(7) - 3) }, g)
		var m mat.Dense
		m.Mul(g, g.T())
		for i := range n {
			m.Set(i, i, m.At(i, i)+1)
			[]vec{x, x, s, make(vec, n)}[random.IntN(4)][i] = math.Ldexp(1, random.IntN(24)) // in some pairs both are 0
		}
		p := lcp.Standard{Cone: cones.Orthant(n), M: &m, Q: floats.SubTo(make(vec, n), s, times(&m, x))}
		for _, method := range []ipm.Method{nil, ipm.MTY{}} {
			got := mustEnd(t, p, &ipm.Settings{Method: method}, ipm.Solved).X
			if !slices.EqualFunc(got, x, func(got, want float64) bool { return math.Abs(got-want) <= 1e-6*want }) {
				t.Errorf("seed %d, %s: x = %v, want %v", seed, nameOf(method), got, x)
			}
		}
	}
}

func TestTheFinishOnCurvedFaces(t *testing.T) {
	finished, all := 0, 0
	eachConeAndSeed(t, func(t *testing.T, cone jordan.Algebra, random *rand.Rand) {
		m, q, want, _ := jordantest.MonotoneLCP(cone, random, cone.Dim())
		if all++; floats.EqualApprox(mustEnd(t, lcp.Standard{Cone: cone, M: m, Q: q}, nil, ipm.Solved).X, want, 1e-10) {
			finished++
		}
	})
	if finished < all*9/10 {
		t.Errorf("%d of %d solutions are right to 1e-10", finished, all)
	}
}

// The square of 1e6 as a plain second-order cone has a solution, but it needs every digit.
func TestARayThatIsNoProofIsReturnedWithoutAClaim(t *testing.T) {
	cone := cones.Product(cones.Orthant(1), cones.SecondOrder(3))
	p := lcp.Program{RowCone: cone, C: vec{0, 1}, A: rows(vec{1, 0}, vec{0, 1}, vec{0, 1}, vec{2, 0}), B: vec{1e6, -1, 1, 0}}
	r := mustEnd(t, p, nil, ipm.InfeasibilityLikely)
	if e, err := lcp.CheckInfeasible(p, r.Solution); r.Status.ProvesInfeasible() || r.X != nil || err != nil || e > 1e-6 || e < 1e-14 {
		t.Errorf("the ray %+v has the error %g (%v)", r.Solution, e, err)
	}
}
