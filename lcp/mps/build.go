package mps

import (
	"math"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/internal/text"
)

// bounds returns the interval that the row must lie in.
func (r *row) bounds() (lower, upper float64) {
	width := math.Abs(r.spread)
	if !r.hasRange && r.kind != 'E' {
		width = math.Inf(1)
	}
	below, above := r.rhs-width, r.rhs+width
	if math.IsInf(width, 0) {
		below, above = -width, width
	}
	switch {
	case r.kind == 'N':
		return math.Inf(-1), math.Inf(1)
	case r.kind == 'L', r.kind == 'E' && r.spread < 0:
		return below, r.rhs
	}
	return r.rhs, above
}

// build turns what was read into the Program.
func (r *reader) build() {
	f, p := r.file, &r.file.Program
	r.settleSense()
	r.matrix.WarnOfRepeats(r.Scanner, "")
	r.quadratic.WarnOfRepeats(r.Scanner, "QUADOBJ takes one triangle, and QMATRIX both")
	// Lists that grow by appending leave several times their size as garbage.
	const bytesPerColumn, bytesPerRow = 40, 400
	if r.checkBounds(); !r.Reserve("building the program", bytesPerColumn*float64(len(r.columns))+bytesPerRow*float64(len(r.rows))) {
		return
	}
	r.buildObjective()
	places := r.placeRows()
	kept := r.matrix.List[:0]
	for _, e := range r.matrix.List {
		if at := places[e.Row]; at.row != absent {
			kept = append(kept, lcp.Triplet{Row: at.row, Col: e.Col, Value: at.sign * e.Value})
		}
	}
	r.matrix.List = kept
	for i, at := range places {
		if at.row != absent {
			f.Rows, f.places = append(f.Rows, r.rows[i].name), append(f.places, at)
		}
		if at.slack != absent {
			r.matrix.Put(r.Scanner, at.row, at.slack, -1)
		}
	}
	p.A = r.matrix.Matrix(r.Scanner, len(p.B), len(p.C))
	r.buildQuadratic()
	f.Warnings = r.Warnings
}

func (r *reader) checkBounds() {
	for j := range r.columns {
		c := &r.columns[j]
		if c.upper < 0 && !c.hasLower {
			c.lower = math.Inf(-1)
			r.Warn(c.boundLine, "column %q has a negative upper bound and no lower bound, so its lower bound is -Inf", c.name)
		}
		const empty = "no value of column %q lies between its bounds %v and %v"
		switch {
		case math.IsInf(c.lower, 1) || math.IsInf(c.upper, -1):
			r.FailAt(c.boundLine, empty, c.name, c.lower, c.upper)
		case c.lower > c.upper:
			r.Warn(c.boundLine, empty, c.name, c.lower, c.upper)
			r.moveUpperBoundToRow(j)
		}
	}
}

// moveUpperBoundToRow gives bounds that cross a multiplier, which a certificate
// needs. The name is too long for fixed columns and has spaces, so no file has it.
func (r *reader) moveUpperBoundToRow(j int) {
	c := &r.columns[j]
	r.matrix.Put(r.Scanner, len(r.rows), j, 1)
	r.rows = text.Append(r.Scanner, r.rows, row{name: "upper bound of " + c.name, kind: 'L', rhs: c.upper})
	c.upper = math.Inf(1)
}

func (r *reader) buildObjective() {
	f, p, n := r.file, &r.file.Program, len(r.columns)
	f.Columns, p.C, p.Lower, p.Upper = make([]string, n), make([]float64, n), make([]float64, n), make([]float64, n)
	r.matrix.Sift(r.Scanner, func(row, col int) *float64 {
		if row == r.objective {
			return &p.C[col]
		}
		return nil
	})
	for j, c := range r.columns {
		f.Columns[j], p.C[j], p.Lower[j], p.Upper[j] = c.name, f.sense()*p.C[j], c.lower, c.upper
	}
	if r.objective != absent {
		p.Offset -= f.sense() * r.rows[r.objective].rhs
	}
}

// placeRows sets B and the RowCone, and adds the variables of the ranges.
func (r *reader) placeRows() []place {
	p, places := &r.file.Program, make([]place, len(r.rows))
	for i := range r.rows {
		lower, upper := r.rows[i].bounds()
		places[i] = place{absent, absent, 1}
		switch {
		case math.IsInf(lower, 1) || math.IsInf(upper, -1):
			r.FailAt(r.rows[i].rhsLine, "no value meets the infinite right-hand side of row %q", r.rows[i].name)
		case math.IsInf(lower, 0) == math.IsInf(upper, 0):
		case math.IsInf(upper, 0):
			places[i].row, p.B = len(p.B), append(p.B, lower)
		default:
			places[i].row, places[i].sign, p.B = len(p.B), -1, append(p.B, -upper)
		}
	}
	p.RowCone = cones.Orthant(len(p.B))
	for i := range r.rows {
		lower, upper := r.rows[i].bounds()
		if math.IsInf(lower, 0) || math.IsInf(upper, 0) {
			continue
		}
		rhs := r.rows[i].rhs
		if places[i].row, p.B = len(p.B), append(p.B, rhs); lower < upper {
			places[i].slack = len(p.C)
			p.C, p.Lower, p.Upper = append(p.C, 0), append(p.Lower, lower-rhs), append(p.Upper, upper-rhs)
		}
	}
	return places
}

func (r *reader) buildQuadratic() {
	p := &r.file.Program
	if len(r.quadratic.List) == 0 {
		return
	}
	for k := range r.quadratic.List {
		r.quadratic.List[k].Value *= r.file.sense()
	}
	if r.seen[quadObj] {
		r.quadratic.Mirror(r.Scanner, 1)
	}
	q := r.quadratic.Matrix(r.Scanner, len(p.C), len(p.C))
	if q != nil && r.seen[qMatrix] && !r.trianglesAreEqual(q) {
		// The symmetric part has the same objective.
		for k := range r.quadratic.List {
			if e := &r.quadratic.List[k]; e.Row != e.Col {
				e.Value /= 2
			}
		}
		r.quadratic.Mirror(r.Scanner, 1)
		q = r.quadratic.Matrix(r.Scanner, len(p.C), len(p.C))
	}
	p.Q = q
}

// trianglesAreEqual fails if they differ by more than rounding, which suggests that one is missing.
func (r *reader) trianglesAreEqual(q *lcp.Sparse) bool {
	// An entry may be off in the last of six printed digits, or be noise beside the diagonal.
	const printed, noise = 2e-5, 1e-14
	equal := true
	text.EachEntry(q, func(i, j int, v float64) {
		mirror := q.At(j, i)
		if mirror == v {
			return
		}
		diagonal := math.Sqrt(math.Abs(q.At(i, i))) * math.Sqrt(math.Abs(q.At(j, j)))
		if equal = false; math.Abs(v-mirror) > printed*math.Abs(v)+noise*diagonal {
			r.FailAt(r.quadraticLine, "QMATRIX must list both triangles alike, but differs at columns %q and %q; QUADOBJ takes one triangle",
				r.columns[i].name, r.columns[j].name)
		}
	})
	return equal
}
