//go:build !arm64 || purego

package dense

// accumulate sets sums to a b for cols columns from b on.
func (s *strip) accumulate(sums *tile, b *float64, cols int) { s.accumulatePortable(sums, b, 0, cols) }
