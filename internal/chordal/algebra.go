package chordal

import (
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/jordan"
)

// A product of matrices leaves their pattern, so whatever needs one is NaN.

// Dim implements jordan.Algebra.
func (p *Pattern) Dim() int { return p.diagonal(p.Rank()) }

// Rank is the order of the matrices.
func (p *Pattern) Rank() int { return p.above.Rows }

// String names the matrices and says that they are sparse.
func (p *Pattern) String() string { return fmt.Sprintf("(sparse %v)", p.Full().OfOrder(p.Rank())) }

// Identity implements jordan.Algebra.
func (p *Pattern) Identity(dst []float64) {
	clear(dst)
	for i := range p.Rank() {
		dst[p.diagonal(i)] = 1
	}
}

// Trace implements jordan.Algebra.
func (p *Pattern) Trace(x []float64) (trace float64) {
	for i := range p.Rank() {
		trace += x[p.diagonal(i)]
	}
	return trace
}

// Product gives NaN.
func (*Pattern) Product(dst, _, _ []float64) { undefined(nil).Compose(dst, nil) }

// L gives NaN.
func (*Pattern) L([]float64) jordan.Operator { return undefined(nil).Compose }

// P gives NaN.
func (*Pattern) P([]float64) jordan.Operator { return undefined(nil).Compose }

// Det is NaN.
func (*Pattern) Det([]float64) float64 { return math.NaN() }

// Spectral gives NaN.
func (p *Pattern) Spectral([]float64) jordan.Spectrum {
	return undefined(slices.Repeat([]float64{math.NaN()}, p.Rank()))
}

type undefined []float64

func (u undefined) Values() []float64 { return u }

func (undefined) Compose(dst, _ []float64) {
	for k := range dst {
		dst[k] = math.NaN()
	}
}
