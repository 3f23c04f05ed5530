package pose_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/pose"
)

// solve solves the program that b states and reads the answer.
func solve(b *pose.Builder) *pose.Answer {
	program, err := b.Program()
	if err != nil {
		log.Fatal(err)
	}
	return solveAndRead(b, program)
}

func solveAndRead(b *pose.Builder, problem lcp.Problem) *pose.Answer {
	result, err := ipm.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	answer, err := b.Read(result.Solution)
	if err != nil {
		log.Fatal(err)
	}
	return answer
}

// One program over an orthant, a second-order cone and a matrix cone: share a
// budget between a distance and an eigenvalue.
func Example_mixedProduct() {
	var b pose.Builder
	share := b.Variable("share", cones.Orthant(2))
	ball := b.Variable("ball", cones.SecondOrder(3)) // (t, u) with t ≥ ‖u‖
	x := b.Variable("X", cones.Symmetric(2))

	budget := b.Equal("budget", share.Sum(), pose.Scalar(1))
	b.Equal("radius", ball.At(0), share.At(0))
	b.Equal("trace", x.Trace(), share.At(1))
	b.AtMost("cap", share, pose.Scalar(0.75))
	b.Maximize(
		ball.Slice(1, 3).Dot(pose.Vector(3, 4)),
		x.Dot(pose.Symmetric(mat.NewSymDense(2, []float64{2, 1, 1, 2}))),
	)

	answer := solve(&b)
	fmt.Printf("objective %.3f\n", answer.Objective())
	fmt.Printf("share %.3f\n", answer.Value(share).Vector())
	fmt.Printf("ball %.3f\n", answer.Value(ball).Vector())
	fmt.Printf("%.3f\n", mat.Formatted(answer.Value(x).Symmetric()))
	fmt.Printf("price of the budget %.3f\n", answer.Multiplier(budget).Scalar())
	// Output:
	// solved
	// objective 4.500
	// share [0.750 0.250]
	// ball [0.750 0.450 0.600]
	// ⎡0.125  0.125⎤
	// ⎣0.125  0.125⎦
	// price of the budget 3.000
}

// The correlation matrix nearest to an indefinite estimate, in the Frobenius norm.
func Example_nearestCorrelation() {
	estimate := mat.NewSymDense(3, []float64{
		1, 1, 0,
		1, 1, 1,
		0, 1, 1,
	})

	var b pose.Builder
	x := b.Variable("X", cones.Symmetric(3))
	b.Equal("unit diagonal", x.Diagonal(), pose.Scalar(1))
	b.Minimize(pose.Squares(1, x.Minus(pose.Symmetric(estimate))))

	answer := solve(&b)
	fmt.Printf("distance %.3f\n", math.Sqrt(answer.Objective()))
	fmt.Printf("%.3f\n", mat.Formatted(answer.Value(x).Symmetric()))
	// Output:
	// solved
	// distance 0.528
	// ⎡1.000  0.761  0.157⎤
	// ⎢0.761  1.000  0.761⎥
	// ⎣0.157  0.761  1.000⎦
}

// A matrix P ⪰ 0 with AᵀP + PA ⪯ −I proves that dx/dt = Ax is stable. The one of
// least trace solves the Lyapunov equation.
func Example_lyapunovInequality() {
	a := mat.NewDense(2, 2, []float64{
		0, 1,
		-2, -3,
	})

	var b pose.Builder
	p := b.Variable("P", cones.Symmetric(2))
	b.AtMost("decay", pose.Lyapunov(a.T(), p), pose.Scalar(-1))
	b.Minimize(p.Trace())

	fmt.Printf("%.3f\n", mat.Formatted(solve(&b).Value(p).Symmetric()))
	// Output:
	// solved
	// ⎡1.250  0.250⎤
	// ⎣0.250  0.250⎦
}

// The Lovász number of the 5-cycle is √5.
func Example_lovaszNumber() {
	const n = 5
	ones := mat.NewDense(1, n, []float64{1, 1, 1, 1, 1})

	var b pose.Builder
	x := b.Variable("X", cones.Symmetric(n))
	b.Equal("trace", x.Trace(), pose.Scalar(1))
	for i := range n {
		b.Equal(fmt.Sprint("edge ", i), x.Entry(i, (i+1)%n), pose.Scalar(0))
	}
	b.Maximize(pose.Congruence(ones, x)) // the sum of all entries

	fmt.Printf("%.5f\n", solve(&b).Objective())
	// Output:
	// solved
	// 2.23607
}

// The best measurement for telling two equally likely qubit states apart. For
// pure states its chance of success is (1 + √(1 − |⟨ψ|φ⟩|²))/2.
func Example_quantumStates() {
	up := mat.NewCDense(2, 2, []complex128{1, 0, 0, 0})
	circular := mat.NewCDense(2, 2, []complex128{0.5, -0.5i, 0.5i, 0.5})

	var b pose.Builder
	sayUp := b.Variable("say up", cones.Hermitian(2))
	sayCircular := b.Variable("say circular", cones.Hermitian(2))
	b.Equal("completeness", sayUp.Plus(sayCircular), pose.Scalar(1))
	b.Maximize(
		sayUp.Dot(pose.Hermitian(up)).Scale(0.5),
		sayCircular.Dot(pose.Hermitian(circular)).Scale(0.5),
	)

	answer := solve(&b)
	effect := answer.Value(sayUp).Hermitian()
	fmt.Printf("success %.4f\n", answer.Objective())
	fmt.Printf("diagonal %.3f %.3f, off it %.3fi\n", real(effect.At(0, 0)), real(effect.At(1, 1)), imag(effect.At(0, 1)))
	// Output:
	// solved
	// success 0.8536
	// diagonal 0.854 0.146, off it 0.354i
}

// One time step of a unit mass that hits the ground while it slides, in the
// convex relaxation of Coulomb friction. With the normal component first, the
// impulse r has μ·rₙ ≥ ‖rₜ‖, and the new velocity lies in the dual cone.
func Example_frictionalContact() {
	const friction = 0.5
	before := pose.Vector(-5, 3, 4)
	// In the coordinates (μ·rₙ, rₜ) the friction cone is the second-order cone.
	unscale := mat.NewDiagDense(3, []float64{1 / friction, 1, 1})

	var b pose.Builder
	scaled := b.Variable("impulse", cones.SecondOrder(3))
	velocity := b.Free("velocity", 3)
	impulse := pose.Mul(unscale, scaled)
	b.Complementary(scaled, pose.Mul(unscale, velocity))
	b.Complementary(velocity, velocity.Minus(before).Minus(impulse)) // momentum

	problem, err := b.LCP()
	if err != nil {
		log.Fatal(err)
	}
	answer := solveAndRead(&b, problem)
	fmt.Printf("impulse %.2f\n", answer.Value(impulse).Vector())
	fmt.Printf("velocity %.2f\n", answer.Value(velocity).Vector())
	// Output:
	// solved
	// impulse [6.00 -1.80 -2.40]
	// velocity [1.00 1.20 1.60]
}

// A linear matrix inequality F₀ + Σ yᵢFᵢ ⪯ tI: make the greatest eigenvalue least.
func ExampleCombine() {
	f0 := pose.Symmetric(mat.NewSymDense(2, []float64{3, 1, 1, 1}))
	f1 := pose.Symmetric(mat.NewSymDense(2, []float64{-1, 0, 0, 1}))

	var b pose.Builder
	y, t := b.Free("y", 1), b.Free("t", 1)
	b.AtMost("spectrum", f0.Plus(pose.Combine(y, f1)), t)
	b.Minimize(t)

	answer := solve(&b)
	fmt.Printf("t = %.3f at y = %.2f\n", answer.Objective(), answer.Value(y).Scalar())
	// Output:
	// solved
	// t = 3.000 at y = 1.00
}

// The bounded real lemma gives the H∞ norm of dx/dt = Ax + Bu, y = Cx. This
// oscillator has the damping ratio ζ = 0.1, so its peak is 1/(2ζ√(1 − ζ²)).
func Example_boundedRealLemma() {
	A := pose.Matrix(mat.NewDense(2, 2, []float64{0, 1, -1, -0.2}))
	B := pose.Matrix(mat.NewDense(2, 1, []float64{0, 1}))
	C := pose.Matrix(mat.NewDense(1, 2, []float64{1, 0}))

	var b pose.Builder
	P, square := b.Variable("P", cones.Symmetric(2)), b.Free("γ²", 1)
	b.AtMost("dissipation", pose.BlockMatrix([][]pose.Expr{
		{A.T().Times(P).Plus(P.Times(A), C.T().Times(C)), P.Times(B)},
		{B.T().Times(P), square.Scale(-1)}}), pose.Scalar(0))
	b.Minimize(square)

	fmt.Printf("%.4f, in closed form %.4f\n", math.Sqrt(solve(&b).Objective()), 1/(0.2*math.Sqrt(0.99)))
	// Output:
	// solved
	// 5.0252, in closed form 5.0252
}

// No state of a qubit and a qutrit with a positive partial transpose has a greater
// overlap with ψ than the square of its largest Schmidt coefficient, here 0.8².
func Example_pptBound() {
	psi := pose.ComplexMatrix(mat.NewCDense(6, 1, []complex128{0.6, 0, 0, 0, 0, 0.8i}))

	var b pose.Builder
	rho := b.Variable("ρ", cones.Hermitian(6))
	b.Equal("trace", rho.Trace(), pose.Scalar(1))
	b.AtLeast("PPT", rho.PartialTranspose([]int{2, 3}, 1), pose.Scalar(0))
	b.Maximize(psi.H().Times(rho, psi))

	fmt.Printf("%.4f\n", solve(&b).Objective())
	// Output:
	// solved
	// 0.6400
}

// The state feedback u = YX⁻¹x of least H₂ cost for a double integrator, which
// is the linear-quadratic regulator −(1, √3).
func ExampleBuilder_FreeMatrix() {
	A := pose.Matrix(mat.NewDense(2, 2, []float64{0, 1, 0, 0}))
	B := pose.Matrix(mat.NewDense(2, 1, []float64{0, 1}))

	var b pose.Builder
	X, Y, effort := b.FreeSymmetric("X", 2), b.FreeMatrix("Y", 1, 2), b.Free("effort", 1)
	closed := A.Times(X).Plus(B.Times(Y))
	b.AtMost("decay", closed.Plus(closed.T()), pose.Scalar(-1))
	b.AtLeast("effort", pose.BlockMatrix([][]pose.Expr{{effort, Y}, {Y.T(), X}}), pose.Scalar(0))
	b.Minimize(X.Trace(), effort)

	answer := solve(&b)
	var gain mat.Dense
	if err := gain.Solve(answer.Value(X).Symmetric(), answer.Value(Y).Matrix().T()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", mat.Formatted(gain.T()))
	// Output:
	// solved
	// [-1.00  -1.73]
}

// The fidelity of two qubit states is √(tr ρσ + 2√(det ρ det σ)), here √0.98.
func ExampleBuilder_FreeComplexMatrix() {
	rho := pose.Hermitian(mat.NewCDense(2, 2, []complex128{0.5, -0.1i, 0.1i, 0.5}))
	sigma := pose.Hermitian(mat.NewCDense(2, 2, []complex128{0.6, 0, 0, 0.4}))

	var b pose.Builder
	z := b.FreeComplexMatrix("Z", 2, 2)
	b.AtLeast("joint", pose.BlockMatrix([][]pose.Expr{{rho, z}, {z.H(), sigma}}), pose.Scalar(0))
	b.Maximize(z.Trace().Real())

	fmt.Printf("%.5f, in closed form %.5f\n", solve(&b).Objective(), math.Sqrt(0.98))
	// Output:
	// solved
	// 0.98995, in closed form 0.98995
}

func ExampleBuilder_Program() {
	var b pose.Builder
	x := b.Variable("x", cones.Orthant(3))
	b.Equal("demand", x, pose.Vector(1, 2))

	_, err := b.Program()
	fmt.Println(err)
	// Output:
	// constraint "demand": a vector of length 3 does not match a vector of length 2
}
