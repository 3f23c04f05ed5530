package ipm

import (
	"errors"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// DualScaling is the potential reduction of Benson, Ye and Zhang, whose Newton
// system depends on s alone. An iteration is either a "dual" step or, when that
// would be short, a "primal" update that recovers x and lowers the bound on the
// optimal value. Each lowers
//
//	ψ = ρ ln⟨x,s⟩ − ln det x − ln det s
//
// by more than 1/20. Its μ is ⟨x,s⟩/ρ.
//
// It is for a program with a linear objective and either a Cone or a RowCone,
// not both; s is the reduced cost in the first case and the slack in the second.
// Both sides must be strictly feasible. A caller's start need only have s
// interior and feasible; without one the method begins with a "phase I".
//
// Source: the lecture slides on dual scaling, YE in docs/lemmas.md. The dual step
// rests on YE-19, the primal update on YE-18 and YE-L7, and the bound on YE-T4 and YE-C3.
type DualScaling struct {
	// Rho is at least r + √r. The default is 4r.
	Rho float64
	// Safe takes the dual step 1/(1+π) with no line search, updates x only when
	// the proof says that it can, and makes ρ = r + √r the default.
	Safe bool
}

const (
	dualAlpha = 0.4
	dualFall  = 1.0 / 20
)

// Solve implements [Method].
func (m DualScaling) Solve(run *Run) error {
	st, dim := run.system.Structure(), run.system.Algebra().Dim()
	switch {
	case run.isEmbedded():
		return errors.New("dual-scaling cannot run on an embedding, which has no separate dual")
	case !st.Sided || !st.Skew:
		return errors.New("dual-scaling applies only to programs with a linear objective")
	case st.Split != 0 && st.Split != dim:
		return errors.New("dual-scaling needs the cone on one side: variables in a cone with equations, " +
			"or free variables with rows in a cone; a second bound on a variable counts as such a row")
	}
	p, r := parameters{method: "dual-scaling"}, rankOf(run.system)
	p.atLeast("Rho", &m.Rho, either(m.Safe, r+math.Sqrt(r), 4*r), r+math.Sqrt(r))
	if p.direction(run, scaling.HKM); p.err != nil {
		return p.err
	}
	d := &dualScaler{
		DualScaling: m, newton: path.New(run.system, scaling.HKM, run.Workers()), swapped: st.Split != dim,
		factor: jordan.NewKernel(run.system.Algebra(), run.Workers()).NewFactor(),
	}
	err := d.begin(run)
	for err == nil {
		err = d.iterate()
	}
	return err
}

// dualScaler is the state of a DualScaling. Its follower holds s and the last x.
type dualScaler struct {
	DualScaling
	*follower
	// newton stands at (μs⁻¹, s) for μ = newtonMu. There the s-scaling has
	// H = μP(s⁻¹), whose Gram matrix is that of dual scaling.
	newton   *path.Path
	newtonMu float64
	// placed says that s has not moved since, so the factorisation stands.
	placed bool
	factor jordan.Factor
	// swapped says that x is the program's multiplier.
	swapped bool
}

func (d *dualScaler) iterate() error {
	before := d.potential()
	pi, err := d.direction()
	if err != nil {
		return err
	}
	lowers := func(xStep, sStep float64) bool { return d.potentialIf(d.try(xStep, sStep)) < before-dualFall }
	phase, length := "primal", 1.0
	if (pi < d.shortDirection() || !d.Safe) && lowers(1, 0) {
		d.Accept()
	} else {
		if phase, length = "dual", 1/(1+pi); !d.Safe {
			length = path.Lowest(length, d.dualLimit(pi), func(alpha float64) float64 { return d.potentialIf(d.try(0, alpha)) })
		}
		if !lowers(0, length) {
			return path.ErrRounding
		}
		d.Accept()
		d.placed = false
	}
	d.mu = d.Pair.Gap() / d.Rho
	return d.iteration(phase, length)
}

// shortDirection is the π below which the recovered x is interior and lowers ψ.
func (d *dualScaler) shortDirection() float64 {
	return min(dualAlpha*math.Sqrt(d.r/(d.r+dualAlpha*dualAlpha)), 1-dualAlpha)
}

// direction sets the dual side of Delta to the step d for the present μ, and
// the primal side to the step to x = μP(s⁻¹)(s − Δs). It returns π = ‖P(s^(−½))Δs‖.
func (d *dualScaler) direction() (pi float64, err error) {
	n := d.newton
	if !d.placed {
		if !placeOpposite(n, d.Point, d.mu, d.factor) {
			return 0, lcp.ErrBreakdown
		}
		d.newtonMu, d.placed = d.mu, true
	}
	if err := n.Newton(d.mu, 1); err != nil {
		return 0, err
	}
	// H has newtonMu in place of μ, which only scales the dual side.
	stretch := d.newtonMu / d.mu
	_, ds := n.Scaled()
	pi = stretch * jordan.Norm(ds)
	primal, dual := d.sides(1, stretch)
	n.Place(d.Delta, primal, dual)
	dense.Axpy(-1, d.X, d.Delta.X)
	dense.ScaleTo(d.Delta.S, stretch, n.Delta.S)
	return pi, nil
}

// placeOpposite moves the iterate to that of p, with μs⁻¹ in place of x.
func placeOpposite(p *path.Path, at lcp.Point, mu float64, f jordan.Factor) bool {
	if !f.Factorize(at.S) {
		return false
	}
	p.CopyFrom(at)
	x := p.X[:len(p.S)]
	f.Inverse(x)
	dense.ScaleTo(x, mu, x)
	return p.Reset(p.Point)
}

// dualLimit returns the dual step at which s reaches the boundary, or has grown
// a thousandfold.
func (d *dualScaler) dualLimit(pi float64) float64 {
	return 1 / max(pi/1000, -d.factor.Least(d.Delta.S, 0))
}

func (d *dualScaler) try(xStep, sStep float64) bool { return d.TrySides(d.sides(xStep, sStep)) }

// sides returns the steps for the program's own primal and dual.
func (d *dualScaler) sides(xStep, sStep float64) (primal, dual float64) {
	if d.swapped {
		return sStep, xStep
	}
	return xStep, sStep
}
