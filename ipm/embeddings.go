package ipm

import (
	"fmt"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/embed"
	"github.com/symcone/symcone/lcp"
)

// selfDual returns the run on the embedding of Ye, Todd and Mizuno, for a skew M.
// It is the homogeneous model with a free θ that makes x = s = e, τ = κ = 1
// feasible, and its last row comes to (r+1)θ = ⟨x,s⟩ + τκ.
func (r *Run) selfDual() *Run {
	model := embed.NewHomogeneous(r.system)
	system, start := embed.NewBordered(model, box{1, 1}.corner(model), 0)
	return &Run{solver: r.solver, system: system, start: start}
}

// bigM returns the run on the system bordered at the corner of b, where
// w = ρpρd makes the new pair central too.
//
// A solution of the problem with w⋆ = N − r̄·x⋆ > 0 solves the bordered one, and
// monotonicity gives θw⋆ ≤ ⟨x,s⟩ + θw at every feasible point. So θ falls with
// the gap, and if it does not, no solution has w⋆ ≥ ρpρd and the run ends.
func (r *Run) bigM(b box) *Run {
	w := b.primal * b.dual
	system, start := embed.NewBordered(r.system, b.corner(r.system), w)
	run := &Run{solver: r.solver, system: system, start: start}
	run.check = func(p lcp.Point) error {
		if system.Theta(p)*w > 2*dense.Dot(p.X[:len(p.S)], p.S) {
			return fmt.Errorf("%w: the artificial variable stays positive at a cost of %.3g", ErrNoSolutionInBound, w)
		}
		return nil
	}
	return run
}
