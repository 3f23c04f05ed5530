//go:build !purego

package dense

// accumulate sets sums to a b for cols columns from b on. NEON, which every
// arm64 processor has, takes the whole groups of four columns.
func (s *strip) accumulate(sums *tile, b *float64, cols int) {
	if cols == tileCols {
		tileNEON(s, b, &sums[0][0])
		return
	}
	j := 0
	for ; j+narrowLanes <= cols; j += narrowLanes {
		groupNEON(s, shift(b, j/narrowLanes*s.bGroup), &sums[0][j])
	}
	s.accumulatePortable(sums, b, j, cols)
}

//go:noescape
func tileNEON(s *strip, b, sums *float64)

//go:noescape
func groupNEON(s *strip, b, sums *float64)
