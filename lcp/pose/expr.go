package pose

import (
	"cmp"
	"errors"
	"fmt"
)

// Expr is an affine function of the blocks of one [Builder]. Its value is a
// scalar, a vector, or a symmetric or Hermitian matrix. It is immutable, and the
// zero value is the scalar 0.
//
// A scalar that is added to or compared with a vector stands for each entry of
// it, and with a matrix for that multiple of the identity.
type Expr struct {
	shape shape
	// terms has a row for each coordinate. Its columns are the constant and then
	// the owner's variables in the order of their declaration.
	terms entries
	owner *Builder // nil for a constant
	block *block   // set if this is a whole block
	err   error
}

const constantColumn = 0

var errForeign = errors.New("a block belongs to another Builder")

// failed returns the expression that holds the mistake of an operation.
func failed(operation string, err error) Expr {
	return Expr{err: fmt.Errorf("%s: %w", operation, err)}
}

// misfit is failed for an operand of the wrong shape, unless it has failed already.
func misfit(operation string, e Expr, want string) Expr {
	if e.err != nil {
		return e
	}
	return failed(operation, fmt.Errorf("got %v, need %s", e.shape, want))
}

// derive returns the expression with the given terms, which it takes over, or
// else the first mistake among the operands that they came from.
func derive(s shape, terms entries, operands ...Expr) Expr {
	out := Expr{shape: s, terms: terms.tidy()}
	for _, e := range operands {
		if out.owner = cmp.Or(out.owner, e.owner); e.err != nil {
			return e
		} else if e.owner != nil && e.owner != out.owner {
			return Expr{err: errForeign}
		}
	}
	if e, found := out.terms.notFinite(); found {
		return Expr{err: fmt.Errorf("coordinate %d of %v has the coefficient %v", e.Row, s, e.Value)}
	}
	return out
}

// mapped returns the image of e under a tidy matrix of coordinates.
func (e Expr) mapped(s shape, m entries) Expr { return derive(s, m.times(e.terms), e) }

func (e Expr) isConstant() bool { return e.owner == nil }

// Plus returns the sum of e and the others.
func (e Expr) Plus(others ...Expr) Expr {
	all := append([]Expr{e}, others...)
	var s shape
	for _, f := range all {
		if s = cmp.Or(s, f.shape); f.err != nil {
			return f
		} else if f.shape != s && f.shape.kind != scalar {
			return Expr{err: fmt.Errorf("%v does not match %v", s, f.shape)}
		}
	}
	var terms entries
	for _, f := range all {
		if f.shape == s {
			terms = append(terms, f.terms...)
			continue
		}
		for _, t := range f.terms {
			for i := range s.order() {
				terms.add(s.diagonal(i), t.Col, t.Value)
			}
		}
	}
	return derive(s, terms, all...)
}

// Minus returns e − f.
func (e Expr) Minus(f Expr) Expr { return e.Plus(f.Scale(-1)) }

// Scale returns factor·e.
func (e Expr) Scale(factor float64) Expr {
	terms := make(entries, 0, len(e.terms))
	for _, t := range e.terms {
		terms.add(t.Row, t.Col, factor*t.Value)
	}
	return derive(e.shape, terms, e)
}

// Dot returns the inner product of e and f, which is tr(EF) for matrices. They
// have the same shape, and one of them is constant.
func (e Expr) Dot(f Expr) Expr {
	switch {
	case e.err != nil:
		return e
	case f.err != nil || f.shape != e.shape:
		return misfit("Dot", f, e.shape.String())
	case f.isConstant():
		return e.mapped(shape{}, f.terms.transpose())
	case e.isConstant():
		return f.Dot(e)
	}
	return failed("Dot", errors.New("neither side is constant"))
}

// Stack returns the vector of the parts end to end. A matrix gives its
// coordinates, whose norm is its Frobenius norm.
func Stack(parts ...Expr) Expr {
	var terms entries
	length := 0
	for _, part := range parts {
		for _, t := range part.terms {
			terms.add(length+t.Row, t.Col, t.Value)
		}
		length += part.shape.dim()
	}
	return derive(newShape(vector, length), terms, parts...)
}

// Combine returns Σ weights[i]·constants[i], for a vector of weights. With
// constant matrices it is the variable part of a linear matrix inequality.
func Combine(weights Expr, constants ...Expr) Expr {
	if want := newShape(vector, len(constants)); weights.err != nil || weights.shape != want {
		return misfit("Combine", weights, "one weight for each constant: "+want.String())
	}
	var s shape
	var columns entries
	for i, c := range constants {
		if s = constants[0].shape; c.err != nil || c.shape != s {
			return misfit(fmt.Sprintf("Combine: constant %d", i), c, s.String())
		} else if !c.isConstant() {
			return failed("Combine", fmt.Errorf("constant %d depends on a block", i))
		}
		for _, t := range c.terms {
			columns.add(t.Row, i, t.Value)
		}
	}
	return weights.mapped(s, columns.tidy())
}
