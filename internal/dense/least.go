package dense

import (
	"math"
	"slices"
)

// leastStackOrder is the order up to which LeastTridiagonal does not allocate.
const leastStackOrder = 64

// LeastTridiagonal returns the least eigenvalue of the symmetric tridiagonal
// matrix with diagonal d and off-diagonal e, and the size of the last entry of
// its unit eigenvector. Both are NaN if the matrix is empty or not finite.
func LeastTridiagonal(d, e []float64) (value, lastComponent float64) {
	n := len(d)
	if n == 0 {
		return math.NaN(), math.NaN()
	}
	size := max(MaxAbs(d), MaxAbs(e[:n-1]))
	if !(size <= math.MaxFloat64) {
		return math.NaN(), math.NaN()
	}
	if n == 1 || size == 0 {
		return d[0], 1
	}
	var stack [4 * leastStackOrder]float64
	work := stack[:]
	if n > leastStackOrder {
		work = make([]float64, 4*n)
	}
	// Changing the signs of e changes only the signs in the eigenvector.
	s := shifted{d: work[:n], links: work[n : 2*n], reciprocals: work[2*n : 3*n]}
	scale := normaliser(size)
	ScaleTo(s.d, scale, d)
	for i, v := range e[:n-1] {
		s.links[i] = scale * math.Abs(v)
	}
	return s.climb() / scale, s.lastComponent(work[3*n : 4*n])
}

// LeastEigenvalue returns the least eigenvalue of a, for less than Eigen takes
// to find them all. It is NaN if a is empty or not finite, or on cancellation.
func (e *Engine) LeastEigenvalue(a Matrix) float64 {
	n := a.Rows
	scale, ok := eigenScale(&a)
	if !ok || n == 0 {
		return math.NaN()
	}
	work := e.scratch.eigen.poles.take(3 * n)
	s := shifted{d: work[:n], links: work[n : 2*n], reciprocals: work[2*n:]}
	switch {
	case n == 2:
		eigenOfTwo(&a, scale, s.d, false)
		return s.d[0] / scale
	case n <= smallEigenOrder:
		var r smallReduction
		r.run(&a, scale, tridiagonal{s.d, s.links})
	default:
		r := e.newReduction(&a, scale, s.d)
		if !r.run(e) {
			return math.NaN()
		}
		copy(s.links, r.e)
	}
	s.links[n-1] = 0
	if MaxAbs(s.links) == 0 {
		return slices.Min(s.d) / scale
	}
	for i, link := range s.links {
		s.links[i] = math.Abs(link)
	}
	return s.climb() / scale
}

// shifted is a tridiagonal matrix with off-diagonal -links, the last of them
// zero, and the reciprocal pivots of its LDLᵀ factors after a shift.
type shifted struct{ d, links, reciprocals []float64 }

// climb returns the least eigenvalue, and leaves the factors for a shift just
// below it. Laguerre's iteration rises to it from any lower bound.
func (s *shifted) climb() float64 {
	target, size, before := math.Inf(1), 0.0, 0.0
	for i, link := range s.links {
		if bound := s.d[i] - before - link; bound < target {
			target = bound
		}
		if row := math.Abs(s.d[i]) + before + link; row > size {
			size = row
		}
		before = link
	}
	margin := 4 * roundoff * size
	for range sweepsPerValue * len(s.d) {
		retreat := margin
		step, ok := s.factor(target - retreat)
		for !ok {
			retreat *= 4 // rounding carried the last step too far
			step, ok = s.factor(target - retreat)
		}
		target += step - retreat
		if step <= 2*margin {
			break
		}
	}
	return target
}

// factor reports whether x is below every eigenvalue, and Laguerre's step from
// it. It follows the leading minors and two of their derivatives in x, because
// their recurrence, unlike that of the pivots, waits for no division.
func (s *shifted) factor(x float64) (step float64, ok bool) {
	const leastMinor, mostMinor = 0x1p-200, 0x1p200
	minor, slope, bend := 1.0, 0.0, 0.0
	var minorFill, slopeFill, bendFill float64 // those of the row before, times its link squared
	d, reciprocals := s.d[:len(s.links)], s.reciprocals[:len(s.links)]
	for i, link := range s.links {
		diagonal, square := d[i]-x, link*link
		next := diagonal*minor - minorFill
		if next <= negligible*minor {
			return 0, false
		}
		reciprocals[i] = minor / next
		bend, bendFill = diagonal*bend-(bendFill+2*slope), square*bend
		slope, slopeFill = diagonal*slope-(slopeFill+minor), square*slope
		minor, minorFill = next, square*minor
		if minor < leastMinor || minor > mostMinor {
			by := normaliser(minor)
			minor, slope, bend = by*minor, by*slope, by*bend
			minorFill, slopeFill, bendFill = by*minorFill, by*slopeFill, by*bendFill
		}
	}
	// These are the sums of 1/(λ-x) and 1/(λ-x)² over the eigenvalues.
	sum := -slope / minor
	squares := sum*sum - bend/minor
	n := float64(len(d))
	return n / (sum + math.Sqrt((n-1)*max(0, n*squares-sum*sum))), true
}

// lastComponent runs inverse iteration in x. The eigenvector and every term
// are positive, so nothing cancels.
func (s *shifted) lastComponent(x []float64) float64 {
	for i := range x {
		x[i] = 1
	}
	for range 2 {
		var carry float64
		for i, r := range s.reciprocals {
			x[i] += carry
			carry = x[i] * (s.links[i] * r)
		}
		for i := len(x) - 1; i >= 0; i-- {
			carry = x[i]*s.reciprocals[i] + carry*(s.links[i]*s.reciprocals[i])
			x[i] = carry
		}
	}
	return x[len(x)-1] / math.Sqrt(Dot(x, x))
}
