package problem

import (
	"errors"
	"fmt"
	"iter"
	"reflect"
	"slices"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// readCone checks the named cone, where nil stands for the product of nothing.
func readCone(name string, a jordan.Algebra) (jordan.Algebra, error) {
	if a == nil {
		return jordan.Sum(), nil
	}
	if IsNil(reflect.ValueOf(a)) {
		return nil, fmt.Errorf("the %s is a nil pointer", name)
	}
	if err := jordan.Validate(a); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if a.Dim() > csr.MaxSize {
		return nil, fmt.Errorf("%s has dimension %d, above the limit of %d", name, a.Dim(), csr.MaxSize)
	}
	for _, b := range jordan.Blocks(a) {
		switch b.Algebra.(type) {
		case jordan.Accelerated, jordan.Batched, jordan.Isomorphic, *chordal.Pattern:
		default: // beside the generic kernel, two products cost nothing
			if err := axioms.Metric(b.Algebra.Dim(), b.Algebra.Product); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return a, nil
}

// readAlgebra is readCone for an LCP, whose x and s share one cone.
func readAlgebra(a jordan.Algebra) (jordan.Algebra, error) {
	a, err := readCone("Cone", a)
	if err == nil && slices.ContainsFunc(jordan.Blocks(a), func(b jordan.Block) bool { _, ok := b.Algebra.(*chordal.Pattern); return ok }) {
		return nil, errors.New("the Cone has a sparse matrix, which only a program can have")
	}
	return a, err
}

// HalfLine is the one summand of an orthant.
var HalfLine = jordan.Reals(1)

// HalfLines returns their number among the summands.
func HalfLines(a jordan.Algebra) (count int) {
	for _, b := range jordan.Blocks(a) {
		if b.Algebra == HalfLine {
			count += b.Copies
		}
	}
	return count
}

// MostSmall is the greatest dimension at which a summand is best held as a dense block.
const MostSmall = 12

// IsLargeMatrix reports a simple algebra that a Newton system should eliminate.
func IsLargeMatrix(a jordan.Algebra) bool { return a.Rank() > 2 && a.Dim() > MostSmall }

// Span is a range of coordinates.
type Span struct{ From, To int }

// Of returns that part of x.
func (s Span) Of(x []float64) []float64 { return x[s.From:s.To] }

// Has reports whether i is in the range.
func (s Span) Has(i int) bool { return i >= s.From && i < s.To }

// Summands yields each simple summand of a with its coordinates.
func Summands(a jordan.Algebra) iter.Seq2[Span, jordan.Algebra] {
	return func(yield func(Span, jordan.Algebra) bool) {
		at := 0
		for _, b := range jordan.Blocks(a) {
			dim := b.Algebra.Dim()
			for c := 0; c < b.Copies && dim > 0; c++ {
				if !yield(Span{at, at + dim}, b.Algebra) {
					return
				}
				at += dim
			}
		}
	}
}

// ShareMaximum gives every coordinate of a summand the greatest of their values.
func ShareMaximum(a jordan.Algebra, x []float64) {
	for _, b := range jordan.Blocks(a) {
		dim := b.Algebra.Dim()
		for c := 0; c < b.Copies && dim > 1; c++ {
			part := x[c*dim:][:dim]
			size := dense.MaxAbs(part)
			for i := range part {
				part[i] = size
			}
		}
		x = x[b.Copies*dim:]
	}
}
