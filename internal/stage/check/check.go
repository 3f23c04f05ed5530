// Package check measures solutions and Farkas certificates. It sees the caller's
// problem and an answer, and nothing that the solver computed.
package check

import (
	"math"

	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Errors are those of a solution, as package lcp describes them.
type Errors struct{ Primal, Dual, Cone, Gap float64 }

// Max returns the greatest error, and +Inf if any is NaN.
func (e Errors) Max() float64 { return orInfinite(max(e.Primal, e.Dual, e.Cone, e.Gap)) }

// Unmeasured returns the errors of a solution that lacks a part.
func Unmeasured() Errors {
	inf := math.Inf(1)
	return Errors{inf, inf, inf, inf}
}

func orInfinite(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// form is the check of one form of problem.
type form interface {
	errors(s problem.Solution, w jordan.Workers) Errors
	infeasible(ray problem.Solution, w jordan.Workers) float64
	dualInfeasible(ray problem.Solution, w jordan.Workers) float64
}

func formOf(p problem.Problem) form {
	switch p := p.(type) {
	case *problem.Program:
		return program{p}
	case *problem.Horizontal:
		return horizontal{p}
	}
	return complementarity{p.(*problem.LCP)}
}

// Solution measures a solution that fits p. w may be nil.
func Solution(p problem.Problem, s problem.Solution, w jordan.Workers) Errors {
	s, err := p.Complete(s)
	if err != nil {
		return Unmeasured()
	}
	return formOf(p).errors(s, w)
}

// Certificate measures a ray that fits p as proof that p, or its dual, is infeasible.
func Certificate(p problem.Problem, ray problem.Solution, dual bool, w jordan.Workers) float64 {
	if dual {
		return orInfinite(formOf(p).dualInfeasible(ray, w))
	}
	return orInfinite(formOf(p).infeasible(ray, w))
}
