package path

import "math"

// LongestPredictor stops short of μ = 0, where no point is interior.
const LongestPredictor = 1 - 1e-10

// Longest returns a step from safe to limit that is interior and passes inside,
// which reads Pair. It scans upward and bisects at the first failure. Both work
// on −ln(1−α), which resolves steps near 0 and near 1 alike.
func (p *Path) Longest(safe, limit float64, inside func(alpha float64) bool) float64 {
	const bisections = 7
	passes := func(alpha float64) bool { return p.Try(alpha) && inside(alpha) }
	good := min(safe, limit)
	for good > 0 && good < limit {
		bad := min(limit, good*(2-good))
		if bad <= good {
			bad = limit
		}
		if passes(bad) {
			good = bad
			continue
		}
		for range bisections {
			if middle := 1 - math.Sqrt((1-good)*max(1-bad, 1e-16)); passes(middle) {
				good = middle
			} else {
				bad = middle
			}
		}
		break
	}
	return good
}

// Lowest returns safe, or a step below limit at which f is lower, by golden
// section. f is +Inf where a step is too long.
func Lowest(safe, limit float64, f func(alpha float64) float64) float64 {
	const sections, golden = 14, math.Phi - 1
	from, to := 0.0, limit
	left, right := to-golden*to, golden*to
	atLeft, atRight := f(left), f(right)
	for range sections {
		if atLeft <= atRight {
			to, right, atRight = right, left, atLeft
			left = to - golden*(to-from)
			atLeft = f(left)
		} else {
			from, left, atLeft = left, right, atRight
			right = from + golden*(to-from)
			atRight = f(right)
		}
	}
	if atRight < atLeft {
		left, atLeft = right, atRight
	}
	if atLeft < f(safe) {
		return left
	}
	return safe
}

// PredictorStep returns the α in (0, 1] with α²·t = 1 − α.
func PredictorStep(t float64) float64 {
	return min(LongestPredictor, 2/(1+math.Sqrt(1+4*t)))
}
