// Package sdlcp states semidefinite linear complementarity problems by their map
// on matrices: find symmetric X and S with
//
//	X ⪰ 0,  S = L(X) + Q ⪰ 0,  XS = 0.
//
// The matrix of L, which has about n⁴/4 entries at order n, is never needed.
package sdlcp

import (
	"errors"
	"fmt"
	"math"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/internal/text"
)

// Map is a linear map of symmetric matrices. It should be monotone: tr(X L(X)) ≥ 0.
// The zero value is the zero map.
type Map struct {
	identity       float64
	lyapunov       []mat.Matrix
	congruences    []congruence
	functions      []function
	preconditioner Preconditioner
}

type congruence struct {
	sign float64
	a    mat.Matrix
}

type function struct{ apply, adjoint func(dst, x *mat.SymDense) }

// Lyapunov returns X ↦ AX + XAᵀ, which is monotone if A + Aᵀ ⪰ 0.
func Lyapunov(a mat.Matrix) Map { return Map{lyapunov: []mat.Matrix{a}} }

// Stein returns X ↦ X − AXAᵀ, which is monotone if ‖A‖₂ ≤ 1.
func Stein(a mat.Matrix) Map { return Map{identity: 1, congruences: []congruence{{-1, a}}} }

// Congruence returns X ↦ AXAᵀ, which is monotone if A is symmetric and semidefinite.
func Congruence(a mat.Matrix) Map { return Map{congruences: []congruence{{1, a}}} }

// Func returns the map that apply computes. It gets a zero dst of the order of x
// to fill, must be linear, and must keep neither argument. The adjoint may be nil;
// checking a certificate of infeasibility then costs one apply for each entry of X.
func Func(apply, adjoint func(dst, x *mat.SymDense)) Map {
	return Map{functions: []function{{apply, adjoint}}}
}

// Sum returns the sum of the maps, without their preconditioners. All its Lyapunov
// terms together cost as much as one.
func Sum(maps ...Map) (sum Map) {
	for _, m := range maps {
		sum.identity += m.identity
		sum.lyapunov = append(sum.lyapunov, m.lyapunov...)
		sum.congruences = append(sum.congruences, m.congruences...)
		sum.functions = append(sum.functions, m.functions...)
	}
	return sum
}

// Problem is the complementarity problem of a map and a matrix.
type Problem struct {
	Map Map
	// Q is symmetric, and gives the order.
	Q mat.Matrix
	// Threads is the number that a product with the map uses, or GOMAXPROCS if 0.
	Threads int
}

// LCP returns the problem in the form that a solver takes, with copies of the
// matrices. [Matrices] turns its solution back.
func (p Problem) LCP() (lcp.MatrixFree, error) {
	if problem.IsNil(reflect.ValueOf(p.Q)) {
		return lcp.MatrixFree{}, errors.New("the matrix Q is nil")
	}
	order, _ := p.Q.Dims()
	matrices := float64(len(p.Map.congruences) + workMatrices)
	if err := memory.Check("the map", 8*matrices*float64(order)*float64(order), 0); err != nil {
		return lcp.MatrixFree{}, err
	}
	q := dense.New(order, order)
	if err := addChecked(q, "Q", p.Q); err != nil {
		return lcp.MatrixFree{}, err
	}
	if err := checkSymmetric(q); err != nil {
		return lcp.MatrixFree{}, err
	}
	op, err := newOperator(p.Map, order, p.Threads)
	if err != nil {
		return lcp.MatrixFree{}, err
	}
	out := lcp.MatrixFree{Cone: cones.Symmetric(order), Q: cones.PackSymmetric(p.Q)}
	out.Apply = func(dst, x []float64) { op.apply(dense.NoTrans, dst, x) }
	if op.hasAdjoint() {
		out.Transpose = func(dst, x []float64) { op.apply(dense.Trans, dst, x) }
	}
	if !problem.IsNil(reflect.ValueOf(p.Map.preconditioner)) {
		out.Preconditioner = packed{p.Map.preconditioner}
	}
	return out, nil
}

// Matrices returns the X and S of a solution. A certificate of infeasibility is
// an X ⪰ 0 with Lᵀ(X) ⪯ 0 and tr(QX) < 0, and its S is nil.
func Matrices(solution lcp.Solution) (x, s *mat.SymDense) {
	return cones.UnpackSymmetric(solution.X), cones.UnpackSymmetric(solution.S)
}

// addChecked adds the named matrix to dst.
func addChecked(dst dense.Matrix, name string, m mat.Matrix) (err error) {
	if problem.IsNil(reflect.ValueOf(m)) {
		return fmt.Errorf("the matrix %s is nil", name)
	}
	if rows, cols := m.Dims(); rows != dst.Rows || cols != dst.Cols {
		return fmt.Errorf("%s is %d×%d, but must be %d×%d", name, rows, cols, dst.Rows, dst.Cols)
	}
	text.EachEntry(m, func(i, j int, v float64) {
		if dst.Row(i)[j] += v; err == nil && !(math.Abs(v) <= math.MaxFloat64) {
			err = fmt.Errorf("%s[%d,%d] is %v", name, i, j, v)
		}
	})
	return err
}

func checkSymmetric(q dense.Matrix) error {
	const rounding = 1e-8 // of the largest entry
	size := 0.0
	for i := range q.Rows {
		size = max(size, dense.MaxAbs(q.Row(i)))
	}
	for i := range q.Rows {
		for j, v := range q.Row(i)[:i] {
			if mirror := q.Row(j)[i]; math.Abs(v-mirror) > rounding*size {
				return fmt.Errorf("the matrix Q is not symmetric: counting from 0, Q[%d,%d] is %v and Q[%d,%d] is %v", i, j, v, j, i, mirror)
			}
		}
	}
	return nil
}
