package main

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// dimacsErrors are, in order, the residual of Y's equations, how far Y is
// outside the cone, the same two for Z, the gap between the objectives, and
// tr(ZY). All are relative.
type dimacsErrors [6]float64

// worst returns the greatest magnitude, and +Inf if any is NaN.
func (d dimacsErrors) worst() float64 {
	if floats.HasNaN(d[:]) {
		return math.Inf(1)
	}
	return floats.Norm(d[:], math.Inf(1))
}

func (p *problem) errors(s solution) dimacsErrors {
	traces := make([]float64, 1+len(p.c)) // tr(FᵢY)
	slack, f0Size := p.slack(s.x), 0.0
	for _, e := range p.entries {
		for _, at := range p.places(e) {
			traces[e.matrix] += e.value * s.y[e.block][at]
		}
		if e.matrix == 0 {
			f0Size = max(f0Size, math.Abs(e.value))
		}
	}
	var slackError, product, yOutside, zOutside float64
	for k, b := range p.blocks {
		slackError += floats.Distance(slack[k], s.z[k], 2)
		product += floats.Dot(s.z[k], s.y[k])
		yOutside, zOutside = max(yOutside, b.outside(s.y[k])), max(zOutside, b.outside(s.z[k]))
	}
	primal, dual := floats.Dot(p.c, s.x), traces[0]
	cUnit, f0Unit := 1+floats.Norm(p.c, math.Inf(1)), 1+f0Size
	gapUnit := 1 + math.Abs(primal) + math.Abs(dual)
	return dimacsErrors{
		floats.Distance(traces[1:], p.c, 2) / cUnit, yOutside / cUnit,
		slackError / f0Unit, zOutside / f0Unit,
		(primal - dual) / gapUnit, product / gapUnit,
	}
}

// outside returns how far the least eigenvalue of a block is below 0.
func (b block) outside(values []float64) float64 {
	if sum := floats.Sum(values); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.Inf(1)
	}
	if !b.diagonal {
		m := mat.NewSymDense(b.order, values)
		if new(mat.Cholesky).Factorize(m) { // the usual case, and far cheaper
			return 0
		}
		var eigen mat.EigenSym
		if !eigen.Factorize(m, false) {
			return math.Inf(1)
		}
		values = eigen.Values(nil)
	}
	below := 0.0
	for _, v := range values {
		below = max(below, -v)
	}
	return below
}
