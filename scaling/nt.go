package scaling

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

// nesterovTodd is the automorphism f·P(z^(−¼)), where f is the factor of x and
// z = fᵀs. It takes z^½ to x, and its transpose takes s to z^½.
type nesterovTodd struct {
	*run
	w, shrink, grow []float64 // f z^(−½), z^(−¼) and z^¼
	values          []float64
}

func newNesterovTodd(r *run) *nesterovTodd {
	n := r.to - r.from
	return &nesterovTodd{r, make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, r.algebra.Rank())}
}

func (nt *nesterovTodd) update(z jordan.Spectrum) {
	for i, v := range z.Values() {
		nt.values[i] = 1 / math.Sqrt(v)
	}
	z.Compose(nt.w, nt.values)
	nt.x.Apply(nt.w, nt.w)
	for i, v := range nt.values {
		nt.values[i] = math.Sqrt(v)
	}
	z.Compose(nt.shrink, nt.values)
	for i, v := range nt.values {
		nt.values[i] = 1 / v
	}
	z.Compose(nt.grow, nt.values)
}

func (nt *nesterovTodd) Apply(dst, y []float64) {
	nt.kernel.Triple(dst, nt.shrink, y, nt.shrink)
	nt.x.Apply(dst, dst)
}

func (nt *nesterovTodd) ApplyT(dst, y []float64) {
	nt.x.ApplyT(dst, y)
	nt.kernel.Triple(dst, nt.shrink, dst, nt.shrink)
}

func (nt *nesterovTodd) Solve(dst, y []float64) {
	nt.x.Solve(dst, y)
	nt.kernel.Triple(dst, nt.grow, dst, nt.grow)
}

// NTPoint sets dst to the Nesterov-Todd point: the interior w with P(w)s = x.
// It reports false if x or s is not interior.
func NTPoint(a jordan.Algebra, dst, x, s []float64) bool {
	pair := NewPair(a, nil)
	sc := New(pair, NT)
	if !pair.Set(x, s) || !sc.Update() {
		return false
	}
	for _, b := range sc.blocks {
		copy(b.of(dst), b.nt.w)
	}
	return true
}

// V sets dst to v = P(w^½)s/√μ = P(w^(−½))x/√μ, which is e on the central path.
// It reports false if x or s is not interior.
func V(a jordan.Algebra, dst, x, s []float64, mu float64) bool {
	root := make([]float64, a.Dim())
	if !NTPoint(a, root, x, s) {
		return false
	}
	jordan.Map(a, root, root, func(w float64) float64 { return math.Sqrt(w / math.Sqrt(mu)) })
	a.P(root)(dst, s)
	return true
}

// Proximity returns δ(x,s;μ) = ½‖v − v⁻¹‖, or +Inf if x or s is not interior.
func Proximity(a jordan.Algebra, x, s []float64, mu float64) float64 {
	pair := NewPair(a, nil)
	if !pair.Set(x, s) {
		return math.Inf(1)
	}
	return pair.Proximity(mu)
}
