package embed

import (
	"github.com/symcone/symcone/internal/dense"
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
	border
	skew bool
	q    []float64
	// factored is the inner part of the point of the last Factor, and slope is Mx/τ there.
	factored lcp.Point
	slope    []float64
	tau      float64
}

// NewHomogeneous returns the model of inner.
func NewHomogeneous(inner lcp.System) *Homogeneous {
	h := &Homogeneous{border: newBorder(inner, true), skew: inner.Structure().Skew, factored: lcp.NewPoint(inner)}
	h.q, h.slope, h.lastRow = make([]float64, len(h.rows)), make([]float64, len(h.rows)), h.change
	Constant(h.q, inner, h.factored)
	return h
}

// Project sets dst to the inner part of p and returns τ.
func (h *Homogeneous) Project(dst, p lcp.Point) float64 { return h.split(dst, p) }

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
	h.tau = h.Project(h.factored, p)
	if !h.skew {
		h.residualOverTau(h.slope, p)
		dense.Axpy(1, h.q, h.slope)
		dense.ScaleTo(h.slope, -1, h.slope)
		dense.Axpy(1, h.part.S, h.slope[:h.dim])
	}
	err := h.factor(p, h.factored, sc, h.q, 1)
	h.pivot -= dense.Dot(h.factored.X, h.slope) / h.tau
	return err
}

// change returns what an inner direction, solved for the right side rows, adds
// to x·Mx/τ + q·x. It has MΔx from Δs, and so needs no transpose.
func (h *Homogeneous) change(d lcp.Point, rows []float64) float64 {
	sum := dense.Dot(h.q, d.X)
	if !h.skew {
		sum += dense.Dot(d.X, h.slope) + (dense.Dot(h.factored.X[:h.dim], d.S)-dense.Dot(h.factored.X, rows))/h.tau
	}
	return sum
}
