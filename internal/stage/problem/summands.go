package problem

import (
	"iter"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// HalfLine is the one summand of an orthant.
var HalfLine = jordan.Reals(1)

// halfLines returns their number among the summands.
func halfLines(a jordan.Algebra) (count int) {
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

// Runs yields each run of equal summands with its coordinates.
func Runs(blocks []jordan.Block) iter.Seq2[Span, jordan.Block] {
	return func(yield func(Span, jordan.Block) bool) {
		var at Span
		for _, b := range blocks {
			if at = (Span{at.To, at.To + b.Copies*b.Algebra.Dim()}); !yield(at, b) {
				return
			}
		}
	}
}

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
