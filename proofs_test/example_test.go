package proofs_test

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/scaling"
)

// KM-3.12 as printed fails in rank 1, where its corrected form is an equality.
func Example_erratum() {
	v := []float64{1.06}
	delta := scaling.Proximity(cones.Orthant(1), v, v, 1)
	printed := math.Hypot(1, delta)
	fmt.Printf("‖v‖ = %.4f, √(r+δ²) = %.4f, δ + √(r+δ²) = %.4f\n", v[0], printed, delta+printed)
	// Output: ‖v‖ = 1.0600, √(r+δ²) = 1.0017, δ + √(r+δ²) = 1.0600
}
