package problem

import (
	"math"
)

// Balance is Ruiz's iteration. It adjusts the weights until each coordinate has the size 1.
// measure finds the sizes by [Raise], and amends those of coordinates whose weights depend on each other.
func Balance(weights []float64, measure func(sizes []float64)) {
	const passes, leastSize = 10, 1e-30 // each pass takes the root of what is left to do
	sizes, balanced := make([]float64, len(weights)), false
	for pass := 0; pass < passes && !balanced; pass++ {
		clear(sizes)
		measure(sizes)
		balanced = true
		for i, size := range sizes {
			if size > 0 && size != 1 {
				weights[i] /= math.Sqrt(max(size, leastSize))
				balanced = balanced && size > 0.5 && size < 2
			}
		}
	}
}

// Raise lets an entry v at (i, j) give both the size |v|·weights[i]·weights[j]. The greatest counts.
func Raise(sizes, weights []float64, i, j int, v float64) {
	size := math.Float64bits(math.Abs(v) * (weights[i] * weights[j])) // bits compare without a branch
	sizes[i] = math.Float64frombits(max(math.Float64bits(sizes[i]), size))
	sizes[j] = math.Float64frombits(max(math.Float64bits(sizes[j]), size))
}
