package pose_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/pose"
)

func randomDense(rng *rand.Rand, rows, cols int) *mat.Dense {
	m := mat.NewDense(rows, cols, nil)
	m.Apply(func(_, _ int, _ float64) float64 { return rng.NormFloat64() }, m)
	return m
}

func randomVector(rng *rand.Rand, n int) []float64 { return randomDense(rng, 1, n).RawRowView(0) }

func product(factors ...mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Product(factors...)
	return &p
}

func plusTranspose(m mat.Matrix) *mat.Dense {
	var sum mat.Dense
	sum.Add(m, m.T())
	return &sum
}

func read(t *testing.T, b *pose.Builder, s lcp.Solution) *pose.Answer {
	t.Helper()
	answer, err := b.Read(s)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

func expect(t *testing.T, name string, got pose.Value, tolerance float64, want ...float64) {
	t.Helper()
	if got.Err() != nil || !floats.EqualApprox(got.Vector(), want, tolerance) {
		t.Errorf("%s is %v with error %v, want %v", name, got.Vector(), got.Err(), want)
	}
}

func TestExpressionsAgreeWithGonum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var b pose.Builder
	v := b.Free("v", 3) // declared first, but placed after the cones
	x := b.Variable("X", cones.Symmetric(4))
	h := b.Variable("H", cones.Hermitian(3))

	point := randomVector(rng, 10+9+3)
	xAt, hAt, vAt := cones.UnpackSymmetric(point[:10]), cones.UnpackHermitian(point[10:19]), point[19:]
	answer := read(t, &b, lcp.Solution{X: point})

	square, left, right, wide := randomDense(rng, 4, 4), randomDense(rng, 5, 4), randomDense(rng, 5, 4), randomDense(rng, 2, 3)
	c := plusTranspose(square)
	band := mat.NewSymBandDense(4, 1, randomVector(rng, 8))
	g := cones.UnpackHermitian(randomVector(rng, 9))
	var traceGH complex128
	for i := range 3 {
		for j := range 3 {
			traceGH += g.At(i, j) * hAt.At(j, i)
		}
	}
	var shifted, combined mat.Dense
	shifted.Sub(xAt, mat.NewDiagDense(4, []float64{vAt[1], vAt[1], vAt[1], vAt[1]}))
	combined.Apply(func(i, j int, cij float64) float64 { return vAt[0]*cij + vAt[1]*band.At(i, j) }, c)

	for name, test := range map[string]struct {
		e    pose.Expr
		want []float64
	}{
		"zero value":       {pose.Expr{}, []float64{0}},
		"Slice":            {v.Slice(1, 3), vAt[1:]},
		"empty Slice":      {v.Slice(3, 3), nil},
		"Sum":              {v.Plus(pose.Scalar(2)).Sum(), []float64{floats.Sum(vAt) + 6}},
		"Plus":             {v.Plus(v, pose.Vector(1, 2, 3)).Minus(v.Scale(2)), []float64{1, 2, 3}},
		"Mul":              {pose.Mul(wide, v), product(wide, mat.NewVecDense(3, vAt)).RawMatrix().Data},
		"Stack":            {pose.Stack(v.At(2), pose.Scalar(7), x), append([]float64{vAt[2], 7}, point[:10]...)},
		"Entry":            {pose.Stack(x.Entry(3, 1), x.Entry(1, 3), x.Entry(2, 2)), []float64{xAt.At(3, 1), xAt.At(1, 3), xAt.At(2, 2)}},
		"Entry above":      {h.Entry(0, 2), []float64{real(hAt.At(0, 2)), imag(hAt.At(0, 2))}},
		"Entry below":      {h.Entry(2, 1), []float64{real(hAt.At(2, 1)), imag(hAt.At(2, 1))}},
		"Diagonal":         {h.Diagonal(), []float64{real(hAt.At(0, 0)), real(hAt.At(1, 1)), real(hAt.At(2, 2))}},
		"Trace":            {x.Trace(), []float64{mat.Trace(xAt)}},
		"Dot":              {pose.Symmetric(c).Dot(x), []float64{mat.Trace(product(c, xAt))}},
		"Hermitian Dot":    {h.Dot(pose.Hermitian(g)), []float64{real(traceGH)}},
		"scalar as matrix": {x.Minus(v.At(1)), cones.PackSymmetric(&shifted)},
		"Combine":          {pose.Combine(v.Slice(0, 2), pose.Symmetric(c), pose.Symmetric(band)), cones.PackSymmetric(&combined)},
		"Lyapunov":         {pose.Lyapunov(square.T(), x), cones.PackSymmetric(plusTranspose(product(square.T(), xAt)))},
		"Congruence":       {pose.Congruence(left, x), cones.PackSymmetric(product(left, xAt, left.T()))},
		"Sandwich":         {pose.Sandwich(left, x, right), cones.PackSymmetric(plusTranspose(product(left, xAt, right.T())))},
	} {
		expect(t, name, answer.Value(test.e), 1e-13, test.want...)
	}

	if !mat.Equal(answer.Value(x).Symmetric(), xAt) || !mat.CEqual(answer.Value(h).Hermitian(), hAt) {
		t.Error("a matrix block was not read back")
	}
	if answer.Value(v).Symmetric() != nil || answer.Value(x).Hermitian() != nil {
		t.Error("a value was read in a shape that it does not have")
	}
}

func TestObjectiveIsTheSumOfItsTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	a, target, point := randomDense(rng, 5, 3), randomVector(rng, 5), randomVector(rng, 5)
	q := mat.NewDense(2, 2, []float64{2, 3, -1, 2})
	x, v := mat.NewVecDense(2, point[:2]), mat.NewVecDense(3, point[2:])
	distance := floats.Distance(product(a, v).RawMatrix().Data, target, 2)
	want := 3*distance*distance + mat.Inner(x, q, x) + 4*point[3] + 7

	for _, sign := range []float64{1, -1} {
		var b pose.Builder
		free, cone := b.Free("v", 3), b.Variable("x", cones.Orthant(2))
		optimize := b.Minimize
		if sign < 0 {
			optimize = b.Maximize
		}
		var signed mat.Dense
		signed.Scale(sign, q)
		optimize(pose.Squares(3*sign, pose.Mul(a, free).Minus(pose.Vector(target...))), pose.Quadratic(&signed, cone))
		optimize(free.At(1).Scale(4).Plus(pose.Scalar(7)).Scale(sign))
		program, err := b.Program()
		if err != nil {
			t.Fatal(err)
		}
		got := []float64{program.Objective(point), sign * read(t, &b, lcp.Solution{X: point}).Objective()}
		if !floats.EqualApprox(got, []float64{want, want}, 1e-13) {
			t.Errorf("sign %v: the program and the answer give %v, want %v", sign, got, want)
		}
	}
}
