package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// Equilibration multiplies the coordinates of each summand by one number, which
// keeps the cone, and does the same to rows and columns, which keeps M monotone.

// equilibrate brings M and q to order 1. crossSize is the size of the entries
// between the two sides, and ownSize of those within one.
func (f *formulation) equilibrate(crossSize, ownSize float64) {
	f.balanceMatrix(crossSize, ownSize)
	variables, multipliers := f.sides()
	costs, primal := f.sizeOfQ(variables, 0), 0.0
	if !f.sided {
		primal = orOne(costs) / ownSize
		f.setUnits(primal, primal, ownSize)
		return
	}
	// Where nothing else gives x a size, the unconstrained minimum does.
	curvature := f.curvature()
	if curvature > 0 {
		primal = costs / curvature * crossSize
	}
	primal = orOne(f.sizeOfQ(multipliers, primal) / crossSize)
	f.setUnits(primal, orOne(max(costs, curvature*primal)/crossSize), crossSize)
}

// balanceMatrix is Ruiz's iteration, which leaves its weights in f.unit.
func (f *formulation) balanceMatrix(crossSize, ownSize float64) {
	const passes, leastSize = 10, 1e-30
	sizes, balanced := make([]float64, len(f.q)), false
	isBound := func(i int) bool { return i >= f.bounds.from && i < f.bounds.to }
	for pass := 0; pass < passes && !balanced; pass++ {
		clear(sizes)
		f.M.Each(func(i, j int, v float64) {
			if v = math.Abs(v); f.Dual(i) == f.Dual(j) || !f.sided {
				v /= ownSize
			} else {
				v /= crossSize
			}
			if v *= f.unit[i] * f.unit[j]; (v > sizes[i] || v > sizes[j]) && !isBound(i) && !isBound(j) {
				sizes[i], sizes[j] = max(sizes[i], v), max(sizes[j], v)
			}
		})
		shareMaximum(f.cone, sizes)
		balanced = true
		for i, size := range sizes {
			if size > 0 && size != 1 {
				f.unit[i] /= math.Sqrt(max(size, leastSize))
				balanced = balanced && size > 0.5 && size < 2
			}
		}
	}
	for i := f.bounds.from; i < f.bounds.to; i++ {
		index, _ := f.M.Row(i)
		f.unit[i] = 1 / f.unit[index[0]]
	}
}

// curvature is the size of the balanced Q.
func (f *formulation) curvature() (size float64) {
	if !f.skew {
		f.M.Each(func(i, j int, v float64) {
			if i == j {
				size = max(size, v*f.unit[i]*f.unit[i])
			}
		})
	}
	return size
}

// idleRange is how far an inequality that holds at 0 may exceed the other data
// before it is taken for a stand-in for infinity.
const idleRange = 1e4

// sizeOfQ returns the size of q on one side. A large entry of an inequality that
// holds at 0 says little about the solution, so it counts only up to idleRange
// times the others, or times the hint.
func (f *formulation) sizeOfQ(side [2]span, hint float64) float64 {
	binding, idle, leastIdle := 0.0, 0.0, math.Inf(1)
	for at, a := range summands(f.cone) {
		if at.from < side[0].from || at.from >= side[0].to {
			continue
		}
		size := f.unit[at.from] * dense.MaxAbs(at.of(f.q))
		if isHalfLine(a) && f.q[at.from] > 0 {
			idle, leastIdle = max(idle, size), min(leastIdle, size)
		} else {
			binding = max(binding, size)
		}
	}
	for i := side[1].from; i < side[1].to; i++ {
		binding = max(binding, f.unit[i]*math.Abs(f.q[i]))
	}
	if binding == 0 {
		if binding = hint; hint == 0 && idle > 0 {
			binding = leastIdle
		}
	}
	return max(binding, min(idle, idleRange*binding))
}

// setUnits gives the two sides their units and rescales the data. Idle
// inequalities that are still large are scaled down one by one.
func (f *formulation) setUnits(variables, multipliers, size float64) {
	const large = 1.5 // beyond what rounding makes of the 1 that q is brought to
	f.gapUnit = variables * multipliers * size
	weights := append([]float64(nil), f.unit...)
	for i := range f.q {
		own, other := variables, multipliers
		if f.Dual(i) {
			own, other = other, own
		}
		if f.q[i] *= weights[i] / (other * size); f.q[i] > large {
			weights[i], f.q[i] = weights[i]/f.q[i], 1
		}
		f.unit[i] = weights[i] * own
	}
	if f.M == nil {
		return
	}
	for i := range f.M.Rows {
		index, value := f.M.Row(i)
		for k, j := range index {
			if value[k] *= weights[i] * weights[j] / size; !f.Dual(i) && !f.Dual(int(j)) {
				value[k] *= variables / multipliers
			}
		}
	}
}
