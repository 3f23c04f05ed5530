package lcp_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
)

// Check checks a point from the problem's data alone, wherever it came from.
func Example() {
	problem := lcp.Standard{
		Cone: cones.Orthant(2),
		M:    mat.NewDense(2, 2, []float64{2, 1, -1, 2}),
		Q:    []float64{-4, 5},
	}
	for _, x := range [][]float64{{2, 0}, {2, 1}} {
		errors, err := lcp.Check(problem, lcp.Solution{X: x})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(x, "is a solution:", errors.Max() <= 1e-8)
	}
	// Output:
	// [2 0] is a solution: true
	// [2 1] is a solution: false
}

// No x ≥ 0 has x₀ + x₁ = −1, and the multiplier −1 proves it.
func ExampleCheckInfeasible() {
	program := lcp.Program{
		Cone: cones.Orthant(2),
		C:    []float64{1, 1},
		A:    mat.NewDense(1, 2, []float64{1, 1}),
		B:    []float64{-1},
	}
	rayError, err := lcp.CheckInfeasible(program, lcp.Solution{Y: []float64{-1}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("proved:", rayError <= 1e-8)
	// Output:
	// proved: true
}
