package ipm

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/lcp"
)

var directionAccuracy = tune("ACC", 1e-3)

// solveInAttempts runs Mehrotra's iteration in one way after another, the
// cheapest first, until one ends the solve.
func solveInAttempts(run *Run) (err error) {
	run.model.SetAccuracy(directionAccuracy, run.Tolerance())
	for i, attempt := range [...]func(*Run) error{tryOrigin, tryWarm, tryCold, tryHomogeneous} {
		if int(tune("SKIP", -1)) == i {
			continue
		}
		if err = attempt(run); !run.gaveUp(err) || run.hasBest && run.best.Errors.Max() <= run.Tolerance() {
			break
		}
	}
	return err
}

// plain returns the iteration on the model, from the last solve if possible.
func (r *Run) plain() *predictorCorrector {
	if r.memory.mehrotra == nil {
		r.memory.mehrotra = newPredictorCorrector(r.model, r.Direction(r.model.Direction()), r.engine)
	}
	r.memory.mehrotra.balanced = tune("BAL", 0) > 0
	return r.memory.mehrotra
}

// tryOrigin finds x = 0 exactly where that solves an LCP. Iterating would only
// come within the root of the tolerance if q is on the boundary.
func tryOrigin(run *Run) error {
	m := run.plain()
	if m.structure.Sided {
		return ErrStalled
	}
	origin, q := m.Delta, m.spare.X
	clear(origin.X)
	clear(origin.S)
	run.model.Residual(q, origin)
	dense.ScaleTo(origin.S, -1, q[:len(origin.S)])
	if dense.MaxAbs(q[len(origin.S):]) != 0 {
		return ErrStalled
	}
	if _, errors := run.model.Solution(origin); errors.Max() > 1e-15 {
		return ErrStalled
	}
	return giveUp(run.Report(Step{Point: origin, Phase: "origin", Inner: true}))
}

// giveUp turns an attempt that ended without an error into one that stalled.
func giveUp(err error) error {
	if err == nil {
		return ErrStalled
	}
	return err
}

func tryWarm(run *Run) error {
	start, given := run.Start()
	if !given {
		return ErrStalled
	}
	m := run.plain()
	if err := m.startNear(start, run.engine); err != nil {
		return err
	}
	return m.follow(run, "warm")
}

func tryCold(run *Run) error {
	m := run.plain()
	var err error
	if xi := tune("XI", 0); xi > 0 {
		err = m.startAtMultiples(xi, xi)
	} else {
		err = m.startByLeastSquares()
	}
	if err != nil {
		return err
	}
	return m.follow(run, "predictor-corrector")
}

func tryHomogeneous(run *Run) error {
	system := newHomogeneous(run.model)
	m := newPredictorCorrector(system, run.Direction(run.model.Direction()), run.engine)
	m.balanced = true
	if err := m.startAtMultiples(1, 1); err != nil {
		return err
	}
	return m.follow(run.embedded(system, lcp.Point{}, system.project), "homogeneous")
}
