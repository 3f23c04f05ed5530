package cones_test

import (
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan/jordantest"
)

func TestConformance(t *testing.T) {
	conform(t,
		"orthant:1", "orthant:7", "soc:2", "soc:3", "soc:40", "soc:3x20", "rsoc:2", "rsoc:3", "rsoc:12x3",
		"psd:2", "psd:3", "psd:9", "psd:50",
		"herm:2", "herm:5", "herm:25", "quat:2", "quat:3", "quat:18", "albert:3",
		"orthant:2,soc:4,psd:3x2,rsoc:4,herm:2",
	)
}

// One small cone of each kind, so that the kit's law of concurrent use can run
// under the race detector.
func TestConcurrentUse(t *testing.T) {
	conform(t, "orthant:3", "soc:4x2", "rsoc:4", "psd:4", "herm:3", "quat:2,albert:3")
}

func conform(t *testing.T, specs ...string) {
	for _, spec := range specs {
		t.Run(spec, func(t *testing.T) {
			t.Parallel()
			cone, err := cones.Parse(spec)
			if err == nil {
				err = jordantest.TestAlgebra(cone)
			}
			if err != nil {
				t.Error(err)
			}
		})
	}
}
