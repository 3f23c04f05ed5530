package mehrotra

import "github.com/symcone/symcone/ipm/internal/terminate"

// mayHold is false on a face, which has an interior, and on cliques, whose residuals add up.
func (m *Method) mayHold() bool { return !m.Model.OnFace() && m.Model.Cliques() == 0 }

// holdResidual shrinks h so that it leaves each side the residual that neither the
// tolerance nor the gap can notice.
func (it *iteration) holdResidual(h []float64) {
	st, dim, e, tolerance := it.structure, len(it.S), it.method.Last, it.method.Tolerance
	unnoticed := max(heldGap, heldFinalGap*tolerance/e.Complementarity)
	hold := func(size, effect float64, cone, free []float64) {
		if kept := min(1, heldResidual*it.method.ResidualShare*tolerance/size, unnoticed/effect); kept > 0 {
			it.engine.ScaleTo(cone, 1-kept, cone)
			it.engine.ScaleTo(free, 1-kept, free)
		}
	}
	primal, dual := it.residualSizes()
	hold(dual, e.DualEffect, h[:st.Split], h[dim:st.FreeSplit])
	hold(primal, e.PrimalEffect, h[st.Split:dim], h[st.FreeSplit:])
}

// residualSizes returns what the check would make of them, as far as that is known. Matrices
// get one early check, since near the solution they lack the digits to remove a residual.
func (it *iteration) residualSizes() (primal, dual float64) {
	m := it.method
	primal, dual = m.Last.Errors.Primal, m.Last.Errors.Dual
	if noticed := leastNoticed * m.Tolerance; it.matrices > 0 && it.magnified[0] == 0 && m.Last.Strict <= earlyCheck && max(primal, dual) > noticed {
		if a := m.CheckBest(); a != nil {
			it.magnified[primalSide] = max(1, a.Norms.Primal/terminate.NormFactor/max(primal, noticed))
			it.magnified[dualSide] = max(1, a.Norms.Dual/terminate.NormFactor/max(dual, noticed))
		}
	}
	primal, dual = primal*max(1, it.magnified[primalSide]), dual*max(1, it.magnified[dualSide])
	if a := m.Checked; a != nil {
		primal, dual = max(primal, a.Primal, a.Norms.Primal), max(dual, a.Dual, a.Norms.Dual)
	}
	return primal, dual
}
