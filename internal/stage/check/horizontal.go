package check

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

type horizontal struct{ *problem.Horizontal }

func (h horizontal) errors(solution problem.Solution, w jordan.Workers) Errors {
	n, x, s := len(h.B), solution.X, solution.S
	residual, image := make([]float64, n), make([]float64, n)
	h.Q.MulVec(residual, x)
	h.R.MulVec(image, s)
	dense.Axpy(1, image, residual)
	dense.Axpy(-1, h.B, residual)
	rows := newRowScales(jordan.Sum(), h.B, -1)
	rows.addRows(h.Q, x, h.RSize/h.QSize)
	rows.addRows(h.R, s, 1)
	rows.calibrate(sample{}, h.RSize, h.BSize)
	violation := func(x []float64, matrixSize float64) float64 {
		size := min(h.BSize/matrixSize, rowAllowance*rows.unit*(h.RSize/matrixSize)+termShare*dense.MaxAbs(x))
		return outside(h.Cone, x, w)/size + unresolved(h.Cone, x, nil)*matrixSize/h.BSize
	}
	// In a linear program these are the two objectives.
	objectives := math.Abs(dense.Dot(x, h.Nearest.S)) + math.Abs(dense.Dot(s, h.Nearest.X))
	return Errors{
		Primal: max(norm(residual)/h.BSize, rows.worst(residual, 0)),
		Cone:   max(violation(x, h.QSize), violation(s, h.RSize)),
		Gap:    math.Abs(dense.Dot(x, s)) / min(h.GapUnit+objectives, h.typicalGap(x, s)),
	}
}

// typicalGap is a unit for x·s that a few large entries of B do not inflate.
func (h horizontal) typicalGap(x, s []float64) float64 {
	var sizes sample
	terms := 0.0
	for i, b := range h.BalancedB() {
		sizes.add(math.Abs(b), false)
		terms += math.Abs(x[i] * s[i])
	}
	if len(sizes.binding) == 0 {
		return math.Inf(1)
	}
	size := median(sizes.binding)
	return rowAllowance*float64(len(x))*size*size + termShare*terms
}

// infeasible measures in equilibrated units, as that of a Standard problem does.
func (h horizontal) infeasible(ray problem.Solution, w jordan.Workers) float64 {
	n := len(h.B)
	y := problem.Normalised(ray.Y)
	if y == nil {
		return math.Inf(1)
	}
	violation, unit := 0.0, 0.0
	for _, m := range [2]*csr.Matrix{h.Q, h.R} {
		image, columns := make([]float64, n), make([]float64, n)
		m.AddMulVecT(image, -1, y)
		m.Each(func(i, j int, v float64) { columns[j] = max(columns[j], math.Abs(v)/h.RowSizes[i]) })
		problem.ShareMaximum(h.Cone, columns)
		for j, size := range columns {
			image[j] /= cmp.Or(size, 1)
		}
		violation = max(violation, outside(h.Cone, image, w))
	}
	for i, b := range h.B {
		unit = max(unit, math.Abs(b)/h.RowSizes[i])
	}
	return rayError(violation, unit, certainSum(h.B, y, 1))
}

func (horizontal) dualInfeasible(problem.Solution, jordan.Workers) float64 { return math.Inf(1) }
