package lemmatest

import (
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

// Scale returns αx.
func (x Vector) Scale(alpha float64) Vector { return floats.ScaleTo(make(Vector, len(x)), alpha, x) }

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
	return x.Scale(norm / x.Norm())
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
