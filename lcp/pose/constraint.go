package pose

import (
	"fmt"

	"github.com/symcone/symcone/jordan"
)

// Constraint is a constraint of a program, by which [Answer.Multiplier] finds
// its multiplier.
type Constraint struct {
	part
	terms entries // of the expression that lies in the cone, or is 0
	err   error
}

// Equal requires left = right.
func (b *Builder) Equal(name string, left, right Expr) *Constraint {
	return b.constrain(name, left.Minus(right), nil)
}

// AtLeast requires left ≥ right: entry by entry for vectors, and for matrices
// that left − right is positive semidefinite.
func (b *Builder) AtLeast(name string, left, right Expr) *Constraint {
	difference := left.Minus(right)
	return b.constrain(name, difference, difference.shape.cone())
}

// AtMost requires left ≤ right, in the sense of [Builder.AtLeast].
func (b *Builder) AtMost(name string, left, right Expr) *Constraint {
	return b.AtLeast(name, left.Scale(-1), right.Scale(-1))
}

// InCone requires e to lie in a cone. A vector is taken as the cone's
// coordinates; [Stack] makes one from parts.
func (b *Builder) InCone(name string, e Expr, cone jordan.Algebra) *Constraint {
	if e.err == nil {
		e.err = jordan.Validate(cone)
	}
	if e.err == nil {
		s := shapeOf(cone)
		if e.shape != s && e.shape != newShape(vector, s.dim()) {
			e.err = fmt.Errorf("got %v, but an element of the cone is %v", e.shape, s)
		}
		e.shape = s
	}
	return b.constrain(name, e, cone)
}

func (b *Builder) constrain(name string, e Expr, cone jordan.Algebra) *Constraint {
	c := &Constraint{part: part{fmt.Sprintf("constraint %q", name), e.shape, cone}, terms: e.terms}
	if err := b.check(e); err != nil {
		c.err = b.fail(c.label, err)
	} else {
		b.constraints = append(b.constraints, c)
	}
	return c
}
