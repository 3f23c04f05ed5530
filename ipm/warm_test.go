package ipm_test

import (
	"context"
	"math"
	"testing"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

func TestAnInteriorStartIsTakenAsItIs(t *testing.T) {
	p := maxCut(30)
	cold, rough := mustEnd(t, p, nil, ipm.Solved), mustEnd(t, p, &ipm.Settings{Tolerance: 1e-5}, ipm.Solved)
	first := math.NaN()
	observe := func(it ipm.Iteration) {
		if it.Number == 0 {
			first = it.Errors.Max()
		}
	}
	warm := mustEnd(t, p, &ipm.Settings{Start: &rough.Solution, Observer: observe}, ipm.Solved)
	if !(first <= 1e-5) || rough.Iterations+warm.Iterations > cold.Iterations+1 {
		t.Errorf("%d and %d iterations, from the error %v; in one go %d", rough.Iterations, warm.Iterations, first, cold.Iterations)
	}
}

func TestNothingWorseThanTheStartIsReturned(t *testing.T) {
	p := contactChain(10, 0)
	start := mustEnd(t, p, nil, ipm.Solved).Solution
	start.X[0] += 1e-6
	given, err := lcp.Check(p, start)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	r, err := ipm.Solve(ctx, p, &ipm.Settings{Start: &start, Observer: func(ipm.Iteration) { cancel() }})
	if err != nil || r.Status != ipm.Cancelled || r.Errors.Max() > given.Max() || &r.X[0] == &start.X[0] {
		t.Errorf("from the errors %v: %+v, %v", given, r, err)
	}
}
