// Package embed has the systems that wrap a system. Each is an lcp.System and a
// terminate.Embedding.
package embed

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

// Constant sets q to that of a system. It needs the zero point.
func Constant(q []float64, sys lcp.System, zero lcp.Point) {
	sys.Residual(q, zero)
	dense.ScaleTo(q, -1, q)
}

// withPair adds a half-line to a, as a run of its own.
func withPair(a jordan.Algebra) jordan.Algebra {
	return jordan.SumOfBlocks(append(slices.Clone(jordan.Blocks(a)), jordan.Block{Algebra: jordan.Reals(1), Copies: 1})...)
}

// removeAt copies all of src but entry i.
func removeAt(dst, src []float64, i int) {
	copy(dst, src[:i])
	copy(dst[i:], src[i+1:])
}

// insertAt is the inverse of removeAt.
func insertAt(dst, src []float64, i int, v float64) {
	copy(dst, src[:i])
	dst[i] = v
	copy(dst[i+1:], src[i:])
}
