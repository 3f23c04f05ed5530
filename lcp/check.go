package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Errors are the componentwise backward errors of a solution: each row is measured
// against its own terms, so they do not depend on the units of a row, a variable or
// a matrix index. docs/statuses.md defines them.
type Errors struct {
	// Primal is the residual of an LCP's equations, or of a program's rows.
	Primal float64
	// Dual is the residual of a program's reduced costs.
	Dual float64
	// Cone is how far any part lies outside its cone or bounds.
	Cone float64
	// Gap is the failure of complementarity, and of strong duality.
	Gap float64
}

// Max returns the greatest error, and +Inf if any is NaN.
func (e Errors) Max() float64 { return check.Errors(e).Max() }

// Validate reports sizes that disagree, an entry that is not finite, and an
// objective that is not convex. Solving or checking a problem validates it too.
func Validate(p Problem) error {
	_, _, err := readFor(p, Solution{})
	return err
}

// Check measures a solution on the problem's own data. If S or Slack is nil, it
// is computed from X and Y, except that a [Horizontal] problem needs its S. If a
// part that is needed is nil, every error is +Inf.
func Check(p Problem, s Solution) (Errors, error) {
	in, answer, err := readFor(p, s)
	if err != nil {
		return Errors{}, err
	}
	return Errors(check.Solution(in, answer, nil).Errors), nil
}

// CheckInfeasible measures a ray as a proof that no point is feasible. With an error
// ε, the ray, cleaned of noise, is an exact proof for data that each differ from p's by
// at most ε of themselves. The error is +Inf if the ray proves nothing. The data of an
// isomorphic cone count in its orthonormal coordinates, and the sizes of a [MatrixFree]
// problem's terms are estimated from a few products.
//
// For an LCP the ray is X = u, with u and −Mᵀu in the cone and q·u < 0. For a
// program it is Y, in the RowCone, with b·y above every value that y·Ax takes
// over the cone and bounds. [Bounded] and [Horizontal] describe their own.
func CheckInfeasible(p Problem, ray Solution) (float64, error) { return checkRay(p, ray, false) }

// CheckDualInfeasible is [CheckInfeasible] for the dual of a program. The ray is
// X: a direction that no constraint blocks, with Qx = 0 and c·x < 0.
func CheckDualInfeasible(p Problem, ray Solution) (float64, error) { return checkRay(p, ray, true) }

func checkRay(p Problem, ray Solution, dual bool) (float64, error) {
	in, proof, err := readFor(p, ray)
	if err != nil {
		return math.Inf(1), err
	}
	_, rayError := check.Certificate(in, proof, dual, nil)
	return rayError, nil
}

// readFor returns a problem and an answer to it in orthonormal coordinates.
func readFor(p Problem, s Solution) (problem.Problem, problem.Solution, error) {
	e, answer := dense.NewEngine(1), problem.Solution(s)
	in, err := read(p, e)
	if err == nil {
		err = in.Fit(answer)
	}
	if err != nil {
		return nil, answer, err
	}
	in, basis, err := in.Orthonormal(e)
	return in, basis.Forward(answer), err
}
