package reduce

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// zeroEigenvalue is the share of the largest below which an eigenvalue of the data is rounding.
const zeroEigenvalue = 1e-13

// exposure is a direction that costs nothing and keeps every equation, with dx and
// ds = M·dx in the cone. By monotonicity every feasible point then has
// ⟨dx, s⟩ = ⟨ds, x⟩ = 0, so that it lies on a face.
type exposure struct{ dx, ds []float64 }

// exposer finds the rows that show such a direction by themselves.
type exposer struct {
	*problem.LCP
	summands []summand
	e        []float64
	// restated lists, for each unknown, the rows of one curved summand that hold only it.
	restated map[int32][]int32
}

type summand struct {
	problem.Span
	jordan.Algebra
}

func newExposer(p *problem.LCP) *exposer {
	x := &exposer{LCP: p, e: jordan.Identity(p.Cone), restated: map[int32][]int32{}}
	for at, a := range problem.Summands(p.Cone) {
		x.summands = append(x.summands, summand{at, a})
	}
	return x
}

func (x *exposer) summandOf(i int32) int {
	return sort.Search(len(x.summands), func(k int) bool { return x.summands[k].To > int(i) })
}

// find adds up the directions of all rows without a constant. It returns nil if there are none.
func (x *exposer) find() *exposure {
	var found *exposure
	x.findRestated()
	for i, q := range x.Q {
		index, value := x.M.Row(i)
		free := i >= len(x.e)
		if q != 0 || len(index) == 0 || !free && x.summands[x.summandOf(int32(i))].Rank() > 1 {
			continue
		}
		// The row is ⟨a, x⟩, or else ⟨a, s⟩.
		onSlack := int(index[len(index)-1]) >= len(x.e)
		if onSlack {
			index, value = x.inSlacks(index, value)
		}
		sign := x.sign(index, value)
		if sign == 0 || sign > 0 && !free {
			continue
		}
		if found == nil {
			found = &exposure{make([]float64, len(x.Q)), make([]float64, len(x.e))}
		}
		found.dx[i] -= sign
		target := found.ds
		if onSlack {
			target = found.dx
		}
		for k, j := range index {
			target[j] += sign * value[k]
		}
	}
	return found
}

// findRestated serves programs that state a free matrix, and then that it is in the cone.
func (x *exposer) findRestated() {
	for k, s := range x.summands {
		for i := s.From; i < s.To && s.Rank() > 1; i++ {
			if index, _ := x.M.Row(i); len(index) == 1 && x.Q[i] == 0 && int(index[0]) >= len(x.e) {
				if rows := x.restated[index[0]]; rows == nil || x.summandOf(rows[0]) == k {
					x.restated[index[0]] = append(rows, int32(i))
				}
			}
		}
	}
}

// inSlacks writes a row as the least combination of the rows that restate its unknowns, if they all have some.
func (x *exposer) inSlacks(index []int32, value []float64) ([]int32, []float64) {
	if slices.ContainsFunc(index, func(j int32) bool { return x.restated[j] == nil }) {
		return nil, nil
	}
	return csr.Build(1, len(x.e), func(add func(i, j int, v float64)) {
		for k, j := range index {
			squares := 0.0
			for _, i := range x.restated[j] {
				squares += x.M.At(int(i), int(j)) * x.M.At(int(i), int(j))
			}
			for _, i := range x.restated[j] {
				add(0, int(i), x.M.At(int(i), int(j))*value[k]/squares)
			}
		}
	}).Row(0)
}

// sign returns 1 if the sparse element is in the cone, −1 if its negative is, and
// otherwise 0. So does one that meets only half-lines, which need no reduction, or
// one whose face would cost too much.
func (x *exposer) sign(index []int32, value []float64) (sign float64) {
	curved := false
	for len(index) > 0 {
		s := x.summands[x.summandOf(index[0])]
		n := sort.Search(len(index), func(k int) bool { return int(index[k]) >= s.To })
		trace, diagonal := 0.0, true
		for k, j := range index[:n] {
			trace, diagonal = trace+x.e[j]*value[k], diagonal && x.e[j] != 0
		}
		sign, curved = cmp.Or(sign, math.Copysign(1, trace)), curved || s.Rank() > 1
		// In the cone the sum of the eigenvalues is at least their norm.
		if sign*trace <= jordan.Norm(value[:n])*(1-zeroEigenvalue) || !diagonal && s.Dim() > mostProjected {
			return 0
		}
		if diagonal && slices.ContainsFunc(value[:n], func(v float64) bool { return sign*v < 0 }) {
			return 0
		}
		if !diagonal {
			a := make([]float64, s.Dim())
			for k, j := range index[:n] {
				a[int(j)-s.From] = sign * value[k]
			}
			if jordan.MinEigenvalue(s.Algebra, a) < -zeroEigenvalue*sign*trace {
				return 0
			}
		}
		index, value = index[n:], value[n:]
	}
	if !curved {
		return 0
	}
	return sign
}
