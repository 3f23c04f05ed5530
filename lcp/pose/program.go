package pose

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/lcp"
)

// Program returns the conic program stated so far, or the first mistake in it.
// Blocks and constraints keep their order, except that those in a cone come first.
func (b *Builder) Program() (lcp.Program, error) {
	if b.err != nil {
		return lcp.Program{}, b.err
	}
	if v := b.paired(); v != nil {
		return lcp.Program{}, fmt.Errorf("%s has a complement, so the problem is an LCP and not a program", v.label)
	}
	place, cone := b.places()
	p, err := b.objective.program(place)
	if err != nil {
		return lcp.Program{}, fmt.Errorf("objective: %w", err)
	}
	starts, rowCone, rows := arrange(b.constraints)
	p.Cone, p.RowCone, p.B = cone, rowCone, make([]float64, rows)
	var a entries
	for k, c := range b.constraints {
		scatter(&a, p.B, starts[k], c.terms, place)
	}
	floats.Scale(-1, p.B)
	if p.A, err = a.sparse(rows, b.variables); err != nil {
		return lcp.Program{}, err
	}
	return p, nil
}

// program returns the program that has this objective, which may be nil, and
// no constraint.
func (o *objective) program(place []int) (p lcp.Program, err error) {
	n := len(place) - 1
	p.C = make([]float64, n)
	if o == nil {
		return p, nil
	}
	var q entries
	for _, t := range slices.Clone(o.form).tidy() {
		switch v := o.sense * t.Value; {
		case t.Row == constantColumn && t.Col == constantColumn:
			p.Offset += v
		case t.Row == constantColumn || t.Col == constantColumn:
			p.C[place[max(t.Row, t.Col)]] += v
		default:
			q.add(place[t.Row], place[t.Col], v)
			q.add(place[t.Col], place[t.Row], v)
		}
	}
	if len(q) > 0 {
		if p.Q, err = q.sparse(n, n); err != nil {
			return p, err
		}
	}
	if err = lcp.Validate(p); err != nil && o.sense < 0 {
		err = fmt.Errorf("as the minimum of its negative: %w", err)
	}
	return p, err
}
