package pose

import (
	"cmp"
	"errors"
	"fmt"
	"math"
)

// Expr is an affine function of the blocks of one [Builder]. Its value is a real
// or complex matrix: a vector has one column, and a scalar one entry. It is
// immutable, and the zero value is the scalar 0.
//
// A scalar that is added to or compared with a vector stands for each entry of
// it, and with a square matrix for that multiple of the identity. The constant 0
// goes with any shape.
//
// Where a value must be real, symmetric or Hermitian, any expression serves that
// is so, up to rounding, for all values of the blocks. Any other is an error.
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

// named gives the mistake in e, if there is one, the name of an operation.
func (e Expr) named(operation string) Expr {
	if e.err != nil {
		return failed(operation, e.err)
	}
	return e
}

// refused is failed for an operand, unless that has failed already.
func refused(operation string, e Expr, err error) Expr {
	if e.err != nil {
		return e
	}
	return failed(operation, err)
}

// misfit is refused for an operand of the wrong shape.
func misfit(operation string, e Expr, want string) Expr {
	return refused(operation, e, fmt.Errorf("got %v, need %s", e.shape, want))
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

func (e Expr) isZero() bool { return e.isConstant() && len(e.terms) == 0 }

// spread returns what a scalar stands for in the shape s: each entry of a vector,
// or the diagonal of a matrix.
func (e Expr) spread(s shape) Expr {
	return e.transform(s, func(c cell, emit func(cell)) {
		for i := range s.rows() {
			emit(c.at(i, min(i, s.cols()-1)))
		}
	})
}

// Plus returns the sum of e and the others.
func (e Expr) Plus(others ...Expr) Expr {
	all := append([]Expr{e}, others...)
	var s shape
	for _, f := range all {
		if f.err != nil {
			return f
		} else if !f.shape.fits(s) && !f.shape.isScalar() && !s.isScalar() {
			return Expr{err: fmt.Errorf("%v does not match %v", s, f.shape)}
		}
		s = s.join(f.shape)
	}
	var terms entries
	for _, f := range all {
		switch {
		case f.shape.fits(s):
			f = f.project(s)
		case s.isVector() || s.isSquare() || f.isZero():
			f = f.spread(s)
		default:
			return Expr{err: fmt.Errorf("%v does not match %v, which has no identity", f.shape, s)}
		}
		if f.err != nil {
			return f
		}
		terms = append(terms, f.terms...)
	}
	return derive(s, terms, all...)
}

// Minus returns e − f.
func (e Expr) Minus(f Expr) Expr { return e.Plus(f.Scale(-1)) }

// Scale returns factor·e.
func (e Expr) Scale(factor float64) Expr {
	terms := make(entries, 0, len(e.terms))
	for _, t := range e.terms {
		terms.addSized(t.Row, t.Col, factor*t.Value, math.Abs(factor)*t.size)
	}
	return derive(e.shape, terms, e)
}

// Dot returns the inner product of e and f, which is the real part of tr(EᴴF) for
// matrices. They have the same size, and one of them is constant.
func (e Expr) Dot(f Expr) Expr {
	switch {
	case e.err != nil:
		return e
	case f.err != nil || !f.shape.fits(e.shape):
		return misfit("Dot", f, e.shape.String())
	case f.isConstant():
		f = f.project(e.shape)
		return derive(shape{}, f.terms.transpose().times(e.terms), e, f)
	case e.isConstant():
		return f.Dot(e)
	}
	return failed("Dot", errNotAffine)
}

// Stack returns the real vector of the parts' coordinates end to end, whose norm
// for a matrix is its Frobenius norm. A symmetric or Hermitian matrix gives the
// coordinates of its cone. Any other, such as one from [Matrix], [Expr.Times] or
// [BlockMatrix], gives its entries row by row, a complex one as two parts.
//
// Do not stack the entries of a matrix for a matrix cone: [Builder.InCone] reads
// a vector as coordinates, which are √2 times the entries off the diagonal. Use
// [BlockMatrix], which takes the entries as they are.
func Stack(parts ...Expr) Expr {
	var terms entries
	length := 0
	for _, part := range parts {
		if err := part.shape.checkDim(); err != nil {
			return failed("Stack", err)
		}
		for _, t := range part.terms {
			terms.move(length+t.Row, t)
		}
		length += part.shape.dim()
	}
	return derive(vectorOf(length), terms, parts...)
}

// Combine returns Σ weights[i]·constants[i], for a vector of weights. With
// constant matrices it is the variable part of a linear matrix inequality.
func Combine(weights Expr, constants ...Expr) Expr {
	if want := vectorOf(len(constants)); weights.err != nil || weights.shape != want {
		return misfit("Combine", weights, "one weight for each constant: "+want.String())
	}
	var s shape
	for i, c := range constants {
		if c.err != nil || !c.shape.fits(constants[0].shape) {
			return misfit(fmt.Sprintf("Combine: constant %d", i), c, s.String())
		} else if !c.isConstant() {
			return failed("Combine", fmt.Errorf("constant %d depends on a block", i))
		}
		s = s.join(c.shape)
	}
	var columns entries
	for i, c := range constants {
		for _, t := range c.project(s).terms {
			columns.addSized(t.Row, i, t.Value, t.size)
		}
	}
	return weights.mapped(s, columns.tidy())
}
