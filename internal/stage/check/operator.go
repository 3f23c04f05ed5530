package check

import (
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// operator is a matrix as the check needs it.
type operator interface {
	// add adds sign times the product with x to the sum hi + lo.
	add(hi, lo []float64, sign float64, x []float64)
	// addTerms adds the sums of the magnitudes of that product's terms.
	addTerms(dst, x []float64)
	transpose() operator
}

type stored struct {
	m          *csr.Matrix
	transposed bool
}

func (s stored) add(hi, lo []float64, sign float64, x []float64) {
	s.m.AddExact(hi, lo, sign, x, s.transposed)
}
func (s stored) addTerms(dst, x []float64) { s.m.AddTerms(dst, x, s.transposed) }
func (s stored) transpose() operator       { return stored{s.m, !s.transposed} }

// function is a square matrix whose entries are unknown.
type function struct{ apply, transposed func(dst, x []float64) }

func (f function) add(hi, _ []float64, sign float64, x []float64) {
	image := make([]float64, len(x))
	f.apply(image, x)
	dense.Axpy(sign, image, hi)
}

// addTerms takes the largest image of x under random weights, in which terms do not cancel.
func (f function) addTerms(dst, x []float64) {
	const probes = 3 // so that no row looks small by chance
	n := len(x)
	weights, image, terms := dense.FixedRandom(n+probes), make([]float64, n), make([]float64, n)
	for k := range probes {
		probe := make([]float64, n)
		dense.MulAdd(probe, 1, x, weights[k:][:n])
		f.apply(image, probe)
		for i, v := range image {
			terms[i] = max(terms[i], math.Abs(v))
		}
	}
	dense.Axpy(1, terms, dst)
}

func (f function) transpose() operator { return function{f.transposed, f.apply} }

// operatorOf returns M. Unless exact, M stands in for a transpose that is not given.
func operatorOf(c *problem.LCP, exact bool, w jordan.Workers) operator {
	switch {
	case c.M != nil:
		return stored{m: c.M}
	case c.Transposed == nil && !exact:
		return function{c.Apply, c.Apply}
	}
	return function{c.Apply, func(dst, x []float64) { c.Transpose(dst, x, dense.EngineOf(w)) }}
}
