package pose_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp/pose"
)

// accuracy is that of a point whose gap meets the default tolerance on a curved
// boundary, where the error goes as the root of the gap.
const accuracy = 1e-3

func solved(t *testing.T, b *pose.Builder, want ipm.Status) *pose.Answer {
	t.Helper()
	program, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	result, err := ipm.Solve(t.Context(), program, nil)
	if err != nil || result.Status != want {
		t.Fatalf("got %+v with error %v, want %v", result, err, want)
	}
	return read(t, b, result.Solution)
}

func TestSignsOfMultipliers(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		var b pose.Builder
		v, x := b.Free("v", 3), b.Variable("x", cones.Orthant(1))
		equal := b.Equal("equal", v.At(0), pose.Scalar(1))
		atLeast := b.AtLeast("at least", v.At(1), pose.Scalar(2))
		atMost := b.AtMost("at most", v.At(2), pose.Scalar(3))
		if cost := pose.Stack(v, x).Dot(pose.Vector(4, 5, -6, 7)); sign > 0 {
			b.Minimize(cost)
		} else {
			b.Maximize(cost.Scale(-1))
		}
		answer := solved(t, &b, ipm.Solved)
		expect(t, "v", answer.Value(v), 1e-6, 1, 2, 3)
		expect(t, "the equation's multiplier", answer.Multiplier(equal), 1e-6, 4*sign)
		expect(t, "the lower bound's", answer.Multiplier(atLeast), 1e-6, 5)
		expect(t, "the upper bound's", answer.Multiplier(atMost), 1e-6, 6)
		expect(t, "the cone's", answer.Complement(x), 1e-6, 7)
	}
}

func TestConeConstraints(t *testing.T) {
	var b pose.Builder
	v, y := b.Free("v", 2), b.FreeSymmetric("Y", 2)
	ball := b.InCone("ball", pose.Stack(pose.Scalar(1), v), cones.SecondOrder(3))
	c := mat.NewSymDense(2, []float64{2, 1, 1, 3})
	above := b.InCone("above", y.Minus(pose.Scalar(1)), cones.Symmetric(2))
	b.Minimize(v.Dot(pose.Vector(3, 4)), y.Dot(pose.Symmetric(c)))

	answer := solved(t, &b, ipm.Solved)
	expect(t, "v", answer.Value(v), accuracy, -0.6, -0.8)
	expect(t, "Y", answer.Value(y), accuracy, 1, 0, 1)
	expect(t, "the ball's multiplier", answer.Multiplier(ball), accuracy, 5, 3, 4)
	if got := answer.Multiplier(above).Symmetric(); !mat.EqualApprox(got, c, accuracy) {
		t.Errorf("the matrix multiplier is %v, want %v", got, c)
	}
}

func TestHermitianInequality(t *testing.T) {
	var b pose.Builder
	h := b.FreeHermitian("H", 2)
	b.AtLeast("above", h, pose.Hermitian(mat.NewCDense(2, 2, []complex128{1, 2 + 3i, 2 - 3i, -4})))
	b.Minimize(h.Trace())
	expect(t, "H[1,0]", solved(t, &b, ipm.Solved).Value(h.Entry(1, 0)), accuracy, 2, -3)
}

func TestProofOfInfeasibility(t *testing.T) {
	var b pose.Builder
	x := b.Free("x", 1)
	equal, atMost := b.Equal("equal", x, pose.Scalar(2)), b.AtMost("at most", x, pose.Scalar(1))
	b.Maximize(x)

	answer := solved(t, &b, ipm.PrimalInfeasible)
	// The weighted sum y(x − 2) + y(1 − x) is −y for every x.
	y := answer.Multiplier(atMost).Scalar()
	if !(y > 0) {
		t.Errorf("the inequality's multiplier is %v", y)
	}
	expect(t, "the equation's multiplier", answer.Multiplier(equal), 1e-6, y)
	if answer.Value(x).Err() == nil {
		t.Error("a proof of infeasibility gave x a value")
	}
}

func solvedLCP(t *testing.T, b *pose.Builder) *pose.Answer {
	t.Helper()
	problem, err := b.LCP()
	if err != nil {
		t.Fatal(err)
	}
	result, err := ipm.Solve(t.Context(), problem, nil)
	if err != nil {
		t.Fatal(err)
	}
	return read(t, b, result.Solution)
}

func TestComplementIsPackedLikeItsBlock(t *testing.T) {
	var b pose.Builder
	x, a := b.Variable("X", cones.Symmetric(2)), pose.Matrix(mat.NewDense(2, 2, []float64{1, 2, 0, 3}))
	b.Complementary(x, a.Times(x, a.T()).Minus(a.Times(a.T())))
	expect(t, "X", solvedLCP(t, &b).Value(x), accuracy, 1, 0, 1)
}

func TestComplementarityByBlock(t *testing.T) {
	var b pose.Builder
	free := b.Free("free", 1)
	x := b.Variable("X", cones.Symmetric(2))
	none := b.Free("none", 0)
	b.Complementary(x, x.Plus(pose.Symmetric(mat.NewSymDense(2, []float64{0, 2, 2, 0}))))
	b.Complementary(free, free.Plus(pose.Scalar(3)))
	b.Complementary(none, pose.Vector())
	answer := solvedLCP(t, &b)
	expect(t, "free", answer.Value(free), 1e-6, -3)
	expect(t, "its complement", answer.Complement(free), 0, 0)
	expect(t, "X", answer.Value(x), accuracy, cones.PackSymmetric(mat.NewSymDense(2, []float64{1, -1, -1, 1}))...)
	expect(t, "S", answer.Complement(x), accuracy, cones.PackSymmetric(mat.NewSymDense(2, []float64{1, 1, 1, 1}))...)
}
