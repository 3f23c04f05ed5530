package ipm

import "github.com/symcone/symcone/ipm/internal/mehrotra"

// Mehrotra is the default method: an infeasible predictor-corrector that needs no
// starting point. It has no iteration bound, and is in practice the fastest.
//
// If it stalls on the problem itself, it starts again on a homogeneous model,
// which also yields certificates of infeasibility.
//
// Sources: Mehrotra, "On the implementation of a primal-dual interior point method",
// and Gondzio, "Multiple centrality corrections in a primal-dual method for linear
// programming".
type Mehrotra struct{}

// Solve implements [Method].
func (Mehrotra) Solve(run *Run) error { return run.mehrotra().Solve() }

// mehrotra returns the default method, with the memory of the solver's last solve.
func (r *Run) mehrotra() *mehrotra.Method {
	s := r.solver
	m := &s.mehrotra
	m.Monitor, m.Direction, m.Start, m.MaxMemory = &s.monitor, s.settings.Direction, s.start, s.settings.MaxMemory
	return m
}
