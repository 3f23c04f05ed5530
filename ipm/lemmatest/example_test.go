package lemmatest_test

import (
	"fmt"
	"log"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/scaling"
)

// One call checks every lemma on an algebra.
func TestRun(t *testing.T) {
	lemmatest.Run(t, cones.Product(cones.Orthant(1), cones.SecondOrder(3)))
}

// A centring step has ‖dx∘ds‖ ≤ 4δ²μ/(2√2). May 2.9 stand for 2√2?
func ExampleCheck() {
	lemma := func(d *lemmatest.Draw) (left, right float64) {
		delta := d.Between("δ", 0, 1)
		p := d.AtProximity(delta)
		step := d.Newton(p, scaling.NT, 1)
		return d.Mul(step.Dx, step.Ds).Norm() / p.Mu, 4 * delta * delta / 2.9
	}
	found, err := lemmatest.Check(lemma, cones.Orthant(1), cones.SecondOrder(3))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("refuted: %t, in rank %d, worst ratio %.3f\n", found.Refuted, found.Cone.Rank(), found.Ratio)

	again, err := lemmatest.Replay(lemma, found.Cone, found.Tape)
	fmt.Println("replayed:", again.Refuted, err)
	// Output:
	// refuted: true, in rank 2, worst ratio 1.025
	// replayed: true <nil>
}
