package scaling_test

import (
	"fmt"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/scaling"
)

func Example() {
	cone := cones.Orthant(2)
	x, s := []float64{4, 1}, []float64{0.25, 4}

	w := make([]float64, 2)
	scaling.NTPoint(cone, w, x, s)
	fmt.Printf("w = %.2f\n", w)

	pair := scaling.NewPair(cone, nil)
	if pair.Set(x, s) {
		fmt.Printf("at μ = 2, δ = %.2f and ‖z − μe‖∞/μ = %.2f\n", pair.Proximity(2), pair.OperatorDistance(2))
	}
	// Output:
	// w = [4.00 0.50]
	// at μ = 2, δ = 0.50 and ‖z − μe‖∞/μ = 1.00
}
