package pose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/lcp"
)

// Answer is a solution, or a proof of infeasibility, read by block and by
// constraint. It says nothing of how good that is; the solver's status does.
type Answer struct {
	owner *Builder
	// x and s are indexed by the columns of an Expr, and nil if they are absent.
	x, s        []float64
	multipliers map[*Constraint][]float64
	objective   float64
}

// Read copies a solution of the problem that b now states. Any part of it may be
// absent, as in a ray.
func (b *Builder) Read(s lcp.Solution) (*Answer, error) {
	if b.err != nil {
		return nil, b.err
	}
	place, cone := b.places()
	starts, _, rows := arrange(b.constraints)
	complements := b.variables
	if b.paired() != nil {
		complements = cone.Dim()
	}
	err := errors.Join(fit("X", s.X, b.variables), fit("S", s.S, complements), fit("Y", s.Y, rows))
	if err != nil {
		return nil, err
	}
	a := &Answer{owner: b, multipliers: map[*Constraint][]float64{}, objective: math.NaN()}
	if len(s.S) == complements {
		a.s = byColumn(s.S, place)
	}
	if len(s.X) == b.variables {
		a.x = byColumn(s.X, place)
		a.objective = b.objective.at(a.x)
	}
	maximised := a.x != nil && b.objective != nil && b.objective.sense < 0
	for k, c := range b.constraints {
		var y []float64
		if len(s.Y) == rows {
			y = slices.Clone(s.Y[starts[k]:][:c.shape.dim()])
		}
		if maximised && c.cone == nil {
			floats.Scale(-1, y)
		}
		a.multipliers[c] = y
	}
	return a, nil
}

func fit(name string, x []float64, want int) error {
	if len(x) != 0 && len(x) != want {
		return fmt.Errorf("the solution's %s has length %d, but the problem needs %d", name, len(x), want)
	}
	return nil
}

// byColumn reorders x, which may lack the free variables, and puts 1 before it.
func byColumn(x []float64, place []int) []float64 {
	out := make([]float64, len(place))
	for column, at := range place {
		if at < len(x) {
			out[column] = x[at]
		}
	}
	out[constantColumn] = 1
	return out
}

func (o *objective) at(x []float64) (value float64) {
	if o != nil {
		for _, t := range o.form {
			value += x[t.Row] * t.Value * x[t.Col]
		}
	}
	return value
}

// Objective returns the objective as it was stated: 0 if there is none, and NaN
// if the solution has no X.
func (a *Answer) Objective() float64 { return a.objective }

// Value returns the value of a block, or of any expression.
func (a *Answer) Value(e Expr) Value {
	if err := cmp.Or(a.owner.check(e), e.shape.checkDim()); err != nil {
		return Value{err: err}
	}
	return evaluate(e, "X", a.x)
}

// Complement returns the part of the solution's S that is complementary to a
// whole block: s in an LCP, and in a program the multiplier of the block's cone.
func (a *Answer) Complement(x Expr) Value {
	if err := a.owner.checkBlock(x); err != nil {
		return Value{err: err}
	}
	return evaluate(x, "S", a.s)
}

func evaluate(e Expr, name string, x []float64) Value {
	if x == nil {
		return Value{err: fmt.Errorf("the solution has no %s", name)}
	}
	out := make(entries, e.shape.dim())
	for _, t := range e.terms {
		if t.Col >= len(x) {
			return Value{err: errors.New("a block was declared after the solution was read")}
		}
		out[t.Row].Row = t.Row
		t.Value, t.size = t.Value*x[t.Col], t.size*math.Abs(x[t.Col])
		out[t.Row].absorb(t)
	}
	return Value{constant: &Expr{shape: e.shape, terms: out.tidy()}}
}

// Multiplier returns the multiplier of a constraint. That of an inequality or a
// cone constraint lies in its cone, or in the dual of a jordan.Isomorphic one. That
// of an equation is the rate at which the optimal objective, as it was stated, grows
// with the right side.
//
// In a proof that a program is infeasible, the multipliers weight the
// constraints, equations as left − right, so that no value of the blocks makes
// their sum as large as 0.
func (a *Answer) Multiplier(c *Constraint) Value {
	y, known := a.multipliers[c]
	switch {
	case c == nil:
		return Value{err: errors.New("the constraint is nil")}
	case c.err != nil:
		return Value{err: c.err}
	case !known:
		return Value{err: fmt.Errorf("%s is not part of the problem that was read", c.label)}
	case len(y) != c.shape.dim():
		return Value{err: fmt.Errorf("%s: the solution has no Y", c.label)}
	}
	return Value{constant: &Expr{shape: c.shape, terms: constantTerms(y)}}
}
