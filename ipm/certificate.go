package ipm

import (
	"math"

	"github.com/symcone/symcone/lcp"
)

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

// heldRay is the best certificate within the tolerance. There is none while its
// status is Stalled.
type heldRay struct {
	lcp.Solution
	status Status
	// estimate is what the cheap reading made of rayError.
	rayError, estimate float64
	// since is the iteration that gave the first.
	since int
}

func (j *judge) infeasibleStatus() Status {
	if j.model.Structure().Sided {
		return PrimalInfeasible
	}
	return Infeasible
}

func (j *judge) holdsRay() bool { return j.held.status != Stalled }

func (j *judge) worthChecking(estimate float64) bool {
	return estimate <= rayWorthChecking && (!j.holdsRay() || estimate <= j.held.estimate/10)
}

// offerRay checks what p offers as proof that the problem, or its dual, is infeasible.
func (j *judge) offerRay(p lcp.Point, dual bool) {
	ray, rayError := j.model.Ray(p, dual)
	if dual {
		j.hold(heldRay{Solution: ray, status: DualInfeasible, rayError: rayError, estimate: j.estimate.DualInfeasible})
	} else {
		j.hold(heldRay{Solution: ray, status: j.infeasibleStatus(), rayError: rayError, estimate: j.estimate.Infeasible})
	}
}

// hold keeps a ray that is within the tolerance and better than the last.
func (j *judge) hold(ray heldRay) {
	if !(ray.rayError <= min(rayTolerance, j.settings.Tolerance)) || j.ctx.Err() != nil {
		return
	}
	switch {
	case !j.holdsRay():
		ray.since = j.result.Iterations
	case ray.rayError < j.held.rayError && ray.status == j.held.status || ray.status == PrimalInfeasible && j.held.status == DualInfeasible:
		ray.since = j.held.since
	default:
		return
	}
	j.held = ray
}

// claimRay ends the solve with the ray that is held.
func (j *judge) claimRay() error {
	r := j.result
	r.Solution, r.RayError, r.Objective, r.Reason = j.held.Solution, j.held.rayError, math.NaN(), ""
	if r.Errors = j.best.Errors; !j.hasBest {
		r.Errors = unmeasured()
	}
	return j.end(j.held.status)
}
