package check

import (
	"cmp"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

const (
	// The terms of the gap count for at most cancellation times the objective, or a point
	// would gain by making them large.
	cancellation = 15
	// misjudged is the factor by which the multipliers may understate what a residual does to the objective.
	misjudged = 10
	// sumRounding is the share of its terms that rounding may leave of a long sum.
	sumRounding = 1e-13
)

// Report is what the check finds of a solution.
type Report struct {
	Errors
	// Norms has the residuals' norms over the largest constants, and the gap over 1 plus
	// the objectives, by which other solvers stop. They depend on the units, and are no part of a claim.
	Norms Errors
}

// Solution measures a solution that fits p. w may be nil.
func Solution(p problem.Problem, s problem.Solution, w jordan.Workers) Report {
	return new(Checker).Solution(p, s, w)
}

// Checker keeps its memory from one check to the next.
type Checker struct{ conditions }

// Solution is the function of that name.
func (c *Checker) Solution(p problem.Problem, s problem.Solution, w jordan.Workers) Report {
	s, err := p.Complete(s)
	if err != nil {
		return Report{Unmeasured(), Unmeasured()}
	}
	switch p := p.(type) {
	case *problem.Program:
		return c.at(p, operator{m: p.Q}, s).ofProgram(w)
	case problem.Bounded:
		return c.at(p.Program, operator{m: p.Q}, s).ofLCP(w)
	case *problem.LCP:
		return c.at(p.AsProgram(), operatorOf(p, false, w), s).ofLCP(w)
	}
	equations := p.(*problem.Horizontal).Equations
	s = problem.Solution{X: slices.Concat(s.X, s.S), Y: make([]float64, len(equations.B))}
	return c.at(equations, operator{m: equations.Q}, s).ofHorizontal(w)
}

// side is a program's variables with their reduced costs, or its multipliers with
// their rows. The slack may end with the cone, and is 0 from there on.
type side struct {
	problem.Scale
	value, slack, constant []float64
	// size is what each value counts for, and scale what each residual is measured against.
	residual, size, scale []float64
}

// conditions are those of optimality, at a point.
type conditions struct {
	*problem.Program
	x, y side
	a, q operator
	// objective is without the Offset, and far says that it and the point are beyond runOff.
	objective float64
	far       bool
	memory    dense.Lender
}

// at sets the conditions to those of a point.
func (c *conditions) at(p *problem.Program, q operator, s problem.Solution) *conditions {
	units := p.Units()
	*c = conditions{
		Program: p, a: operator{m: p.A}, q: q, objective: p.Objective(s.X) - p.Offset, memory: c.memory,
		x: side{Scale: units.Variables, value: s.X, slack: s.S, constant: p.C},
		y: side{Scale: units.Multipliers, value: s.Y, slack: s.Slack, constant: p.B},
	}
	c.memory.Reset()
	c.x.setResidual(&c.memory, 1, func(hi, lo []float64) {
		c.q.add(hi, lo, 1, s.X)
		c.a.transpose().add(hi, lo, -1, s.Y)
	})
	c.y.setResidual(&c.memory, -1, func(hi, lo []float64) { c.a.add(hi, lo, 1, s.X) })
	c.measure()
	return c
}

func (s *side) largestConstant() (largest float64) {
	for k, v := range s.constant {
		largest = max(largest, math.Abs(v)*s.At(k))
	}
	return largest
}

func (s *side) setResidual(l *dense.Lender, sign float64, addProducts func(hi, lo []float64)) {
	n := len(s.value)
	s.residual, s.size, s.scale = l.Take(n), l.Take(n), l.Take(n)
	dense.ScaleTo(s.residual, sign, s.constant)
	addProducts(s.residual, s.scale)
	dense.Axpy(-1, s.slack, s.residual[:len(s.slack)])
	dense.Axpy(1, s.scale, s.residual)
}

// residualErrors returns the worst residual on its own scale, and the norm of what
// exceeds rounding over the largest constant.
func (s *side) residualErrors() (worst, norm float64) {
	for k, r := range s.residual {
		beyond := max(0, math.Abs(r)-sumRounding*s.scale[k])
		worst, norm = max(worst, ratio(r, s.scale[k])), norm+beyond*beyond
	}
	return worst, math.Sqrt(norm) / cmp.Or(dense.MaxAbs(s.constant), math.Inf(1))
}

// pairing sums up the complementarity of values and slacks.
type pairing struct {
	// outside is the worst violation of a cone or bound, and worst the worst product on its own scale.
	outside, worst float64
	// sum is of the products, and terms of their scales.
	sum, terms float64
	// unit is that of a product.
	unit float64
}

func (p *pairing) add(product, terms float64) {
	p.worst, p.sum, p.terms = max(p.worst, ratio(product, terms+p.unit)), p.sum+product, p.terms+terms
}

// pair measures a side. Its half-lines are among the scalars, if it has any.
func (p *pairing) pair(s *side, scalars []problem.Scalar, w jordan.Workers) {
	for at, a := range problem.Summands(s.Cone) {
		if a != problem.HalfLine || len(scalars) == 0 {
			p.add(dense.Dot(at.Of(s.value), at.Of(s.slack)), dense.Dot(at.Of(s.size), at.Of(s.scale)))
		}
	}
	for _, v := range scalars {
		j := v.Index
		x, size, cost := s.value[j], s.size[j], s.slack[j]
		// A cost that presses on no bound, or on a far one, must be 0.
		distance := x - v.PressedBy(cost)
		p.add(cost*max(-math.Abs(x)-size, min(distance, math.Abs(x)+size)), size*s.scale[j])
		p.outside = max(p.outside, ratio(x-v.Clip(x), size))
		if math.IsInf(distance, 0) {
			p.outside = max(p.outside, ratio(cost, s.scale[j]))
		}
	}
	slackIs := asSlack
	if len(scalars) > 0 {
		slackIs = asCost
	}
	p.outside = max(p.outside, outside(s.Grading, s.value, s.size, asValue, w), outside(s.Grading, s.slack, s.scale, slackIs, w))
}

func (c *conditions) ofProgram(w jordan.Workers) (r Report) {
	r.Primal, r.Norms.Primal = c.y.residualErrors()
	if dense.MaxAbs(c.C) == 0 && dense.MaxAbs(c.Q.Value) == 0 {
		// Any feasible point is optimal, with multipliers of 0.
		r.Cone = c.infeasibility(w)
		return r
	}
	r.Dual, r.Norms.Dual = c.x.residualErrors()
	gap := c.complementarity(&r, c.objective, 2*math.Abs(c.objective), w)
	r.Norms.Gap = gap / (1 + 2*min(math.Abs(c.objective), math.Abs(c.objective+c.Offset)))
	return r
}

func (c *conditions) infeasibility(w jordan.Workers) float64 {
	worst := max(outside(c.x.Grading, c.x.value, c.x.size, asValue, w), outside(c.y.Grading, c.y.slack, c.y.scale, asSlack, w))
	for _, v := range c.Scalars {
		x := c.x.value[v.Index]
		worst = max(worst, ratio(x-v.Clip(x), c.x.size[v.Index]))
	}
	return worst
}

// ofLCP takes for the objective that of the program with the same solutions if M is symmetric.
func (c *conditions) ofLCP(w jordan.Workers) (r Report) {
	r.Primal, r.Norms.Primal = c.x.residualErrors()
	x, size := c.x.value, 0.0
	for k, q := range c.C {
		size += math.Abs(q * x[k])
	}
	for _, v := range c.Scalars { // a bound is a constant too
		size += math.Abs(c.x.slack[v.Index] * x[v.Index])
	}
	objective := (dense.Dot(c.C, x) + dense.Dot(c.x.slack, x[:len(c.x.slack)]) + dense.Dot(c.x.residual, x)) / 2
	c.complementarity(&r, objective, size, w)
	return r
}

// complementarity sets the errors of the cones and of the gap, and returns what the gap
// exceeds rounding by. A small backward error does not bound the objective's where a
// problem is ill-posed, so the gap also counts what the residuals do to the objective.
func (c *conditions) complementarity(r *Report, objective, size float64, w jordan.Workers) float64 {
	// A summand may have its share of the gap, as far as the largest constant explains that.
	g := c.Units().Objective
	reach := max(1, c.x.largestConstant()/g, c.y.largestConstant()/g)
	p := pairing{unit: max(g, min(cancellation*size/float64(c.x.Indices+c.y.Indices+1), runOff*reach*reach*g))}
	p.pair(&c.x, c.Scalars, w)
	p.pair(&c.y, nil, w)
	rows, costs := dense.Dot(c.y.value, c.y.residual), dense.Dot(c.x.value, c.x.residual)
	dual, unit := objective-p.sum-rows-costs, min(p.terms+size, cancellation*size)
	// An optimum that may be 0 has no size of its own.
	margin := misjudged*(math.Abs(rows)+math.Abs(costs)) + problem.Epsilon*p.terms
	if min(objective, dual) <= margin && max(objective, dual) >= -margin {
		unit = max(unit, g)
	}
	gap := max(math.Abs(p.sum), math.Abs(rows), math.Abs(costs), math.Abs(objective-dual))
	r.Cone, r.Gap = p.outside, max(p.worst, ratio(gap, unit))
	if c.far {
		r.Norms = Errors{}
	}
	return max(0, gap-problem.Epsilon*p.terms)
}

// ofHorizontal takes the equations, whose variables are x and then s.
func (c *conditions) ofHorizontal(w jordan.Workers) (r Report) {
	r.Primal, r.Norms.Primal = c.y.residualErrors()
	var p pairing
	x, size, n := c.x.value, c.x.size, len(c.B)
	for at := range problem.Summands(c.Cone) {
		if at.From < n {
			p.add(dense.Dot(at.Of(x), at.Of(x[n:])), dense.Dot(at.Of(size), at.Of(size[n:])))
		}
	}
	r.Cone, r.Gap = c.infeasibility(w), p.worst
	return r
}
