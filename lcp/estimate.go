package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// Estimate is a cheap reading of an interior point of a [Model], which says when
// a full check is worth its cost. It is no claim.
type Estimate struct {
	Errors Errors
	// Objective is that of a program, and NaN for an LCP.
	Objective float64
	// Strict is at least Errors.Max. It also asks for a small residual in the
	// working units, and for a gap that is small beside 1 plus the objective.
	Strict float64
	// Infeasible and DualInfeasible approach the errors of the two rays.
	Infeasible, DualInfeasible float64
}

// sideSums are sums over the coordinates of one side.
type sideSums struct {
	// squares is of the residual in the caller's units, and violation the size
	// of the residual with q left out.
	squares, violation, linear float64
}

// Estimate reads the point p/τ. A homogeneous method passes its τ, others 1.
func (m *Model) Estimate(p Point, tau float64) Estimate {
	f, residual := m.form, m.residual
	m.homogeneousResidual(residual, p, tau)
	variableSpans, multiplierSpans := f.sides()
	variables, multipliers := m.sumOver(variableSpans, p, tau), m.sumOver(multiplierSpans, p, tau)
	gap, unit := dense.Dot(p.X[:f.Dim], p.S), f.gapUnit/tau
	e := f.estimate(measures{
		variableRows: math.Sqrt(variables.squares) * unit, multiplierRows: math.Sqrt(multipliers.squares) * unit,
		gap: gap * unit / tau, mismatch: (gap - dense.Dot(p.X, residual)) * unit / tau,
		linear: (variables.linear + multipliers.linear) * unit, cost: variables.linear * unit,
	})
	if !m.options.AsGiven {
		e.Strict = max(e.Strict, dense.MaxAbs(residual)/tau)
	}
	e.Strict = orInfinite(e.Strict)
	if f.sided {
		e.Infeasible = rayError(variables.violation, 1, -multipliers.linear)
		e.DualInfeasible = rayError(multipliers.violation, 1, -variables.linear)
	} else {
		e.Infeasible = rayError(max(variables.violation, multipliers.violation), 1, -variables.linear-multipliers.linear)
		e.DualInfeasible = math.Inf(1)
	}
	return e
}

func (m *Model) sumOver(side [2]span, p Point, tau float64) (sums sideSums) {
	f := m.form
	for _, at := range side {
		q, unit := at.of(f.q), at.of(f.unit)
		sums.linear += dense.Dot(q, at.of(p.X))
		for i, r := range at.of(m.residual) {
			if v := math.Abs(r + tau*q[i]); v > sums.violation {
				sums.violation = v
			}
			// The caller's problem has no rows for the bounds.
			if r != 0 && (at.from+i < f.bounds.from || at.from+i >= f.bounds.to) {
				sums.squares += (r / unit[i]) * (r / unit[i])
			}
		}
	}
	return sums
}
