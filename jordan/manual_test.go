package jordan_test

import (
	"testing"

	"github.com/symcone/symcone/ipm/lemmatest"
)

func TestManualsConeKeepsTheLemmas(t *testing.T) {
	n := []float64{0.6, 0, 0.8}
	cone, err := tiltedCone(n)
	if err != nil {
		t.Fatal(err)
	}
	lemmatest.Run(t, tilted{cone, n})
}
