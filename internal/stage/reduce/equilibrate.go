package reduce

import (
	"cmp"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Units is a change of the units of an LCP. In the old ones x[i] is X[i] times as
// large, and x·s Gap times.
type Units struct {
	X   []float64
	Gap float64
}

// SameUnits returns the change that leaves n coordinates as they are.
func SameUnits(n int) *Units { return &Units{slices.Repeat([]float64{1}, n), 1} }

// Forward implements [Change].
func (u *Units) Forward(s problem.Solution) problem.Solution {
	for i, unit := range u.X {
		if s.X[i] /= unit; i < len(s.S) {
			s.S[i] *= unit / u.Gap
		}
	}
	return s
}

// Back implements [Change].
func (u *Units) Back(s problem.Solution) problem.Solution {
	for i := range s.S {
		s.S[i] *= u.Gap / u.X[i]
	}
	return u.BackRay(s)
}

// BackRay implements [Change].
func (u *Units) BackRay(ray problem.Solution) problem.Solution {
	for i, unit := range u.X {
		ray.X[i] *= unit
	}
	return ray
}

// Equilibrate brings M and q to order 1. It multiplies the coordinates of each
// summand by one number, which keeps the cone, and does the same to rows and
// columns, which keeps M monotone.
func Equilibrate(p *problem.LCP) (*problem.LCP, *Units) {
	e := equilibration{p, SameUnits(len(p.Q)).X, p.Multipliers()}
	if p.M == nil {
		return e.rescale(p.QSize/p.MSize, p.QSize/p.MSize)
	}
	e.balance()
	costs, primal := e.sizeOfQ(p.Variables(), 0), 0.0
	if !p.Sided {
		primal = cmp.Or(costs, 1) / p.MSize
		return e.rescale(primal, primal)
	}
	// Where nothing else gives x a size, the unconstrained minimum does.
	curvature := e.curvature()
	if curvature > 0 {
		primal = costs / curvature * p.MSize
	}
	primal = cmp.Or(e.sizeOfQ(e.multipliers, primal)/p.MSize, 1)
	return e.rescale(primal, cmp.Or(max(costs, curvature*primal)/p.MSize, 1))
}

type equilibration struct {
	*problem.LCP
	weights     []float64
	multipliers [2]problem.Span
}

func (e *equilibration) dual(i int) bool { return i >= e.FreeSplit || e.multipliers[0].Has(i) }

// balance sets the weights of M. A bound follows its variable.
func (e *equilibration) balance() {
	ownSize := e.MSize
	if e.Sided {
		ownSize = e.Curvature
	}
	problem.Balance(e.weights, func(add func(i, j int, v float64)) {
		e.M.Each(func(i, j int, v float64) {
			if e.dual(i) == e.dual(j) {
				add(i, j, v/ownSize)
			} else if e.dual(i) && !e.Bounds.Has(i) {
				add(i, j, v/e.MSize)
			}
		})
	}, func(sizes []float64) { problem.ShareMaximum(e.Cone, sizes) })
	for i := e.Bounds.From; i < e.Bounds.To; i++ {
		index, _ := e.M.Row(i)
		e.weights[i] = 1 / e.weights[index[0]]
	}
}

// curvature is the size of the balanced Q.
func (e *equilibration) curvature() (size float64) {
	for i := 0; i < e.FreeSplit && !e.Skew(); i++ {
		size = max(size, e.M.At(i, i)*e.weights[i]*e.weights[i])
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
		size := e.weights[at.From] * dense.MaxAbs(at.Of(e.Q))
		if a == problem.HalfLine && e.Q[at.From] > 0 {
			loose, leastLoose = max(loose, size), min(leastLoose, size)
		} else {
			binding = max(binding, size)
		}
	}
	for i := side[1].From; i < side[1].To; i++ {
		binding = max(binding, e.weights[i]*math.Abs(e.Q[i]))
	}
	if binding == 0 && loose > 0 {
		hint = cmp.Or(hint, leastLoose)
	}
	binding = cmp.Or(binding, hint)
	return max(binding, min(loose, looseRange*binding))
}

// rescale gives the two sides their units. Loose inequalities that are still
// large are scaled down one by one.
func (e *equilibration) rescale(variables, multipliers float64) (*problem.LCP, *Units) {
	const large = 1.5 // beyond what rounding makes of the 1 that q is brought to
	q, weights, size := slices.Clone(e.Q), e.weights, e.MSize
	units := &Units{make([]float64, len(q)), variables * multipliers * size}
	for i := range q {
		own, other := variables, multipliers
		if e.dual(i) {
			own, other = other, own
		}
		if q[i] *= weights[i] / (other * size); q[i] > large {
			weights[i], q[i] = weights[i]/q[i], 1
		}
		units.X[i] = weights[i] * own
	}
	if apply := e.Apply; e.M == nil {
		rowSizes := make([]float64, len(q))
		dense.ScaleTo(rowSizes, 1/size, e.RowSizes)
		return &problem.LCP{Cone: e.Cone, Q: q, RowSizes: rowSizes, MSize: 1, QSize: 1, Sides: e.Sides, Apply: func(dst, x []float64) {
			apply(dst, x)
			dense.ScaleTo(dst, 1/size, dst)
		}}, units
	}
	scaled := problem.Explicit(e.Cone, e.M.Map(func(i, j int, v float64) float64 {
		if v *= weights[i] * weights[j] / size; !e.dual(i) && !e.dual(j) {
			v *= variables / multipliers
		}
		return v
	}), q)
	scaled.Sides = e.Sides
	return scaled, units
}
