package ipm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// CentralPoint returns the point of p's central path for μ: the strictly feasible
// one with x∘s = μe. In a program, each finite bound and each summand of the
// RowCone adds such a pair.
//
// Of the settings, which may be nil, it uses Tolerance, as a limit on δ(x,s;μ),
// and TimeLimit, Threads, LinearAlgebra and MaxMemory. The error wraps
// [ErrStalled] if p has no strictly feasible point or if rounding keeps δ above
// the tolerance, as it does when μ is very small.
func CentralPoint(ctx context.Context, p lcp.Problem, mu float64, settings *Settings) (lcp.Solution, error) {
	s, err := settings.complete()
	if err != nil {
		return lcp.Solution{}, err
	}
	if !(mu > 0) || math.IsInf(mu, 1) {
		return lcp.Solution{}, fmt.Errorf("μ is %v, but must be positive and finite", mu)
	}
	ctx, cancel := s.limitTime(ctx)
	defer cancel()
	engine := dense.NewEngine(s.Threads)
	defer engine.Close()
	engine.Watch(ctx.Done())
	s.AsGiven = true // μ is in the caller's units
	model, err := lcp.NewModel(p, s.Options, engine)
	if err != nil {
		return lcp.Solution{}, cmp.Or(ctx.Err(), err)
	}
	on := path.New(model, scaling.NT, engine)
	if err = reach(on, mu, s.Tolerance, func(string, float64) error { return ctx.Err() }); ctx.Err() != nil {
		err = ctx.Err()
	}
	if err != nil {
		return lcp.Solution{}, err
	}
	solution, residuals := model.Solution(on.Point)
	if worst := max(residuals.Primal, residuals.Dual); !(worst <= s.Tolerance) {
		return lcp.Solution{}, fmt.Errorf("%w: a relative residual of %.2g remains", path.ErrNoInterior, worst)
	}
	return solution, nil
}

// AnalyticCentre returns the point of p's feasible set that maximises the sum of
// ln det over the Cone, the RowCone and the distances to the bounds. It depends
// on how the set is written: a repeated constraint pushes it away.
//
// The objective is ignored, and C may be nil. The centre is X. The multipliers
// are the inverses of the slacks, and prove that it is the centre. The error wraps
// [ErrStalled] if the set has no interior, or if some slack is unbounded on it.
// The settings are those of [CentralPoint].
func AnalyticCentre(ctx context.Context, p lcp.Program, settings *Settings) (lcp.Solution, error) {
	variables := cmp.Or(len(p.C), len(p.Lower), len(p.Upper))
	if variables == 0 && !problem.IsAbsent(p.A) {
		_, variables = p.A.Dims()
	}
	p.C, p.Q = make([]float64, variables), nil
	centre, err := CentralPoint(ctx, p, 1, settings)
	if errors.Is(err, ErrStalled) {
		err = fmt.Errorf("the set seems to be unbounded or to have no interior: %w", err)
	}
	return centre, err
}

// reach finds the central path far out, and follows it down until δ(x,s;μ) ≤ delta.
// The path exists by YE-T1, and YE-AC makes its point the analytic centre.
func reach(p *path.Path, mu, delta float64, report path.Reporter) error {
	// Each stage divides μ by fall. From δ ≤ near, a full step is interior with room to spare.
	const fall, near = 8, 0.1
	b := firstBox(p.System())
	if short := math.Sqrt(mu / (b.primal * b.dual)); short > 1 {
		b = box{short * b.primal, short * b.dual}
	}
	if !p.Reset(b.corner(p.System())) {
		return errNotInterior
	}
	level := min(b.primal*b.dual, math.MaxFloat64) // an infinite one would never fall
	if err := p.PhaseOne(level, report, report); err != nil {
		return err
	}
	for ; level > mu; level /= fall {
		if err := p.Centre(level, p.Within(level, quadraticRegion), report); err != nil {
			return err
		}
	}
	if err := p.Centre(mu, p.Within(mu, near), report); err != nil {
		return err
	}
	// The rounding errors of the large points on the way are still in the residual.
	if err := p.FullStep(mu, 1); err != nil {
		return err
	}
	return p.Centre(mu, p.Within(mu, delta), report)
}
