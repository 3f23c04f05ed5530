package terminate

import "github.com/symcone/symcone/internal/stage/problem"

const (
	// rayTolerance is the greatest error of a certificate, whatever the tolerance.
	rayTolerance = 1e-8
	// A problem whose solution is far out has rays that are good, but get no better.
	// So a ray ends the solve only if it is as good as conclusiveRay, or if
	// rayPatience more iterations find no solution.
	conclusiveRay, rayPatience = 1e-13, 25
	// rayWorthChecking is the estimate from which a ray gets the full check.
	rayWorthChecking = 1e-6
)

// Certificate is a ray that has passed the check as proof, by Farkas's lemma, that
// the problem or its dual is infeasible.
type Certificate struct {
	Ray   problem.Solution
	Dual  bool
	Error float64
	// estimate is what the cheap reading made of Error, and since the iteration that gave the first.
	estimate float64
	since    int
}

// RayTolerance returns the greatest error of a certificate.
func (m *Monitor) RayTolerance() float64 { return min(rayTolerance, m.Tolerance) }

func (m *Monitor) considerRays(x []float64) {
	for side, estimate := range [2]float64{m.Last.Infeasible, m.Last.DualInfeasible} {
		m.LeastRay = min(m.LeastRay, estimate)
		if estimate <= rayWorthChecking && (m.Certificate == nil || estimate <= m.Certificate.estimate/10) {
			m.OfferRay(x, side == 1)
		}
	}
}

// OfferRay checks x, in working coordinates, as a certificate.
func (m *Monitor) OfferRay(x []float64, dual bool) {
	c := Certificate{Dual: dual, estimate: m.Last.Infeasible}
	if c.Ray, c.Error = m.Model.Certificate(x, dual); dual {
		c.estimate = m.Last.DualInfeasible
	}
	m.Offer(c)
}

// Offer keeps a certificate that is within the tolerance and better than the last.
// One that the problem is infeasible is better than any for its dual.
func (m *Monitor) Offer(c Certificate) {
	switch last := m.Certificate; {
	case !(c.Error <= m.RayTolerance()) || m.Context.Err() != nil:
	case last == nil:
		c.since, m.Certificate = m.Iterations, &c
	case c.Dual == last.Dual && c.Error < last.Error || last.Dual && !c.Dual:
		c.since, m.Certificate = last.since, &c
	}
}

// Proved reports a certificate that no further iterate could overturn.
func (m *Monitor) Proved() bool {
	c := m.Certificate
	return c != nil && (c.Error <= conclusiveRay || m.Iterations >= c.since+rayPatience && !m.AlmostSolved())
}
