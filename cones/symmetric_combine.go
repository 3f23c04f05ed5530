package cones

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// isWide reports a row aaᵀ that would make any sum of rows dense.
func (r *gramRow) isWide(order int) bool { return r.sign != 0 && 3*len(r.support) > order && order > 8 }

// maxWideRows is as many as cost less, one by one, than a dense product.
const maxWideRows = 8

// Combine keeps the few wide rows of rank one out of the sum. The rest stays
// sparse, and U·aaᵀ·V is formed from the same Ua and Va as in the Gram matrix,
// which spares it the cancellation that a large weight would cause.
func (g *symmetricGram) Combine(dst, u, weights, v []float64) bool {
	n, wide := g.kernel.order, 0
	for wide < len(g.rows) && g.rows[wide].isWide(n) {
		wide++
	}
	if wide == 0 || wide > maxWideRows {
		return false
	}
	clear(dst)
	for _, r := range g.rows[wide:] {
		for k, i := range r.source.Index {
			dst[i] += weights[r.slot] * r.source.Value[k]
		}
	}
	k := g.kernel
	k.Triple(dst, u, dst, v)
	left, right := k.unpack(0, u), k.unpack(1, v)
	p, q := k.square(2).Row(0), k.square(2).Row(1)
	for _, r := range g.rows[:wide] {
		dense.Combine(p, r.vector, r.support, left)
		dense.Combine(q, r.vector, r.support, right)
		dense.ScaleTo(p, r.sign*weights[r.slot], p)
		for i := range n {
			row := dst[rowStart(n, i):][:n-i]
			row[0] += p[i] * q[i]
			dense.Axpy(p[i]/math.Sqrt2, q[i+1:], row[1:])
			dense.Axpy(q[i]/math.Sqrt2, p[i+1:], row[1:])
		}
	}
	return true
}
