package model

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Estimate is a cheap reading of an interior point in working units, which says when
// a full check is worth its cost. It is no claim.
type Estimate struct {
	Errors check.Errors
	// Objective is that of a program, and NaN for an LCP.
	Objective float64
	// Strict is at least Errors.Max. It also asks for a gap that is small beside a
	// small objective, and beside 1 plus the objective in the caller's units.
	Strict float64
	// Complementarity is ⟨x,s⟩ as Strict measures it.
	Complementarity float64
	// PrimalEffect and DualEffect are what the residuals of a program's rows and reduced
	// costs add to the duality gap, as shares of ⟨x,s⟩.
	PrimalEffect, DualEffect float64
	// Infeasible and DualInfeasible approach the errors of the two certificates.
	Infeasible, DualInfeasible float64
}

// smallObjective is the least size, in working units, that Strict gives an objective.
const smallObjective = 1e-2

// sideSums are sums over the coordinates of one side.
type sideSums struct {
	// largest is of the residual, and violation of the residual with q left out.
	largest, violation float64
	// linear is x·q, and effect the product of x with the residual.
	linear, effect float64
}

// Estimate reads the point p/τ. A homogeneous method passes its τ, others 1.
func (m *Model) Estimate(p Point, tau float64) Estimate {
	m.Residual(m.residual, p, tau)
	variables, multipliers := m.sumOver(m.working.Variables(), p, tau), m.sumOver(m.working.Multipliers(), p, tau)
	products, unit := dense.Dot(p.X[:len(p.S)], p.S), m.gapUnit
	// In the caller's units these are x·s, x·(Mx + q) and x·q.
	gap, mismatch := products/tau*unit/tau, (products-variables.effect-multipliers.effect)/tau*unit/tau
	linear, worstGap := (variables.linear+multipliers.linear)*unit/tau, max(gap, math.Abs(mismatch))
	e := Estimate{
		Objective: math.NaN(), DualInfeasible: math.Inf(1),
		PrimalEffect: math.Abs(multipliers.effect) / products, DualEffect: math.Abs(variables.effect) / products,
	}
	size := math.Abs(linear) + unit
	if program, ok := m.original.(*problem.Program); ok {
		primal := m.constant + variables.linear*unit/tau
		if !m.working.Skew {
			primal += (mismatch - linear) / 2
		}
		e.Objective, size = primal+program.Offset, math.Abs(primal)+math.Abs(primal-mismatch)
		e.Errors = check.Errors{Primal: multipliers.largest / tau, Dual: variables.largest / tau, Gap: worstGap / (size + unit)}
		size = min(size, math.Abs(e.Objective)+math.Abs(e.Objective-mismatch)) + min(1, smallObjective*unit)
		e.Infeasible, e.DualInfeasible = rayError(variables.violation, -multipliers.linear), rayError(multipliers.violation, -variables.linear)
	} else {
		e.Errors = check.Errors{Primal: variables.largest / tau, Gap: worstGap / size}
		e.Infeasible = rayError(variables.violation, -variables.linear)
	}
	e.Strict, e.Complementarity = check.Errors{Primal: e.Errors.Max(), Gap: worstGap / size}.Max(), gap/size
	return e
}

func rayError(violation, margin float64) float64 {
	if !(margin > 0) {
		return math.Inf(1)
	}
	return violation / margin
}

func (m *Model) sumOver(side [2]problem.Span, p Point, tau float64) (sums sideSums) {
	for _, at := range side {
		q, residual := at.Of(m.working.Q), at.Of(m.residual)
		sums.linear += dense.Dot(q, at.Of(p.X))
		sums.effect += dense.Dot(residual, at.Of(p.X))
		sums.largest = max(sums.largest, dense.MaxAbs(residual))
		m.engine.Axpy(tau, q, residual)
		sums.violation = max(sums.violation, dense.MaxAbs(residual))
	}
	return sums
}
