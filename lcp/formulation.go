package lcp

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp/internal/newton"
)

// formulation is a problem stated as a mixed LCP in working units.
type formulation struct {
	newton.Form
	translator
	cone        jordan.Algebra
	q           []float64
	sided, skew bool
	// curved says that some summand has rank above 1.
	curved bool
	// In the caller's units x[i] is unit[i] times as large, and x·s gapUnit times.
	unit    []float64
	gapUnit float64
	// bounds is the rows that only bound one variable.
	bounds span
}

// translator passes between a problem and its formulation, in the caller's units.
type translator interface {
	// solution may keep the slices of p, unless the formulation is sided.
	solution(p Point) Solution
	// rays returns what x offers as proof that the problem, or its dual, is infeasible.
	rays(x []float64) (infeasible, dualInfeasible Solution)
	// point is the inverse of solution.
	point(s Solution) (Point, error)
	// estimate fills in the errors and the objective.
	estimate(m measures) estimate
}

// measures are sums over a point and its residual, in the caller's units.
type measures struct {
	// The norms of the residual in the rows of the variables and of the multipliers.
	variableRows, multiplierRows float64
	// gap is x·s, mismatch x·(Mx + q), linear x·q and cost its part over the variables.
	gap, mismatch, linear, cost float64
}

func newFormulation(blocks []jordan.Block, q []float64, t translator) *formulation {
	f := &formulation{translator: t, cone: jordan.SumOfBlocks(blocks...), q: q, gapUnit: 1}
	f.Blocks, f.Dim = jordan.Blocks(f.cone), f.cone.Dim()
	f.Free, f.Split, f.FreeSplit = len(q)-f.Dim, f.Dim, len(q)
	f.curved = slices.ContainsFunc(f.Blocks, func(b jordan.Block) bool { return b.Algebra.Rank() > 1 })
	f.unit = slices.Repeat([]float64{1}, len(q))
	return f
}

// sides returns the coordinates of the variables and of the multipliers.
func (f *formulation) sides() (variables, multipliers [2]span) {
	return [2]span{{0, f.Split}, {f.Dim, f.FreeSplit}}, [2]span{{f.Split, f.Dim}, {f.FreeSplit, len(f.q)}}
}

// isSymmetric reports that m, with the rows from split on negated, is symmetric
// in pattern and, up to rounding, in value.
func isSymmetric(m *csr.Matrix, split int) bool {
	next := slices.Clone(m.Start[:m.Rows])
	for i := range m.Rows {
		index, value := m.Row(i)
		for k, j := range index {
			at := next[j]
			if at == m.Start[j+1] || int(m.Index[at]) != i {
				return false
			}
			next[j]++
			mirror := m.Value[at]
			if (i >= split) != (int(j) >= split) {
				mirror = -mirror
			}
			if math.Abs(value[k]-mirror) > 4*epsilon*math.Abs(mirror) {
				return false
			}
		}
	}
	return true
}
