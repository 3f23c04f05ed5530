package lemmatest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// vec is an element or a list of eigenvalues. Operations return new slices, so
// that a check reads like its formula.
type vec []float64

func (x vec) step(alpha float64, y vec) vec {
	return floats.AddScaledTo(make(vec, len(x)), x, alpha, y)
}

func (x vec) plus(y vec) vec          { return x.step(1, y) }
func (x vec) minus(y vec) vec         { return x.step(-1, y) }
func (x vec) times(alpha float64) vec { return floats.ScaleTo(make(vec, len(x)), alpha, x) }
func (x vec) dot(y vec) float64       { return floats.Dot(x, y) }
func (x vec) norm() float64           { return jordan.Norm(x) }
func (x vec) sorted() vec             { return slices.Sorted(slices.Values(x)) }
func (x vec) cond() float64           { return slices.Max(x) / slices.Min(x) }
func (x vec) column() *mat.VecDense   { return mat.NewVecDense(len(x), x) }

// withNorm rescales x, unless it is zero.
func (x vec) withNorm(norm float64) vec {
	if x.norm() == 0 {
		return x
	}
	return x.times(norm / x.norm())
}

func (x vec) each(f func(float64) float64) vec {
	out := make(vec, len(x))
	for i, v := range x {
		out[i] = f(v)
	}
	return out
}

func apply(m mat.Matrix, x vec) vec {
	var image mat.VecDense
	image.MulVec(m, x.column())
	return image.RawVector().Data
}

func square(v float64) float64 { return v * v }

// space is an algebra with its unit e and its rank r.
type space struct {
	jordan.Algebra
	e vec
	r float64
}

func (v space) zero() vec { return make(vec, v.Dim()) }

func (v space) mul(x, y vec) vec {
	out := v.zero()
	v.Product(out, x, y)
	return out
}

// quad returns P(x)y.
func (v space) quad(x, y vec) vec {
	out := v.zero()
	v.P(x)(out, y)
	return out
}

func (v space) function(x vec, f func(float64) float64) vec {
	out := v.zero()
	jordan.Map(v.Algebra, out, x, f)
	return out
}

func (v space) power(x vec, k float64) vec {
	return v.function(x, func(value float64) float64 { return math.Pow(value, k) })
}

func (v space) z(x, s vec) vec         { return v.quad(v.power(x, 0.5), s) }
func (v space) eigenvalues(x vec) vec  { return vec(jordan.Eigenvalues(v.Algebra, x)).sorted() }
func (v space) least(x vec) float64    { return jordan.MinEigenvalue(v.Algebra, x) }
func (v space) greatest(x vec) float64 { return jordan.MaxEigenvalue(v.Algebra, x) }
func (v space) normInf(x vec) float64  { return jordan.SpectralNorm(v.Algebra, x) }
func (v space) logDet(x vec) float64   { return jordan.LogDet(v.Algebra, x) }
