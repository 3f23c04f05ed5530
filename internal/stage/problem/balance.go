package problem

import (
	"math"

	"github.com/symcone/symcone/internal/csr"
)

// Balance is Ruiz's iteration. It adjusts the weights until each coordinate has
// the size 1, where an entry v at (i, j) gives both the size |v|·weights[i]·weights[j]
// and the greatest counts. tie amends the sizes of coordinates whose weights
// depend on each other.
func Balance(weights []float64, entries csr.Entries, tie func(sizes []float64)) {
	const passes, leastSize = 10, 1e-30 // each pass takes the root of what is left to do
	sizes, balanced := make([]float64, len(weights)), false
	for pass := 0; pass < passes && !balanced; pass++ {
		clear(sizes)
		entries(func(i, j int, v float64) {
			if v = math.Abs(v) * (weights[i] * weights[j]); v > sizes[i] || v > sizes[j] {
				sizes[i], sizes[j] = max(sizes[i], v), max(sizes[j], v)
			}
		})
		tie(sizes)
		balanced = true
		for i, size := range sizes {
			if size > 0 && size != 1 {
				weights[i] /= math.Sqrt(max(size, leastSize))
				balanced = balanced && size > 0.5 && size < 2
			}
		}
	}
}
