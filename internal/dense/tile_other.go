package dense

func (s *strip) accumulate(sums *tile, b *float64, cols int) { s.accumulatePortable(sums, b, cols) }
