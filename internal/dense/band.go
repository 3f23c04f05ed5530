package dense

// A band is lanes() whole rows, which the kernels here read in one pass.

func fourRows(a *float64, stride, cols int) (r0, r1, r2, r3 []float64) {
	return words(a, cols), words(shift(a, stride), cols), words(shift(a, 2*stride), cols), words(shift(a, 3*stride), cols)
}

// bandDots adds alpha a x to y. x is not empty.
func bandDots(a *float64, stride int, alpha float64, x []float64, y *float64) {
	if x86 {
		bandDotsX86(avx512, a, stride, len(x), alpha, &x[0], y)
		return
	}
	r0, r1, r2, r3 := fourRows(a, stride, len(x))
	var s0, s1, s2, s3 float64
	for j, v := range x {
		s0, s1, s2, s3 = s0+r0[j]*v, s1+r1[j]*v, s2+r2[j]*v, s3+r3[j]*v
	}
	Axpy(alpha, []float64{s0, s1, s2, s3}, words(y, narrowLanes))
}

// bandSums adds alpha aᵀx to y, which is not empty.
func bandSums(a *float64, stride int, alpha float64, x *float64, y []float64) {
	if x86 {
		bandSumsX86(avx512, a, stride, len(y), alpha, x, &y[0])
		return
	}
	r0, r1, r2, r3 := fourRows(a, stride, len(y))
	c0, c1, c2, c3 := alpha**x, alpha**shift(x, 1), alpha**shift(x, 2), alpha**shift(x, 3)
	for j := range y {
		y[j] += c0*r0[j] + c1*r1[j] + c2*r2[j] + c3*r3[j]
	}
}

// bandSymmetric adds to y what a band that starts on the diagonal of a
// symmetric matrix, and its mirror image, give to the product with x.
func bandSymmetric(a *float64, stride int, x, y []float64) {
	y = y[:len(x)]
	if x86 {
		bandSymmetricX86(avx512, a, stride, len(x), 1, &x[0], &y[0])
		return
	}
	r0, r1, r2, r3 := fourRows(a, stride, len(x))
	x0, x1, x2, x3 := x[0], x[1], x[2], x[3]
	s0 := r0[0]*x0 + r0[1]*x1 + r0[2]*x2 + r0[3]*x3
	s1 := r0[1]*x0 + r1[1]*x1 + r1[2]*x2 + r1[3]*x3
	s2 := r0[2]*x0 + r1[2]*x1 + r2[2]*x2 + r2[3]*x3
	s3 := r0[3]*x0 + r1[3]*x1 + r2[3]*x2 + r3[3]*x3
	for j := narrowLanes; j < len(x); j++ {
		v := x[j]
		s0, s1, s2, s3 = s0+r0[j]*v, s1+r1[j]*v, s2+r2[j]*v, s3+r3[j]*v
		y[j] += x0*r0[j] + x1*r1[j] + x2*r2[j] + x3*r3[j]
	}
	y[0], y[1], y[2], y[3] = y[0]+s0, y[1]+s1, y[2]+s2, y[3]+s3
}

// bandSolve overwrites x with l⁻¹x, for a lower triangle l of at most a band
// with l(r, k) at a + r aRow + k aStep. It multiplies by reciprocals, which
// need not wait for x.
func bandSolve(a *float64, aRow, aStep int, x *float64, xStep, rows int) {
	if x86 {
		bandSolveX86(avx512, a, aRow, aStep, x, xStep, rows)
		return
	}
	for r := range rows {
		row, unknown := shift(a, r*aRow), shift(x, r*xStep)
		rest := *unknown
		for k := range r {
			rest -= *shift(row, k*aStep) * *shift(x, k*xStep)
		}
		*unknown = rest * (1 / *shift(row, r*aStep))
	}
}

// transposeBand sets or adds to dst the transpose of at most a band.
func transposeBand(dst *float64, dstStride int, src *float64, srcStride, rows, cols int, add bool) {
	if x86 {
		bandTransposeX86(avx512, dst, dstStride, src, srcStride, rows, cols, add)
		return
	}
	for j := range cols {
		row := words(shift(dst, j*dstStride), rows)
		for i := range row {
			v := *shift(src, i*srcStride+j)
			if add {
				v += row[i]
			}
			row[i] = v
		}
	}
}
