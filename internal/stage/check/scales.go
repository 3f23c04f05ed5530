package check

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Beside the largest entry of b, one row with a huge right side would hide a
// real violation in all the others. So each row is also checked on its own scale.

const (
	// rowAllowance is how much larger a row's error may be on its own scale.
	rowAllowance = 100
	// termShare is the weight of a row's terms in its scale, to allow for rounding.
	termShare = 1e-6
	// mostTerms times the largest constant is the most that the terms count, or a
	// point would gain by drifting far out.
	mostTerms = 10
	// leastTypical is the share of the largest size below which others are taken
	// for the rounding of 0.
	leastTypical = 1e-7
)

// rowScales has a scale for each part of the equations "matrix times x plus constant".
type rowScales struct {
	parts []part
	// unit is the typical size of x, and constant that of the constants.
	unit, constant float64
	// The sizes of the whole matrix and of all constants.
	matrixSize, constantSize float64
}

// part is the rows of one summand of a cone, or one row after the cone.
type part struct {
	problem.Span
	// The greatest constant, entry of the matrix, and sum of a row's terms in magnitude.
	constant, gain, terms float64
	// loose marks an inequality that holds at x = 0, and so says little of x.
	loose bool
}

// newRowScales starts from the constants, which enter the rows times sign.
func newRowScales(cone jordan.Algebra, constants []float64, sign float64) *rowScales {
	count := len(constants) - cone.Dim()
	for _, b := range jordan.Blocks(cone) {
		count += b.Copies * min(1, b.Algebra.Dim())
	}
	r := &rowScales{parts: make([]part, 0, count)}
	for at, a := range problem.Summands(cone) {
		r.parts = append(r.parts, part{Span: at, constant: dense.MaxAbs(at.Of(constants)), loose: a.Dim() == 1 && sign*constants[at.From] > 0})
	}
	for i := cone.Dim(); i < len(constants); i++ {
		r.parts = append(r.parts, part{Span: problem.Span{From: i, To: i + 1}, constant: math.Abs(constants[i])})
	}
	return r
}

// addRows takes in the product mx. The entries of m count times weight in the gain.
func (r *rowScales) addRows(m *csr.Matrix, x []float64, weight float64) {
	for k := range r.parts {
		p, largest := &r.parts[k], 0.0
		for i := p.From; i < p.To; i++ {
			sum := 0.0
			for at := m.Start[i]; at < m.Start[i+1]; at++ {
				sum += math.Abs(m.Value[at] * x[m.Index[at]])
			}
			if sum > largest {
				largest = sum
			}
		}
		p.terms += largest
		p.gain = max(p.gain, weight*dense.MaxAbs(m.Value[m.Start[p.From]:m.Start[p.To]]))
	}
}

// addColumns takes in the product mᵀy. It overwrites scratch, of length m.Cols.
func (r *rowScales) addColumns(m *csr.Matrix, y, scratch []float64) {
	clear(scratch)
	m.Each(func(i, j int, v float64) { scratch[j] += math.Abs(v * y[i]) })
	for k := range r.parts {
		r.parts[k].terms += dense.MaxAbs(r.parts[k].Of(scratch))
	}
	clear(scratch)
	m.Each(func(_, j int, v float64) { scratch[j] = max(scratch[j], math.Abs(v)) })
	for k := range r.parts {
		r.parts[k].gain = max(r.parts[k].gain, dense.MaxAbs(r.parts[k].Of(scratch)))
	}
}

// calibrate finds the typical sizes. hints are further sizes of x, and the sizes
// of the whole matrix and of all constants stand in where the parts have none.
func (r *rowScales) calibrate(hints sample, matrixSize, constantSize float64) {
	var constants sample
	for k := range r.parts {
		p := &r.parts[k]
		hints.add(p.constant/cmp.Or(p.gain, matrixSize), p.loose)
		constants.add(p.constant, p.loose)
	}
	r.matrixSize, r.constantSize = matrixSize, constantSize
	r.unit, r.constant = hints.typical(constantSize/matrixSize), constants.typical(constantSize)
}

func (r *rowScales) scale(p *part) float64 {
	return rowAllowance*(p.constant+cmp.Or(p.gain, r.matrixSize)*r.unit) + termShare*min(p.terms, mostTerms*r.constantSize)
}

// find returns the number of the part that holds the row.
func (r *rowScales) find(row int) int {
	return sort.Search(len(r.parts), func(k int) bool { return r.parts[k].To > row })
}

// gain returns the greatest entry of the matrix in the rows of a summand.
func (r *rowScales) gain(at problem.Span) float64 { return r.parts[r.find(at.From)].gain }

// worst returns the greatest entry of a residual over its scale. The residual is
// of the rows that start at from.
func (r *rowScales) worst(residual []float64, from int) (worst float64) {
	to := from + len(residual)
	for k := r.find(from); k < len(r.parts) && r.parts[k].From < to; k++ {
		p := &r.parts[k]
		worst = max(worst, dense.MaxAbs(residual[max(p.From, from)-from:min(p.To, to)-from])/r.scale(p))
	}
	return worst
}

// outside returns how far the slack lies outside its cone, by that cone's gauge,
// with each summand over the lesser of its scale and limit.
func (r *rowScales) outside(gauge func([]float64) float64, slack []float64, limit float64) float64 {
	if gauge(slack) == 0 {
		return 0
	}
	slack = slices.Clone(slack)
	for k := range r.parts {
		if p := &r.parts[k]; p.To <= len(slack) {
			dense.ScaleTo(p.Of(slack), 1/min(r.scale(p), limit), p.Of(slack))
		}
	}
	return gauge(slack)
}

// sample collects the sizes that are not 0.
type sample struct{ binding, loose []float64 }

func (s *sample) add(size float64, loose bool) {
	switch {
	case size == 0 || !problem.IsFinite(size):
	case loose:
		s.loose = append(s.loose, size)
	default:
		s.binding = append(s.binding, size)
	}
}

// typical is a median that loose sizes can only lower, since any number of them
// may stand for infinity.
func (s *sample) typical(otherwise float64) float64 {
	switch {
	case len(s.binding) > 0:
		size := median(s.binding)
		if len(s.loose) > 0 {
			size = min(size, median(append(s.loose, s.binding...)))
		}
		return max(size, leastTypical*s.binding[len(s.binding)-1])
	case len(s.loose) > 0:
		return slices.Min(s.loose)
	}
	return otherwise
}

// median sorts x, and returns the lower of two middle values.
func median(x []float64) float64 {
	slices.Sort(x)
	return x[(len(x)-1)/2]
}
