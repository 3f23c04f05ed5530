package lemmatest_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/scaling"
)

// One call checks every lemma on an algebra.
func TestRun(t *testing.T) {
	lemmatest.Run(t, cones.Product(cones.Orthant(1), cones.SecondOrder(3)))
}

// A property test of a lemma of one's own: how far is z = P(x^½)s from e, beside x∘s?
// In a test function, draw the pairs inside rapid.Check, which also shrinks a failure.
func Example_propertyTest() {
	cone := cones.Product(cones.SecondOrder(3), cones.Symmetric(3))
	pairs := rapid.Custom(func(t *rapid.T) [2][]float64 {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		spread := rapid.Float64Range(1, 1e4).Draw(t, "spread")
		return [2][]float64{jordantest.Interior(cone, random, spread), jordantest.Interior(cone, random, spread)}
	})

	holds := func(factor float64) bool {
		pair, product := scaling.NewPair(cone, nil), make([]float64, cone.Dim())
		for seed := range 200 {
			drawn := pairs.Example(seed)
			cone.Product(product, drawn[0], drawn[1])
			bound := factor * floats.Distance(product, jordan.Identity(cone), 2)
			if !pair.Set(drawn[0], drawn[1]) || pair.FrobeniusDistance(1) > bound+1e-12 {
				return false
			}
		}
		return true
	}
	fmt.Println("‖z − e‖ ≤ ‖x∘s − e‖:", holds(1))
	fmt.Println("‖z − e‖ ≤ 0.99‖x∘s − e‖:", holds(0.99))
	// Output:
	// ‖z − e‖ ≤ ‖x∘s − e‖: true
	// ‖z − e‖ ≤ 0.99‖x∘s − e‖: false
}
