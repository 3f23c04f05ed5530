package formulate

import (
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
)

// With A = (Q−R)⁻¹Q, c = (Q−R)⁻¹B and u = x + s, the equations Qx + Rs = B read
// s = Au − c, which is the mixed LCP
//
//	s = x + (2A − I)u − 2c,    0 = −x + (I − A)u + c.
//
// It is monotone exactly when the pair is, and then ‖A‖ ≤ 1. So unlike solving
// for s, this needs no decision on the rank of R. Since u adds x to s, it is
// formed in the balanced problem, and then given the units of x.

type horizontal struct{ *problem.Horizontal }

func ofHorizontal(p *problem.Horizontal) (*problem.LCP, reduce.Change) {
	h, n := horizontal{p}, len(p.B)
	c := append(make([]float64, n), h.TimesB...)
	for i, unit := range h.Units {
		c[n+i] /= unit
		c[i] = -2 * c[n+i]
	}
	mixed := problem.Explicit(h.Cone, csr.Build(2*n, 2*n, func(add func(i, j int, v float64)) {
		for i, unit := range h.Units {
			one := 1 / unit / unit
			add(i, i, one)
			add(i, n+i, -one)
			add(n+i, i, -one)
			add(n+i, n+i, one)
			for j, v := range h.TimesQ.Row(i) {
				add(i, n+j, 2*v/unit/h.Units[j])
				add(n+i, n+j, -v/unit/h.Units[j])
			}
		}
	}), c)
	return mixed, h
}

func (h horizontal) Forward(s problem.Solution) problem.Solution {
	z := slices.Concat(s.X, s.X)
	for j, unit := range h.Units {
		z[len(h.B)+j] += s.S[j] * unit * unit
	}
	return problem.Solution{X: z, S: s.S}
}

func (h horizontal) Back(s problem.Solution) problem.Solution {
	return problem.Solution{X: slices.Clip(s.X[:len(h.B)]), S: s.S}
}

// BackRay solves (Q − R)ᵀy = x − s. A ray (x, s) of the equations with x·s = 0 makes
// (s, x) normal to them all, by monotonicity, and so Qᵀy = −s and Rᵀy = −x.
func (h horizontal) BackRay(ray problem.Solution) problem.Solution {
	n := len(h.B)
	y := make([]float64, n)
	for j, unit := range h.Units {
		dense.Axpy((2*ray.X[j]-ray.X[n+j])/unit, h.Inverse.Row(j), y)
	}
	for i, size := range h.RowSizes {
		y[i] /= size
	}
	return problem.Solution{Y: y}
}

// Witness turns a vector on which the mixed matrix is negative into Δx = (I − A)u
// followed by Δs = Au, whose product is then negative too.
func Witness(h *problem.Horizontal, mixed *problem.LCP, z []float64) []float64 {
	n := len(h.B)
	clear(z[:n])
	image := make([]float64, 2*n)
	mixed.Apply(image, z)
	for j, unit := range h.Units {
		z[j], z[n+j] = image[n+j]*unit*unit, image[j]+image[n+j]
	}
	return z
}
