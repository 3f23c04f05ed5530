package embed

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Homogeneous is the model of Andersen and Ye. With one more pair τ, κ ≥ 0 at
// the end of the cone, it asks for
//
//	(s, 0) = Mx + qτ,    κ = −x·Mx/τ − q·x.
//
// It is monotone and always has a complementary solution: x/τ solves the problem
// if τ > 0, and x is a ray if κ > 0. It is affine only where M is skew; otherwise
// Factor linearises it.
type Homogeneous struct {
	inner   lcp.System
	algebra jordan.Algebra
	dim     int // of the inner cone, and so the coordinate of τ and κ
	skew    bool
	q       []float64

	// at is the inner part of the factored point, and slope is Mx/τ there.
	at          lcp.Point
	slope       []float64
	tau         float64
	response    lcp.Point // the inner direction for Δτ = 1
	denominator float64
	tauScaling  []float64
	part        lcp.Point
	rows        []float64
}

// NewHomogeneous returns the model of inner.
func NewHomogeneous(inner lcp.System) *Homogeneous {
	h := &Homogeneous{
		inner: inner, algebra: withPair(inner.Algebra()), dim: inner.Algebra().Dim(), skew: inner.Structure().Skew,
		at: lcp.NewPoint(inner), response: lcp.NewPoint(inner), part: lcp.NewPoint(inner), tauScaling: make([]float64, 1),
	}
	n := len(h.at.X)
	h.q, h.slope, h.rows = make([]float64, n), make([]float64, n), make([]float64, n)
	Constant(h.q, inner, h.at)
	return h
}

func (h *Homogeneous) Algebra() jordan.Algebra { return h.algebra }

func (h *Homogeneous) Structure() lcp.Structure {
	return lcp.Structure{Free: len(h.q) - h.dim, Skew: h.skew, Split: h.dim + 1, FreeSplit: len(h.q) + 1}
}

// Project sets dst to the inner part of p and returns τ.
func (h *Homogeneous) Project(dst, p lcp.Point) float64 {
	removeAt(dst.X, p.X, h.dim)
	copy(dst.S, p.S)
	return p.X[h.dim]
}

// residualOverTau leaves the inner part of p/τ in h.part, and its residual in dst.
func (h *Homogeneous) residualOverTau(dst []float64, p lcp.Point) (tau float64) {
	tau = h.Project(h.part, p)
	dense.ScaleTo(h.part.X, 1/tau, h.part.X)
	dense.ScaleTo(h.part.S, 1/tau, h.part.S)
	h.inner.Residual(dst, h.part)
	return tau
}

func (h *Homogeneous) Residual(dst []float64, p lcp.Point) {
	tau := h.residualOverTau(h.rows, p)
	// x·Mx/τ + q·x, over τ
	excess := dense.Dot(h.q, h.part.X)
	if !h.skew {
		excess = dense.Dot(h.part.X[:h.dim], h.part.S) - dense.Dot(h.part.X, h.rows)
	}
	dense.ScaleTo(h.rows, tau, h.rows)
	insertAt(dst, h.rows, h.dim, p.S[h.dim]+tau*excess)
}

func (h *Homogeneous) Factor(p lcp.Point, sc *scaling.Scaling) error {
	h.tau = h.Project(h.at, p)
	if !h.skew {
		h.residualOverTau(h.slope, p)
		dense.Axpy(1, h.q, h.slope)
		dense.ScaleTo(h.slope, -1, h.slope)
		dense.Axpy(1, h.part.S, h.slope[:h.dim])
	}
	if err := h.inner.Factor(h.at, sc); err != nil {
		return err
	}
	if err := h.inner.Solve(h.response, nil, h.q); err != nil {
		return err
	}
	h.tauScaling[0] = 1
	sc.Block(len(jordan.Blocks(h.algebra))-1).Apply(h.tauScaling, h.tauScaling)
	h.denominator = h.lastRow(h.response, h.q) - 1/h.tauScaling[0]
	if !h.skew {
		h.denominator -= dense.Dot(h.at.X, h.slope) / h.tau
	}
	return nil
}

// lastRow returns what an inner direction, solved for the right side rows, adds
// to x·Mx/τ + q·x. It has MΔx from Δs, and so needs no transpose.
func (h *Homogeneous) lastRow(d lcp.Point, rows []float64) float64 {
	sum := dense.Dot(h.q, d.X)
	if !h.skew {
		sum += dense.Dot(d.X, h.slope) + (dense.Dot(h.at.X[:h.dim], d.S)-dense.Dot(h.at.X, rows))/h.tau
	}
	return sum
}

func (h *Homogeneous) Solve(d lcp.Point, r, rows []float64) error {
	var rTau, last float64
	if r != nil {
		r, rTau = r[:h.dim], r[h.dim]
	}
	if clear(h.rows); rows != nil {
		removeAt(h.rows, rows, h.dim)
		last = rows[h.dim]
	}
	if err := h.inner.Solve(h.part, r, h.rows); err != nil {
		return err
	}
	dTau := (last - rTau/h.tauScaling[0] - h.lastRow(h.part, h.rows)) / h.denominator
	dense.Axpy(dTau, h.response.X, h.part.X)
	insertAt(d.X, h.part.X, h.dim, dTau)
	dense.AddScaledTo(d.S[:h.dim], h.part.S, dTau, h.response.S)
	d.S[h.dim] = (rTau - dTau) / h.tauScaling[0]
	return nil
}
