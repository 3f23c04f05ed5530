package newton

import (
	"github.com/symcone/symcone/internal/dense"
)

const (
	// leastConjugate is the order from which a factorisation takes as long as some dozens of products.
	leastConjugate = 1000
	// ordersPerProduct gives their number: a factorisation of order n is worth n/ordersPerProduct.
	ordersPerProduct = 20
	// conjugateGain is the fall in the residual at which a solve ends. Refinement does the rest.
	conjugateGain = 1e-4
)

// conjugate puts off factoring a large definite matrix. Far from the solution it is often
// so well conditioned that conjugate gradients cost less.
type conjugate struct {
	// budget is the products that this matrix may still take, and over says that one has run out.
	budget int
	over   bool
	memory dense.Lender
}

// takes reports whether to iterate on the next matrix. Each is worse than the last, so one
// that took most of its budget ends it.
func (c *conjugate) takes(order int) bool {
	whole := order / ordersPerProduct
	if c.budget < whole/2 {
		c.over = true
	}
	c.budget = whole
	return order >= leastConjugate && !c.over
}

// solve overwrites u with D·t⁻¹·Du for the diagonal scale, unless the budget runs out. One solve may take half of it.
func (c *conjugate) solve(e *dense.Engine, t dense.Matrix, scale, u []float64) bool {
	c.memory.Reset()
	solution, residual, direction, image := c.memory.Take(len(u)), c.memory.Take(len(u)), c.memory.Take(len(u)), c.memory.Take(len(u))
	dense.MulTo(residual, u, scale)
	copy(direction, residual)
	size := dense.Dot(residual, residual)
	for enough, last := conjugateGain*conjugateGain*size, c.budget/2; !(size <= enough); c.budget-- {
		if c.budget == last || e.Cancelled() {
			c.over = true
			return false
		}
		e.Symv(t, direction, image)
		length := size / dense.Dot(direction, image)
		dense.Axpy(length, direction, solution)
		dense.Axpy(-length, image, residual)
		before := size
		size = dense.Dot(residual, residual)
		dense.AddScaledTo(direction, residual, size/before, direction)
	}
	dense.MulTo(u, solution, scale)
	return true
}
