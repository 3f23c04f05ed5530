package ipm_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// Find x ≥ 0 with s = Mx + q ≥ 0 and x·s = 0.
func ExampleSolve() {
	problem := lcp.Standard{
		Cone: cones.Orthant(2),
		M:    mat.NewDense(2, 2, []float64{2, 1, -1, 2}),
		Q:    []float64{-4, 5},
	}
	result, err := ipm.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.3f, s = %.3f\n", result.Status, result.X, result.S)
	// Output:
	// solved: x = [2.000 0.000], s = [0.000 3.000]
}

// The least eigenvalue of C is the minimum of tr(CX) over X ⪰ 0 with tr X = 1.
func ExampleSolve_program() {
	c := mat.NewSymDense(2, []float64{2, 1, 1, 2})
	identity := mat.NewDiagDense(2, []float64{1, 1})
	program := lcp.Program{
		Cone: cones.Symmetric(2),
		C:    cones.PackSymmetric(c),
		A:    mat.NewDense(1, 3, cones.PackSymmetric(identity)),
		B:    []float64{1},
	}
	result, err := ipm.Solve(context.Background(), program, &ipm.Settings{Tolerance: 1e-9})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.6f\n", result.Status, result.Objective)
	fmt.Printf("%.3f\n", mat.Formatted(cones.UnpackSymmetric(result.X)))
	// Output:
	// solved: 1.000000
	// ⎡ 0.500  -0.500⎤
	// ⎣-0.500   0.500⎦
}

// Infeasibility is a status, and comes with a proof that anyone can check.
func ExampleSolve_infeasible() {
	problem := lcp.Standard{
		Cone: cones.Orthant(2),
		M:    mat.NewDense(2, 2, []float64{1, -1, -1, 1}),
		Q:    []float64{-1, -1},
	}
	result, err := ipm.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	rayError, err := lcp.CheckInfeasible(problem, result.Solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, "- proof holds:", rayError <= 1e-8)
	// Output:
	// infeasible - proof holds: true
}

// Project a moving point onto the second-order cone. Each solve keeps the
// analysis and memory of the last, and starts from its solution.
func ExampleSolver() {
	problem := lcp.Standard{
		Cone: cones.SecondOrder(3),
		M:    mat.NewDiagDense(3, []float64{1, 1, 1}),
	}
	solver := ipm.NewSolver(nil)
	for _, height := range []float64{1, 1.2, 1.4} {
		problem.Q = []float64{-height, -3, -4}
		result, err := solver.Resolve(context.Background(), problem)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.2f\n", result.Status, result.X)
	}
	// Output:
	// solved: [3.00 1.80 2.40]
	// solved: [3.10 1.86 2.48]
	// solved: [3.20 1.92 2.56]
}
