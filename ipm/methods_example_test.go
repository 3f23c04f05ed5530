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

// tinyLCP has the solution x = (0.5, 0), s = (0, 0.5).
var tinyLCP = lcp.Standard{Cone: cones.Orthant(2), M: mat.NewDense(2, 2, []float64{2, 1, -1, 1}), Q: []float64{-1, 1}}

func ExampleFullNT() {
	result, err := ipm.Solve(context.Background(), tinyLCP, &ipm.Settings{
		Method:  ipm.FullNT{RhoP: 1, RhoD: 1, Safe: true},
		Options: lcp.Options{AsGiven: true},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v in %d iterations, of at most %d\n", result.Status, result.Iterations, result.Bound)
	// Output: solved in 370 iterations, of at most 379
}

// An observer can watch an invariant: here, that each corrector returns to N_F(μ,τ).
func ExampleMTY() {
	const tau = 1.0 / 8
	widest := 0.0
	result, err := ipm.Solve(context.Background(), tinyLCP, &ipm.Settings{
		Method: ipm.MTY{Tau: tau},
		Observer: func(it ipm.Iteration) {
			if it.Phase == "corrector" {
				widest = max(widest, it.Pair.FrobeniusDistance(it.Mu))
			}
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, 0 < widest && widest <= tau)
	// Output: solved true
}

// No x ≥ 0 has x₀ + x₁ = −1, and the multiplier y = −1 proves it.
func ExampleHSD() {
	program := lcp.Program{Cone: cones.Orthant(2), C: []float64{1, 2}, A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{-1}}
	result, err := ipm.Solve(context.Background(), program, &ipm.Settings{Method: ipm.HSD{Method: ipm.Potential{}}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Y)
	// Output: primal_infeasible [-1]
}

// The triangle x ≥ 0, x₀ + 2x₁ ≤ 6.
func ExampleAnalyticCentre() {
	triangle := lcp.Program{
		Cone: cones.Orthant(2), RowCone: cones.Orthant(1), A: mat.NewDense(1, 2, []float64{-1, -2}), B: []float64{-6},
	}
	centre, err := ipm.AnalyticCentre(context.Background(), triangle, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f\n", centre.X)
	// Output: [2.0000 1.0000]
}

func ExampleCentralPoint() {
	point, err := ipm.CentralPoint(context.Background(), tinyLCP, 0.1, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.6f %.6f\n", point.X[0]*point.S[0], point.X[1]*point.S[1])
	// Output: 0.100000 0.100000
}
