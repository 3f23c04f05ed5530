package ipm

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Gondzio's correctors look a little beyond the longest step, and move the
// eigenvalues of x̂∘ŝ that would stop it there back into a band around the target.

const (
	bandLow, bandHigh = 0.1, 10
	lookAhead         = 0.2
)

// centrality is the memory of the correctors.
type centrality struct {
	kernel jordan.Kernel
	frame  jordan.Frame
	values []float64
}

// correctorLimit grows with the number of solves that a factorisation is worth.
func (m *predictorCorrector) correctorLimit(run *Run) int {
	const most = 6
	limit := 2 + math.Log2(run.model.FactorCost())
	if m.matrices {
		limit--
	}
	return int(max(0, min(most, limit)))
}

// improveCentrality takes the longest steps along Delta and returns the new ones.
func (m *predictorCorrector) improveCentrality(run *Run, target float64, steps sideSteps) (sideSteps, error) {
	for range m.correctorLimit(run) {
		if steps.shorter() >= 0.9 {
			break
		}
		beyond := sideSteps{min(1, 1.2*steps.primal+lookAhead), min(1, 1.2*steps.dual+lookAhead)}
		if !m.bandTarget(run, target, beyond) {
			break
		}
		if err := m.system.Solve(m.correction, m.spare.S, nil); err != nil {
			return steps, err
		}
		dense.Axpy(1, m.Delta.X, m.correction.X)
		dense.Axpy(1, m.Delta.S, m.correction.S)
		m.Delta, m.correction = m.correction, m.Delta
		longer := m.longestSteps()
		gain := longer.capped().sum() - steps.capped().sum()
		if gain <= 0 || longer.shorter() < 0.9*steps.shorter() {
			m.Delta, m.correction = m.correction, m.Delta
			break
		}
		if steps = longer; gain < 0.1*lookAhead {
			break
		}
	}
	return steps, nil
}

// bandTarget leaves the corrector's right side in m.spare.S.
func (m *predictorCorrector) bandTarget(run *Run, target float64, steps sideSteps) bool {
	if a := m.system.Algebra(); m.centring == nil {
		kernel := jordan.NewKernel(a, run.engine)
		m.centring = &centrality{kernel, kernel.NewFrame(), make([]float64, a.Rank())}
	}
	c, x, s := m.centring, m.spare.X[:len(m.S)], m.spare.S
	m.place(m.spare, steps.primal, steps.dual)
	m.Scaling.Scale(x, s, x, s)
	c.kernel.Product(s, x, s)
	if !c.frame.Decompose(s) {
		return false
	}
	for i, v := range c.frame.Values() {
		c.values[i] = max(min(max(v, bandLow*target), bandHigh*target)-v, -bandHigh*target)
	}
	c.frame.Compose(s, c.values)
	m.Scaling.Lift(s, s)
	return true
}
