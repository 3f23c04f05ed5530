package check

import (
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// operator is a matrix as the check needs it: stored, or else known as a function.
type operator struct {
	m          *csr.Matrix
	transposed bool
	function
}

// add adds sign times the product with x to the sum hi + lo.
func (o operator) add(hi, lo []float64, sign float64, x []float64) {
	if o.m == nil {
		o.function.add(hi, sign, x)
		return
	}
	o.m.AddExact(hi, lo, sign, x, o.transposed)
}

// addTerms adds the sums of the magnitudes of that product's terms.
func (o operator) addTerms(dst, x []float64) {
	if o.m == nil {
		o.function.addTerms(dst, x)
		return
	}
	o.m.AddTerms(dst, x, o.transposed)
}

func (o operator) transpose() operator {
	return operator{o.m, !o.transposed, function{o.mirror, o.apply}}
}

// function is a square matrix whose entries are unknown, with its transpose.
type function struct{ apply, mirror func(dst, x []float64) }

func (f function) add(hi []float64, sign float64, x []float64) {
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

// operatorOf returns M. Unless exact, M stands in for a transpose that is not given.
func operatorOf(c *problem.LCP, exact bool, w jordan.Workers) operator {
	switch {
	case c.M != nil:
		return operator{m: c.M}
	case c.Transposed == nil && !exact:
		return operator{function: function{c.Apply, c.Apply}}
	}
	return operator{function: function{c.Apply, func(dst, x []float64) { c.Transpose(dst, x, dense.EngineOf(w)) }}}
}
