package scaling

import "github.com/symcone/symcone/jordan"

// generalPoint is the automorphism P(p⁻¹) for any scaling point p.
type generalPoint struct {
	*run
	choose           Custom // nil for p = e
	factor           jordan.Factor
	p, inverse, xHat []float64
}

func newGeneralPoint(r *run, choose Custom) *generalPoint {
	return &generalPoint{
		r, choose, r.kernel.NewFactor(),
		jordan.Identity(r.algebra), jordan.Identity(r.algebra), make([]float64, r.to-r.from),
	}
}

// update chooses p, and sets sHat.
func (g *generalPoint) update(sHat, x, s []float64) bool {
	if g.choose != nil {
		if g.choose(g.algebra, g.p, x, s); !g.factor.Factorize(g.p) {
			return false
		}
		g.factor.Inverse(g.inverse)
	}
	g.Solve(g.xHat, x)
	g.ApplyT(sHat, s)
	return true
}

func (g *generalPoint) Apply(dst, y []float64)  { g.quadratic(dst, g.inverse, y) }
func (g *generalPoint) ApplyT(dst, y []float64) { g.quadratic(dst, g.inverse, y) }
func (g *generalPoint) Solve(dst, y []float64)  { g.quadratic(dst, g.p, y) }

func (g *generalPoint) quadratic(dst, u, y []float64) {
	if g.choose == nil {
		copy(dst, y)
		return
	}
	g.kernel.Triple(dst, u, y, u)
}
