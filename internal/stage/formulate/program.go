package formulate

import (
	"cmp"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
	"github.com/symcone/symcone/jordan"
)

// A program becomes the mixed LCP of its optimality conditions,
//
//	M = [Q −Aᵀ; A 0],  q = (c, −b),
//
// with its coordinates in the order: variables in cones, those with a bound,
// multipliers in cones, those of further bounds, free variables, and the
// multipliers of equations.

// placement says where a program's variables and rows lie in its formulation.
type placement struct {
	*problem.Program
	column, row reduce.Places
	// anchors is parallel to scalars.
	anchors []anchor
	// blocks are the runs of the cone, and parts its summands that are not yet in one.
	blocks []jordan.Block
	parts  []jordan.Algebra
	// next is the first unused coordinate.
	next, dim int
	memory    dense.Lender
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

func (pl *placement) anchorOf(v problem.Scalar) anchor {
	a := anchor{origin: v.Lower, sign: 1, inCone: true, lowerRow: reduce.Absent, upperRow: reduce.Absent}
	if math.Abs(v.Upper) < math.Abs(v.Lower) {
		a.origin, a.sign = v.Upper, -1
	}
	if v.NearestZero() == 0 && math.Abs(a.origin) > farAnchor*pl.Units().Variables.At(v.Index) {
		a.origin, a.sign, a.inCone = 0, 1, false
	}
	return a
}

// needsRows reports the bounds of v that the anchor leaves.
func (a *anchor) needsRows(v problem.Scalar) (lower, upper bool) {
	return v.Lower < v.Upper && problem.IsFinite(v.Lower) && (!a.inCone || a.sign < 0),
		v.Lower < v.Upper && problem.IsFinite(v.Upper) && (!a.inCone || a.sign > 0)
}

// ofProgram takes Q as it stands, and tells no sides apart, unless it is that of an objective.
func ofProgram(p *problem.Program, objective, asGiven bool) (*problem.LCP, *reduce.Units, reduce.Change) {
	pl := &placement{
		Program: p, anchors: make([]anchor, len(p.Scalars)),
		column: reduce.NoPlaces(len(p.C)), row: reduce.NoPlaces(len(p.B)),
	}
	for k, v := range p.Scalars {
		pl.anchors[k] = pl.anchorOf(v)
	}
	sides := problem.Sides{Sided: true, Skew: dense.MaxAbs(p.Q.Value) == 0}
	pl.placeSummands(p.Cone, pl.column, false, asGiven)
	pl.placeScalars(true)
	pl.closeSide()
	sides.Split = pl.next
	pl.placeSummands(p.RowCone, pl.row, true, asGiven)
	sides.Bounds = pl.placeBounds()
	pl.closeSide()
	pl.dim = pl.next
	pl.placeScalars(false)
	sides.FreeSplit = pl.next
	for i := p.RowCone.Dim(); i < len(p.B); i++ {
		pl.row[i] = pl.take()
	}
	mixed := problem.Explicit(jordan.SumOfBlocks(pl.blocks...), pl.matrix(objective), make([]float64, pl.next))
	pl.setConstants(mixed.Q, make([]float64, len(p.C)))
	if mixed.Bounds = sides.Bounds; objective {
		mixed.Sides = sides
	}
	return mixed, pl.units(), pl
}

// units gives the multiplier of a bound the unit of its variable's reduced cost.
func (pl *placement) units() *reduce.Units {
	fit, x := pl.Units(), make([]float64, pl.next)
	for j, at := range pl.column {
		reduce.SetAt(x, at, fit.Variables.At(j))
	}
	for i, at := range pl.row {
		reduce.SetAt(x, at, fit.Multipliers.At(i))
	}
	for k, v := range pl.Scalars {
		reduce.SetAt(x, pl.anchors[k].lowerRow, fit.Objective/fit.Variables.At(v.Index))
		reduce.SetAt(x, pl.anchors[k].upperRow, fit.Objective/fit.Variables.At(v.Index))
	}
	return &reduce.Units{X: x, Gap: fit.Objective}
}

func (pl *placement) take() int32 {
	pl.next++
	return int32(pl.next - 1)
}

// placeSummands puts equal summands together, unless asGiven, so that kernels can
// take them in batches.
func (pl *placement) placeSummands(cone jordan.Algebra, place reduce.Places, halfLines, asGiven bool) {
	type summand struct {
		problem.Span
		algebra jordan.Algebra
	}
	var parts []summand
	for at, a := range problem.Summands(cone) {
		if halfLines || a != problem.HalfLine {
			parts = append(parts, summand{at, a})
		}
	}
	if !asGiven {
		slices.SortStableFunc(parts, func(a, b summand) int { return cmp.Compare(b.To-b.From, a.To-a.From) })
	}
	for _, part := range parts {
		pl.parts = append(pl.parts, part.algebra)
		for i := part.From; i < part.To; i++ {
			place[i] = pl.take()
		}
	}
}

// placeScalars leaves out the fixed ones.
func (pl *placement) placeScalars(inCone bool) {
	first := pl.next
	for k, v := range pl.Scalars {
		if v.Lower < v.Upper && pl.anchors[k].inCone == inCone {
			pl.column[v.Index] = pl.take()
		}
	}
	if inCone {
		pl.parts = append(pl.parts, jordan.Reals(pl.next-first))
	}
}

func (pl *placement) placeBounds() problem.Span {
	first := pl.next
	for k, v := range pl.Scalars {
		a := &pl.anchors[k]
		lower, upper := a.needsRows(v)
		if lower {
			a.lowerRow = pl.take()
		}
		if upper {
			a.upperRow = pl.take()
		}
	}
	pl.parts = append(pl.parts, jordan.Reals(pl.next-first))
	return problem.Span{From: first, To: pl.next}
}

// closeSide makes runs of the parts, which keeps those of the two sides apart.
func (pl *placement) closeSide() {
	pl.blocks, pl.parts = append(pl.blocks, jordan.Blocks(jordan.Sum(pl.parts...))...), nil
}

// Update sets q anew from the program that gave the formulation, and returns the objective at
// its origin, without the Offset. It fails if the bounds now need other coordinates.
func Update(formulation reduce.Change, q []float64) (constant float64, ok bool) {
	pl := formulation.(*placement)
	for k, v := range pl.Scalars {
		old, now := &pl.anchors[k], pl.anchorOf(v)
		lower, upper := now.needsRows(v)
		if now.sign != old.sign || now.inCone != old.inCone || (v.Lower == v.Upper) != (pl.column[v.Index] == reduce.Absent) ||
			lower != (old.lowerRow != reduce.Absent) || upper != (old.upperRow != reduce.Absent) {
			return 0, false
		}
		old.origin = now.origin
	}
	pl.memory.Reset()
	origin := pl.memory.Take(len(pl.C))
	pl.setConstants(q, origin)
	return pl.Objective(origin) - pl.Offset, true
}

// setConstants sets q, and the origin of the variables, which starts as zero.
func (pl *placement) setConstants(q, origin []float64) {
	for k, v := range pl.Scalars {
		origin[v.Index] = pl.anchors[k].origin
	}
	for j, at := range pl.column {
		reduce.SetAt(q, at, pl.C[j]+pl.Q.RowTimes(j, origin))
	}
	for i, at := range pl.row {
		reduce.SetAt(q, at, pl.A.RowTimes(i, origin)-pl.B[i])
	}
	for k, v := range pl.Scalars {
		a := pl.anchors[k]
		if a.sign < 0 {
			q[pl.column[v.Index]] *= -1
		}
		if a.lowerRow != reduce.Absent {
			q[a.lowerRow] = a.origin - v.Lower
		}
		if a.upperRow != reduce.Absent {
			q[a.upperRow] = v.Upper - a.origin
		}
	}
}

// matrix returns M.
func (pl *placement) matrix(symmetrise bool) *csr.Matrix {
	flipped := make([]bool, len(pl.C))
	for k, v := range pl.Scalars {
		flipped[v.Index] = pl.anchors[k].sign < 0
	}
	return csr.Build(pl.next, pl.next, func(add func(i, j int, v float64)) {
		// pair adds an entry in the column of variable j, and its mirror image times sign.
		pair := func(row int32, j int, v, sign float64) {
			if column := pl.column[j]; row != reduce.Absent && column != reduce.Absent {
				if flipped[j] {
					v = -v
				}
				if add(int(row), int(column), v); sign != 0 {
					add(int(column), int(row), sign*v)
				}
			}
		}
		pl.Q.EachWithMirror(func(i, j int, v, mirror float64) {
			if flipped[i] {
				v, mirror = -v, -mirror
			}
			switch {
			case v == 0:
			case !symmetrise:
				pair(pl.column[i], j, v, 0)
			case mirror == 0:
				pair(pl.column[i], j, v/2, 1)
			default:
				pair(pl.column[i], j, v/2+mirror/2, 0)
			}
		})
		pl.A.Each(func(i, j int, v float64) { pair(pl.row[i], j, v, -1) })
		for k, v := range pl.Scalars {
			pair(pl.anchors[k].lowerRow, v.Index, 1, -1)
			pair(pl.anchors[k].upperRow, v.Index, -1, -1)
		}
	})
}
