package dense

// scratch is the memory that an engine keeps between calls. Routines that call
// one another use different buffers.
type scratch struct {
	packedB buffer // Gemm
	flipped buffer // Trmm and Trsm from the right
	panel   buffer // LU, inverses, reflectors, Symv
	eigen   eigenScratch
}

// A buffer grows to the largest size asked of it and starts on a cache line.
type buffer []float64

// take returns n words of unspecified contents.
func (b *buffer) take(n int) []float64 {
	if len(*b) < n {
		*b = aligned(max(n, min(2*len(*b), n+1<<16)))
	}
	return (*b)[:n]
}

// matrix returns a matrix of unspecified contents whose rows are whole cache
// lines: a load that overlaps a recent masked store would stall.
func (b *buffer) matrix(rows, cols int) Matrix {
	stride := paddedStride(roundUp(cols, lineWords))
	return Matrix{rows, cols, stride, b.take(rows * stride)}
}
