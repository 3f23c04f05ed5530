package jordan

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"strings"
)

// Block is a run of equal summands in a direct sum.
type Block struct {
	Algebra Algebra
	Copies  int
}

// Reducible is an algebra that is a direct sum. Solvers use the blocks to keep
// their linear systems sparse.
type Reducible interface {
	// Blocks returns the summands in the order of their coordinates. None is a
	// sum of smaller ones. The caller must not change the result.
	Blocks() []Block
}

// Blocks returns the summands of a, or a alone if it is not [Reducible].
func Blocks(a Algebra) []Block {
	if r, ok := a.(Reducible); ok {
		return r.Blocks()
	}
	return []Block{{a, 1}}
}

// Sum returns the direct sum of parts, whose elements are theirs end to end and
// whose cone is the product of their cones.
func Sum(parts ...Algebra) Algebra {
	s := new(sum)
	for _, part := range parts {
		for _, b := range Blocks(part) {
			s.add(b)
		}
	}
	return s
}

type sum struct {
	blocks    []Block
	dim, rank int
}

func (s *sum) add(b Block) {
	if b.Algebra == nil || b.Copies < 0 {
		s.blocks = append(s.blocks, b) // kept for Validate to report
		return
	}
	if b.Copies == 0 || (b.Algebra.Dim() == 0 && b.Algebra.Rank() == 0) {
		return
	}
	s.dim += b.Copies * b.Algebra.Dim()
	s.rank += b.Copies * b.Algebra.Rank()
	if last := len(s.blocks) - 1; last >= 0 && s.blocks[last].Copies > 0 && equal(s.blocks[last].Algebra, b.Algebra) {
		s.blocks[last].Copies += b.Copies
		return
	}
	s.blocks = append(s.blocks, b)
}

// equal is ==, and false where that would panic.
func equal(a, b Algebra) bool { return reflect.ValueOf(b).Comparable() && a == b }

// span locates a summand's coordinates and eigenvalues within those of the sum.
type span struct{ from, to, firstValue, lastValue int }

func (p span) of(x []float64) []float64       { return x[p.from:p.to] }
func (p span) valuesOf(v []float64) []float64 { return v[p.firstValue:p.lastValue] }

// next returns the span of the copies of a that follow p.
func (p span) next(a Algebra, copies int) span {
	return span{p.to, p.to + copies*a.Dim(), p.lastValue, p.lastValue + copies*a.Rank()}
}

func (s *sum) summands() iter.Seq2[span, Algebra] {
	return func(yield func(span, Algebra) bool) {
		var at span
		for _, b := range s.blocks {
			for range b.Copies {
				at = at.next(b.Algebra, 1)
				if !yield(at, b.Algebra) {
					return
				}
			}
		}
	}
}

func (s *sum) Dim() int        { return s.dim }
func (s *sum) Rank() int       { return s.rank }
func (s *sum) Blocks() []Block { return s.blocks }

// String lists the summands as package cones parses them. One that has no name gives its type.
func (s *sum) String() string {
	names := make([]string, len(s.blocks))
	for k, b := range s.blocks {
		if b.Algebra == reals(1) {
			b = Block{reals(b.Copies), 1}
		}
		names[k] = fmt.Sprintf("%T", b.Algebra)
		if named, ok := b.Algebra.(fmt.Stringer); ok {
			names[k] = named.String()
		}
		if b.Copies != 1 {
			names[k] += fmt.Sprintf("x%d", b.Copies)
		}
	}
	return cmp.Or(strings.Join(names, ","), reals(0).String())
}

func (s *sum) Identity(dst []float64) {
	for at, a := range s.summands() {
		a.Identity(at.of(dst))
	}
}

func (s *sum) Product(dst, x, y []float64) {
	for at, a := range s.summands() {
		a.Product(at.of(dst), at.of(x), at.of(y))
	}
}

func (s *sum) L(x []float64) Operator { return s.blockwise(x, Algebra.L) }
func (s *sum) P(x []float64) Operator { return s.blockwise(x, Algebra.P) }

func (s *sum) blockwise(x []float64, operatorOf func(Algebra, []float64) Operator) Operator {
	var parts []located[Operator]
	for at, a := range s.summands() {
		parts = append(parts, located[Operator]{at, operatorOf(a, at.of(x))})
	}
	return func(dst, y []float64) {
		for _, p := range parts {
			p.part(p.of(dst), p.of(y))
		}
	}
}

func (s *sum) Spectral(x []float64) Spectrum {
	whole := &sumSpectrum[Spectrum]{values: make([]float64, s.rank)}
	for at, a := range s.summands() {
		part := a.Spectral(at.of(x))
		copy(at.valuesOf(whole.values), part.Values())
		whole.parts = append(whole.parts, located[Spectrum]{at, part})
	}
	return whole
}

func (s *sum) Trace(x []float64) (trace float64) {
	for at, a := range s.summands() {
		trace += a.Trace(at.of(x))
	}
	return trace
}

func (s *sum) Det(x []float64) float64 {
	det := 1.0
	for at, a := range s.summands() {
		det *= a.Det(at.of(x))
	}
	return det
}

// located is something that belongs to one summand.
type located[T any] struct {
	span
	part T
}

type sumSpectrum[T Spectrum] struct {
	parts  []located[T]
	values []float64
}

func (s *sumSpectrum[T]) Values() []float64 { return s.values }

func (s *sumSpectrum[T]) Compose(dst, values []float64) {
	for _, p := range s.parts {
		p.part.Compose(p.of(dst), p.valuesOf(values))
	}
}
