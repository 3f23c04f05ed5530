package ipm_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

func TestOnlyTheDefaultMethodPresolves(t *testing.T) {
	// Each row bounds one variable, which leaves nothing to iterate on.
	const n = 40
	ones := slices.Repeat(vec{1}, n)
	p := lcp.Program{Cone: cones.Orthant(n), C: ones, RowCone: cones.Orthant(n), A: mat.NewDiagDense(n, ones), B: ones}
	for method, want := range map[ipm.Method]int{ipm.Mehrotra{}: 0, ipm.LongStep{}: 2 * n} {
		rank := -1
		r := mustEnd(t, p, &ipm.Settings{Method: method, Observer: func(it ipm.Iteration) { rank = it.System.Algebra().Rank() }}, ipm.Solved)
		if rank != want || !floats.EqualApprox(r.Y, ones, 1e-6) {
			t.Errorf("%T works in rank %d, want %d, and gives y = %v", method, rank, want, r.Y)
		}
	}
	if m, err := lcp.NewModel(p, lcp.Options{}, nil); err != nil || m.Algebra().Rank() != 2*n {
		t.Errorf("the caller's model is not whole (error: %v)", err)
	}
}
