package ipm

import (
	"errors"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

// startAtMultiples starts at x = ξe and s = ηe.
func (m *predictorCorrector) startAtMultiples(xi, eta float64) error {
	clear(m.X)
	m.system.Algebra().Identity(m.S)
	dense.ScaleTo(m.X[:len(m.S)], xi, m.S)
	dense.ScaleTo(m.S, eta, m.S)
	return m.startAt(m.Point)
}

func (m *predictorCorrector) startAt(p lcp.Point) error {
	if !m.Reset(p) {
		return lcp.ErrBreakdown
	}
	return nil
}

// sides holds the cone coordinates of a point, by the side of a program that they
// belong to. An LCP has x on the primal side and s on the dual.
type sides [2][2][]float64

const primalSide, dualSide = 0, 1

func (m *predictorCorrector) sidesOf(p lcp.Point) sides {
	split, dim := m.structure.Split, len(p.S)
	return sides{{p.X[:split], p.S[split:]}, {p.S[:split], p.X[split:dim]}}
}

// trace and shift need the iterate to be x = s = e.
func (m *predictorCorrector) trace(p lcp.Point, side int) float64 {
	parts, e := m.sidesOf(p)[side], m.sidesOf(m.Point)[side]
	return dense.Dot(parts[0], e[0]) + dense.Dot(parts[1], e[1])
}

func (m *predictorCorrector) shift(p lcp.Point, side int, amount float64) {
	parts, e := m.sidesOf(p)[side], m.sidesOf(m.Point)[side]
	dense.Axpy(amount, e[0], parts[0])
	dense.Axpy(amount, e[1], parts[1])
}

// depths returns how far each side of p lies outside the cone, which at x = s = e
// is the reciprocal of the step to the boundary.
func (m *predictorCorrector) depths(p lcp.Point) [2]float64 {
	primal, dual := m.Pair.MaxSteps(p.X[:len(p.S)], p.S, m.structure.Split, stepSlack)
	return [2]float64{1 / primal, 1 / dual}
}

// startByLeastSquares is Mehrotra's start: the least x and s that meet the
// equations, each moved along e into the cone and then further for balance.
func (m *predictorCorrector) startByLeastSquares() error {
	if err := m.startAtMultiples(1, 1); err != nil {
		return err
	}
	if err := m.leastSquares(); err != nil {
		return err
	}
	d, reach := m.Delta, 0.5
	depths := m.depths(d)
	if m.matrices && m.structure.Skew {
		if feasible, err := m.enterFeasibly(depths); err != nil || feasible {
			return errors.Join(err, m.startAt(d))
		}
		// Over matrices a start that is too small costs far more than one too large.
		reach = 500
	}
	for side, depth := range depths {
		m.shift(d, side, 1.5*depth+leastMargin)
	}
	if len(d.S) > 0 {
		gap, primal, dual := dense.Dot(d.X[:len(d.S)], d.S), m.trace(d, primalSide), m.trace(d, dualSide)
		m.shift(d, primalSide, reach*gap/dual)
		m.shift(d, dualSide, reach*gap/primal)
	}
	return m.startAt(d)
}

// leastMargin is the least eigenvalue of a start, in working units.
const leastMargin = 1e-2

// enterFeasibly makes Delta strictly feasible if one side is well inside the cone
// and the other can move along e. That is so where the constraints fix a trace.
func (m *predictorCorrector) enterFeasibly(depths [2]float64) (bool, error) {
	if min(depths[primalSide], depths[dualSide]) > 0 {
		return false, nil
	}
	along := m.correction
	if err := m.system.Solve(along, m.S, nil); err != nil {
		return false, err
	}
	for side, depth := range depths {
		inside := 1 - side
		if math.Abs(m.trace(along, inside)) > 1e-12*m.rank {
			continue
		}
		m.spare.CopyFrom(m.Delta)
		m.shift(m.spare, inside, -m.trace(m.Delta, inside)/m.rank)
		if m.depths(m.spare)[inside] < 0.9*m.trace(m.Delta, inside)/m.rank {
			dense.Axpy(2*depth+leastMargin, along.X, m.Delta.X)
			dense.Axpy(2*depth+leastMargin, along.S, m.Delta.S)
			return true, nil
		}
	}
	return false, nil
}

// constantTerm sets dst to q, and spoils m.correction.
func (m *predictorCorrector) constantTerm(dst []float64) {
	clear(m.correction.X)
	clear(m.correction.S)
	m.system.Residual(dst, m.correction)
	dense.ScaleTo(dst, -1, dst)
}

// leastSquares leaves in Delta the point of the affine set with least norm. For
// a program each side is fitted by itself.
func (m *predictorCorrector) leastSquares() error {
	if err := m.factor(); err != nil {
		return err
	}
	st, dim, q := m.structure, len(m.S), m.spare.X
	m.constantTerm(q)
	if !st.Sided || !st.Skew {
		return m.system.Solve(m.Delta, nil, q)
	}
	clear(q[:st.Split])
	clear(q[dim:st.FreeSplit])
	if err := m.system.Solve(m.Delta, nil, q); err != nil {
		return err
	}
	m.constantTerm(q)
	clear(q[st.Split:dim])
	clear(q[st.FreeSplit:])
	if err := m.system.Solve(m.correction, nil, q); err != nil {
		return err
	}
	copy(m.Delta.X[st.Split:dim], m.correction.X[st.Split:])
	copy(m.Delta.X[st.FreeSplit:], m.correction.X[st.FreeSplit:])
	copy(m.Delta.S[:st.Split], m.correction.S)
	return nil
}

// startNear starts at the central point with the same x − s as p. Its μ is such
// that the move is about as large as p's residual and its distance from
// complementarity.
func (m *predictorCorrector) startNear(p lcp.Point, w jordan.Workers) error {
	a, dim := m.system.Algebra(), len(p.S)
	m.system.Residual(m.spare.X, p)
	change := dense.MaxAbs(m.spare.X)
	mu := max(math.Abs(dense.Dot(p.X[:dim], p.S))/m.rank, change*change, 1e-12)
	if m.matrices {
		mu *= 100 // their steps are short so near the boundary
	}
	frame, values, difference := jordan.NewKernel(a, w).NewFrame(), make([]float64, a.Rank()), m.spare.S
	dense.AddScaledTo(difference, p.X[:dim], -1, p.S)
	if !frame.Decompose(difference) {
		return lcp.ErrBreakdown
	}
	for i, v := range frame.Values() {
		if values[i] = (math.Abs(v) + math.Sqrt(v*v+4*mu)) / 2; v < 0 {
			values[i] = mu / values[i]
		}
	}
	copy(m.X, p.X)
	frame.Compose(m.X[:dim], values)
	for i, v := range values {
		values[i] = mu / v
	}
	frame.Compose(m.S, values)
	return m.startAt(m.Point)
}
