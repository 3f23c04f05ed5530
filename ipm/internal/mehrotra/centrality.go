package mehrotra

import (
	"math"
)

// Gondzio's correctors look a little beyond the longest step, and move the
// eigenvalues of x̂∘ŝ that would stop it there back into a band around the target.

// improveCentrality corrects Delta, and returns the steps that it then allows.
func (it *iteration) improveCentrality(target, reach float64) (sideSteps, error) {
	steps := it.allowedSteps(reach)
	limit := min(mostCorrectors, evenCorrectors+math.Log2(it.method.Model.Solver().FactorCost()))
	for k := 1.0; k <= limit && steps.shorter() < longStep; k++ {
		beyond := sideSteps{lookFurther*steps.primal + lookAhead, lookFurther*steps.dual + lookAhead}.capped()
		if !it.bandTarget(target, beyond) {
			break
		}
		if err := it.System().Solve(it.correction, it.Spare().S, nil); err != nil {
			return steps, err
		}
		it.engine.Axpy(1, it.Delta.X, it.correction.X)
		it.engine.Axpy(1, it.Delta.S, it.correction.S)
		it.Delta, it.correction = it.correction, it.Delta
		longer := it.allowedSteps(reach)
		gain := longer.sum() - steps.sum()
		if gain <= 0 || longer.shorter() < longStep*steps.shorter() {
			it.Delta, it.correction = it.correction, it.Delta
			break
		}
		if steps = longer; gain < leastGain {
			break
		}
	}
	return steps, nil
}

// bandTarget leaves the corrector's right side in it.Spare().S.
func (it *iteration) bandTarget(target float64, steps sideSteps) bool {
	c, x, s := it.spectrum(), it.Spare().X[:len(it.S)], it.Spare().S
	it.Place(it.Spare(), steps.primal, steps.dual)
	it.Scaling.Scale(x, s, x, s)
	c.kernel.Product(s, x, s)
	if !c.frame.Decompose(s) {
		return false
	}
	for i, v := range c.frame.Values() {
		c.values[i] = max(min(max(v, bandLow*target), bandHigh*target)-v, -bandHigh*target)
	}
	c.frame.Compose(s, c.values)
	it.Scaling.Lift(s, s)
	return true
}
