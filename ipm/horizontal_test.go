package ipm_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// horizontalPair returns a monotone pair in which both matrices are singular. It
// exchanges some of x and s in s = Mx, in a random basis, and mixes the rows.
func horizontalPair(n int, random *rand.Rand) (q, r *mat.Dense) {
	m, _, _, _ := jordantest.MonotoneLCP(cones.Orthant(n), random, n)
	q, r = mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	for j := range n {
		dense, unit := q, r
		if j%2 == 1 {
			dense, unit = r, q
		}
		unit.Set(j, j, -1)
		for i := 2; i < n && j >= 2; i++ {
			dense.Set(i, j, m.At(i, j))
		}
	}
	var qr mat.QR
	var basis mat.Dense
	qr.Factorize(gaussian(random, n, n))
	qr.QTo(&basis)
	mix := gaussian(random, n, n)
	q.Product(mix, q, &basis)
	r.Product(mix, r, &basis)
	return q, r
}

func horizontalThrough(cone jordan.Algebra, q, r mat.Matrix, x, s []float64) lcp.Horizontal {
	b := imageOf(q, x)
	floats.Add(b, imageOf(r, s))
	return lcp.Horizontal{Cone: cone, Q: q, R: r, B: b}
}

func TestHorizontalOnEveryCone(t *testing.T) {
	for i, spec := range methodCones {
		t.Run(spec, func(t *testing.T) {
			cone, random := coneFrom(t, spec), rand.New(rand.NewPCG(10, uint64(i)))
			q, r := horizontalPair(cone.Dim(), random)
			start := &lcp.Solution{X: jordantest.Interior(cone, random, 10), S: jordantest.Interior(cone, random, 10)}
			problem := horizontalThrough(cone, q, r, start.X, start.S)
			eachSolves(t, problem, published...)
			endsAs(t, ipm.Solved, problem, ipm.Settings{Method: ipm.MTY{}, Start: start})
			result := endsAs(t, ipm.Solved, &problem, ipm.Settings{})
			if b := horizontalThrough(cone, q, r, result.X, result.S).B; !floats.EqualApprox(b, problem.B, 1e-7) || floats.Dot(result.X, result.S) > 1e-6 {
				t.Errorf("x = %v and s = %v are no solution", result.X, result.S)
			}
		})
	}
}

func TestHorizontalInAnyUnits(t *testing.T) {
	cone, random := coneFrom(t, smallProduct), rand.New(rand.NewPCG(11, 0))
	q, r := horizontalPair(cone.Dim(), random)
	problem := horizontalThrough(cone, q, r, jordantest.Interior(cone, random, 10), jordantest.Interior(cone, random, 10))
	want := endsAs(t, ipm.Solved, problem, ipm.Settings{})
	q.Scale(1e9, q)
	r.Scale(1e-7, r)
	floats.Scale(1e3, problem.B)
	got := endsAs(t, ipm.Solved, problem, ipm.Settings{})
	floats.Scale(1e6, got.X)
	floats.Scale(1e-10, got.S)
	if !floats.EqualApprox(got.X, want.X, 1e-4) || !floats.EqualApprox(got.S, want.S, 1e-4) {
		t.Errorf("the solution changed from %v to %v", want.Solution, got.Solution)
	}
}

func TestHorizontalInfeasible(t *testing.T) {
	// x₀ + x₁ = −1 and s₀ = s₁, with the rows mixed.
	problem := lcp.Horizontal{
		Cone: cones.Orthant(2), Q: mat.NewDense(2, 2, []float64{1, 1, 3, 3}),
		R: mat.NewDense(2, 2, []float64{5, -5, -2, 2}), B: []float64{-1, -3},
	}
	for _, m := range []ipm.Method{ipm.Mehrotra{}, ipm.MTY{}, ipm.HSD{}} {
		y := endsAs(t, ipm.Infeasible, problem, ipm.Settings{Method: m}).Y
		if floats.Dot(y, problem.B) <= 0 || max(floats.Max(imageOf(problem.Q.T(), y)), floats.Max(imageOf(problem.R.T(), y))) > 1e-7 {
			t.Errorf("%s: %v proves nothing", nameOf(m), y)
		}
	}
}

func TestHorizontalChecksAndRefuses(t *testing.T) {
	cone, one, b := cones.Orthant(2), mat.NewDiagDense(2, []float64{1, 1}), []float64{1, -1}
	minus, flat := mat.NewDiagDense(2, []float64{-1, -1}), mat.NewDense(2, 2, []float64{1, 2, 2, 4})
	tiny := mat.NewDense(3, 3, []float64{0, 0, 1e-323, 0, 0, 0, 0, 0, 1})
	for want, p := range map[string]lcp.Horizontal{
		"has rank 1":   {Cone: cone, Q: flat, R: mat.NewDense(2, 2, []float64{0, 1, 0, 2}), B: b},
		"not monotone": {Cone: cone, Q: one, R: one, B: b},
		"too widely":   {Cone: cones.Orthant(3), Q: mat.NewDiagDense(3, []float64{0, 0, 1}), R: tiny, B: make([]float64, 3)},
		"is nil":       {Cone: cone, Q: one, B: b},
		"length 1":     {Cone: cone, Q: one, R: minus, B: b[:1]},
		"R is 1×2":     {Cone: cone, Q: one, R: mat.NewDense(1, 2, nil), B: b},
	} {
		if err := lcp.Validate(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
	p := lcp.Horizontal{Cone: cone, Q: one, R: minus, B: b}
	for _, c := range []struct {
		x, s []float64
		want lcp.Errors
	}{
		{[]float64{1, 0}, []float64{0, 1}, lcp.Errors{}},
		{[]float64{1, 0}, []float64{0, 3}, lcp.Errors{Primal: 2.0 / 5}},
		{[]float64{1, -1}, []float64{0, 0}, lcp.Errors{Cone: 1}},
		{[]float64{1, 1}, []float64{0, 2}, lcp.Errors{Gap: 1}},
	} {
		if got, err := lcp.Check(p, lcp.Solution{X: c.x, S: c.s}); err != nil || !floats.EqualApprox(
			[]float64{got.Primal, got.Cone, got.Gap}, []float64{c.want.Primal, c.want.Cone, c.want.Gap}, 1e-14) {
			t.Errorf("x = %v, s = %v: errors %+v, %v; want %+v", c.x, c.s, got, err, c.want)
		}
	}
}

func TestHorizontalNotMonotone(t *testing.T) {
	problem := lcp.Horizontal{
		Cone: cones.Orthant(2), Q: mat.NewDense(2, 2, []float64{-10, 5, 30, 0}),
		R: mat.NewDense(2, 2, []float64{-1, 0, 0, -1}), B: []float64{1, 1},
	}
	w := endsAs(t, ipm.NotMonotone, problem, ipm.Settings{Method: ipm.FullNT{RhoP: 1e-3}}).Witness
	if len(w) != 4 {
		t.Fatalf("the witness is %v", w)
	}
	if b := horizontalThrough(problem.Cone, problem.Q, problem.R, w[:2], w[2:]).B; floats.Norm(b, 2) > 1e-12 || floats.Dot(w[:2], w[2:]) >= 0 {
		t.Errorf("%v is no witness: Qu + Rv = %v", w, b)
	}
}

func TestHorizontalWithVariablesOfUnlikeSizes(t *testing.T) {
	const n = 20
	cone, random := cones.Orthant(n), rand.New(rand.NewPCG(13, 0))
	m, q, _, _ := jordantest.MonotoneLCP(cone, random, n/2)
	units := floats.LogSpan(make([]float64, n), 1e-4, 1e4)
	m.Apply(func(i, j int, v float64) float64 { return -v * units[i] * units[j] }, m)
	floats.Mul(q, units)
	identity := mat.NewDiagDense(n, jordan.Identity(cone))
	eachSolves(t, lcp.Horizontal{Cone: cone, Q: m, R: identity, B: q}, ipm.Mehrotra{}, ipm.MTY{})
}

// A linear program is the horizontal problem Ax = b, Ns = Nc, where ANᵀ = 0.
func TestHorizontalFormOfALinearProgram(t *testing.T) {
	cone := coneFrom(t, smallProduct)
	for _, size := range []float64{1e-5, 1, 1e5} {
		program, _ := interiorProgram(cone, rand.New(rand.NewPCG(14, 0)))
		floats.Scale(size, program.C)
		n, rows := cone.Dim(), len(program.B)
		var qr mat.QR
		var r mat.Dense
		qr.Factorize(program.A.T())
		qr.QTo(&r)
		r.CloneFrom(r.T())
		r.Slice(0, rows, 0, n).(*mat.Dense).Zero()
		q, b := mat.NewDense(n, n, nil), imageOf(&r, program.C)
		q.Copy(program.A)
		copy(b, program.B)
		got := program.Objective(endsAs(t, ipm.Solved, lcp.Horizontal{Cone: cone, Q: q, R: &r, B: b}, ipm.Settings{}).X)
		if want := endsAs(t, ipm.Solved, program, ipm.Settings{}).Objective; !scalar.EqualWithinRel(got, want, 1e-6) {
			t.Errorf("with costs of size %v the optimum is %v, want %v", size, got, want)
		}
	}
}
