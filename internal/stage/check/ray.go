package check

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// A ray u proves infeasibility by an inequality margin ≤ violation·‖x‖ that
// every feasible x would have to meet. This file has what all such checks share.

// rayError is the reciprocal of that bound on x, in units of x.
func rayError(violation, unit, margin float64) float64 {
	if !(margin > 0) {
		return math.Inf(1)
	}
	return violation * unit / margin
}

// certainSum returns sign·x·y less what rounding could have added to it.
func certainSum(x, y []float64, sign float64) float64 {
	sum, mass := 0.0, 0.0
	for i, v := range x {
		sum += v * y[i]
		mass += math.Abs(v * y[i])
	}
	return sign*sum - sumRounding*mass
}

// sumRounding covers the rounding of a long sum, and of the data themselves.
const sumRounding = 1e-13

// moveInside projects x onto the cone, so that the proof rests on a true member.
func moveInside(a jordan.Algebra, x []float64, w jordan.Workers) {
	if outside(a, x, w) != 0 {
		jordan.Project(a, x, x)
	}
}

// balance returns weights that bring the largest entry of each row of m, and
// then of each column, to 1. They are constant on summands, so they keep the
// cones.
func balance(m *csr.Matrix, rowCone, columnCone jordan.Algebra) (rows, columns []float64) {
	rows, columns = make([]float64, m.Rows), make([]float64, m.Cols)
	for i := range rows {
		_, values := m.Row(i)
		rows[i] = dense.MaxAbs(values)
	}
	invertSizes(rowCone, rows)
	m.Each(func(i, j int, v float64) { columns[j] = max(columns[j], math.Abs(v)*rows[i]) })
	problem.ShareMaximum(columnCone, columns)
	for j, size := range columns {
		columns[j] = 1 / cmp.Or(size, 1)
	}
	return rows, columns
}

// invertSizes turns the sizes of rows into their weights.
func invertSizes(rowCone jordan.Algebra, rows []float64) {
	problem.ShareMaximum(rowCone, rows)
	largest := problem.Size(rows)
	for i, size := range rows {
		if rows[i] = 1 / size; size == 0 {
			rows[i] = 1 / largest
		}
	}
}
