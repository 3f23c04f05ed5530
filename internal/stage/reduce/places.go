package reduce

import "slices"

// Absent is the place of a coordinate that a change leaves out.
const Absent = -1

// Places has the new place of each old coordinate. A vector may end with its cone, so
// a place past its end counts as Absent.
type Places []int32

// NoPlaces returns those of n coordinates that have none yet.
func NoPlaces(n int) Places { return slices.Repeat(Places{Absent}, n) }

// Scatter moves the old vector x into dst, and returns that.
func (p Places) Scatter(dst, x []float64) []float64 {
	for i, v := range x {
		SetAt(dst, p[i], v)
	}
	return dst
}

// Gather returns the old vector for the new x, with 0 where that has no place.
func (p Places) Gather(x []float64) []float64 {
	out := make([]float64, len(p))
	for i, at := range p {
		out[i] = ValueAt(x, at)
	}
	return out
}

// ValueAt returns the entry of x at a place, or 0 if there is none.
func ValueAt(x []float64, at int32) float64 {
	if at == Absent || int(at) >= len(x) {
		return 0
	}
	return x[at]
}

// SetAt sets the entry of x at a place, if there is one.
func SetAt(x []float64, at int32, v float64) {
	if at != Absent && int(at) < len(x) {
		x[at] = v
	}
}
