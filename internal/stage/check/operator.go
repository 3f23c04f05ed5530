package check

import (
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// operator is a matrix as the check needs it: m, or else a square one known as a function.
type operator struct {
	m          *csr.Matrix
	transposed bool
	// apply and mirror, its transpose, serve where m is nil.
	apply, mirror func(dst, x []float64)
}

// operatorOf returns M. Unless exact, M stands in for a transpose that is not given.
func operatorOf(c *problem.LCP, exact bool, w jordan.Workers) operator {
	switch {
	case c.M != nil:
		return operator{m: c.M}
	case c.Transposed == nil && !exact:
		return operator{apply: c.Apply, mirror: c.Apply}
	}
	return operator{apply: c.Apply, mirror: func(dst, x []float64) { c.Transpose(dst, x, dense.EngineOf(w)) }}
}

func (o operator) transpose() operator { return operator{o.m, !o.transposed, o.mirror, o.apply} }

// add adds sign times the product with x to the sum hi + lo.
func (o operator) add(hi, lo []float64, sign float64, x []float64) {
	if o.m != nil {
		o.m.AddExact(hi, lo, sign, x, o.transposed)
		return
	}
	image := make([]float64, len(x))
	o.apply(image, x)
	dense.Axpy(sign, image, hi)
}

// addTerms adds the sums of the magnitudes of that product's terms. For a function it
// takes the largest image of x under random weights, in which terms do not cancel.
func (o operator) addTerms(dst, x []float64) {
	if o.m != nil {
		o.m.AddTerms(dst, x, o.transposed)
		return
	}
	const probes = 3 // so that no row looks small by chance
	n := len(x)
	weights, image, terms := dense.FixedRandom(n+probes), make([]float64, n), make([]float64, n)
	for k := range probes {
		probe := make([]float64, n)
		dense.MulAdd(probe, 1, x, weights[k:][:n])
		o.apply(image, probe)
		for i, v := range image {
			terms[i] = max(terms[i], math.Abs(v))
		}
	}
	dense.Axpy(1, terms, dst)
}
