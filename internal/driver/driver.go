// Package driver is what packages lcp and ipm share beyond the public API: the
// operations on a model that only the driver of a solve needs.
package driver

// Controls returns those operations for a *lcp.Model, as the interface that ipm
// declares. Package lcp sets it, and so its types cannot be named here.
var Controls func(model any) any

// Estimate is a cheap reading of an interior point, which says when a full check
// is worth its cost. It is no claim. E is lcp.Errors.
type Estimate[E any] struct {
	Errors E
	// Objective is that of a program, and NaN for an LCP.
	Objective float64
	// Strict is at least Errors.Max. It also asks for a small residual in the
	// working units, and for a gap that is small beside 1 plus the objective.
	Strict float64
	// Complementarity is ⟨x,s⟩ as Strict measures it.
	Complementarity float64
	// Primal and Dual describe the residuals of a program's rows and reduced costs.
	Primal, Dual Side
	// Infeasible and DualInfeasible approach the errors of the two rays.
	Infeasible, DualInfeasible float64
}

// Side describes one side's residual.
type Side struct {
	// Strict is its size as [Estimate].Strict measures it.
	Strict float64
	// GapShare is what it adds to the duality gap, as a share of ⟨x,s⟩.
	GapShare float64
}
