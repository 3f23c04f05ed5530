package cones

import (
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/jordan"
)

// isomorphic is a built-in algebra in other coordinates.
type isomorphic struct {
	onto     jordan.Algebra
	to, from *csr.Matrix
	name     string
}

func (a *isomorphic) Isomorphism() (onto jordan.Algebra, to, from mat.Matrix) {
	return a.onto, a.to, a.from
}

func (a *isomorphic) image(x []float64) []float64 {
	image := make([]float64, len(x))
	a.to.MulVec(image, x)
	return image
}

func (a *isomorphic) String() string            { return a.name }
func (a *isomorphic) Dim() int                  { return a.onto.Dim() }
func (a *isomorphic) Rank() int                 { return a.onto.Rank() }
func (a *isomorphic) Identity(dst []float64)    { a.from.MulVec(dst, jordan.Identity(a.onto)) }
func (a *isomorphic) Trace(x []float64) float64 { return a.onto.Trace(a.image(x)) }
func (a *isomorphic) Det(x []float64) float64   { return a.onto.Det(a.image(x)) }

func (a *isomorphic) Product(dst, x, y []float64)   { a.L(x)(dst, y) }
func (a *isomorphic) L(x []float64) jordan.Operator { return a.carried(a.onto.L(a.image(x))) }
func (a *isomorphic) P(x []float64) jordan.Operator { return a.carried(a.onto.P(a.image(x))) }

func (a *isomorphic) carried(apply jordan.Operator) jordan.Operator {
	return func(dst, y []float64) {
		image := a.image(y)
		apply(image, image)
		a.from.MulVec(dst, image)
	}
}

func (a *isomorphic) Spectral(x []float64) jordan.Spectrum {
	return carriedSpectrum{a.onto.Spectral(a.image(x)), a.from}
}

type carriedSpectrum struct {
	jordan.Spectrum
	from *csr.Matrix
}

func (s carriedSpectrum) Compose(dst, values []float64) {
	image := make([]float64, len(dst))
	s.Spectrum.Compose(image, values)
	s.from.MulVec(dst, image)
}
