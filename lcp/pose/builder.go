package pose

import (
	"cmp"
	"fmt"
	"sort"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

// Builder collects the blocks, constraints and objective of one problem. The
// zero value is empty and ready. It must not be copied once in use.
//
// Names appear in errors and need not be unique.
type Builder struct {
	blocks      []*block
	constraints []*Constraint
	variables   int
	objective   *objective
	err         error
}

// part is a block of variables or of rows.
type part struct {
	label string
	shape shape
	cone  jordan.Algebra // nil for free variables and for equations
}

func (p *part) partOf() *part { return p }

type block struct {
	part
	column     int // that of its first variable, in an Expr
	complement *Expr
}

// fail records a mistake, unless there is an earlier one, and returns it.
func (b *Builder) fail(label string, err error) error {
	err = fmt.Errorf("%s: %w", label, err)
	b.err = cmp.Or(b.err, err)
	return err
}

// check returns the mistake in e, or in its use with b.
func (b *Builder) check(e Expr) error {
	if e.owner != nil && e.owner != b {
		return errForeign
	}
	return e.err
}

// Variable declares a block that lies in a cone. It is a matrix if the cone is
// [cones.Symmetric] or [cones.Hermitian], and otherwise the vector of the
// cone's coordinates.
func (b *Builder) Variable(name string, cone jordan.Algebra) Expr {
	if err := jordan.Validate(cone); err != nil {
		return b.declare(name, nil, shape{}, err)
	}
	return b.declare(name, cone, shapeOf(cone), nil)
}

// Free declares an unrestricted vector, which is a scalar if its length is 1.
func (b *Builder) Free(name string, length int) Expr { return b.free(name, general, length, 1) }

// FreeSymmetric declares a symmetric matrix that need not be semidefinite.
func (b *Builder) FreeSymmetric(name string, order int) Expr {
	return b.free(name, symmetric, order, order)
}

// FreeHermitian declares a Hermitian matrix that need not be semidefinite.
func (b *Builder) FreeHermitian(name string, order int) Expr {
	return b.free(name, hermitian, order, order)
}

// FreeMatrix declares an unrestricted real matrix.
func (b *Builder) FreeMatrix(name string, rows, cols int) Expr {
	return b.free(name, general, rows, cols)
}

// FreeComplexMatrix declares an unrestricted complex matrix.
func (b *Builder) FreeComplexMatrix(name string, rows, cols int) Expr {
	return b.free(name, imaginary, rows, cols)
}

func (b *Builder) free(name string, k kind, rows, cols int) Expr {
	s, err := checkedShape(k, rows, cols)
	return b.declare(name, nil, s, cmp.Or(err, s.checkDim()))
}

func (b *Builder) declare(name string, cone jordan.Algebra, s shape, err error) Expr {
	label := fmt.Sprintf("block %q", name)
	if err == nil && s.dim() > maxDim-b.variables {
		err = fmt.Errorf("%v takes the problem past %d variables", s, maxDim)
	}
	if err != nil {
		return Expr{err: b.fail(label, err)}
	}
	v := &block{part: part{label, s, cone}, column: 1 + b.variables}
	b.blocks, b.variables = append(b.blocks, v), b.variables+s.dim()
	terms := make(entries, 0, s.dim())
	for i := range s.dim() {
		terms.add(i, v.column+i, 1)
	}
	return Expr{shape: s, terms: terms, owner: b, block: v}
}

// blockAt returns the block that has a column of an Expr.
func (b *Builder) blockAt(column int) *block {
	return b.blocks[sort.Search(len(b.blocks), func(k int) bool { return b.blocks[k].column > column })-1]
}

// arrange orders parts as package lcp does: those in a cone first. It returns
// where each begins, the product of the cones, and the total length.
func arrange[P interface{ partOf() *part }](parts []P) (starts []int, cone jordan.Algebra, length int) {
	starts = make([]int, len(parts))
	var factors []jordan.Algebra
	for _, inCone := range []bool{true, false} {
		for i, p := range parts {
			if p := p.partOf(); (p.cone != nil) == inCone {
				starts[i], length = length, length+p.shape.dim()
				if inCone {
					factors = append(factors, p.cone)
				}
			}
		}
	}
	return starts, cones.Product(factors...), length
}

// places returns the problem's index for each column of an Expr but the
// constant's, and the cone of the variables.
func (b *Builder) places() (place []int, cone jordan.Algebra) {
	starts, cone, _ := arrange(b.blocks)
	place = make([]int, 1+b.variables)
	for k, v := range b.blocks {
		for i := range v.shape.dim() {
			place[v.column+i] = starts[k] + i
		}
	}
	return place, cone
}

// scatter writes the terms of an expression to the rows from start on of an
// affine map in the problem's variables.
func scatter(linear *entries, constant []float64, start int, terms entries, place []int) {
	for _, t := range terms {
		if t.Col == constantColumn {
			constant[start+t.Row] = t.Value
		} else {
			linear.add(start+t.Row, place[t.Col], t.Value)
		}
	}
}
