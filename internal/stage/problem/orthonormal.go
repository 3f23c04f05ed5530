package problem

import (
	"errors"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Each form restates itself over cones in orthonormal coordinates. With x = Bx′, whatever
// has a dot product with x is multiplied by Bᵀ, which keeps a problem monotone.

// Orthonormal implements [Problem].
func (c *LCP) Orthonormal(e *dense.Engine) (Problem, Basis, error) {
	x, err := changeOf(c.Cone, len(c.Q))
	if x.to == nil {
		return c, Basis{}, err
	}
	s := x.dual()
	cone, q, basis := jordan.Orthonormal(c.Cone), times(s.to, c.Q), Basis{x: x, s: s}
	if c.M != nil {
		return Explicit(cone, between(s.to, c.M, x.from, e), q), basis, nil
	}
	out := &LCP{Cone: cone, Q: q, Apply: composed(s.to, c.Apply, x.from), Transposed: composed(s.to, c.Transposed, x.from), Sides: c.Sides}
	if c.Preconditioner != nil {
		out.Preconditioner = carriedPreconditioner{c.Preconditioner, basis}
	}
	return out, basis, nil
}

func composed(left *csr.Matrix, apply func(dst, x []float64), right *csr.Matrix) func(dst, x []float64) {
	if apply == nil {
		return nil
	}
	argument, image := make([]float64, right.Rows), make([]float64, right.Rows)
	return func(dst, x []float64) {
		right.MulVec(argument, x)
		apply(image, argument)
		left.MulVec(dst, image)
	}
}

type carriedPreconditioner struct {
	own Preconditioner
	Basis
}

func (p carriedPreconditioner) At(w []float64) jordan.Operator {
	return composed(p.x.to, p.own.At(times(p.x.from, w)), p.s.from)
}

// Orthonormal implements [Problem].
func (p *Program) Orthonormal(e *dense.Engine) (Problem, Basis, error) { return p.orthonormal(e) }

func (p *Program) orthonormal(e *dense.Engine) (*Program, Basis, error) {
	x, xErr := changeOf(p.Cone, len(p.C))
	slack, slackErr := changeOf(p.RowCone, len(p.B))
	if err := errors.Join(xErr, slackErr); err != nil || x.to == nil && slack.to == nil {
		return p, Basis{}, err
	}
	s := x.dual()
	out := &Program{
		Cone: jordan.Orthonormal(p.Cone), RowCone: jordan.Orthonormal(p.RowCone), C: times(s.to, p.C), B: times(slack.to, p.B),
		A: between(slack.to, p.A, x.from, e), Q: between(s.to, p.Q, x.from, e), Offset: p.Offset,
	}
	// A cone may have brought half-lines of its own.
	bounds := Statement{Lower: slices.Repeat([]float64{-NoBound}, len(p.C)), Upper: slices.Repeat([]float64{NoBound}, len(p.C))}
	for _, v := range p.Scalars {
		bounds.Lower[v.Index], bounds.Upper[v.Index] = v.Lower, v.Upper
	}
	return out, Basis{x, s, slack.dual(), slack}, out.readBounds(&bounds)
}

// Orthonormal implements [Problem].
func (b Bounded) Orthonormal(e *dense.Engine) (Problem, Basis, error) {
	p, basis, err := b.orthonormal(e)
	return Bounded{p}, basis, err
}

// Orthonormal implements [Problem].
func (h *Horizontal) Orthonormal(e *dense.Engine) (Problem, Basis, error) {
	x, err := changeOf(h.Cone, len(h.B))
	if x.to == nil {
		return h, Basis{}, err
	}
	s := x.dual()
	out, err := NewHorizontal(jordan.Orthonormal(h.Cone), between(nil, h.Q, x.from, e), between(nil, h.R, s.from, e), h.B, e)
	return out, Basis{x: x, s: s}, err
}
