package pose

import (
	"cmp"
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

// Equal requires left = right. If their difference is a symmetric or Hermitian
// matrix, or a real vector, so is the multiplier, and no equation is stated twice.
func (b *Builder) Equal(name string, left, right Expr) *Constraint {
	difference := left.Minus(right)
	// Equations that repeat others would leave the multiplier undetermined.
	if fewer := difference.as(difference.shape.ordered()); fewer.err == nil {
		difference = fewer
	}
	return b.constrain(name, difference, nil)
}

// AtLeast requires left ≥ right: entry by entry for real vectors, and for matrices
// that left − right, which must be symmetric or Hermitian, is positive
// semidefinite.
func (b *Builder) AtLeast(name string, left, right Expr) *Constraint {
	difference := left.Minus(right)
	s := difference.shape.ordered()
	if !s.isVector() && !s.isSquare() {
		difference = Expr{err: fmt.Errorf("%v is not square; Stack it to compare entry by entry", s)}
	}
	return b.constrain(name, difference.as(s), s.cone())
}

// AtMost requires left ≤ right, in the sense of [Builder.AtLeast].
func (b *Builder) AtMost(name string, left, right Expr) *Constraint {
	return b.AtLeast(name, left.Scale(-1), right.Scale(-1))
}

// InCone requires e to lie in a cone. A vector, such as one from [Stack], is taken
// as the cone's coordinates. For a matrix cone those are √2 times the entries off
// the diagonal, so state a matrix from its entries with [BlockMatrix].
func (b *Builder) InCone(name string, e Expr, cone jordan.Algebra) *Constraint {
	if e.err == nil {
		e.err = jordan.Validate(cone)
	}
	if e.err == nil {
		s := shapeOf(cone)
		switch {
		case e.shape == vectorOf(s.dim()):
			e.shape = s
		case e.shape.fits(s):
			e = e.as(s)
		default:
			e.err = fmt.Errorf("got %v, but an element of the cone is %v", e.shape, s)
		}
	}
	return b.constrain(name, e, cone)
}

func (b *Builder) constrain(name string, e Expr, cone jordan.Algebra) *Constraint {
	c := &Constraint{part: part{fmt.Sprintf("constraint %q", name), e.shape, cone}, terms: e.terms}
	if err := cmp.Or(b.check(e), e.shape.checkDim()); err != nil {
		c.err = b.fail(c.label, err)
	} else {
		b.constraints = append(b.constraints, c)
	}
	return c
}
