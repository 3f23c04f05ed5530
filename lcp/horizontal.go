package lcp

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Horizontal is the problem of finding x and s in the Cone with Qx + Rs = B and
// x·s = 0. Q and R are square, and either may be singular. The pair should be
// monotone: Qu + Rv = 0 implies u·v ≥ 0.
//
// A solution, or a starting point, has both X and S. A proof of infeasibility is
// Y, with −Qᵀy and −Rᵀy in the cone and B·y > 0. A witness that the pair is not
// monotone is u followed by v.
//
// It is solved as a dense mixed problem of twice the order, so prefer [Standard]
// where s is a sparse function of x.
type Horizontal struct {
	Cone jordan.Algebra
	Q, R mat.Matrix
	B    []float64
}

// horizontal is a validated Horizontal.
type horizontal struct {
	cone jordan.Algebra
	q, r *csr.Matrix
	b    []float64
	// The units of Q, R and B; none is 0.
	qSize, rSize, bSize float64
	reduction
}

func (p Horizontal) read(*dense.Engine) (instance, error) {
	if p.Cone == nil {
		return nil, errors.New("the Cone is nil")
	}
	cone, err := readCone("Cone", p.Cone)
	if err != nil {
		return nil, err
	}
	n := cone.Dim()
	if len(p.B) != n {
		return nil, fmt.Errorf("the vector B has length %d, but the cone has dimension %d", len(p.B), n)
	}
	if n > 0 && (isAbsent(p.Q) || isAbsent(p.R)) {
		return nil, errors.New("the matrix Q or R is nil")
	}
	q, qErr := readMatrix("Q", p.Q, n, n)
	r, rErr := readMatrix("R", p.R, n, n)
	if err := errors.Join(qErr, rErr, checkFinite("B", p.B)); err != nil {
		return nil, err
	}
	h := &horizontal{
		cone: cone, q: q, r: r, b: p.B,
		qSize: orOne(dense.MaxAbs(q.Value)), rSize: orOne(dense.MaxAbs(r.Value)), bSize: orOne(dense.MaxAbs(p.B)),
	}
	return h, h.factor()
}

func (h *horizontal) footprint() float64 { return bytesPerUnknown * 2 * float64(len(h.b)) }

func (h *horizontal) fit(s Solution) error {
	n := len(h.b)
	return errors.Join(fitOrAbsent("X", s.X, n), fitOrAbsent("S", s.S, n), fitOrAbsent("Y", s.Y, n))
}

func (h *horizontal) errors(solution Solution, w jordan.Workers) Errors {
	n, x, s := len(h.b), solution.X, solution.S
	if len(x) != n || len(s) != n {
		return unmeasured()
	}
	residual, image := make([]float64, n), make([]float64, n)
	h.q.MulVec(residual, x)
	h.r.MulVec(image, s)
	dense.Axpy(1, image, residual)
	dense.Axpy(-1, h.b, residual)
	rows := newRuler(jordan.Sum(), h.b, -1)
	rows.addRows(h.q, x, h.rSize/h.qSize)
	rows.addRows(h.r, s, 1)
	rows.calibrate(sample{}, h.rSize, h.bSize)
	violation := func(x []float64, matrixSize float64) float64 {
		size := min(h.bSize/matrixSize, leeway*rows.unit*(h.rSize/matrixSize)+termShare*dense.MaxAbs(x))
		return outside(h.cone, x, w)/size + unresolved(h.cone, x, nil)*matrixSize/h.bSize
	}
	// In a linear program these are the two objectives.
	objectives := math.Abs(dense.Dot(x, h.nearest.S)) + math.Abs(dense.Dot(s, h.nearest.X))
	return Errors{
		Primal: max(norm(residual)/h.bSize, rows.worst(residual, 0)),
		Cone:   max(violation(x, h.qSize), violation(s, h.rSize)),
		Gap:    math.Abs(dense.Dot(x, s)) / min(h.gapUnit+objectives, h.typicalGap(x, s)),
	}
}

// typicalGap is a unit for x·s that a few large entries of B do not inflate.
func (h *horizontal) typicalGap(x, s []float64) float64 {
	var sizes sample
	terms := 0.0
	for i, b := range h.balancedB() {
		sizes.add(math.Abs(b), false)
		terms += math.Abs(x[i] * s[i])
	}
	if len(sizes.binding) == 0 {
		return math.Inf(1)
	}
	size := median(sizes.binding)
	return leeway*float64(len(x))*size*size + termShare*terms
}

// infeasible measures in equilibrated units, as that of a Standard problem does.
func (h *horizontal) infeasible(ray Solution, w jordan.Workers) float64 {
	n := len(h.b)
	y := normalised(ray.Y, n)
	if y == nil {
		return math.Inf(1)
	}
	violation, unit := 0.0, 0.0
	for _, m := range [2]*csr.Matrix{h.q, h.r} {
		image, columns := make([]float64, n), make([]float64, n)
		m.AddMulVecT(image, -1, y)
		m.Each(func(i, j int, v float64) { columns[j] = max(columns[j], math.Abs(v)/h.rowSizes[i]) })
		shareMaximum(h.cone, columns)
		for j, size := range columns {
			image[j] /= orOne(size)
		}
		violation = max(violation, outside(h.cone, image, w))
	}
	for i, b := range h.b {
		unit = max(unit, math.Abs(b)/h.rowSizes[i])
	}
	return rayError(violation, unit, certainSum(h.b, y, 1))
}

func (*horizontal) dualInfeasible(Solution, jordan.Workers) float64 { return math.Inf(1) }
