package ipm

import (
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
	return m.startHere()
}

func (m *predictorCorrector) startHere() error {
	if !m.Reset(m.Point) {
		return lcp.ErrBreakdown
	}
	return nil
}

var tS0, tS1 = tune("S0", 1), tune("S1", 1)

// startByLeastSquares is Mehrotra's start: the least x and s that meet the
// equations, each moved along e into the cone and then further for balance.
func (m *predictorCorrector) startByLeastSquares() error {
	if err := m.startAtMultiples(1, 1); err != nil {
		return err
	}
	if err := m.leastSquares(); err != nil {
		return err
	}
	// At x = s = e, the step to the boundary gives the least eigenvalue.
	split, dim, d := m.structure.Split, len(m.S), m.Delta
	primal, dual := m.Pair.MaxSteps(d.X[:dim], d.S, split, stepSlack)
	e := m.S
	shift := func(primal, dual float64) {
		dense.Axpy(primal, e[:split], d.X[:split])
		dense.Axpy(primal, e[split:], d.S[split:])
		dense.Axpy(dual, e[:split], d.S[:split])
		dense.Axpy(dual, e[split:], d.X[split:dim])
	}
	traces := func() (primal, dual float64) {
		return dense.Dot(e[:split], d.X[:split]) + dense.Dot(e[split:], d.S[split:]),
			dense.Dot(e[:split], d.S[:split]) + dense.Dot(e[split:], d.X[split:dim])
	}
	const floor = 1e-2
	primalTrace, dualTrace := traces()
	primalShift, dualShift := 1.5/primal+floor, 1.5/dual+floor
	reach := tS0
	if m.matrices && m.structure.Skew {
		primalInside, dualInside := m.wellInside(primalTrace/m.rank, dualTrace/m.rank)
		if tune("V", 0) > 0 {
			println(primalInside, dualInside)
		}
		if reach = tune("SB", 1e3); primalInside || dualInside {
			reach = tune("SI", 1)
		}
		if primalInside {
			primalShift = 0
		}
		if dualInside {
			dualShift = 0
		}
	}
	shift(primalShift, dualShift)
	gap := dense.Dot(d.X[:dim], d.S)
	primalTrace, dualTrace = traces()
	if dim > 0 {
		shift(math.Copysign(min(1, primalShift*1e9), 1)*reach*gap/dualTrace/2, min(1, dualShift*1e9)*reach*gap/primalTrace/2)
	}
	m.CopyFrom(d)
	return m.startHere()
}

// wellInside reports for each side whether the eigenvalues of Delta are at least a
// tenth of their given mean. The iterate must be x = s = e.
func (m *predictorCorrector) wellInside(primalMean, dualMean float64) (primal, dual bool) {
	split, dim, e, probe := m.structure.Split, len(m.S), m.S, m.correction
	dense.AddScaledTo(probe.X[:split], m.Delta.X[:split], -primalMean, e[:split])
	dense.AddScaledTo(probe.S[split:], m.Delta.S[split:], -primalMean, e[split:])
	dense.AddScaledTo(probe.S[:split], m.Delta.S[:split], -dualMean, e[:split])
	dense.AddScaledTo(probe.X[split:dim], m.Delta.X[split:dim], -dualMean, e[split:])
	primalStep, dualStep := m.Pair.MaxSteps(probe.X[:dim], probe.S, split, 0)
	return 1/primalStep < 0.9*primalMean, 1/dualStep < 0.9*dualMean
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
	mu := max(math.Abs(dense.Dot(p.X[:dim], p.S))/m.rank, tS1*change*change, 1e-12)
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
	return m.startHere()
}
