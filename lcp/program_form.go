package lcp

import (
	"cmp"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// A program becomes the mixed LCP of its optimality conditions,
//
//	M = [Q −Aᵀ; A 0],  q = (c, −b),
//
// with its coordinates in the order: variables in cones, those with a bound,
// multipliers in cones, those of further bounds, free variables, and the
// multipliers of equations.

// absent marks a variable or row that has no coordinate.
const absent = -1

// placement says where a program's variables and rows lie in its formulation.
type placement struct {
	*program
	column, row []int32
	// anchors is parallel to scalars.
	anchors []anchor
	blocks  []jordan.Block
	// next is the first unused coordinate.
	next, dim int
	// constant is the objective at the anchors, without the Offset.
	constant float64
}

// anchor writes a scalar variable as origin + sign·(its coordinate), and gives
// the rows of the bounds that this leaves.
type anchor struct {
	origin, sign       float64
	inCone             bool
	lowerRow, upperRow int32
}

// farAnchor is the size, in units of x, from which measuring a variable from a
// bound would cost too many of its digits.
const farAnchor = 1e5

func (p *program) anchorOf(v scalar) anchor {
	a := anchor{origin: v.lower, sign: 1, inCone: true, lowerRow: absent, upperRow: absent}
	if math.Abs(v.upper) < math.Abs(v.lower) {
		a.origin, a.sign = v.upper, -1
	}
	if v.nearestZero() == 0 && math.Abs(a.origin) > farAnchor*p.bSize/p.aSize {
		a.origin, a.sign, a.inCone = 0, 1, false
	}
	return a
}

func (p *program) formulate(asGiven bool) *formulation {
	pl := &placement{
		program: p, anchors: make([]anchor, len(p.scalars)),
		column: slices.Repeat([]int32{absent}, len(p.C)), row: slices.Repeat([]int32{absent}, len(p.B)),
	}
	for k, v := range p.scalars {
		pl.anchors[k] = p.anchorOf(v)
	}
	columns, rows := p.pieces(asGiven)
	pl.placePieces(columns, pl.column)
	pl.placeScalars(true)
	split := pl.closeSide(0)
	pl.placePieces(rows, pl.row)
	bounds := pl.placeBounds()
	pl.dim = pl.closeSide(split.blocks).coordinates
	pl.placeScalars(false)
	freeSplit := pl.next
	for i := p.RowCone.Dim(); i < len(p.B); i++ {
		pl.row[i] = pl.take()
	}

	f := newFormulation(pl.blocks, pl.constants(), pl)
	f.Split, f.FreeSplit, f.bounds = split.coordinates, freeSplit, bounds
	f.M = pl.matrix()
	f.Apply, f.Symmetric, f.Monotone = f.M.MulVec, true, true
	qSize := dense.MaxAbs(p.q.Value)
	f.sided, f.skew = true, qSize == 0
	if !asGiven {
		f.equilibrate(p.aSize, orOne(qSize))
	}
	return f
}

// piece is a summand of a cone of the program, or of a subalgebra of it.
type piece struct {
	algebra jordan.Algebra
	from    int
	// index lists the coordinates, counted from from; nil means all in order.
	index []int
}

// pieces cuts the two cones into summands, leaving out the half-lines of the
// variables. Unless asGiven, it splits those whose data allow it and puts equal
// ones together, so that kernels can take them in batches.
func (p *program) pieces(asGiven bool) (columns, rows []piece) {
	usedColumns, usedRows := make([]bool, len(p.C)), make([]bool, len(p.B))
	for j, c := range p.C {
		usedColumns[j] = c != 0 || p.q.Start[j] < p.q.Start[j+1]
	}
	for _, index := range [2][]int32{p.a.Index, p.q.Index} {
		for _, j := range index {
			usedColumns[j] = true
		}
	}
	for i, b := range p.B {
		usedRows[i] = b != 0 || p.a.Start[i] < p.a.Start[i+1]
	}
	for at, a := range summands(p.Cone) {
		if !isHalfLine(a) {
			columns = appendPieces(columns, a, at, usedColumns, asGiven)
		}
	}
	for at, a := range summands(p.RowCone) {
		rows = appendPieces(rows, a, at, usedRows, asGiven)
	}
	if !asGiven {
		largestFirst := func(a, b piece) int { return cmp.Compare(b.algebra.Dim(), a.algebra.Dim()) }
		slices.SortStableFunc(columns, largestFirst)
		slices.SortStableFunc(rows, largestFirst)
	}
	return columns, rows
}

func appendPieces(pieces []piece, a jordan.Algebra, at span, used []bool, asGiven bool) []piece {
	if r, ok := a.(jordan.Restrictable); ok && !asGiven && !isHalfLine(a) {
		if sub, index := r.Restrict(used[at.from:at.to]); sub != nil {
			for within, part := range summands(sub) {
				pieces = append(pieces, piece{part, at.from, index[within.from:within.to]})
			}
			return pieces
		}
	}
	return append(pieces, piece{a, at.from, nil})
}

func (pl *placement) take() int32 {
	pl.next++
	return int32(pl.next - 1)
}

func (pl *placement) placePieces(pieces []piece, place []int32) {
	for _, p := range pieces {
		pl.blocks = append(pl.blocks, jordan.Block{Algebra: p.algebra, Copies: 1})
		for i := range p.algebra.Dim() {
			if p.index != nil {
				i = p.index[i]
			}
			place[p.from+i] = pl.take()
		}
	}
}

// placeScalars leaves out the fixed ones.
func (pl *placement) placeScalars(inCone bool) {
	first := pl.next
	for k, v := range pl.scalars {
		if v.lower < v.upper && pl.anchors[k].inCone == inCone {
			pl.column[v.index] = pl.take()
		}
	}
	if inCone {
		pl.blocks = append(pl.blocks, jordan.Block{Algebra: halfLine, Copies: pl.next - first})
	}
}

func (pl *placement) placeBounds() span {
	first := pl.next
	for k, v := range pl.scalars {
		a := &pl.anchors[k]
		if v.lower < v.upper && isFinite(v.lower) && (!a.inCone || a.sign < 0) {
			a.lowerRow = pl.take()
		}
		if v.lower < v.upper && isFinite(v.upper) && (!a.inCone || a.sign > 0) {
			a.upperRow = pl.take()
		}
	}
	pl.blocks = append(pl.blocks, jordan.Block{Algebra: halfLine, Copies: pl.next - first})
	return span{first, pl.next}
}

// extent is how much of the cone has been placed.
type extent struct{ blocks, coordinates int }

// closeSide merges the equal neighbours among the blocks from first on.
func (pl *placement) closeSide(first int) extent {
	var parts []jordan.Algebra
	for _, b := range pl.blocks[first:] {
		if b.Copies == 1 {
			parts = append(parts, b.Algebra)
		} else {
			parts = append(parts, jordan.SumOfBlocks(b))
		}
	}
	pl.blocks = append(pl.blocks[:first], jordan.Blocks(jordan.Sum(parts...))...)
	return extent{len(pl.blocks), pl.next}
}

// constants returns q.
func (pl *placement) constants() []float64 {
	origin, gradient, rows := make([]float64, len(pl.C)), make([]float64, len(pl.C)), make([]float64, len(pl.B))
	for k, v := range pl.scalars {
		origin[v.index] = pl.anchors[k].origin
	}
	pl.q.MulVec(gradient, origin)
	pl.constant = dense.Dot(origin, pl.C) + dense.Dot(origin, gradient)/2
	pl.a.MulVec(rows, origin)
	q := make([]float64, pl.next)
	for j, at := range pl.column {
		if at != absent {
			q[at] = pl.C[j] + gradient[j]
		}
	}
	for i, at := range pl.row {
		if at != absent {
			q[at] = rows[i] - pl.B[i]
		}
	}
	for k, v := range pl.scalars {
		a := pl.anchors[k]
		if a.sign < 0 {
			q[pl.column[v.index]] *= -1
		}
		if a.lowerRow != absent {
			q[a.lowerRow] = pl.aSize * (a.origin - v.lower)
		}
		if a.upperRow != absent {
			q[a.upperRow] = pl.aSize * (v.upper - a.origin)
		}
	}
	return q
}

// matrix returns M. A bound's row has the size of A's entries.
func (pl *placement) matrix() *csr.Matrix {
	flipped := make([]bool, len(pl.C))
	for k, v := range pl.scalars {
		flipped[v.index] = pl.anchors[k].sign < 0
	}
	return csr.Build(pl.next, pl.next, func(add func(i, j int, v float64)) {
		// pair adds an entry in the column of variable j, and its mirror image times sign.
		pair := func(row int32, j int, v, sign float64) {
			if column := pl.column[j]; row != absent && column != absent {
				if flipped[j] {
					v = -v
				}
				add(int(row), int(column), v)
				add(int(column), int(row), sign*v)
			}
		}
		pl.q.Each(func(i, j int, v float64) {
			if flipped[i] {
				v = -v
			}
			if v != 0 {
				pair(pl.column[i], j, v/2, 1)
			}
		})
		pl.a.Each(func(i, j int, v float64) { pair(pl.row[i], j, v, -1) })
		for k, v := range pl.scalars {
			pair(pl.anchors[k].lowerRow, v.index, pl.aSize, -1)
			pair(pl.anchors[k].upperRow, v.index, -pl.aSize, -1)
		}
	})
}
