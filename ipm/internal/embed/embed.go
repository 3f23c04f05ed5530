// Package embed has the systems that wrap a system. Each is an lcp.System and a
// terminate.Embedding.
package embed

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Constant sets q to that of a system. It needs the zero point.
func Constant(q []float64, sys lcp.System, zero lcp.Point) {
	sys.Residual(q, zero)
	dense.ScaleTo(q, -1, q)
}

// border is a system with one more variable t and one more row. Either t and its
// slack are a pair at the end of the cone, or t is the last free variable. A solve
// is one of the inner system, plus a multiple of its response to t.
type border struct {
	inner   lcp.System
	algebra jordan.Algebra
	paired  bool
	// at is the coordinate of t, and dim the dimension of the inner cone.
	at, dim int
	// lastRow is what an inner direction, solved for the right side rows, adds to the new row.
	lastRow func(d lcp.Point, rows []float64) float64

	// response is the inner direction for Δt = unit, and pivot what it adds to the new row.
	response    lcp.Point
	unit, pivot float64
	// ratio is H on the new pair.
	ratio float64
	part  lcp.Point
	rows  []float64
}

func newBorder(inner lcp.System, paired bool) border {
	b := border{inner: inner, algebra: inner.Algebra(), paired: paired, response: lcp.NewPoint(inner), part: lcp.NewPoint(inner)}
	b.at, b.dim, b.rows = len(b.part.X), len(b.part.S), make([]float64, len(b.part.X))
	if paired {
		b.at = b.dim
		b.algebra = jordan.SumOfBlocks(append(slices.Clone(jordan.Blocks(b.algebra)), jordan.Block{Algebra: jordan.Reals(1), Copies: 1})...)
	}
	return b
}

func (b *border) Algebra() jordan.Algebra { return b.algebra }

func (b *border) Structure() lcp.Structure {
	n, dim := len(b.rows)+1, b.algebra.Dim()
	return lcp.Structure{Free: n - dim, Skew: b.inner.Structure().Skew, Split: dim, FreeSplit: n}
}

// split sets dst to the inner part of p, and returns t.
func (b *border) split(dst, p lcp.Point) float64 {
	removeAt(dst.X, p.X, b.at)
	copy(dst.S, p.S)
	return p.X[b.at]
}

// factor takes the inner part of p, and the column of t times unit.
func (b *border) factor(p, inner lcp.Point, sc *scaling.Scaling, column []float64, unit float64) error {
	if err := b.inner.Factor(inner, sc); err != nil {
		return err
	}
	if err := b.inner.Solve(b.response, nil, column); err != nil {
		return err
	}
	if b.unit, b.pivot = unit, b.lastRow(b.response, column); b.paired {
		b.ratio = p.X[b.at] / p.S[b.at]
		b.pivot -= unit / b.ratio
	}
	return nil
}

func (b *border) Solve(d lcp.Point, r, h []float64) error {
	var target, last float64
	if clear(b.rows); h != nil {
		removeAt(b.rows, h, b.at)
		last = h[b.at]
	}
	if b.paired && r != nil {
		r, target = r[:b.dim], r[b.at]
		last -= target / b.ratio
	}
	if err := b.inner.Solve(b.part, r, b.rows); err != nil {
		return err
	}
	share := (last - b.lastRow(b.part, b.rows)) / b.pivot
	dense.Axpy(share, b.response.X, b.part.X)
	insertAt(d.X, b.part.X, b.at, share*b.unit)
	dense.AddScaledTo(d.S[:b.dim], b.part.S, share, b.response.S)
	if b.paired {
		d.S[b.at] = (target - share*b.unit) / b.ratio
	}
	return nil
}

// removeAt copies all of src but entry i.
func removeAt(dst, src []float64, i int) {
	copy(dst, src[:i])
	copy(dst[i:], src[i+1:])
}

// insertAt is the inverse of removeAt.
func insertAt(dst, src []float64, i int, v float64) {
	copy(dst, src[:i])
	dst[i] = v
	copy(dst[i+1:], src[i:])
}
