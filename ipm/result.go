package ipm

import (
	"fmt"
	"time"

	"github.com/symcone/symcone/lcp"
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Solution is the best iterate, or the ray if the status speaks of
	// infeasibility. It is empty only if the solve ended before any iterate.
	lcp.Solution
	// Errors are those of the best iterate, on the caller's data. They may be
	// estimates after an interrupted solve of over a million unknowns.
	Errors lcp.Errors
	// Objective is a program's at the best iterate. It is NaN for an LCP, and
	// with a ray.
	Objective float64
	// RayError is the error of a ray, as [lcp.CheckInfeasible] defines it.
	RayError float64
	// Witness is a vector u with u·Mu < 0 if the status is NotMonotone. For
	// the horizontal form see [lcp.Horizontal].
	Witness []float64
	// Reason says what ended a solve that made no claim, if the status does not.
	Reason string

	Iterations int
	// Bound is the number of iterations that the method's theory allows, or 0 if
	// it gives none.
	Bound   int
	Elapsed time.Duration
	lcp.Work
}

// Status says how a solve ended.
type Status int

// The statuses. Only Solved and the three kinds of infeasibility are claims.
const (
	// Stalled means that the method made no more progress.
	Stalled Status = iota
	// Solved means that the errors, on the caller's data, meet the tolerance.
	Solved
	// Infeasible means that X, or Y in the horizontal form, is a checked Farkas certificate:
	// it proves that an LCP within 2e-14 of the caller's has no feasible point.
	Infeasible
	// PrimalInfeasible means the same of Y and a program.
	PrimalInfeasible
	// DualInfeasible means the same of X and its dual.
	DualInfeasible
	// AlmostSolved is Stalled with errors within 1000 times the tolerance.
	AlmostSolved
	// IterationLimit means that the iterations ran out.
	IterationLimit
	// TimeLimit means that the time limit or the context's deadline passed.
	TimeLimit
	// Cancelled means that the context was cancelled.
	Cancelled
	// NoSolutionInBound means that no solution lies within a method's bounds.
	NoSolutionInBound
	// NotMonotone means that the method failed and M is not monotone.
	NotMonotone
	// InfeasibilityLikely means that the method ended with a good ray that does not pass
	// as proof. The ray is where one of infeasibility would be: in a program, Y if the
	// constraints seem to conflict, and X if the dual's do.
	InfeasibilityLikely
)

var statusNames = [...]string{
	"stalled", "solved", "infeasible", "primal_infeasible", "dual_infeasible", "almost_solved",
	"iteration_limit", "time_limit", "cancelled", "no_solution_in_bound", "not_monotone", "infeasibility_likely",
}

// String returns the name that the command prints, such as "primal_infeasible".
func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return fmt.Sprintf("status(%d)", int(s))
	}
	return statusNames[s]
}

// ProvesInfeasible reports whether s is one of the three kinds of infeasibility.
func (s Status) ProvesInfeasible() bool { return s >= Infeasible && s <= DualInfeasible }
