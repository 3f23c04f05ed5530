package lcp

import (
	"errors"
	"reflect"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Problem is a [Standard], [Bounded], [MatrixFree], [Horizontal] or [Program], or a
// pointer to one.
type Problem interface {
	read(e *dense.Engine) (problem.Problem, error)
}

// Solution is an answer in a problem's own variables, or a ray, which [CheckInfeasible]
// or [CheckDualInfeasible] measures as evidence that there is none.
type Solution struct {
	// X holds the variables: those in the cone, then the others.
	X []float64
	// S is complementary to X. In an LCP it is s, of the cone's dimension, and with
	// bounds all of Mx + q. In a program it holds the reduced costs c + Qx − Aᵀy of all variables.
	S []float64
	// Y holds a program's multipliers, one for each row.
	Y []float64
	// Slack holds Ax − b for the rows of a program that lie in its RowCone.
	Slack []float64
}

// updater is a problem that can give its constants to one that was read before.
type updater interface {
	update(old problem.Problem) bool
}

func read(p Problem, e *dense.Engine) (problem.Problem, error) {
	if problem.IsNil(reflect.ValueOf(p)) {
		return nil, errors.New("the problem is nil")
	}
	return p.read(e)
}
