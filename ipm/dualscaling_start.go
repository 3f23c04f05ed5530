package ipm

import (
	"fmt"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// begin finds a strictly feasible pair, from which ψ and the bound count.
func (d *dualScaler) begin(run *Run) (err error) {
	start, given := run.Start()
	if given {
		err = d.beginAt(run, start)
	} else {
		err = d.beginByPhaseOne(run)
	}
	if err != nil {
		return err
	}
	d.mu, d.potential = d.Pair.Gap()/d.Rho, func() float64 { return d.Pair.Potential(d.Rho - d.r) }
	if err := d.inner("start", 0); err != nil {
		return err
	}
	d.promiseFall(d.Rho-d.r, dualFall)
	return nil
}

func (d *dualScaler) beginByPhaseOne(run *Run) (err error) {
	if d.follower, err = newFollower(run, scaling.HKM, firstBox(run.system).corner(run.system)); err != nil {
		return err
	}
	if err := d.inner("phase I", 0); err != nil {
		return err
	}
	return d.PhaseOne(d.mu, d.iteration, d.inner)
}

// beginAt keeps the caller's x if it is strictly feasible. Otherwise it holds μ
// and takes damped dual steps until it recovers one.
func (d *dualScaler) beginAt(run *Run, start lcp.Point) (err error) {
	if d.follower, err = feasibleFollower(run, scaling.HKM); err == nil {
		return nil
	}
	mu := max(1, dense.MaxAbs(start.S))
	if !placeOpposite(d.newton, start, mu, d.factor) {
		return errNotInterior
	}
	if d.follower, err = newFollower(run, scaling.HKM, d.newton.Point); err != nil {
		return err
	}
	if residual := d.dualInfeasibility(); residual > feasibleEnough {
		return fmt.Errorf("dual-scaling needs a starting point whose s is feasible, but the relative residual is %.2g", residual)
	}
	for range path.MaxCentringSteps {
		pi, err := d.direction()
		if err != nil {
			return err
		}
		if pi < d.shortDirection() && d.try(1, 0) {
			d.Accept()
			return nil
		}
		if !d.try(0, 1/(1+pi)) {
			break
		}
		d.Accept()
		d.placed = false
		if err := d.inner("centring", 1/(1+pi)); err != nil {
			return err
		}
	}
	return path.ErrNoInterior
}

// dualInfeasibility is infeasibility without the rows that constrain x.
func (d *dualScaler) dualInfeasibility() float64 {
	residual, dim, split := make([]float64, len(d.X)), len(d.S), d.System().Structure().FreeSplit
	d.System().Residual(residual, d.Point)
	if d.swapped {
		clear(residual[dim:split])
	} else {
		clear(residual[split:])
	}
	return relative(d.Path, residual)
}
