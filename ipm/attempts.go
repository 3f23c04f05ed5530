package ipm

import (
	"errors"
	"fmt"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// directionAccuracy is enough for a method that measures where each step lands.
const directionAccuracy = 1e-3

// solveInAttempts runs Mehrotra's iteration in one way after another, the
// cheapest first, until one ends the solve. An attempt returns nil if it does
// not apply or finds nothing.
func solveInAttempts(run *Run) (err error) {
	run.model.SetAccuracy(directionAccuracy, run.Tolerance())
	for _, attempt := range [...]func(*Run) error{tryOrigin, tryWarm, tryCold, tryRebased, tryEquations, tryAgain, tryFeasibility} {
		outcome := attempt(run)
		if outcome == nil {
			continue
		}
		if err = outcome; !run.gaveUp(err) {
			break
		}
		if run.almostSolved() {
			run.checkBest()
		}
		if run.hasBest && run.best.Errors.Max() <= run.Tolerance() {
			break
		}
		if run.holdsRay() && !run.almostSolved() {
			err = run.claimRay()
			break
		}
	}
	if run.result.Status == DualInfeasible {
		// A ray of the dual is often read as "unbounded", so say it if no point is feasible.
		_ = proveInfeasible(run)
	}
	return err
}

// plain returns the iteration on the model, from the last solve if possible.
func (r *Run) plain() *predictorCorrector {
	if r.memory.mehrotra == nil {
		r.memory.mehrotra = newPredictorCorrector(r.model, r.Direction(r.model.Direction()), r.engine)
	}
	return r.memory.mehrotra
}

// tryOrigin finds x = 0 exactly where that solves an LCP. Iterating would only
// come within the root of the tolerance if q is on the boundary.
func tryOrigin(run *Run) error {
	const rounding = 1e-15
	m := run.plain()
	if m.structure.Sided {
		return nil
	}
	origin, q := m.Delta, m.spare.X
	m.constantTerm(q)
	clear(origin.X)
	copy(origin.S, q)
	if dense.MaxAbs(q[len(origin.S):]) != 0 {
		return nil
	}
	if _, e := run.model.Solution(origin); e.Max() > rounding {
		return nil
	}
	return run.Report(Step{Point: origin, Phase: "origin", Inner: true})
}

func tryWarm(run *Run) error {
	start, given := run.Start()
	if !given {
		return nil
	}
	if run.model.Estimate(start, 1).Strict <= run.Tolerance() {
		if err := run.Report(Step{Point: start, Phase: "given", Inner: true}); err != nil {
			return err
		}
	}
	m := run.plain()
	if err := m.startNear(start, run.engine); err != nil {
		return err
	}
	return m.follow(run, "warm")
}

func tryCold(run *Run) error {
	m := run.plain()
	if err := m.startByLeastSquares(); err != nil {
		return err
	}
	return m.follow(run, "predictor-corrector")
}

// tryRebased goes on from the best iterate of a small linear program whose Newton
// matrix has run out of digits. The further off that is, the more it will spend.
func tryRebased(run *Run) error {
	const near, far, hopeful, bytesPerEntry = 1.5e6, 3e7, 1e-2, 32
	size := float64(run.model.Algebra().Dim()) * float64(run.model.Structure().Free)
	if !canRebase(run.model) || !run.hasBest || run.best.Errors.Max() > hopeful ||
		size > far || size > near && run.almostSolved() || memory.Check("", bytesPerEntry*size, run.settings.MaxMemory) != nil {
		return nil
	}
	system := newRebased(run.model, run.engine)
	m := newPredictorCorrector(system, scaling.Auto, run.engine)
	m.CopyFrom(run.memory.best)
	m.prepare = func() bool { return system.rebase(m.Point) && m.Reset(m.Point) }
	return m.follow(run.embedded(system, lcp.Point{}, system.project), "rebased")
}

// tryEquations looks for equations that contradict each other, or free variables
// that lower the cost for nothing. The Newton matrix is then singular, and inverse
// iteration finds the ray, though not its sign.
func tryEquations(run *Run) error {
	m := run.plain()
	dim, d, h := len(m.S), m.Delta, m.spare.X
	if m.structure.Free == 0 || run.almostSolved() {
		return nil
	}
	if err := errors.Join(m.startAtMultiples(1, 1), m.factor()); err != nil {
		return err
	}
	m.constantTerm(h)
	for range 3 {
		if err := m.system.Solve(d, nil, h); err != nil {
			return err
		}
		clear(d.X[:dim])
		dense.ScaleTo(h, 1/dense.MaxAbs(d.X), d.X)
		for range 2 {
			run.offerRay(d, false)
			if run.offerRay(d, true); run.holdsRay() {
				return run.claimRay()
			}
			dense.ScaleTo(d.X, -1, d.X)
		}
	}
	return nil
}

// tryAgain starts over on the homogeneous model, unless that is costly and
// would only meet the same loss of digits.
func tryAgain(run *Run) error {
	const cheap = 300
	if run.plain().matrices && run.almostSolved() && run.model.Algebra().Dim() > cheap {
		return nil
	}
	return tryHomogeneous(run)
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

func tryFeasibility(run *Run) error {
	const hint = 0.1
	if run.bestRay > hint || run.almostSolved() {
		return nil
	}
	return proveInfeasible(run)
}

// proveInfeasible solves the program that asks only for a feasible point. Its
// rays converge as fast as μ, where those of an LCP may need the root of μ.
func proveInfeasible(run *Run) error {
	program, ok := run.model.Feasibility()
	if !ok || run.result.Iterations >= run.limit {
		return nil
	}
	result, err := Solve(run.ctx, program, &Settings{
		Tolerance: min(rayTolerance, run.Tolerance()) / 10, MaxIterations: run.limit - run.result.Iterations,
		Threads: run.engine.Count(), Options: lcp.Options{MaxMemory: run.settings.MaxMemory},
	})
	if err != nil {
		return fmt.Errorf("%w, and the search for a certificate failed: %w", ErrStalled, err)
	}
	run.result.Iterations += result.Iterations
	if result.Status != PrimalInfeasible {
		return nil
	}
	if run.model.Structure().Sided {
		run.hold(heldRay{Solution: result.Solution, status: PrimalInfeasible, rayError: result.RayError})
	} else {
		run.offerRay(lcp.Point{X: result.Y}, false)
	}
	if !run.holdsRay() {
		return nil
	}
	return run.claimRay()
}
