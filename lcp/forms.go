package lcp

import (
	"math"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Standard is the problem of finding x in the Cone with s = Mx + q in the Cone
// and x·s = 0. M need not be symmetric, but should be monotone: u·Mu ≥ 0.
//
// It is a mixed problem if Free is positive: x then has that many more entries,
// which are unrestricted, and their rows of Mx + q must be 0.
type Standard struct {
	Cone jordan.Algebra
	M    mat.Matrix
	Q    []float64
	Free int
}

func (p Standard) read(*dense.Engine) (problem.Problem, error) {
	return problem.NewStandard(p.Cone, stored(p.M), p.Q, p.Free)
}

func (p Standard) update(old problem.Problem) bool {
	c, ok := old.(*problem.LCP)
	return ok && c.Update(p.Cone, stored(p.M), p.Q, p.Free)
}

// Bounded is the LCP with bounds, or box-constrained mixed complementarity problem:
// find Lower ≤ x ≤ Upper such that an entry of s = Mx + q is positive only where x is at
// its lower bound, and negative only where it is at its upper one. M should be monotone.
//
// The first entries of x may lie in a Cone, as in [Standard]. The bounds are like those of a [Program].
//
// A proof of infeasibility is X = u, a direction that no bound or cone blocks, with
// u·(Mx + q) < 0 for every x that they allow.
type Bounded struct {
	Cone         jordan.Algebra
	M            mat.Matrix
	Q            []float64
	Lower, Upper []float64
}

func (p Bounded) read(*dense.Engine) (problem.Problem, error) {
	return problem.NewBounded(p.Cone, stored(p.M), p.Q, p.Lower, p.Upper)
}

// MatrixFree is a [Standard] problem whose M is known only as a function. Its
// Newton systems are solved by a Krylov method, or directly if M is small.
type MatrixFree struct {
	Cone jordan.Algebra
	// Apply sets dst to Mx. It must be linear, and is called from one goroutine
	// at a time, with dst apart from x.
	Apply func(dst, x []float64)
	// Transpose sets dst to Mᵀx. It may be nil; checking a certificate of
	// infeasibility then costs one Apply for each variable.
	Transpose func(dst, x []float64)
	Q         []float64
	Free      int
	// Preconditioner may be nil. It replaces the solver's own, which takes M for a
	// quadratic representation P(a) on each matrix, and for a multiple of I elsewhere.
	Preconditioner Preconditioner
}

// Preconditioner is what a caller knows about inverting M.
type Preconditioner interface {
	// At returns a linear map that approximates the inverse of M + P(w)⁻¹, for the
	// interior point w of the cone, which it may keep. The second term is 0 on the free
	// variables. The map is called with dst apart from its argument. A nil map is a breakdown.
	At(w []float64) jordan.Operator
}

func (p MatrixFree) read(*dense.Engine) (problem.Problem, error) {
	out, err := problem.NewMatrixFree(p.Cone, p.Apply, p.Transpose, p.Q, p.Free)
	if err == nil && !problem.IsNil(reflect.ValueOf(p.Preconditioner)) {
		out.Preconditioner = p.Preconditioner
	}
	return out, err
}

// Horizontal is the problem of finding x and s in the Cone with Qx + Rs = B and
// x·s = 0. Q and R are square, and either may be singular. The pair should be
// monotone: Qu + Rv = 0 implies u·v ≥ 0.
//
// A solution, or a starting point, has both X and S. A proof of infeasibility is
// Y, with −Qᵀy and −Rᵀy in the cone and B·y > 0. A witness that the pair is not
// monotone is u followed by v.
//
// It is solved as a dense mixed problem of twice the order, so prefer [Standard]
// where s is a sparse function of x.
type Horizontal struct {
	Cone jordan.Algebra
	Q, R mat.Matrix
	B    []float64
}

func (p Horizontal) read(e *dense.Engine) (problem.Problem, error) {
	return problem.NewHorizontal(p.Cone, stored(p.Q), stored(p.R), p.B, e)
}

// Program is the conic program
//
//	minimise    c·x + ½x·Qx + Offset
//	subject to  the first entries of x in Cone, and Lower ≤ x ≤ Upper,
//	            the first entries of Ax − b in RowCone, and the others 0.
//
// There are len(C) variables and len(B) rows. Any field may be left out. With
// Cone, C, A and B it is the standard form Ax = b, x ∈ K; with RowCone in place
// of Cone it is the inequality form, such as a linear matrix inequality.
type Program struct {
	Cone   jordan.Algebra
	C      []float64
	Q      mat.Matrix // symmetric, with both triangles, and positive semidefinite
	Offset float64

	RowCone jordan.Algebra
	A       mat.Matrix
	B       []float64

	// Lower and Upper are nil or have an entry for each variable. A magnitude of
	// 1e20 or more means no bound. In the Cone, only an orthant takes bounds.
	Lower, Upper []float64
}

func (p Program) read(e *dense.Engine) (problem.Problem, error) {
	p.A, p.Q = stored(p.A), stored(p.Q)
	return problem.NewProgram(problem.Statement(p), e)
}

func (p Program) update(old problem.Problem) bool {
	program, ok := old.(*problem.Program)
	p.A, p.Q = stored(p.A), stored(p.Q)
	return ok && program.Update(problem.Statement(p))
}

// Objective returns the objective at x, or NaN if x or Q has the wrong size.
func (p Program) Objective(x []float64) float64 {
	q, err := problem.ReadMatrix("Q", stored(p.Q), len(p.C), len(p.C))
	if err != nil || len(x) != len(p.C) {
		return math.NaN()
	}
	return (&problem.Program{C: p.C, Q: q, Offset: p.Offset}).Objective(x)
}
