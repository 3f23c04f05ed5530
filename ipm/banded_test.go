package ipm_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// banded has five diagonals and is not symmetric.
func banded(n int) lcp.Standard {
	entries := make([]lcp.Triplet, 0, 5*n)
	for i := range n {
		for offset, v := range [5]float64{-0.5, -1.5, 4, -0.5, -1} {
			if j := i + offset - 2; j >= 0 && j < n {
				entries = append(entries, lcp.Triplet{Row: i, Col: j, Value: v})
			}
		}
	}
	m, _ := lcp.NewSparse(n, n, entries)
	return lcp.Standard{Cone: cones.Orthant(n), M: m, Q: normal(rand.New(rand.NewPCG(1, 1)), n)}
}

func TestBandedLCPIsFactoredSparsely(t *testing.T) {
	if r := mustEnd(t, banded(5000), nil, ipm.Solved); r.LinearAlgebra != lcp.SparseFactor {
		t.Errorf("%+v", r.Work)
	}
}

func BenchmarkBanded(b *testing.B) {
	for _, n := range []int{100_000, 300_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p, iterations := banded(n), 0
			b.ReportAllocs()
			for b.Loop() {
				iterations = mustEnd(b, p, nil, ipm.Solved).Iterations
			}
			b.ReportMetric(float64(iterations), "iterations")
		})
	}
}
