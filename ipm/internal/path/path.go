// Package path is an interior iterate with its Newton step, and the moves that
// the methods share.
package path

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Path is what ipm.Path describes. Its exported fields are public there.
type Path struct {
	lcp.Point
	Delta   lcp.Point
	Pair    *scaling.Pair
	Scaling *scaling.Scaling

	system lcp.System
	engine *dense.Engine
	// spare holds the right sides during a solve, and then the trial point.
	spare lcp.Point
	// onTrial says that Pair is not at the iterate, and factored that the system is.
	onTrial, factored bool
}

// New is ipm.NewPath.
func New(sys lcp.System, d scaling.Direction, w jordan.Workers) *Path {
	pair := scaling.NewPair(sys.Algebra(), w)
	return &Path{
		Point: lcp.NewPoint(sys), Delta: lcp.NewPoint(sys), spare: lcp.NewPoint(sys),
		Pair: pair, Scaling: scaling.New(pair, d), system: sys, engine: dense.EngineOf(w),
	}
}

// Reset, Newton, Try and Accept are those of ipm.Path.
func (p *Path) Reset(start lcp.Point) bool {
	p.CopyFrom(start)
	p.factored = false
	return p.measureIterate()
}

func (p *Path) measureIterate() bool {
	p.onTrial = !p.Pair.Set(p.X[:len(p.S)], p.S)
	return !p.onTrial
}

// Factor readies the system, once for each iterate.
func (p *Path) Factor() error {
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

func (p *Path) Newton(t, share float64) error {
	if err := p.Factor(); err != nil {
		return err
	}
	p.Scaling.Target(p.spare.S, t)
	return p.solve(share)
}

// NewtonSpectral is that of ipm.Path.
func (p *Path) NewtonSpectral(f func(v float64) float64, mu, share float64) error {
	if err := p.Factor(); err != nil {
		return err
	}
	if err := p.Scaling.SpectralTarget(p.spare.S, f, mu); err != nil {
		return err
	}
	return p.solve(share)
}

// solve finds Delta for the right side in spare.S.
func (p *Path) solve(share float64) error {
	r, h := p.spare.S, p.spare.X
	p.system.Residual(h, p.Point)
	p.engine.ScaleTo(h, -share, h)
	return p.system.Solve(p.Delta, r, h)
}

func (p *Path) Try(alpha float64) bool { return p.TrySides(alpha, alpha) }

// TrySides steps a program's primal and dual unknowns by different lengths.
func (p *Path) TrySides(primal, dual float64) bool {
	p.Place(p.spare, primal, dual)
	p.onTrial, p.factored = true, false
	return p.Pair.Set(p.spare.X[:len(p.S)], p.spare.S)
}

// Place sets dst to the point that those steps reach.
func (p *Path) Place(dst lcp.Point, primal, dual float64) {
	st, dim := p.system.Structure(), len(p.S)
	step := func(dst, from, delta []float64, begin, split, end int, before, after float64) {
		p.engine.AddScaledTo(dst[begin:split], from[begin:split], before, delta[begin:split])
		p.engine.AddScaledTo(dst[split:end], from[split:end], after, delta[split:end])
	}
	step(dst.X, p.X, p.Delta.X, 0, st.Split, dim, primal, dual)
	step(dst.X, p.X, p.Delta.X, dim, st.FreeSplit, len(p.X), primal, dual)
	step(dst.S, p.S, p.Delta.S, 0, st.Split, dim, dual, primal)
}

func (p *Path) Accept() {
	p.Point, p.spare, p.onTrial = p.spare, p.Point, false
}

// System returns the one that the path is on.
func (p *Path) System() lcp.System { return p.system }

// Spare returns memory that lasts until the next Newton or Try.
func (p *Path) Spare() lcp.Point { return p.spare }

// Move takes a step that theory says is interior.
func (p *Path) Move(alpha float64) error {
	if !p.Try(alpha) {
		return ErrRounding
	}
	p.Accept()
	return nil
}

// FullStep takes the whole of the direction that Newton finds.
func (p *Path) FullStep(t, share float64) error {
	if err := p.Newton(t, share); err != nil {
		return err
	}
	return p.Move(1)
}

// Scaled returns dx and ds, the images of Delta in the scaled space. Call it
// between Newton and Try; they last until either.
func (p *Path) Scaled() (dx, ds []float64) {
	dx, ds = p.spare.X[:len(p.S)], p.spare.S
	p.Scaling.Scale(dx, ds, p.Delta.X[:len(p.S)], p.Delta.S)
	return dx, ds
}

// SecondOrder returns dx∘ds, on the terms of Scaled.
func (p *Path) SecondOrder() []float64 {
	p.Scaling.Product(p.spare.S, p.Delta.X[:len(p.S)], p.Delta.S)
	return p.spare.S
}

// MaxStep returns the step along Delta to the boundary. Call it before Try.
func (p *Path) MaxStep() float64 { return p.Pair.MaxStep(p.Delta.X[:len(p.S)], p.Delta.S) }
