package sdlcp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

const (
	// workMatrices bounds the matrices of an operator, apart from its congruences.
	workMatrices = 5
	maxThreads   = 1024
)

// operator applies a Map to packed matrices. A Lyapunov term takes one product,
// and a congruence one and a half.
type operator struct {
	identity float64
	// lyapunov is the sum of those terms' matrices, or empty.
	lyapunov    dense.Matrix
	congruences []denseCongruence
	functions   []function

	// busy lets several solves share a problem.
	busy             sync.Mutex
	engine           *dense.Engine
	x, sum, part     dense.Matrix
	argument, result mat.SymDense
}

type denseCongruence struct {
	sign float64
	a    dense.Matrix
}

func newOperator(m Map, order, threads int) (*operator, error) {
	if threads < 0 || threads > maxThreads {
		return nil, fmt.Errorf("the number of threads is %d, but must be from 0 to %d", threads, maxThreads)
	}
	if slices.ContainsFunc(m.functions, func(f function) bool { return f.apply == nil }) {
		return nil, errors.New("the function of the map is nil")
	}
	op := &operator{
		identity: m.identity, functions: m.functions, engine: dense.NewEngine(threads),
		x: dense.New(order, order), sum: dense.New(order, order),
	}
	if len(m.congruences)+len(m.functions) > 0 {
		op.part = dense.New(order, order)
	}
	if len(m.lyapunov) > 0 {
		op.lyapunov = dense.New(order, order)
	}
	for _, a := range m.lyapunov {
		if err := addChecked(op.lyapunov, "A", a); err != nil {
			return nil, err
		}
	}
	for _, c := range m.congruences {
		a := dense.New(order, order)
		if err := addChecked(a, "A", c.a); err != nil {
			return nil, err
		}
		op.congruences = append(op.congruences, denseCongruence{c.sign, a})
	}
	return op, nil
}

func (op *operator) hasAdjoint() bool {
	return !slices.ContainsFunc(op.functions, func(f function) bool { return f.adjoint == nil })
}

// apply computes the map, or its adjoint, which has Aᵀ in the place of each A.
func (op *operator) apply(t dense.Op, dst, x []float64) {
	op.busy.Lock()
	defer op.busy.Unlock()
	e := op.engine
	op.unpack(x)
	e.Mirror(op.x)
	if op.lyapunov.Rows > 0 {
		e.Gemm(t, dense.NoTrans, 1, op.lyapunov, op.x, 0, op.sum)
		e.AddTranspose(op.sum)
	} else {
		op.sum.Zero()
	}
	for _, c := range op.congruences {
		e.Gemm(t, dense.NoTrans, 1, c.a, op.x, 0, op.part)
		e.GemmUpper(dense.NoTrans, !t, c.sign, op.part, c.a, 1, op.sum)
	}
	for k, f := range op.functions {
		if k > 0 {
			op.unpack(x) // the last function may have used it as scratch
		}
		if t == dense.Trans {
			op.addCall(f.adjoint)
		} else {
			op.addCall(f.apply)
		}
	}
	op.pack(dst)
	if op.identity != 0 {
		dense.Axpy(op.identity, x, dst)
	}
}

func (op *operator) addCall(f func(dst, x *mat.SymDense)) {
	view := func(m dense.Matrix) blas64.Symmetric {
		return blas64.Symmetric{N: m.Rows, Stride: m.Stride, Data: m.Data, Uplo: blas.Upper}
	}
	op.part.Zero()
	op.argument.SetRawSymmetric(view(op.x))
	op.result.SetRawSymmetric(view(op.part))
	f(&op.result, &op.argument)
	result, n := op.result.RawSymmetric(), op.sum.Rows
	for i := range n {
		if row := op.sum.Row(i)[i:]; result.N == n {
			dense.Axpy(1, result.Data[i*result.Stride+i:][:n-i], row)
		} else {
			row[0] = math.NaN() // the solve reports the breakdown
		}
	}
}

func (op *operator) unpack(packed []float64) {
	for i := range op.x.Rows {
		row := op.x.Row(i)[i:]
		dense.ScaleTo(row, 1/math.Sqrt2, packed[:len(row)])
		row[0], packed = packed[0], packed[len(row):]
	}
}

func (op *operator) pack(packed []float64) {
	for i := range op.sum.Rows {
		row := op.sum.Row(i)[i:]
		dense.ScaleTo(packed, math.Sqrt2, row)
		packed[0] = row[0]
		packed = packed[len(row):]
	}
}
