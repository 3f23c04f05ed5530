package lemmatest

import (
	"errors"
	"math"

	"github.com/symcone/symcone/jordan"
)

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
