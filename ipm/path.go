package ipm

import (
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Path is an interior iterate with its Newton step. It has these fields:
//
//	lcp.Point                // the iterate
//	Delta   lcp.Point        // the last Newton direction
//	Pair    *scaling.Pair    // measures the iterate, or the trial point after Try
//	Scaling *scaling.Scaling // that of the last Newton
type Path path.Path

// NewPath returns a path on sys in direction d, to be placed by Reset. It
// computes on w, which may be nil.
func NewPath(sys lcp.System, d scaling.Direction, w jordan.Workers) *Path {
	return (*Path)(path.New(sys, d, w))
}

// Reset moves the iterate to a copy of start, and reports whether that is interior.
func (p *Path) Reset(start lcp.Point) bool { return (*path.Path)(p).Reset(start) }

// Newton sets Delta to the direction that aims at x∘s = t·e and removes the given
// share of the residual. A feasible method passes 1, which undoes any drift.
func (p *Path) Newton(t, share float64) error { return (*path.Path)(p).Newton(t, share) }

// NewtonSpectral is Newton for the direction with dx + ds = f(v), where v, dx and ds
// are NT-scaled and divided by √μ, and f acts on the eigenvalues of v. A kernel
// function ψ has f = −ψ′, Darvay's direction has 2(1 − v), and 1/v − v is Newton(μ, share).
// In the other scalings of the commutative class it solves ŝ∘dx + x̂∘ds = μ·v∘f(v),
// with v² = x̂∘ŝ/μ. It is an error if μ is not positive or a value of f is not finite.
func (p *Path) NewtonSpectral(f func(v float64) float64, mu, share float64) error {
	return (*path.Path)(p).NewtonSpectral(f, mu, share)
}

// Try sets Pair to the point a step α along Delta, and reports whether that is
// interior. The iterate stays until Accept.
func (p *Path) Try(alpha float64) bool { return (*path.Path)(p).Try(alpha) }

// Accept makes the point of the last Try, which must have succeeded, the iterate.
func (p *Path) Accept() { (*path.Path)(p).Accept() }
