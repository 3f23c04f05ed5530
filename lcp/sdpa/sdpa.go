// Package sdpa reads and writes semidefinite programs in the SDPA sparse format,
// and their solutions in the format of CSDP. The problem is
//
//	minimise c·x  subject to  Σ xᵢFᵢ − F₀ ⪰ 0.
//
// In a solution, X is x, Slack is the matrix Σ xᵢFᵢ − F₀, and Y is the dual matrix.
// What CSDP calls the primal is the dual here.
package sdpa

import (
	"iter"
	"math"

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

func blockCone(size int) jordan.Algebra {
	if size < 0 {
		return cones.Orthant(-size)
	}
	return cones.Symmetric(size)
}

func coneOf(blocks []int) jordan.Algebra {
	factors := make([]jordan.Algebra, len(blocks))
	for k, size := range blocks {
		factors[k] = blockCone(size)
	}
	return cones.Product(factors...)
}

// layout finds the coordinates of the blocks' entries.
type layout struct{ sizes, starts []int }

func newLayout(blocks []int) layout {
	starts := make([]int, len(blocks)+1)
	for k, size := range blocks {
		starts[k+1] = starts[k] + blockCone(size).Dim()
	}
	return layout{blocks, starts}
}

// position is an entry of a block. As in the file, all count from 1.
type position struct {
	block, i, j int
	// factor turns the entry into its coordinate.
	factor float64
}

// positions yields each coordinate with its entry.
func (l layout) positions() iter.Seq2[int, position] {
	return func(yield func(int, position) bool) {
		at := 0
		for k, size := range l.sizes {
			for i := 1; i <= max(size, -size); i++ {
				for j, factor := i, 1.0; j <= max(size, i); j, factor = j+1, math.Sqrt2 {
					if !yield(at, position{k + 1, i, j, factor}) {
						return
					}
					at++
				}
			}
		}
	}
}

// readEntries reads the lines "matrix block i j value" to the end of the file, with
// a row for each coordinate, and matrix k in column k−1.
func (l layout) readEntries(s *text.Scanner, firstMatrix, lastMatrix int) *text.Entries {
	entries := new(text.Entries)
	for nextLine(s) {
		fields := s.Fields(punctuation)
		if len(fields) > 5 {
			fields = text.Before(fields, commentMarks)
		}
		if len(fields) == 0 || !s.Expect(fields, 5, "matrix block i j value") {
			continue
		}
		matrix := s.Int(fields[0], "matrix number", firstMatrix, lastMatrix)
		block := s.Int(fields[1], "block number", 1, len(l.sizes)) - 1
		if s.Err() != nil {
			break
		}
		size := l.sizes[block]
		i, j := s.Int(fields[2], "row", 1, max(size, -size))-1, s.Int(fields[3], "column", 1, max(size, -size))-1
		value, index, factor := s.Float(fields[4]), i, 1.0
		if size > 0 {
			index, factor = cones.SymmetricIndex(size, i, j)
		} else if i != j && value != 0 {
			s.Fail("block %d is diagonal, but the entry is at (%d,%d)", block+1, i+1, j+1)
		}
		entries.AddSymmetric(s, l.starts[block]+index, matrix-1, factor*value, i, j)
	}
	entries.RefuseBothTriangles(s, "list only one")
	return entries
}
