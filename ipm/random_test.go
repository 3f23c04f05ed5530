package ipm_test

import (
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

func randomFactors(random *rand.Rand) []jordan.Algebra {
	kinds := []func(int) jordan.Algebra{cones.Orthant, cones.SecondOrder, cones.Symmetric, cones.Hermitian,
		func(n int) jordan.Algebra { return cones.RotatedSecondOrder(n + 1) }}
	factors := make([]jordan.Algebra, 1+random.IntN(4))
	for i := range factors {
		factors[i] = kinds[random.IntN(len(kinds))](1 + random.IntN(4))
	}
	return factors
}

// eachSeed runs f on many random products of cones.
func eachSeed(t *testing.T, f func(*testing.T, []jordan.Algebra, *rand.Rand)) {
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 7))
		t.Run(fmt.Sprint(seed), func(t *testing.T) { f(t, randomFactors(random), random) })
	}
}

const seeds = 150

// blockScales returns a power of ten for each factor, repeated over its coordinates.
func blockScales(factors []jordan.Algebra, decades float64, random *rand.Rand) (scales vec) {
	for _, a := range factors {
		scales = append(scales, slices.Repeat(vec{math.Pow(10, decades*(2*random.Float64()-1))}, a.Dim())...)
	}
	return scales
}

func scaled(m mat.Matrix, rows, columns vec) *mat.Dense {
	var out mat.Dense
	out.Apply(func(i, j int, v float64) float64 { return rows[i] * v * columns[j] }, m)
	return &out
}

func multiple(factor float64, x vec) vec { return floats.ScaleTo(make(vec, len(x)), factor, x) }

// mustSolveLCP checks the answer by eigenvalues, apart from the library's check.
func mustSolveLCP(t *testing.T, p lcp.Standard) *ipm.Result {
	t.Helper()
	r := mustEnd(t, p, nil, ipm.Solved)
	s := floats.AddTo(make(vec, len(p.Q)), times(p.M, r.X), p.Q)
	qSize := floats.Norm(p.Q, inf)
	xSize := qSize / floats.Norm(mat.DenseCopyOf(p.M).RawMatrix().Data, inf)
	if jordan.MinEigenvalue(p.Cone, r.X) < -1e-8*xSize || jordan.MinEigenvalue(p.Cone, s) < -2e-8*qSize ||
		math.Abs(floats.Dot(r.X, s)) > 1e-8*(xSize*qSize+math.Abs(floats.Dot(r.X, p.Q))) {
		t.Errorf("called solved at x = %v, s = %v", r.X, s)
	}
	return r
}

func TestPlantedLCPsOfAnyRankAreSolved(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		a := cones.Product(factors...)
		m, q, _, _ := jordantest.MonotoneLCP(a, random, 1+random.IntN(a.Dim()))
		mustSolveLCP(t, lcp.Standard{Cone: a, M: m, Q: q})
	})
}

func TestBadlyScaledLCPsAreSolved(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		a, d := cones.Product(factors...), blockScales(factors, 4, random)
		m, q, _, _ := jordantest.MonotoneLCP(a, random, a.Dim())
		floats.Mul(q, d)
		mustSolveLCP(t, lcp.Standard{Cone: a, M: scaled(m, d, d), Q: q})
	})
}

func TestUnitsAndOrderDoNotChangeTheSolution(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		a := cones.Product(factors...)
		n, first := a.Dim(), factors[0].Dim()
		m, q, _, _ := jordantest.MonotoneLCP(a, random, n)
		base := mustSolveLCP(t, lcp.Standard{Cone: a, M: m, Q: q})
		mUnit, qUnit := math.Pow(10, float64(random.IntN(13)-6)), math.Pow(10, float64(random.IntN(26)-19))
		moved := mat.NewDense(n, n, nil)
		moved.Apply(func(i, j int, _ float64) float64 { return mUnit * m.At((i+first)%n, (j+first)%n) }, moved)
		r := mustSolveLCP(t, lcp.Standard{
			Cone: cones.Product(slices.Concat(factors[1:], factors[:1])...), M: moved, Q: multiple(qUnit, slices.Concat(q[first:], q[:first])),
		})
		if got, want := multiple(mUnit/qUnit, r.X), slices.Concat(base.X[first:], base.X[:first]); !floats.EqualApprox(got, want, 1e-3) {
			t.Errorf("x = %v after rescaling, was %v", got, want)
		}
	})
}

func TestPlantedInfeasibleLCPsAreProved(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		a := cones.Product(factors...)
		n := a.Dim()
		// M keeps u in its null space on both sides, and q·u = −1.
		u := jordantest.Interior(a, random, 10)
		floats.Scale(1/jordan.Norm(u), u)
		var projector, m mat.Dense
		projector.Outer(-1, mat.NewVecDense(n, u), mat.NewVecDense(n, u))
		for i := range n {
			projector.Set(i, i, projector.At(i, i)+1)
		}
		monotone, q, _, _ := jordantest.MonotoneLCP(a, random, n)
		m.Product(&projector, monotone, &projector)
		floats.AddScaled(q, -1-floats.Dot(q, u), u)
		if n == 1 {
			m.Zero()
		}
		p := lcp.Standard{Cone: a, M: &m, Q: q}
		mustHaveRay(t, p, mustEnd(t, p, nil, ipm.Infeasible))
	})
}

// randomProgram splits the factors between the variables and the rows.
func randomProgram(factors []jordan.Algebra, random *rand.Rand) (p lcp.Program, objective float64, cut int) {
	cut = random.IntN(len(factors) + 1)
	cone := cones.Product(factors[:cut]...)
	p, objective = plantedProgram(cone, cones.Product(factors[cut:]...), 1+random.IntN(cone.Dim()+1), random.IntN(3) == 0, random)
	return p, objective, cut
}

func TestPlantedProgramsAreSolvedInAnyUnits(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		p, want, cut := randomProgram(factors, random)
		xUnit, cUnit := math.Pow(10, float64(6*random.IntN(3)-6)), math.Pow(10, float64(6*random.IntN(3)-6))
		columns := append(blockScales(factors[:cut], 2, random), 1, 1)
		rows := blockScales(append(slices.Clone(factors[cut:]), slices.Repeat([]jordan.Algebra{cones.Orthant(1)}, len(p.B)-p.RowCone.Dim())...), 2, random)
		floats.Mul(p.B, multiple(xUnit, rows))
		floats.Mul(p.C, multiple(cUnit, columns))
		if p.A = scaled(p.A, rows, columns); p.Q != nil {
			p.Q = scaled(p.Q, multiple(cUnit/xUnit, columns), columns)
		}
		if got := mustEnd(t, p, nil, ipm.Solved).Objective / xUnit / cUnit; math.Abs(got-want) > 1e-5*(1+math.Abs(want)) {
			t.Errorf("objective %v, want %v", got, want)
		}
	})
}

func TestRepeatedEquationsChangeNothing(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		p, want, _ := randomProgram(factors, random)
		last := len(p.B) - 1
		var a mat.Dense
		a.Stack(p.A, rows(multiple(3, mat.Row(nil, last, p.A))))
		p.A, p.B = &a, append(p.B, 3*p.B[last])
		s := &ipm.Settings{Options: lcp.Options{LinearAlgebra: []lcp.LinearAlgebra{lcp.Automatic, lcp.SparseFactor}[random.IntN(2)]}}
		if got := mustEnd(t, p, s, ipm.Solved).Objective; math.Abs(got-want) > 1e-5*(1+math.Abs(want)) {
			t.Errorf("objective %v, want %v", got, want)
		}
		p.B[last+1]++
		mustHaveRay(t, p, mustEnd(t, p, s, ipm.PrimalInfeasible))
	})
}

// infeasiblePair returns a program with no feasible point, and its dual.
func infeasiblePair(a jordan.Algebra, random *rand.Rand) (primal, dual lcp.Program) {
	n := a.Dim()
	m := 1 + random.IntN(n)
	// The first row is interior and sums to −1, and mixing the rows hides it.
	plain, b := mat.NewDense(m, n, normal(random, m*n)), normal(random, m)
	plain.SetRow(0, jordantest.Interior(a, random, 100))
	b[0] = -1
	var mixed mat.Dense
	mixer := mat.NewDense(m, m, normal(random, m*m))
	mixed.Mul(mixer, plain)
	c := jordantest.Interior(a, random, 10)
	primal = lcp.Program{Cone: a, C: c, A: &mixed, B: times(mixer, b)}
	return primal, lcp.Program{RowCone: a, C: primal.B, A: mixed.T(), B: multiple(-1, c)}
}

func TestPlantedInfeasibleProgramsAreProved(t *testing.T) {
	eachSeed(t, func(t *testing.T, factors []jordan.Algebra, random *rand.Rand) {
		primal, dual := infeasiblePair(cones.Product(factors...), random)
		mustHaveRay(t, primal, mustEnd(t, primal, nil, ipm.PrimalInfeasible))
		mustHaveRay(t, dual, mustEnd(t, dual, nil, ipm.DualInfeasible))
	})
}
