package pose

import (
	"errors"
	"fmt"

	"github.com/symcone/symcone/lcp"
)

// Complementary pairs a whole block x with an expression s of its shape: s must
// lie in the cone of x, or in its dual if the cone is jordan.Isomorphic, with
// x·s = 0. If x is free, s must be 0.
func (b *Builder) Complementary(x, s Expr) {
	label, err := "Complementary", b.checkBlock(x)
	if err == nil {
		s = s.as(x.shape)
		label, err = "complement of "+x.block.label, b.check(s)
	}
	switch {
	case err != nil:
	case x.block.complement != nil:
		err = errors.New("it is given twice")
	default:
		x.block.complement = &s
		return
	}
	_ = b.fail(label, err) // LCP reports it
}

func (b *Builder) checkBlock(x Expr) error {
	if err := b.check(x); err != nil || x.block != nil {
		return err
	}
	return fmt.Errorf("got %v that is not a whole block", x.shape)
}

// paired returns a block that has a complement, or nil.
func (b *Builder) paired() *block {
	for _, v := range b.blocks {
		if v.complement != nil {
			return v
		}
	}
	return nil
}

// LCP returns the complementarity problem stated so far, or the first mistake in
// it. Every block needs a complement. Blocks keep their order, except that those
// in a cone come first.
func (b *Builder) LCP() (lcp.Standard, error) {
	switch {
	case b.err != nil:
		return lcp.Standard{}, b.err
	case b.objective != nil:
		return lcp.Standard{}, errors.New("an LCP has no objective")
	case len(b.constraints) > 0:
		return lcp.Standard{}, fmt.Errorf("%s: an LCP has no constraints; make it the complement of a new block", b.constraints[0].label)
	}
	place, cone := b.places()
	q := make([]float64, b.variables)
	var terms entries
	for _, v := range b.blocks {
		if v.complement == nil {
			return lcp.Standard{}, fmt.Errorf("%s has no complement", v.label)
		}
		if v.shape.dim() > 0 {
			scatter(&terms, q, place[v.column], v.complement.terms, place)
		}
	}
	m, err := terms.sparse(b.variables, b.variables)
	if err != nil {
		return lcp.Standard{}, err
	}
	return lcp.Standard{Cone: cone, M: m, Q: q, Free: b.variables - cone.Dim()}, nil
}
