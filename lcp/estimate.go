package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/driver"
)

type estimate = driver.Estimate[Errors]

// sideSums are sums over the coordinates of one side.
type sideSums struct {
	// squares is of the residual in the caller's units, and violation the size
	// of the residual with q left out.
	squares, violation, linear float64
	// largest is of the residual in working units, and effect its product with x.
	largest, effect float64
}

// Estimate reads the point p/τ. A homogeneous method passes its τ, others 1.
func (m controls) Estimate(p Point, tau float64) estimate {
	f, residual := m.form, m.residual
	m.homogeneousResidual(residual, p, tau)
	variableSpans, multiplierSpans := f.sides()
	variables, multipliers := m.sumOver(variableSpans, p, tau), m.sumOver(multiplierSpans, p, tau)
	gap, unit := dense.Dot(p.X[:f.Dim], p.S), f.gapUnit/tau
	e := f.estimate(measures{
		variableRows: math.Sqrt(variables.squares) * unit, multiplierRows: math.Sqrt(multipliers.squares) * unit,
		gap: gap * unit / tau, mismatch: (gap - variables.effect - multipliers.effect) * unit / tau,
		linear: (variables.linear + multipliers.linear) * unit, cost: variables.linear * unit,
	})
	e.Primal = driver.Side{Strict: e.Errors.Primal, GapShare: math.Abs(multipliers.effect) / gap}
	e.Dual = driver.Side{Strict: e.Errors.Dual, GapShare: math.Abs(variables.effect) / gap}
	if !m.options.AsGiven {
		e.Primal.Strict = max(e.Primal.Strict, multipliers.largest/tau)
		e.Dual.Strict = max(e.Dual.Strict, variables.largest/tau)
	}
	if f.curved && !m.options.AsGiven {
		// The check will doubt a point that has run far out along the boundary.
		e.Strict = max(e.Strict, epsilon/10*max(dense.MaxAbs(p.X[:f.Dim]), dense.MaxAbs(p.S))/tau)
	}
	e.Strict = orInfinite(max(e.Strict, e.Primal.Strict, e.Dual.Strict))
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
		sums.effect += dense.Dot(at.of(m.residual), at.of(p.X))
		sums.largest = max(sums.largest, dense.MaxAbs(at.of(m.residual)))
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
