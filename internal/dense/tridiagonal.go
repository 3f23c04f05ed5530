package dense

import (
	"math"
	"slices"
)

const (
	// negligible is a size that no rounding error of a matrix of norm one feels.
	negligible = roundoff * roundoff
	// sweepsPerValue bounds the QR iteration, which takes about two.
	sweepsPerValue = 40
)

// A tridiagonal is a symmetric matrix of norm near one or less, with diagonal
// d. e[i] joins rows i and i+1, and its last entry is spare.
type tridiagonal struct{ d, e []float64 }

func (t tridiagonal) slice(from, to int) tridiagonal { return tridiagonal{t.d[from:to], t.e[from:to]} }

// splits reports whether the entry with the given square, between rows i and
// i+1, may be taken as zero.
func (t tridiagonal) splits(i int, square float64) bool {
	return square <= roundoff*roundoff*math.Abs(t.d[i]*t.d[i+1])+negligible*negligible
}

// orient puts the smaller end last, where eigenvalues emerge first, so that
// large shifts do not blur small values. It reports whether it turned t.
func (t tridiagonal) orient() bool {
	last := len(t.d) - 1
	if last < 1 || math.Abs(t.d[0]) >= math.Abs(t.d[last]) {
		return false
	}
	slices.Reverse(t.d)
	slices.Reverse(t.e[:last])
	return true
}

// wilkinson returns the eigenvalue of [p q; q r] nearer to r, given q².
func wilkinson(p, square, r float64) float64 {
	gap := (p - r) / 2
	return r - square/(gap+math.Copysign(math.Sqrt(gap*gap+square), gap))
}

// eigenvalues overwrites d with the sorted eigenvalues, and spoils e.
func (t tridiagonal) eigenvalues(e *Engine) bool {
	t.orient()
	for i, v := range t.e {
		t.e[i] = v * v
	}
	sweeps := sweepsPerValue * len(t.d)
	for last := len(t.d) - 1; last > 0; {
		first := last
		for first > 0 && !t.splits(first-1, t.e[first-1]) {
			first--
		}
		switch last - first {
		case 0:
			last--
		case 1:
			value := wilkinson(t.d[first], t.e[first], t.d[last])
			t.d[first], t.d[last] = t.d[first]+(t.d[last]-value), value
			last -= 2
		default:
			if sweeps--; sweeps < 0 || e.Cancelled() {
				return false
			}
			t.slice(first, last+1).sweepSquares()
		}
	}
	slices.Sort(t.d)
	return true
}

// sweepSquares is a shifted QR step on the squares of e, with no square root.
// pivot is the square of the entry that the next rotation meets, and gamma
// that entry times the last cosine.
func (t tridiagonal) sweepSquares() {
	d, last := t.d, len(t.d)-1
	e := t.e[:last]
	shift := wilkinson(d[last-1], e[last-1], d[last])
	gamma := d[0] - shift
	pivot, cos2, sin2 := gamma*gamma, 1.0, 0.0
	for i, square := range e {
		length, next := pivot+square, d[i+1]
		if i > 0 {
			e[i-1] = sin2 * length
		}
		nextGamma := (pivot*(next-shift) - square*gamma) / length
		nextPivot := cos2 * square
		if pivot > leastSquares {
			nextPivot = nextGamma * (length / pivot) * nextGamma
		}
		d[i] = gamma + (next - nextGamma)
		cos2, sin2, gamma, pivot = pivot/length, square/length, nextGamma, nextPivot
	}
	e[last-1], d[last] = sin2*pivot, gamma+shift
}

// diagonalise overwrites d with the eigenvalues, in no order, and applies the
// same rotations to the rows of z.
func (t tridiagonal) diagonalise(z Matrix) bool {
	n := len(t.d)
	if t.orient() {
		for i := range n / 2 {
			swap(z.Row(i), z.Row(n-1-i))
		}
	}
	sweeps := sweepsPerValue * n
	for last := n - 1; last > 0; {
		first := last
		for first > 0 && !t.splits(first-1, t.e[first-1]*t.e[first-1]) {
			first--
		}
		switch last - first {
		case 0:
			last--
		case 1:
			var c, s float64
			t.d[first], t.d[last], c, s = diagonaliseTwo(t.d[first], t.e[first], t.d[last])
			rotate(z.Row(first), z.Row(last), c, s)
			last -= 2
		default:
			if sweeps--; sweeps < 0 {
				return false
			}
			t.slice(first, last+1).sweep(z.Slice(first, last+1, 0, z.Cols))
		}
	}
	return true
}

// sweep is a shifted QR step that also rotates the rows of z.
func (t tridiagonal) sweep(z Matrix) {
	d, last := t.d, len(t.d)-1
	e := t.e[:last]
	shift := wilkinson(d[last-1], e[last-1]*e[last-1], d[last])
	pivot := d[0] - shift
	gamma, c, s := pivot, 1.0, 0.0
	for i, off := range e {
		length, next := math.Sqrt(pivot*pivot+off*off), d[i+1]
		if i > 0 {
			e[i-1] = s * length
		}
		pivot, c, s = (pivot*(next-shift)-c*off*off)/length, pivot/length, off/length
		d[i] = gamma + (next - c*pivot)
		gamma = c * pivot
		rotate(z.Row(i), z.Row(i+1), c, s)
	}
	e[last-1], d[last] = s*pivot, gamma+shift
}
