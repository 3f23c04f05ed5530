package ipm

import (
	"errors"
	"fmt"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/embed"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// feasibleEnough is the relative residual that the first steps can absorb.
const feasibleEnough = 1e-9

var errNotInterior = errors.New("the starting point is not in the interior of the cone")

// withStart calls follow on a run that has a starting point: this one if it has,
// and otherwise that of an embedding whose start is feasible and central.
func (r *Run) withStart(follow func(*Run) error) error {
	if _, given := r.Start(); given {
		return follow(r)
	}
	if r.system.Structure().Skew {
		return follow(r.selfDual())
	}
	return r.inGrowingBoxes(func(b box) error { return follow(r.bigM(b)) })
}

// beginFeasible checks and reports the run's start.
func beginFeasible(run *Run, d scaling.Direction) (*follower, error) {
	c, err := feasibleFollower(run, d)
	if err != nil {
		return nil, err
	}
	return c, c.inner("start", 0)
}

// feasibleFollower stands at the run's start, if that is strictly feasible.
func feasibleFollower(run *Run, d scaling.Direction) (*follower, error) {
	c, err := newFollower(run, d, run.start)
	if err != nil {
		return nil, err
	}
	if residual := c.infeasibility(); residual > feasibleEnough {
		return nil, fmt.Errorf("the method needs a feasible starting point, but the relative residual is %.2g; "+
			"without one it finds its own", residual)
	}
	return c, nil
}

// infeasibility returns the residual of the start. An embedding is built to have none.
func (c *follower) infeasibility() float64 {
	if c.run.isEmbedded() {
		return 0
	}
	residual := make([]float64, len(c.X))
	c.System().Residual(residual, c.Point)
	return relative(c.Path, residual)
}

// relative measures a residual against the point and q.
func relative(p *path.Path, residual []float64) float64 {
	if size := dense.MaxAbs(residual); size != 0 {
		return size / max(dense.MaxAbs(p.S), dense.MaxAbs(constantOf(p.System())), 1e-6*dense.MaxAbs(p.X))
	}
	return 0
}

// constantOf returns q.
func constantOf(sys lcp.System) []float64 {
	origin := lcp.NewPoint(sys)
	q := make([]float64, len(origin.X))
	embed.Constant(q, sys, origin)
	return q
}

// box is the guess that some solution has x ⪯ ρp·e and s ⪯ ρd·e.
type box struct{ primal, dual float64 }

// corner returns x = ρp·e and s = ρd·e, which is central with μ = ρpρd.
func (b box) corner(sys lcp.System) lcp.Point {
	p, e := lcp.NewPoint(sys), jordan.Identity(sys.Algebra())
	dense.ScaleTo(p.X[:len(e)], b.primal, e)
	dense.ScaleTo(p.S, b.dual, e)
	return p
}

// firstBox makes ρd large beside q and beside what M adds at the corner.
func firstBox(sys lcp.System) box {
	const size = 10
	p, q := box{1, 0}.corner(sys), constantOf(sys)
	image := make([]float64, len(q))
	sys.Residual(image, p)
	curvature := -(dense.Dot(p.X, image) + dense.Dot(p.X, q)) / rankOf(sys)
	return box{size, size * max(1, dense.MaxAbs(q), 4*curvature)}
}

// inGrowingBoxes starts again, in a larger box, while try finds its box too small.
// The largest is such that an iterate in it can pass for a ray.
func (r *Run) inGrowingBoxes(try func(box) error) (err error) {
	const boxes, growth = 7, 100
	b := firstBox(r.system)
	for range boxes {
		if err = try(b); !errors.Is(err, ErrNoSolutionInBound) {
			break
		}
		b = box{growth * b.primal, growth * b.dual}
	}
	return err
}
