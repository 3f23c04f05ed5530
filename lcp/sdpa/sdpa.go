// Package sdpa reads and writes semidefinite programs in the SDPA sparse format,
// and their solutions in the format of CSDP. The problem is
//
//	minimise c·x  subject to  Σ xᵢFᵢ − F₀ ⪰ 0.
//
// In a solution, X is x, Slack is the matrix Σ xᵢFᵢ − F₀, and Y is the dual matrix.
// What CSDP calls the primal is the dual here.
package sdpa

import (
	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/internal/text"
)

// File is the problem in an SDPA file.
type File struct {
	// Program has free variables and a RowCone of the blocks. Column i of A is
	// Fᵢ₊₁ and B is F₀, each as an element of that cone.
	Program lcp.Program
	// Blocks are the orders of the blocks; a negative one is diagonal.
	Blocks []int
	// Warnings are doubts about a file that could be read.
	Warnings []error
}

// layout has a matrix for each block.
type layout []text.Matrix

func newLayout(blocks []int) layout {
	l := make(layout, len(blocks))
	for k, size := range blocks {
		l[k] = text.Matrix{Order: max(size, -size), Diagonal: size < 0}
	}
	return l
}

// place sets the starts, and returns the number of coordinates.
func (l layout) place() (end int) {
	for k := range l {
		l[k].Start = end
		end = l[k].End()
	}
	return end
}

func (l layout) cone() jordan.Algebra {
	factors := make([]jordan.Algebra, len(l))
	for k, m := range l {
		factors[k] = m.Cone()
	}
	return cones.Product(factors...)
}
