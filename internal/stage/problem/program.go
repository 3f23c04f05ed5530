package problem

import (
	"errors"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Program is a conic program, as package lcp describes it. No field is nil but Scalars.
type Program struct {
	Cone, RowCone jordan.Algebra
	C, B          []float64
	A, Q          *csr.Matrix
	Offset        float64
	// Scalars are the variables on the Cone's half-lines and after the Cone, in order.
	Scalars []Scalar
	units   *Units
	// fit is kept from the first Update on.
	fit *unitFit
}

// Scalar is a variable with its bounds, which may be infinite.
type Scalar struct {
	Index        int
	Lower, Upper float64
}

// NearestZero is the value of least magnitude within the bounds.
func (s Scalar) NearestZero() float64 { return s.Clip(0) }

// Clip returns the nearest value within the bounds.
func (s Scalar) Clip(v float64) float64 { return min(max(v, s.Lower), s.Upper) }

// PressedBy returns the bound at which cost·x is least.
func (s Scalar) PressedBy(cost float64) float64 {
	if cost < 0 {
		return s.Upper
	}
	return s.Lower
}

// Objective returns the value at x.
func (p *Program) Objective(x []float64) float64 {
	value := p.Offset + dense.Dot(p.C, x)
	p.Q.Each(func(i, j int, v float64) { value += x[i] * v * x[j] / 2 })
	return value
}

// WithoutObjective returns the program that asks only for a feasible point.
func (p *Program) WithoutObjective() *Program {
	return &Program{Cone: p.Cone, RowCone: p.RowCone, C: make([]float64, len(p.C)), B: p.B, A: p.A, Q: csr.Zero(len(p.C), len(p.C)), Scalars: p.Scalars}
}

// ReducedCosts returns c + Qx − Aᵀy.
func (p *Program) ReducedCosts(x, y []float64) []float64 {
	costs := make([]float64, len(p.C))
	p.Q.MulVec(costs, x)
	dense.Axpy(1, p.C, costs)
	p.A.AddMulVecT(costs, -1, y)
	return costs
}

// Complete implements [Problem].
func (p *Program) Complete(s Solution) (Solution, error) {
	if len(s.X) != len(p.C) || len(s.Y) != len(p.B) {
		return s, errors.New("X or Y is missing")
	}
	if len(s.S) == 0 {
		s.S = p.ReducedCosts(s.X, s.Y)
	}
	if len(s.Slack) == 0 {
		s.Slack = make([]float64, p.RowCone.Dim())
		p.A.MulVec(s.Slack, s.X)
		dense.Axpy(-1, p.B[:len(s.Slack)], s.Slack)
	}
	return s, nil
}

// Footprint implements [Problem].
func (p *Program) Footprint() float64 {
	// A stands in M twice, and again in the rows of a Gram matrix.
	const bytesPerEntryOfA, bytesPerEntryOfQ = 72, 36
	return bytesPerUnknown*float64(len(p.C)+len(p.B)) + bytesPerEntryOfA*float64(len(p.A.Index)) + bytesPerEntryOfQ*float64(len(p.Q.Index))
}

// Fit implements [Problem].
func (p *Program) Fit(s Solution) error {
	return errors.Join(fitOrAbsent("X", s.X, len(p.C)), fitOrAbsent("S", s.S, len(p.C)),
		fitOrAbsent("Y", s.Y, len(p.B)), fitOrAbsent("Slack", s.Slack, p.RowCone.Dim()))
}
