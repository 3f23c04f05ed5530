package problem

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// Scale is a unit for each coordinate of a vector. It is a power of two, so that
// dividing by it is exact.
type Scale struct {
	*Grading
	// exponents has that of the diagonal for each index.
	exponents []int
}

// At returns the unit of coordinate k.
func (s Scale) At(k int) float64 {
	return powerOfTwo((s.exponents[s.Pairs[k][0]] + s.exponents[s.Pairs[k][1]]) / 2)
}

// All returns the unit of each coordinate, in a vector from l.
func (s Scale) All(l *dense.Lender) []float64 {
	units := l.Take(len(s.Pairs))
	for k := range units {
		units[k] = s.At(k)
	}
	return units
}

func powerOfTwo(exponent int) float64 { return math.Float64frombits(uint64(exponent+1023) << 52) }

// NearPowerOfTwo rounds a positive size.
func NearPowerOfTwo(size float64) float64 {
	_, exponent := math.Frexp(size * math.Sqrt2)
	return math.Ldexp(0.5, exponent)
}

const (
	// mostExponent keeps a product of a few units in range.
	mostExponent = 400
	// evenFrame is the factor, as a logarithm, within which the diagonal of a matrix
	// keeps one unit. That keeps what is known of e, such as a fixed trace.
	evenFrame = 4
)

func toExponent(log float64) int { return int(math.Round(max(-mostExponent, min(log, mostExponent)))) }

// NewScale rounds the logarithm of the unit of each index's diagonal. The exponents of one frame differ by even numbers.
func NewScale(g *Grading, logs []float64) Scale {
	s := Scale{Grading: g}
	s.round(logs)
	return s
}

func (s *Scale) round(logs []float64) {
	s.exponents = slices.Grow(s.exponents[:0], s.Indices)[:s.Indices]
	for i := range s.exponents {
		s.exponents[i] = toExponent(logs[i])
	}
	for _, frame := range s.Frames {
		diagonal := s.exponents[frame.From:frame.To]
		middle := slices.Sorted(slices.Values(diagonal))[len(diagonal)/2]
		even := slices.Max(diagonal) <= middle+evenFrame && slices.Min(diagonal) >= middle-evenFrame
		for i, exponent := range diagonal {
			if diagonal[i] = middle; !even {
				diagonal[i] += (exponent - middle) / 2 * 2
			}
		}
	}
}
