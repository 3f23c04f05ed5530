package path

import (
	"errors"
	"fmt"
	"math"

	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/lcp"
)

// Reporter is told of a step that has been taken.
type Reporter func(phase string, length float64) error

// Damped Newton steps that take longer than this are not converging.
const (
	MaxCentringSteps = 500
	maxPhaseOneSteps = 100
)

// A centring step is full below the proximity fullStepRegion, where theory more than halves
// δ, so one that leaves the share noGain of it has met rounding.
const fullStepRegion, noGain = 0.1, 0.9

var (
	// ErrNoInterior says that there is no central path.
	ErrNoInterior = fmt.Errorf("%w: it found no strictly feasible point", terminate.ErrStalled)
	// ErrRounding reports a step that theory guarantees and that failed all the same.
	ErrRounding = fmt.Errorf("%w: rounding broke an invariant, or the problem is not monotone", terminate.ErrStalled)
)

// Centre takes damped Newton steps towards x∘s = μe, keeping the residual, until
// near says that Pair is near enough.
func (p *Path) Centre(mu float64, near func() bool, report Reporter) error {
	for steps := 0; !near(); steps++ {
		if steps == MaxCentringSteps {
			return fmt.Errorf("%w: centring took more than %d steps", terminate.ErrStalled, steps)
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
	if delta < fullStepRegion {
		if !p.Try(1) || !(p.Pair.Proximity(mu) < noGain*delta) {
			return 0, ErrRounding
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
	return 0, ErrRounding
}

// Within returns the test δ(x,s;μ) ≤ delta.
func (p *Path) Within(mu, delta float64) func() bool {
	return func() bool { return p.Pair.Proximity(mu) <= delta }
}

// PhaseOne goes from any interior point to a strictly feasible one. It holds μ
// and removes the residual a share at a time, centring in between. The centres
// run off to infinity if there is no such point.
func (p *Path) PhaseOne(mu float64, step, centring Reporter) error {
	err := p.removeResidual(mu, step, centring)
	if errors.Is(err, terminate.ErrStalled) || errors.Is(err, lcp.ErrBreakdown) {
		return ErrNoInterior
	}
	return err
}

func (p *Path) removeResidual(mu float64, step, centring Reporter) error {
	for range maxPhaseOneSteps {
		if err := p.Centre(mu, p.Within(mu, 1), centring); err != nil {
			return err
		}
		if err := p.Newton(mu, 1); err != nil {
			return err
		}
		alpha := min(1, 0.9*p.MaxStep())
		if err := p.Move(alpha); err != nil {
			return err
		}
		if err := step("phase I", alpha); err != nil || alpha == 1 {
			return err
		}
	}
	return ErrNoInterior
}

// Smoothed returns the x > 0 with x − s = z and xs = μ.
func Smoothed(z, mu float64) float64 {
	large := (math.Abs(z) + math.Sqrt(z*z+4*mu)) / 2
	if z < 0 {
		return mu / large
	}
	return large
}
