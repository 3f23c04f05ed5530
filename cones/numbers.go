package cones

// The width of a number is how many real components it has.
const (
	realWidth       = 1
	complexWidth    = 2
	quaternionWidth = 4
	octonionWidth   = 8
)

// unitSign[a][b] is the sign in eₐ·e_b = ±e_{a xor b}. The narrower numbers are
// the leading corners of the table.
var unitSign = cayleyDickson()

// cayleyDickson doubles the reals three times by (p,q)(r,s) = (pr − s̄q, sp + qr̄).
func cayleyDickson() (sign [octonionWidth][octonionWidth]float64) {
	sign[0][0] = 1
	for half := 1; half < octonionWidth; half *= 2 {
		for a := range half {
			for b := range half {
				sign[a][half+b] = sign[b][a]
				sign[half+a][b] = sign[a][b] * conjugateSign(b)
				sign[half+a][half+b] = -sign[b][a] * conjugateSign(b)
			}
		}
	}
	return sign
}

// conjugateSign is the factor that conjugation gives a component.
func conjugateSign(part int) float64 {
	if part == 0 {
		return 1
	}
	return -1
}

// addNumberProduct adds xy to dst, which is neither.
func addNumberProduct(dst, x, y []float64) {
	for a, xa := range x {
		sign := &unitSign[a]
		for b, yb := range y {
			dst[a^b] += sign[b] * xa * yb
		}
	}
}

// conjugate sets the number dst to x̄.
func conjugate(dst, x []float64) {
	dst[0] = x[0]
	for part := 1; part < len(dst); part++ {
		dst[part] = -x[part]
	}
}
