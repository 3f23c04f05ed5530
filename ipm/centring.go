package ipm

import (
	"errors"
	"fmt"

	"github.com/symcone/symcone/lcp"
)

// reporter is told of a step that has been taken.
type reporter func(phase string, length float64) error

const (
	maxCentringSteps = 500
	maxPhaseOneSteps = 100
)

// errNoInterior says that there is no central path.
var errNoInterior = fmt.Errorf("%w: it found no strictly feasible point", ErrStalled)

// centre takes damped Newton steps towards x∘s = μe, keeping the residual, until
// near says that Pair is near enough.
func (p *Path) centre(mu float64, near func() bool, report reporter) error {
	for steps := 0; !near(); steps++ {
		if steps == maxCentringSteps {
			return fmt.Errorf("%w: centring took more than %d steps", ErrStalled, steps)
		}
		alpha, err := p.centringStep(mu)
		if err != nil {
			return err
		}
		if err := report("centring", alpha); err != nil {
			return err
		}
	}
	return nil
}

// centringStep halves α until the barrier ⟨x,s⟩/μ − ln det x − ln det s, whose
// slope is −4δ², falls by a tenth of that. Close to the centre rounding hides
// the fall, but there the full step squares δ.
func (p *Path) centringStep(mu float64) (float64, error) {
	barrier := func() float64 { return p.Pair.Gap()/mu - p.Pair.LogDet() }
	delta, before := p.Pair.Proximity(mu), barrier()
	if err := p.Newton(mu, 0); err != nil {
		return 0, err
	}
	if delta < 0.1 {
		if !p.Try(1) || !(p.Pair.Proximity(mu) < 0.9*delta) {
			return 0, errRounding
		}
		p.Accept()
		return 1, nil
	}
	for alpha := 1.0; alpha*(1+delta*delta) > 1e-4; alpha /= 2 {
		if p.Try(alpha) && barrier() <= before-0.4*alpha*delta*delta {
			p.Accept()
			return alpha, nil
		}
	}
	return 0, errRounding
}

// within returns the test δ(x,s;μ) ≤ delta.
func (p *Path) within(mu, delta float64) func() bool {
	return func() bool { return p.Pair.Proximity(mu) <= delta }
}

// phaseOne goes from any interior point to a strictly feasible one. It holds μ
// and removes the residual a share at a time, centring in between. The centres
// run off to infinity if there is no such point.
func (p *Path) phaseOne(mu float64, step, centring reporter) error {
	err := p.removeResidual(mu, step, centring)
	if errors.Is(err, ErrStalled) || errors.Is(err, lcp.ErrBreakdown) {
		return errNoInterior
	}
	return err
}

func (p *Path) removeResidual(mu float64, step, centring reporter) error {
	for range maxPhaseOneSteps {
		if err := p.centre(mu, p.within(mu, 1), centring); err != nil {
			return err
		}
		if err := p.Newton(mu, 1); err != nil {
			return err
		}
		alpha := min(1, 0.9*p.maxStep())
		if err := p.move(alpha); err != nil {
			return err
		}
		if err := step("phase I", alpha); err != nil || alpha == 1 {
			return err
		}
	}
	return errNoInterior
}
