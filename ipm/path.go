package ipm

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Path is an interior iterate with its Newton step.
type Path struct {
	// Point is the iterate, and Delta the last Newton direction.
	lcp.Point
	Delta lcp.Point
	// Pair measures the iterate, or the trial point after Try.
	Pair *scaling.Pair
	// Scaling is that of the last Newton.
	Scaling *scaling.Scaling

	system lcp.System
	// spare holds the right sides during a solve, and then the trial point.
	spare lcp.Point
	// onTrial says that Pair is not at the iterate, and factored that the system is.
	onTrial, factored bool
}

// NewPath returns a path on sys in direction d, to be placed by Reset. It
// computes on w, which may be nil.
func NewPath(sys lcp.System, d scaling.Direction, w jordan.Workers) *Path {
	pair := scaling.NewPair(sys.Algebra(), w)
	return &Path{
		Point: lcp.NewPoint(sys), Delta: lcp.NewPoint(sys), spare: lcp.NewPoint(sys),
		Pair: pair, Scaling: scaling.New(pair, d), system: sys,
	}
}

// Reset moves the iterate to a copy of start, and reports whether that is interior.
func (p *Path) Reset(start lcp.Point) bool {
	p.CopyFrom(start)
	p.factored = false
	return p.measureIterate()
}

func (p *Path) measureIterate() bool {
	p.onTrial = !p.Pair.Set(p.X[:len(p.S)], p.S)
	return !p.onTrial
}

// factor readies the system, once for each iterate.
func (p *Path) factor() error {
	if p.factored {
		return nil
	}
	if p.onTrial && !p.measureIterate() || !p.Scaling.Update() {
		return lcp.ErrBreakdown
	}
	err := p.system.Factor(p.Point, p.Scaling)
	p.factored = err == nil
	return err
}

// Newton sets Delta to the direction that aims at x∘s = t·e and removes the given
// share of the residual. A feasible method passes 1, which undoes any drift.
func (p *Path) Newton(t, share float64) error {
	if err := p.factor(); err != nil {
		return err
	}
	r, h := p.spare.S, p.spare.X
	p.Scaling.Target(r, t)
	p.system.Residual(h, p.Point)
	dense.ScaleTo(h, -share, h)
	return p.system.Solve(p.Delta, r, h)
}

// Try sets Pair to the point a step α along Delta, and reports whether that is
// interior. The iterate stays until Accept.
func (p *Path) Try(alpha float64) bool { return p.trySides(alpha, alpha) }

// trySides steps a program's primal and dual unknowns by different lengths.
func (p *Path) trySides(primal, dual float64) bool {
	p.place(p.spare, primal, dual)
	p.onTrial, p.factored = true, false
	return p.Pair.Set(p.spare.X[:len(p.S)], p.spare.S)
}

func (p *Path) place(dst lcp.Point, primal, dual float64) {
	st, dim := p.system.Structure(), len(p.S)
	step := func(dst, from, delta []float64, begin, split, end int, before, after float64) {
		dense.AddScaledTo(dst[begin:split], from[begin:split], before, delta[begin:split])
		dense.AddScaledTo(dst[split:end], from[split:end], after, delta[split:end])
	}
	step(dst.X, p.X, p.Delta.X, 0, st.Split, dim, primal, dual)
	step(dst.X, p.X, p.Delta.X, dim, st.FreeSplit, len(p.X), primal, dual)
	step(dst.S, p.S, p.Delta.S, 0, st.Split, dim, dual, primal)
}

// Accept makes the point of the last Try, which must have succeeded, the iterate.
func (p *Path) Accept() {
	p.Point, p.spare, p.onTrial = p.spare, p.Point, false
}
