package pose

import (
	"cmp"
	"fmt"
	"slices"
)

// BlockMatrix returns the matrix with the given rows of parts. A vector is a
// column. A scalar stands for that multiple of the identity, of the order that
// its row or column needs, or else of order 1. The constant 0 fills any place.
//
// Both triangles are given. Where the matrix must be symmetric or Hermitian, as
// in [Builder.AtLeast], it is an error if it is not.
func BlockMatrix(parts [][]Expr) Expr {
	all := slices.Concat(parts...)
	k := general
	for _, part := range all {
		if k |= part.shape.kind & imaginary; part.err != nil {
			return part
		}
	}
	heights, widths, err := partition(parts)
	if err != nil {
		return failed("BlockMatrix", err)
	}
	tops, lefts := offsets(heights), offsets(widths)
	s, err := checkedShape(k, tops[len(heights)], lefts[len(widths)])
	if err != nil {
		return failed("BlockMatrix", err)
	}
	var terms entries
	for i, row := range parts {
		for j, part := range row {
			place := newShape(part.shape.kind&imaginary, heights[i], widths[j])
			if !part.shape.fits(place) {
				if !part.shape.isScalar() || !place.isSquare() && !part.isZero() {
					return failed("BlockMatrix", fmt.Errorf("part (%d,%d) is %v, but its place is %d×%d", i, j, part.shape, heights[i], widths[j]))
				}
				part = part.spread(place)
			}
			placed := part.transform(s, func(c cell, emit func(cell)) { emit(c.at(tops[i]+c.i, lefts[j]+c.j)) })
			terms = append(terms, placed.terms...)
		}
	}
	return derive(s, terms, all...)
}

// partition returns the height of each row of parts and the width of each column.
func partition(parts [][]Expr) (heights, widths []int, err error) {
	if len(parts) == 0 {
		return nil, nil, nil
	}
	const unknown = -1
	heights, widths = slices.Repeat([]int{unknown}, len(parts)), slices.Repeat([]int{unknown}, len(parts[0]))
	learn := func(size *int, value int) bool {
		if *size != unknown || value == unknown {
			return false
		}
		*size = value
		return true
	}
	for i, row := range parts {
		if len(row) != len(widths) {
			return nil, nil, fmt.Errorf("rows 0 and %d have %d and %d parts", i, len(widths), len(row))
		}
		for j, part := range row {
			if !part.shape.isScalar() {
				learn(&heights[i], part.shape.rows())
				learn(&widths[j], part.shape.cols())
			}
		}
	}
	// A multiple of the identity is square, which passes a size on.
	for learnt := true; learnt; {
		learnt = false
		for i, row := range parts {
			for j, part := range row {
				if part.shape.isScalar() && !part.isZero() {
					learnt = cmp.Or(learn(&heights[i], widths[j]), learn(&widths[j], heights[i]), learnt)
				}
			}
		}
	}
	for _, sizes := range [][]int{heights, widths} {
		for k := range sizes {
			learn(&sizes[k], 1)
		}
	}
	return heights, widths, nil
}
