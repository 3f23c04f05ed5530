package terminate

import (
	"math"

	"github.com/symcone/symcone/internal/stage/check"
	"github.com/symcone/symcone/internal/stage/problem"
)

const (
	// A ray gets the check when its estimate falls to rayWorthChecking, and again at
	// each fall by the factor rayProgress.
	rayWorthChecking, rayProgress = 1e-6, 10
	// rayWorthFinishing is the estimate from which a ray may be corrected into a proof.
	rayWorthFinishing = 1e-4
	// likelyRay is the error or estimate at which a ray that proves nothing is worth returning.
	likelyRay = 1e-8
)

// Certificate is a ray offered as proof, by Farkas's lemma, that the problem or its
// dual is infeasible.
type Certificate struct {
	Ray   problem.Solution
	Dual  bool
	Error float64
	// estimate is what the cheap reading made of Error.
	estimate float64
}

// RayTolerance returns the greatest error of a certificate.
func (m *Monitor) RayTolerance() float64 { return min(check.RayTolerance, m.Tolerance) }

// bestRay is the iterate with the least estimate as a ray, in working coordinates.
type bestRay struct {
	x        []float64
	dual     bool
	estimate float64
}

// BestRay hands over the iterate that came nearest to a ray since the last call, or nil if none came near.
func (m *Monitor) BestRay() (x []float64, dual bool) {
	x, dual = m.ray.x, m.ray.dual
	m.ray = bestRay{estimate: rayWorthFinishing}
	return x, dual
}

func (m *Monitor) considerRays(x []float64) {
	for side, estimate := range [2]float64{m.Last.Infeasible, m.Last.DualInfeasible} {
		if estimate < m.ray.estimate {
			m.ray = bestRay{append(m.ray.x[:0], x...), side == 1, estimate}
		}
		if estimate > rayWorthChecking {
			m.rayChecked[side] = math.Inf(1)
		} else if !(estimate > m.rayChecked[side]/rayProgress) || m.Certificate == nil {
			m.rayChecked[side] = estimate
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

// Offer keeps a ray that is better than the last. A proof that the problem is
// infeasible is better than any for its dual.
func (m *Monitor) Offer(c Certificate) {
	switch last, proves := m.Certificate, c.Error <= m.RayTolerance(); {
	case m.Context.Err() != nil:
	case last == nil, proves && !c.Dual, !m.Proved() && (proves || c.quality() < last.quality()):
		m.Certificate = &c
	}
}

func (c *Certificate) quality() float64 { return min(c.Error, c.estimate) }

// Proved reports a certificate within the tolerance.
func (m *Monitor) Proved() bool {
	return m.Certificate != nil && m.Certificate.Error <= m.RayTolerance()
}

// LikelyInfeasible reports a ray that is good, if no proof.
func (m *Monitor) LikelyInfeasible() bool {
	return m.Certificate != nil && m.Certificate.quality() <= likelyRay
}
