package embed

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/terminate"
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
	border
	column   []float64 // r̄
	constant float64   // N
}

// NewBordered returns the system and its point that extends start. A positive w
// makes θ and w a pair.
func NewBordered(inner lcp.System, start lcp.Point, w float64) (*Bordered, lcp.Point) {
	b := &Bordered{border: newBorder(inner, w > 0), column: make([]float64, len(start.X))}
	inner.Residual(b.column, start)
	b.lastRow = func(d lcp.Point, _ []float64) float64 { return dense.Dot(b.column, d.X) }
	if b.constant = w + dense.Dot(b.column, start.X); b.paired {
		start.S = append(slices.Clone(start.S), w)
	}
	start.X = slices.Insert(slices.Clone(start.X), b.at, 1)
	return b, start
}

// Theta returns θ at p.
func (b *Bordered) Theta(p lcp.Point) float64 { return p.X[b.at] }

// Project goes on through the inner system, if that is an embedding too.
func (b *Bordered) Project(dst, p lcp.Point) float64 {
	if inner, ok := b.inner.(terminate.Embedding); ok {
		b.split(b.part, p)
		return inner.Project(dst, b.part)
	}
	b.split(dst, p)
	return 1
}

func (b *Bordered) Residual(dst []float64, p lcp.Point) {
	theta := b.split(b.part, p)
	b.inner.Residual(b.rows, b.part)
	dense.Axpy(-theta, b.column, b.rows)
	last := dense.Dot(b.column, b.part.X) - b.constant
	if b.paired {
		last += p.S[b.at]
	}
	insertAt(dst, b.rows, b.at, last)
}

// Factor finds the response to Δθ = θ. That is of the size of a Newton step, for
// which the inner system's accuracy is set.
func (b *Bordered) Factor(p lcp.Point, sc *scaling.Scaling) error {
	theta := b.split(b.part, p)
	dense.ScaleTo(b.rows, theta, b.column)
	return b.factor(p, b.part, sc, b.rows, theta)
}
