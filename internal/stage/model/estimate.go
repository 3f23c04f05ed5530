package model

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Estimate is a cheap reading of an interior point, which says when a full check
// is worth its cost. It is no claim.
type Estimate struct {
	Errors check.Errors
	// Objective is that of a program, and NaN for an LCP.
	Objective float64
	// Strict is at least Errors.Max. It also asks for a small residual in the
	// working units, and for a gap that is small beside 1 plus the objective.
	Strict float64
	// Complementarity is ⟨x,s⟩ as Strict measures it.
	Complementarity float64
	// Primal and Dual describe the residuals of a program's rows and reduced costs.
	Primal, Dual Side
	// Infeasible and DualInfeasible approach the errors of the two certificates.
	Infeasible, DualInfeasible float64
}

// Side describes one side's residual.
type Side struct {
	// Strict is its size as [Estimate].Strict measures it.
	Strict float64
	// GapShare is what it adds to the duality gap, as a share of ⟨x,s⟩.
	GapShare float64
}

// sideSums are sums over the coordinates of one side.
type sideSums struct {
	// squares is of the residual in the caller's units, and violation the size
	// of the residual with q left out.
	squares, violation, linear float64
	// largest is of the residual in working units, and effect its product with x.
	largest, effect float64
}

// Estimate reads the point p/τ. A homogeneous method passes its τ, others 1.
func (m *Model) Estimate(p Point, tau float64) Estimate {
	m.Residual(m.residual, p, tau)
	cone, unit := m.working.Cone, m.units.Gap/tau
	variables, multipliers := m.sumOver(m.working.Variables(), p, tau), m.sumOver(m.working.Multipliers(), p, tau)
	products := dense.Dot(p.X[:len(p.S)], p.S)
	// In the caller's units these are x·s, x·(Mx + q), x·q and the norms of the residuals.
	gap, mismatch := products*unit/tau, (products-variables.effect-multipliers.effect)*unit/tau
	linear, rows, columns := (variables.linear+multipliers.linear)*unit, math.Sqrt(multipliers.squares)*unit, math.Sqrt(variables.squares)*unit
	e, worstGap := Estimate{Objective: math.NaN(), DualInfeasible: math.Inf(1)}, max(gap, math.Abs(mismatch))
	if program, ok := m.original.(*problem.Program); ok {
		primal := m.constant + variables.linear*unit
		if !m.working.Skew() {
			primal += (mismatch - linear) / 2
		}
		dual := primal - mismatch
		size := math.Abs(primal) + math.Abs(dual)
		e.Objective = primal + program.Offset
		e.Errors = check.Errors{Primal: rows / program.BSize, Dual: columns / program.CSize, Gap: worstGap / (program.ObjectiveUnit() + size)}
		size = min(size, math.Abs(e.Objective)+math.Abs(dual+program.Offset)) + min(1, program.ObjectiveUnit())
		e.Strict, e.Complementarity = worstGap/size, gap/size
		e.Infeasible, e.DualInfeasible = rayError(variables.violation, -multipliers.linear), rayError(multipliers.violation, -variables.linear)
	} else {
		size := m.mixed.QSize/m.mixed.MSize*m.mixed.QSize + math.Abs(linear)
		e.Errors, e.Complementarity = check.Errors{Primal: columns / m.mixed.QSize, Gap: worstGap / size}, gap/size
		if h, ok := m.original.(*problem.Horizontal); ok {
			e.Errors.Gap = gap / (h.GapUnit + math.Abs(linear))
		}
		e.Infeasible = rayError(variables.violation, -variables.linear)
	}
	e.Primal, e.Dual = Side{e.Errors.Primal, math.Abs(multipliers.effect) / products}, Side{e.Errors.Dual, math.Abs(variables.effect) / products}
	if !m.options.AsGiven {
		e.Primal.Strict, e.Dual.Strict = max(e.Primal.Strict, multipliers.largest/tau), max(e.Dual.Strict, variables.largest/tau)
		if slices.ContainsFunc(m.form.Blocks, func(b jordan.Block) bool { return b.Algebra.Rank() > 1 }) {
			// The check cannot resolve a point that has run far out along the boundary.
			e.Strict = max(e.Strict, problem.Epsilon/10*max(dense.MaxAbs(p.X[:cone.Dim()]), dense.MaxAbs(p.S))/tau)
		}
	}
	if e.Strict = max(e.Strict, e.Errors.Max(), e.Primal.Strict, e.Dual.Strict); math.IsNaN(e.Strict) {
		e.Strict = math.Inf(1)
	}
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
		q, unit, residual := at.Of(m.working.Q), at.Of(m.units.X), at.Of(m.residual)
		sums.linear += dense.Dot(q, at.Of(p.X))
		sums.effect += dense.Dot(residual, at.Of(p.X))
		sums.largest = max(sums.largest, dense.MaxAbs(residual))
		for i, r := range residual {
			if v := math.Abs(r + tau*q[i]); v > sums.violation {
				sums.violation = v
			}
			// The caller's problem has no rows for the bounds.
			if r != 0 && !m.working.Bounds.Has(at.From+i) {
				sums.squares += (r / unit[i]) * (r / unit[i])
			}
		}
	}
	return sums
}
