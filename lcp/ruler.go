package lcp

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Beside the largest entry of b, one row with a huge right side would hide a
// real violation in all the others. So each row is also judged on its own scale.

const (
	// leeway is how much larger a row's error may be on its own scale.
	leeway = 100
	// termShare is the weight of a row's terms in its scale, to allow for rounding.
	termShare = 1e-6
	// mostTerms times the largest constant is the most that the terms count, or a
	// point would gain by drifting far out.
	mostTerms = 10
	// leastTypical is the share of the largest size below which others are taken
	// for the rounding of 0.
	leastTypical = 1e-7
)

// ruler has a scale for each part of the equations "matrix times x plus constant".
type ruler struct {
	parts []part
	// unit is the typical size of x, and constant that of the constants.
	unit, constant float64
	// The sizes of the whole matrix and of all constants.
	matrixSize, constantSize float64
}

// part is the rows of one summand of a cone, or one row after the cone.
type part struct {
	span
	// The greatest constant, entry of the matrix, and sum of a row's terms in magnitude.
	constant, gain, terms float64
	// idle marks an inequality that holds at x = 0, and so says little of x.
	idle bool
}

// newRuler starts from the constants, which enter the rows times sign.
func newRuler(cone jordan.Algebra, constants []float64, sign float64) *ruler {
	count := len(constants) - cone.Dim()
	for _, b := range jordan.Blocks(cone) {
		count += b.Copies * min(1, b.Algebra.Dim())
	}
	r := &ruler{parts: make([]part, 0, count)}
	for at, a := range summands(cone) {
		r.parts = append(r.parts, part{span: at, constant: dense.MaxAbs(at.of(constants)), idle: a.Dim() == 1 && sign*constants[at.from] > 0})
	}
	for i := cone.Dim(); i < len(constants); i++ {
		r.parts = append(r.parts, part{span: span{i, i + 1}, constant: math.Abs(constants[i])})
	}
	return r
}

// addRows takes in the product mx. The entries of m count times weight in the gain.
func (r *ruler) addRows(m *csr.Matrix, x []float64, weight float64) {
	for k := range r.parts {
		p, largest := &r.parts[k], 0.0
		for i := p.from; i < p.to; i++ {
			sum := 0.0
			for at := m.Start[i]; at < m.Start[i+1]; at++ {
				sum += math.Abs(m.Value[at] * x[m.Index[at]])
			}
			if sum > largest {
				largest = sum
			}
		}
		p.terms += largest
		p.gain = max(p.gain, weight*dense.MaxAbs(m.Value[m.Start[p.from]:m.Start[p.to]]))
	}
}

// addColumns takes in the product mᵀy. It overwrites scratch, of length m.Cols.
func (r *ruler) addColumns(m *csr.Matrix, y, scratch []float64) {
	clear(scratch)
	m.Each(func(i, j int, v float64) { scratch[j] += math.Abs(v * y[i]) })
	for k := range r.parts {
		r.parts[k].terms += dense.MaxAbs(r.parts[k].of(scratch))
	}
	clear(scratch)
	m.Each(func(_, j int, v float64) { scratch[j] = max(scratch[j], math.Abs(v)) })
	for k := range r.parts {
		r.parts[k].gain = max(r.parts[k].gain, dense.MaxAbs(r.parts[k].of(scratch)))
	}
}

// calibrate finds the typical sizes. hints are further sizes of x, and the sizes
// of the whole matrix and of all constants stand in where the parts have none.
func (r *ruler) calibrate(hints sample, matrixSize, constantSize float64) {
	var constants sample
	for k := range r.parts {
		p := &r.parts[k]
		hints.add(p.constant/cmp.Or(p.gain, matrixSize), p.idle)
		constants.add(p.constant, p.idle)
	}
	r.matrixSize, r.constantSize = matrixSize, constantSize
	r.unit, r.constant = hints.typical(constantSize/matrixSize), constants.typical(constantSize)
}

func (r *ruler) scale(p *part) float64 {
	return leeway*(p.constant+cmp.Or(p.gain, r.matrixSize)*r.unit) + termShare*min(p.terms, mostTerms*r.constantSize)
}

// find returns the number of the part that holds the row.
func (r *ruler) find(row int) int {
	return sort.Search(len(r.parts), func(k int) bool { return r.parts[k].to > row })
}

// gain returns the greatest entry of the matrix in the rows of a summand.
func (r *ruler) gain(at span) float64 { return r.parts[r.find(at.from)].gain }

// worst returns the greatest entry of a residual over its scale. The residual is
// of the rows that start at from.
func (r *ruler) worst(residual []float64, from int) (worst float64) {
	to := from + len(residual)
	for k := r.find(from); k < len(r.parts) && r.parts[k].from < to; k++ {
		p := &r.parts[k]
		worst = max(worst, dense.MaxAbs(residual[max(p.from, from)-from:min(p.to, to)-from])/r.scale(p))
	}
	return worst
}

// outside returns how far the slack lies outside its cone, by that cone's gauge,
// with each summand over the lesser of its scale and limit.
func (r *ruler) outside(gauge func([]float64) float64, slack []float64, limit float64) float64 {
	if gauge(slack) == 0 {
		return 0
	}
	slack = slices.Clone(slack)
	for k := range r.parts {
		if p := &r.parts[k]; p.to <= len(slack) {
			dense.ScaleTo(p.of(slack), 1/min(r.scale(p), limit), p.of(slack))
		}
	}
	return gauge(slack)
}

// sample collects the sizes that are not 0.
type sample struct{ binding, idle []float64 }

func (s *sample) add(size float64, idle bool) {
	switch {
	case size == 0 || !isFinite(size):
	case idle:
		s.idle = append(s.idle, size)
	default:
		s.binding = append(s.binding, size)
	}
}

// typical is a median that idle sizes can only lower, since any number of them
// may stand for infinity.
func (s *sample) typical(otherwise float64) float64 {
	switch {
	case len(s.binding) > 0:
		size := median(s.binding)
		if len(s.idle) > 0 {
			size = min(size, median(append(s.idle, s.binding...)))
		}
		return max(size, leastTypical*s.binding[len(s.binding)-1])
	case len(s.idle) > 0:
		return slices.Min(s.idle)
	}
	return otherwise
}

// median sorts x, and returns the lower of two middle values.
func median(x []float64) float64 {
	slices.Sort(x)
	return x[(len(x)-1)/2]
}
