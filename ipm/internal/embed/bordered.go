package embed

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Bordered makes any point of a system feasible. It adds a variable θ, which is 1
// at that point and carries its residual r̄, and the row that keeps M monotone:
//
//	(s, 0) = Mx + q + r̄θ,    w = N − r̄·x.
//
// Either θ and w are one more pair at the end of the cone, or θ is the last free
// variable and w is 0.
type Bordered struct {
	inner   lcp.System
	algebra jordan.Algebra
	paired  bool
	// at is the coordinate of θ, and dim the dimension of the inner cone.
	at, dim  int
	column   []float64 // r̄
	constant float64   // N

	// response is the inner direction for Δθ = θ. That keeps it of the size of a
	// Newton step, for which the inner system's accuracy is set.
	response           lcp.Point
	theta, denominator float64
	// ratio is θ/w, and 0 if θ is free.
	ratio float64
	part  lcp.Point
	rows  []float64
}

// NewBordered returns the system and its point that extends start. A positive w
// makes θ and w a pair.
func NewBordered(inner lcp.System, start lcp.Point, w float64) (*Bordered, lcp.Point) {
	n := len(start.X)
	b := &Bordered{
		inner: inner, algebra: inner.Algebra(), paired: w > 0, at: n, dim: len(start.S),
		column: make([]float64, n), rows: make([]float64, n), response: lcp.NewPoint(inner), part: lcp.NewPoint(inner),
	}
	inner.Residual(b.column, start)
	b.constant = w + dense.Dot(b.column, start.X)
	if b.paired {
		b.algebra, b.at, start.S = withPair(b.algebra), b.dim, append(slices.Clone(start.S), w)
	}
	start.X = slices.Insert(slices.Clone(start.X), b.at, 1)
	return b, start
}

func (b *Bordered) Algebra() jordan.Algebra { return b.algebra }

func (b *Bordered) Structure() lcp.Structure {
	n, dim := len(b.column)+1, b.algebra.Dim()
	return lcp.Structure{Free: n - dim, Skew: b.inner.Structure().Skew, Split: dim, FreeSplit: n}
}

// innerPart returns p without θ and w, in memory that the next call takes back.
func (b *Bordered) innerPart(p lcp.Point) lcp.Point {
	removeAt(b.part.X, p.X, b.at)
	copy(b.part.S, p.S)
	return b.part
}

// Theta returns θ at p.
func (b *Bordered) Theta(p lcp.Point) float64 { return p.X[b.at] }

// Project goes on through the inner system, if that is an embedding too.
func (b *Bordered) Project(dst, p lcp.Point) float64 {
	if inner, ok := b.inner.(terminate.Embedding); ok {
		return inner.Project(dst, b.innerPart(p))
	}
	dst.CopyFrom(b.innerPart(p))
	return 1
}

func (b *Bordered) Residual(dst []float64, p lcp.Point) {
	b.inner.Residual(b.rows, b.innerPart(p))
	dense.Axpy(-p.X[b.at], b.column, b.rows)
	last := dense.Dot(b.column, b.part.X) - b.constant
	if b.paired {
		last += p.S[b.at]
	}
	insertAt(dst, b.rows, b.at, last)
}

func (b *Bordered) Factor(p lcp.Point, sc *scaling.Scaling) error {
	if err := b.inner.Factor(b.innerPart(p), sc); err != nil {
		return err
	}
	b.theta = p.X[b.at]
	dense.ScaleTo(b.rows, b.theta, b.column)
	if err := b.inner.Solve(b.response, nil, b.rows); err != nil {
		return err
	}
	if b.denominator = dense.Dot(b.column, b.response.X); b.paired {
		b.ratio = b.theta / p.S[b.at]
		b.denominator -= p.S[b.at]
	}
	return nil
}

func (b *Bordered) Solve(d lcp.Point, r, h []float64) error {
	var rTheta, last float64
	if clear(b.rows); h != nil {
		removeAt(b.rows, h, b.at)
		last = h[b.at]
	}
	if b.paired && r != nil {
		r, rTheta = r[:b.dim], r[b.at]
		last -= rTheta / b.ratio
	}
	if err := b.inner.Solve(b.part, r, b.rows); err != nil {
		return err
	}
	share := (last - dense.Dot(b.column, b.part.X)) / b.denominator
	dense.Axpy(share, b.response.X, b.part.X)
	insertAt(d.X, b.part.X, b.at, share*b.theta)
	dense.AddScaledTo(d.S[:b.dim], b.part.S, share, b.response.S)
	if b.paired {
		d.S[b.at] = (rTheta - share*b.theta) / b.ratio
	}
	return nil
}
