package dense

const tileCols = 3 * narrowLanes

// A tile holds the sums for a piece of a strip.
type tile [narrowLanes][tileCols]float64

func (s *strip) runPortable() {
	var sums tile
	for j := 0; j < s.cols; j += tileCols {
		cols := min(tileCols, s.cols-j)
		if s.depth == 0 {
			sums = tile{}
		} else {
			s.accumulate(&sums, shift(s.b, j/narrowLanes*s.bGroup), cols)
		}
		if s.solve || s.multiply {
			s.finishTriangle(&sums, j, cols)
		} else {
			s.finishProduct(&sums, j, cols)
		}
	}
}

// accumulatePortable is accumulate from column first on. It takes two columns
// at a time, as many as fit in sixteen registers; missing rows and columns
// repeat the last.
func (s *strip) accumulatePortable(sums *tile, b *float64, first, cols int) {
	last := s.rows - 1
	row1, row2, row3 := min(1, last)*s.aRow, min(2, last)*s.aRow, last*s.aRow
	aStep, bStep := s.aStep, s.bStep
	for j := first; j < cols; j += 2 {
		a, b := s.a, shift(b, j/narrowLanes*s.bGroup+j%narrowLanes)
		second := min(1, cols-1-j)
		var s00, s01, s10, s11, s20, s21, s30, s31 float64
		for k := s.depth; ; a, b = shift(a, aStep), shift(b, bStep) {
			b0, b1 := *b, *shift(b, second)
			s00, s01 = s00+*a*b0, s01+*a*b1
			s10, s11 = s10+*shift(a, row1)*b0, s11+*shift(a, row1)*b1
			s20, s21 = s20+*shift(a, row2)*b0, s21+*shift(a, row2)*b1
			s30, s31 = s30+*shift(a, row3)*b0, s31+*shift(a, row3)*b1
			if k--; k == 0 {
				break
			}
		}
		sums[0][j], sums[1][j], sums[2][j], sums[3][j] = s00, s10, s20, s30
		sums[0][j+1], sums[1][j+1], sums[2][j+1], sums[3][j+1] = s01, s11, s21, s31
	}
}

func (s *strip) finishProduct(sums *tile, j, cols int) {
	alpha, beta := s.alpha, s.beta
	for r := range s.rows {
		c, sum := s.piece(r, j, cols), sums[r][:cols]
		first := 0
		if s.upper && j == 0 {
			first = r
		}
		if beta == 0 {
			for i := first; i < len(c); i++ {
				c[i] = alpha * sum[i]
			}
			continue
		}
		for i := first; i < len(c); i++ {
			c[i] = alpha*sum[i] + beta*c[i]
		}
	}
}

func (s *strip) finishTriangle(sums *tile, j, cols int) {
	for r := range s.rows {
		c, sum := s.piece(r, j, cols), sums[r][:cols]
		diagonal := shift(s.a, r*s.aRow+(s.depth+r)*s.aStep)
		if s.solve {
			scale := 1.0
			if !s.unit {
				scale /= *diagonal
			}
			for i := range c {
				c[i] = (c[i] - sum[i]) * scale
			}
		}
		for below := r + 1; below < s.rows; below++ {
			Axpy(*shift(diagonal, (below-r)*s.aRow), c, sums[below][:])
		}
		if s.multiply {
			AddScaledTo(c, sum, *diagonal, c)
		}
	}
}

func (s *strip) piece(r, j, cols int) []float64 { return words(shift(s.c, r*s.cRow+j), cols) }
