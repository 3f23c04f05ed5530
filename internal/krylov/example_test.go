package krylov_test

import (
	"fmt"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/krylov"
)

func ExampleGMRES() {
	skewed := func(dst, x []float64) { dst[0], dst[1] = 2*x[0]+x[1], 2*x[1]-x[0] }
	x := make([]float64, 2)
	steps, _ := krylov.NewGMRES(dense.NewEngine(1), 2, 10).Solve(skewed, x, []float64{4, 3}, 1e-12, 10)
	fmt.Printf("%d steps: %.3f\n", steps, x)
	// Output: 2 steps: [1.000 2.000]
}
