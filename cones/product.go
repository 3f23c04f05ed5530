package cones

import (
	"math"
	"slices"

	"github.com/symcone/symcone/jordan"
)

// Product returns the direct product of any cones, products included. Its
// elements are theirs end to end.
func Product(factors ...jordan.Algebra) jordan.Algebra { return jordan.Sum(factors...) }

// Power returns the product of copies of one cone. Unless that cone is itself a
// product of different ones, the result takes no memory for each copy.
func Power(cone jordan.Algebra, copies int) jordan.Algebra {
	switch {
	case jordan.Validate(cone) != nil:
		return cone
	case copies < 0 || copies > math.MaxInt/max(1, cone.Dim()):
		return impossible
	}
	blocks := jordan.Blocks(Product(cone))
	if len(blocks) == 1 {
		return Product(jordan.SumOfBlocks(jordan.Block{Algebra: blocks[0].Algebra, Copies: blocks[0].Copies * copies}))
	}
	if len(blocks) == 0 {
		return cone
	}
	if copies > maxDim/cone.Dim() {
		return impossible
	}
	return Product(jordan.SumOfBlocks(slices.Repeat(blocks, copies)...))
}

// maxDim bounds what is built from a size alone, so that coordinates fit in an int32.
const maxDim = math.MaxInt32

// impossible is what a constructor returns for a size that no cone has.
var impossible = Orthant(-1)
