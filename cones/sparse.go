package cones

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/jordan"
)

// SparseSymmetric returns [Symmetric] for a block of a program whose data are 0 outside
// the diagonal and the given entries (i, j), counted from 0. It takes no memory of order².
//
// Its coordinates are those of Symmetric on a chordal pattern that includes the entries;
// [SparseIndex] finds them. A slack or a reduced cost there is a positive semidefinite
// matrix that is 0 elsewhere. A variable or a multiplier is the part of one that
// [Complete] finds the rest of.
//
// It has no Jordan product, so it serves in no LCP, and what needs a product gives NaN.
func SparseSymmetric(order int, entries [][2]int) jordan.Algebra {
	return newSparse(order, realWidth, entries)
}

// SparseHermitian is [SparseSymmetric] for [Hermitian].
func SparseHermitian(order int, entries [][2]int) jordan.Algebra {
	return newSparse(order, complexWidth, entries)
}

func newSparse(order, width int, entries [][2]int) jordan.Algebra {
	const bytesPerNode = 300
	outside := func(e [2]int) bool { return min(e[0], e[1]) < 0 || max(e[0], e[1]) >= order }
	switch {
	case order > chordal.MostEntries || slices.ContainsFunc(entries, outside) || memory.Check("", bytesPerNode*float64(order), 0) != nil:
		return impossible
	case order < 2:
		return Orthant(order)
	}
	p := chordal.New(matrices{2, width}, order, func(yield func(i, j int) bool) {
		for _, e := range entries {
			if !yield(e[0], e[1]) {
				return
			}
		}
	}, chordal.MostEntries, func() bool { return false })
	if p == nil {
		return impossible
	}
	return p
}

// SparseIndex is [SymmetricIndex] for a cone from [SparseSymmetric]. For one from
// [SparseHermitian] it gives the real part of the entry in the upper triangle, which the
// imaginary part follows. It returns −1 and 0 for an entry that the cone does not hold.
func SparseIndex(cone jordan.Algebra, i, j int) (index int, factor float64) {
	i, j, index = min(i, j), max(i, j), -1
	if p, ok := cone.(*chordal.Pattern); ok && i >= 0 && j < p.Rank() {
		index = p.Index(i, j)
	} else if cone == Orthant(1) && i == 0 && j == 0 {
		index = 0
	}
	switch {
	case index < 0:
		return -1, 0
	case i == j:
		return index, 1
	}
	return index, math.Sqrt2
}

// Complete returns the element of [Symmetric] or [Hermitian] that agrees with the element x
// of a sparse cone and has the greatest determinant. It does not check that x has a
// semidefinite completion. It returns x itself for any other cone, a [Product] included,
// and nil if x has the wrong length or the result does not fit in memory.
func Complete(cone jordan.Algebra, x []float64) []float64 {
	if cone == nil || len(x) != cone.Dim() {
		return nil
	}
	p, ok := cone.(*chordal.Pattern)
	if !ok {
		return x
	}
	full := p.Full().OfOrder(p.Rank())
	if jordan.Validate(full) != nil || memory.Check("", 8*float64(full.Dim()), 0) != nil {
		return nil
	}
	out := make([]float64, 0, full.Dim())
	for _, row := range p.CompletedRows(x, dense.NewEngine(1)) {
		out = append(out, row...)
	}
	return out
}
