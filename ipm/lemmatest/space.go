package lemmatest

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// Vector is an element of an algebra, or a list of eigenvalues. Its operations return new
// slices, so that a lemma reads like its formula.
type Vector []float64

func (x Vector) step(alpha float64, y Vector) Vector {
	return floats.AddScaledTo(make(Vector, len(x)), x, alpha, y)
}

// Plus returns x + y.
func (x Vector) Plus(y Vector) Vector { return x.step(1, y) }

// Minus returns x − y.
func (x Vector) Minus(y Vector) Vector { return x.step(-1, y) }

// Times returns αx.
func (x Vector) Times(alpha float64) Vector { return floats.ScaleTo(make(Vector, len(x)), alpha, x) }

// Dot returns ⟨x,y⟩.
func (x Vector) Dot(y Vector) float64 { return floats.Dot(x, y) }

// Norm returns ‖x‖.
func (x Vector) Norm() float64 { return jordan.Norm(x) }

func (x Vector) sorted() Vector        { return slices.Sorted(slices.Values(x)) }
func (x Vector) cond() float64         { return slices.Max(x) / slices.Min(x) }
func (x Vector) column() *mat.VecDense { return mat.NewVecDense(len(x), x) }

// withNorm rescales x, unless it is zero.
func (x Vector) withNorm(norm float64) Vector {
	if x.Norm() == 0 {
		return x
	}
	return x.Times(norm / x.Norm())
}

func (x Vector) each(f func(float64) float64) Vector {
	out := make(Vector, len(x))
	for i, v := range x {
		out[i] = f(v)
	}
	return out
}

func apply(m mat.Matrix, x Vector) Vector {
	var image mat.VecDense
	image.MulVec(m, x.column())
	return image.RawVector().Data
}

func square(v float64) float64 { return v * v }

// space is an algebra with its unit e and its rank r.
type space struct {
	jordan.Algebra
	e Vector
	r float64
	// regular has distinct eigenvalues in the frame standard. It is short enough that
	// adding cells of a tape to it reaches every frame.
	regular  Vector
	standard frame
}

func newSpace(a jordan.Algebra) (space, error) {
	if err := jordan.Validate(a); err != nil {
		return space{}, err
	}
	if a = jordan.Orthonormal(a); a.Rank() == 0 {
		return space{}, errors.New("a lemma needs an algebra of rank 1 or more")
	}
	v, values := space{Algebra: a, e: jordan.Identity(a), r: float64(a.Rank())}, make(Vector, a.Rank())
	for i := range values {
		values[i] = float64(i + 1)
	}
	v.regular = frame{a.Spectral(v.e), a.Dim()}.with(values.withNorm(0.5))
	v.standard = frame{a.Spectral(v.regular), a.Dim()}
	return v, nil
}

func (v space) zero() Vector { return make(Vector, v.Dim()) }

// Mul returns x∘y.
func (c *Draw) Mul(x, y Vector) Vector {
	c.requireElements(x, y)
	out := c.zero()
	c.Product(out, x, y)
	return out
}

// Map returns f(x), which has the frame of x and f of its eigenvalues.
func (c *Draw) Map(x Vector, f func(float64) float64) Vector {
	c.requireElements(x)
	return c.function(x, f)
}

// quad returns P(x)y.
func (v space) quad(x, y Vector) Vector {
	out := v.zero()
	v.P(x)(out, y)
	return out
}

func (v space) function(x Vector, f func(float64) float64) Vector {
	out := v.zero()
	jordan.Map(v.Algebra, out, x, f)
	return out
}

func (v space) power(x Vector, k float64) Vector {
	return v.function(x, func(value float64) float64 { return math.Pow(value, k) })
}

func (v space) z(x, s Vector) Vector        { return v.quad(v.power(x, 0.5), s) }
func (v space) eigenvalues(x Vector) Vector { return Vector(jordan.Eigenvalues(v.Algebra, x)).sorted() }
func (v space) least(x Vector) float64      { return jordan.MinEigenvalue(v.Algebra, x) }
func (v space) greatest(x Vector) float64   { return jordan.MaxEigenvalue(v.Algebra, x) }
func (v space) normInf(x Vector) float64    { return jordan.SpectralNorm(v.Algebra, x) }
func (v space) logDet(x Vector) float64     { return jordan.LogDet(v.Algebra, x) }
