package lcp

import (
	"fmt"
	"iter"
	"math"
	"reflect"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

const epsilon = 0x1p-52

// readCone checks the named cone, where nil stands for the product of nothing.
func readCone(name string, a jordan.Algebra) (jordan.Algebra, error) {
	if a == nil {
		return jordan.Sum(), nil
	}
	if isNil(reflect.ValueOf(a)) {
		return nil, fmt.Errorf("the %s is a nil pointer", name)
	}
	if err := jordan.Validate(a); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if a.Dim() > csr.MaxSize {
		return nil, fmt.Errorf("%s has dimension %d, above the limit of %d", name, a.Dim(), csr.MaxSize)
	}
	return a, nil
}

// span is the coordinates of one summand.
type span struct{ from, to int }

func (s span) of(x []float64) []float64 { return x[s.from:s.to] }

// summands yields each simple summand of a with its coordinates.
func summands(a jordan.Algebra) iter.Seq2[span, jordan.Algebra] {
	return func(yield func(span, jordan.Algebra) bool) {
		at := 0
		for _, b := range jordan.Blocks(a) {
			dim := b.Algebra.Dim()
			for c := 0; c < b.Copies && dim > 0; c++ {
				if !yield(span{at, at + dim}, b.Algebra) {
					return
				}
				at += dim
			}
		}
	}
}

// shareMaximum gives every coordinate of a summand the greatest of their values.
func shareMaximum(a jordan.Algebra, x []float64) {
	for at := range summands(a) {
		if at.to-at.from > 1 {
			fill(at.of(x), dense.MaxAbs(at.of(x)))
		}
	}
}

// blockNorm is the greatest norm of a summand of x, or of an entry after them.
// It bounds how far x can move an eigenvalue.
func blockNorm(a jordan.Algebra, x []float64) float64 {
	largest := dense.MaxAbs(x[a.Dim():])
	for at := range summands(a) {
		largest = max(largest, norm(at.of(x)))
	}
	return largest
}

// norm is the Euclidean norm. It pays for scaling only where squares overflow or vanish.
func norm(x []float64) float64 {
	if sum := dense.Dot(x, x); sum > 1e-290 && sum < 1e290 {
		return math.Sqrt(sum)
	}
	return jordan.Norm(x)
}

// outside returns how far the least eigenvalue of x lies below zero.
func outside(a jordan.Algebra, x []float64, w jordan.Workers) float64 { return gauge(a, w)(x) }

// gauge returns outside for one cone, so that several elements can share its memory.
func gauge(a jordan.Algebra, w jordan.Workers) func(x []float64) float64 {
	if a.Rank() == 0 {
		return func([]float64) float64 { return 0 }
	}
	kernel := jordan.NewKernel(a, w)
	factor := kernel.NewFactor()
	return func(x []float64) (worst float64) {
		if factor.Factorize(x) {
			return 0
		}
		values := make([]float64, a.Rank())
		kernel.Eigenvalues(values, x)
		for _, v := range values {
			worst = max(worst, -v)
		}
		return worst
	}
}

// unresolved returns how far rounding leaves the least eigenvalue of x in doubt.
// Without it, a point that runs off to infinity along the boundary would pass
// for a solution of a problem that has none. weight may be nil.
func unresolved(a jordan.Algebra, x []float64, weight func(span) float64) (doubt float64) {
	for at, summand := range summands(a) {
		if summand.Rank() < 2 {
			continue
		}
		size := dense.MaxAbs(at.of(x))
		if weight != nil {
			size *= weight(at)
		}
		doubt = max(doubt, epsilon*size)
	}
	return doubt
}

func fill(dst []float64, v float64) {
	for i := range dst {
		dst[i] = v
	}
}

// orOne returns a size to divide by.
func orOne(size float64) float64 {
	if size == 0 {
		return 1
	}
	return size
}
