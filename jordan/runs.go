package jordan

// SumOfBlocks returns the direct sum whose [Blocks] are exactly the given ones,
// where [Sum] would merge equal neighbours. None may be a sum itself.
func SumOfBlocks(blocks ...Block) Algebra {
	whole := new(sum)
	for _, b := range blocks {
		var run sum
		run.add(b)
		whole.blocks = append(whole.blocks, run.blocks...)
		whole.dim += run.dim
		whole.rank += run.rank
	}
	return whole
}
