package dense

import "math"

// modelSteps is the number of steps after which a root is left to bisection.
const modelSteps = 30

// A secular equation, 1/rho + Σ weightᵢ²/(poleᵢ - x) = 0 with increasing poles
// and weights of norm at most one, has the eigenvalues of
// diag(poles) + rho weights weightsᵀ for roots. Each is kept as an offset from
// the nearer pole, so that its distances from all the poles are accurate.
type secular struct {
	poles, weights   []float64
	rho              float64
	origins, offsets []float64
}

// solve finds the roots, then changes the weights to those for which the
// computed roots are exact. That keeps the eigenvectors orthogonal (Gu and
// Eisenstat). It reports whether it finished before any cancellation.
func (q *secular) solve(e *Engine, products []float64) bool {
	for i := range products {
		products[i] = 1
	}
	for j, pole := range q.poles {
		if j%cancelRows == 0 && e.Cancelled() {
			return false
		}
		origin, offset := q.root(j)
		q.origins[j], q.offsets[j] = origin, offset
		own := products[j] * (pole - origin - offset)
		poleRatios(products, q.poles, origin, offset, pole)
		products[j] = own
	}
	for i, product := range products {
		q.weights[i] = math.Copysign(math.Sqrt(math.Abs(product)), q.weights[i])
	}
	return true
}

func (q *secular) eigenvector(dst []float64, j int) {
	poleQuotients(dst, q.poles, q.weights, q.origins[j], q.offsets[j])
	ScaleTo(dst, 1/math.Sqrt(Dot(dst, dst)), dst)
}

// root finds the root after pole j. Each step solves a model with a constant
// and the two poles nearest the root, inside a bracket from low to high.
func (q *secular) root(j int) (origin, offset float64) {
	d, z := q.poles, q.weights
	if len(d) == 1 {
		return d[0], q.rho * z[0] * z[0]
	}
	outer, cut := j == len(d)-1, min(j+1, len(d)-1)
	gap := d[cut] - d[cut-1]
	origin, offset = d[j], gap/2
	if outer {
		offset = q.rho
	}
	low, high := 0.0, 2*offset
	for step := 0; ; step++ {
		left, leftSlope := poleSums(d[:cut], z, origin, offset)
		right, rightSlope := poleSums(d[cut:], z[cut:], origin, offset)
		f := 1/q.rho + left + right
		if step == 0 && !outer && f < 0 {
			origin, offset, low, high = d[cut], -offset, -gap, 0
		}
		if !(math.Abs(f) > 8*roundoff*(1/q.rho+math.Abs(left)+math.Abs(right))) {
			return origin, offset
		}
		if f < 0 {
			low = offset
		} else {
			high = offset
		}
		// The first model has the true weights; later ones match the slopes.
		p1, p2 := d[cut-1]-origin, d[cut]-origin
		w1, w2 := z[cut-1]*z[cut-1], z[cut]*z[cut]
		if step > 0 {
			w1, w2 = leftSlope*(p1-offset)*(p1-offset), rightSlope*(p2-offset)*(p2-offset)
		}
		next := modelRoot(f-w1/(p1-offset)-w2/(p2-offset), p1, w1, p2, w2, outer)
		if step > 0 && math.Abs(next-offset) <= 4*roundoff*math.Abs(offset) {
			return origin, next
		}
		if !(low < next && next < high) || step > modelSteps {
			if next = bisect(low, high, step > modelSteps); next == low || next == high {
				return origin, offset
			}
		}
		offset = next
	}
}

// modelRoot solves c + w1/(p1-x) + w2/(p2-x) = 0, where p1 < p2 and one of them
// is zero, between the poles or, if outer, after them.
func modelRoot(c, p1, w1, p2, w2 float64, outer bool) float64 {
	linear, constant, skew := c*(p1+p2)+w1+w2, w1*p2+w2*p1, c*(p2-p1)+w2-w1
	root := math.Sqrt(skew*skew + 4*w1*w2)
	if !outer {
		root = -root
	}
	if (linear > 0) == outer {
		return (linear + root) / (2 * c)
	}
	return 2 * constant / (linear - root)
}

// bisect returns a point between two numbers of one sign. By bits, it halves
// the count of floats between them, so that 64 steps leave none.
func bisect(low, high float64, byBits bool) float64 {
	if !byBits {
		return (low + high) / 2
	}
	middle := (math.Float64bits(math.Abs(low)) + math.Float64bits(math.Abs(high))) / 2
	return math.Copysign(math.Float64frombits(middle), low+high)
}

// poleSums returns Σ z²/δ and Σ z²/δ², where δ = d - origin - offset.
func poleSums(d, z []float64, origin, offset float64) (sum, slope float64) {
	z = z[:len(d)]
	if vectorised(len(d)) {
		return poleSumsX86(avx512, d, z, origin, offset)
	}
	for i, pole := range d {
		quotient := z[i] / (pole - origin - offset)
		sum += quotient * z[i]
		slope += quotient * quotient
	}
	return sum, slope
}

// poleQuotients sets dst = z/δ.
func poleQuotients(dst, d, z []float64, origin, offset float64) {
	dst, z = dst[:len(d)], z[:len(d)]
	if vectorised(len(d)) {
		poleQuotientsX86(avx512, dst, d, z, origin, offset)
		return
	}
	for i, pole := range d {
		dst[i] = z[i] / (pole - origin - offset)
	}
}

// poleRatios multiplies dst by δ/(d - pole).
func poleRatios(dst, d []float64, origin, offset, pole float64) {
	dst = dst[:len(d)]
	if vectorised(len(d)) {
		poleRatiosX86(avx512, dst, d, origin, offset, pole)
		return
	}
	for i, other := range d {
		dst[i] *= (other - origin - offset) / (other - pole)
	}
}
