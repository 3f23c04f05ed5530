package dense

import "math"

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

// shifted is a tridiagonal matrix with off-diagonal -links, the last of them
// zero, and the reciprocal pivots of its LDLᵀ factors after a shift.
type shifted struct{ d, links, reciprocals []float64 }

// climb returns the least eigenvalue, and leaves the factors for a shift just
// below it. Laguerre's iteration rises to it from any lower bound.
func (s *shifted) climb() float64 {
	const margin = 16 * roundoff
	target, before := math.Inf(1), 0.0
	for i, link := range s.links {
		target, before = min(target, s.d[i]-before-link), link
	}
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

// factor reports whether x is below every eigenvalue, and Laguerre's step from it.
func (s *shifted) factor(x float64) (step float64, ok bool) {
	// slope and bend are minus the derivatives of a pivot in x, over the pivot.
	// They add up to the sums of 1/(λ-x) and 1/(λ-x)² over the eigenvalues.
	var fill, slope, bend, sum, squares float64
	for i, link := range s.links {
		pivot := s.d[i] - x - fill
		if pivot <= negligible {
			return 0, false
		}
		r := 1 / pivot
		slope, bend = (1+fill*slope)*r, fill*(bend+2*slope*slope)*r
		sum += slope
		squares += slope*slope + bend
		s.reciprocals[i], fill = r, link*link*r
	}
	n := float64(len(s.d))
	return n / (sum + math.Sqrt((n-1)*max(0, n*squares-sum*sum))), true
}

// lastComponent runs inverse iteration in x. The eigenvector and every term
// are positive, so nothing cancels.
func (s *shifted) lastComponent(x []float64) float64 {
	for i := range x {
		x[i] = 1
	}
	for range 3 {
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
