package reduce

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Equilibrate adjusts the units that the data suggest, by a power of two for each
// summand, so that the largest entries of M and of q are near 1.
func Equilibrate(p *problem.LCP, start *Units) *Units {
	e := equilibration{p, start, SameUnits(len(p.Q)).X}
	if p.M == nil {
		size := problem.NearPowerOfTwo(cmp.Or(e.sizeOfQ(p.Variables(), 0), 1))
		dense.ScaleTo(e.weights, size, start.X)
		return &Units{e.weights, size * start.Gap * size}
	}
	e.balance()
	costs, primal := e.sizeOfQ(p.Variables(), 0), 0.0
	if !p.Sided {
		primal = cmp.Or(costs, 1)
		return e.units(primal, primal)
	}
	// Where nothing else gives x a size, the unconstrained minimum does.
	curvature := e.curvature()
	if curvature > 0 {
		primal = costs / curvature
	}
	primal = cmp.Or(e.sizeOfQ(p.Multipliers(), primal), 1)
	return e.units(primal, cmp.Or(max(costs, curvature*primal), 1))
}

type equilibration struct {
	*problem.LCP
	start   *Units
	weights []float64
}

// m and q return the sizes of entries in the starting units.
func (e *equilibration) m(i, j int, v float64) float64 {
	return math.Abs(v) * (e.start.X[i] / e.start.Gap * e.start.X[j])
}
func (e *equilibration) q(i int) float64 { return math.Abs(e.Q[i]) * (e.start.X[i] / e.start.Gap) }

// balance sets the weights of M. A bound follows its variable.
func (e *equilibration) balance() {
	weights, variables := e.weights, e.Variables()
	problem.Balance(weights, func(sizes []float64) {
		// A program's entries all stand in the rows of its variables.
		for _, side := range variables {
			for i := side.From; i < side.To; i++ {
				index, value := e.M.Row(i)
				unit := e.start.X[i] / e.start.Gap
				for k, j := range index {
					if !e.Bounds.Has(i) && (!e.Sided || !e.Bounds.Has(int(j))) {
						problem.Raise(sizes, weights, i, int(j), value[k]*(unit*e.start.X[j]))
					}
				}
			}
		}
		problem.ShareMaximum(e.Cone, sizes)
	})
	for i, w := range e.weights {
		e.weights[i] = problem.NearPowerOfTwo(w)
	}
	for i := e.Bounds.From; i < e.Bounds.To; i++ {
		index, _ := e.M.Row(i)
		e.weights[i] = 1 / e.weights[index[0]]
	}
}

// curvature is the size of the balanced Q.
func (e *equilibration) curvature() (size float64) {
	for i := 0; i < e.FreeSplit && !e.Skew; i++ {
		size = max(size, e.m(i, i, e.M.At(i, i))*e.weights[i]*e.weights[i])
	}
	return size
}

// looseRange is how far an inequality that holds at 0 may exceed the other data
// before it is taken for a stand-in for infinity.
const looseRange = 1e4

// sizeOfQ returns the size of q on one side. A large entry of an inequality that
// holds at 0 says little about the solution, so it counts only up to looseRange
// times the others, or times the hint.
func (e *equilibration) sizeOfQ(side [2]problem.Span, hint float64) float64 {
	binding, loose, leastLoose := 0.0, 0.0, math.Inf(1)
	for at, a := range problem.Summands(e.Cone) {
		if !side[0].Has(at.From) {
			continue
		}
		size := 0.0
		for i := at.From; i < at.To; i++ {
			size = max(size, e.weights[i]*e.q(i))
		}
		if a == problem.HalfLine && e.Q[at.From] > 0 {
			loose, leastLoose = max(loose, size), min(leastLoose, size)
		} else {
			binding = max(binding, size)
		}
	}
	for i := side[1].From; i < side[1].To; i++ {
		binding = max(binding, e.weights[i]*e.q(i))
	}
	if binding == 0 && loose > 0 {
		hint = cmp.Or(hint, leastLoose)
	}
	binding = cmp.Or(binding, hint)
	return max(binding, min(loose, looseRange*binding))
}

// units gives the two sides theirs. Loose inequalities that are still large are
// scaled down one by one.
func (e *equilibration) units(variables, multipliers float64) *Units {
	const large = 2 // beyond what rounding makes of the 1 that q is brought to
	variables, multipliers = problem.NearPowerOfTwo(variables), problem.NearPowerOfTwo(multipliers)
	units := &Units{e.weights, e.start.Gap * variables * multipliers}
	for i, weight := range e.weights {
		own, other := variables, multipliers
		if e.Dual(i) {
			own, other = other, own
		}
		if size := weight * e.q(i) / other; size > large {
			weight /= problem.NearPowerOfTwo(size)
		}
		units.X[i] = e.start.X[i] * weight * own
	}
	return units
}
