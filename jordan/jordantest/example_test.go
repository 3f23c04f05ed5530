package jordantest_test

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

// unsquared overrides P with a wrong closed form.
type unsquared struct{ jordan.Algebra }

func (a unsquared) P(x []float64) jordan.Operator { return a.L(x) }

func ExampleTestAlgebra() {
	fmt.Println(jordantest.TestAlgebra(cones.Orthant(2)))

	var failure *jordantest.Failure
	if errors.As(jordantest.TestAlgebra(unsquared{cones.Orthant(2)}), &failure) {
		fmt.Println(failure.Law)
	}
	// Output:
	// <nil>
	// quadratic representation
}

// A property test of the inequality ⟨x,s⟩ ≥ λmin(x)·tr s, for x and s in the cone.
func ExampleInterior() {
	cone := cones.Product(cones.SecondOrder(4), cones.Hermitian(3), cones.Albert())
	random := rand.New(rand.NewPCG(1, 1))
	violations := 0
	for range 100 {
		x, s := jordantest.Interior(cone, random, 10), jordantest.Interior(cone, random, 1e8)
		if floats.Dot(x, s) < jordan.MinEigenvalue(cone, x)*cone.Trace(s) {
			violations++
		}
	}
	fmt.Println(violations, "violations")
	// Output: 0 violations
}
