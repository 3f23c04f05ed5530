// Package krylov solves linear systems that are known only by their products
// with vectors.
package krylov

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// Operator sets dst to Ax for a fixed square matrix A. It is never called with dst overlapping x.
type Operator = func(dst, x []float64)

// stagnation is the share of the residual that a cycle must get below.
const stagnation = 0.99

// GMRES is the memory of the restarted generalised minimal residual method. A
// preconditioner belongs in the operator. It is not for concurrent use.
type GMRES struct {
	engine  *dense.Engine
	restart int
	basis   *basis
	small   leastSquares
	update  []float64
}

// NewGMRES returns a solver for n unknowns that restarts after the given number
// of steps. Basis vectors are allocated as they are first needed.
func NewGMRES(e *dense.Engine, n, restart int) *GMRES {
	restart = max(1, min(restart, n))
	return &GMRES{
		engine:  e,
		restart: restart,
		basis:   newBasis(e, n, restart+1),
		small:   newLeastSquares(restart),
		update:  make([]float64, n),
	}
}

// Solve sets x to an approximate solution of Ax = b, starting from zero. It
// stops when ‖b − Ax‖ ≤ tol, after maxSteps steps, when a whole cycle gains
// almost nothing, on NaN, or on cancellation. The residual is recomputed from
// the x returned, the best at the end of any cycle, and is at most ‖b‖.
// The slices must not overlap.
func (g *GMRES) Solve(apply Operator, x, b []float64, tol float64, maxSteps int) (steps int, residual float64) {
	clear(x)
	copy(g.basis.vector(0), b)
	residual = norm(b)
	for residual > max(tol, 0) && steps < maxSteps && !g.engine.Cancelled() {
		steps += g.cycle(apply, residual, tol, min(g.restart, maxSteps-steps))
		next := g.try(apply, x, b)
		if math.IsNaN(next) || next >= residual || g.engine.Cancelled() {
			break
		}
		copy(x, g.update)
		previous := residual
		if residual = next; residual > stagnation*previous {
			break
		}
	}
	return steps, residual
}

// cycle extends the residual in the first basis vector to a Krylov basis.
func (g *GMRES) cycle(apply Operator, residual, tol float64, maxSteps int) (steps int) {
	g.small.reset(residual)
	length := residual
	for steps < maxSteps && !g.engine.Cancelled() {
		v := g.basis.vector(steps)
		dense.ScaleTo(v, 1/length, v)
		steps++
		apply(g.basis.vector(steps), v)
		column := g.small.nextColumn()
		length = g.basis.orthogonalize(column)
		if !g.small.accept(length) || g.small.residual() <= tol || length == 0 {
			break
		}
	}
	return steps
}

// try puts the best point of the cycle in update and its residual in the first
// basis vector, and returns the norm of that.
func (g *GMRES) try(apply Operator, x, b []float64) float64 {
	g.basis.combine(g.update, g.small.solve())
	dense.Axpy(1, x, g.update)
	r := g.basis.vector(0)
	apply(r, g.update)
	dense.AddScaledTo(r, b, -1, r)
	return norm(r)
}
