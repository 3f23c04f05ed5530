package ipm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// spectral follows dx + ds = f(v) towards a fifth of the gap, and stops short of the boundary.
type spectral func(v float64) float64

func (f spectral) Solve(run *ipm.Run) error {
	sys := run.System()
	start, given := run.Start()
	if !given {
		start = lcp.NewPoint(sys)
		copy(start.X, jordan.Identity(sys.Algebra()))
		copy(start.S, start.X)
	}
	path := ipm.NewPath(sys, run.Direction(scaling.NT), run.Workers())
	for alpha, interior := 0.0, path.Reset(start); interior; {
		mu := path.Pair.Gap() / float64(sys.Algebra().Rank())
		step := ipm.Step{Point: path.Point, Pair: path.Pair, Mu: mu, Length: alpha, Inner: alpha == 0}
		if err := run.Report(step); err != nil {
			return err // solved, infeasible, or at a limit
		}
		if err := path.NewtonSpectral(f, mu/5, 1); err != nil {
			return err
		}
		alpha = min(1, 0.9*path.Pair.MaxStep(path.Delta.X[:len(path.S)], path.Delta.S))
		if interior = path.Try(alpha); interior {
			path.Accept()
		}
	}
	return ipm.ErrStalled
}

// Darvay's direction comes from writing x∘s = μe as (x∘s/μ)^½ = e.
func ExamplePath_NewtonSpectral() {
	darvay := spectral(func(v float64) float64 { return 2 * (1 - v) })
	result, err := ipm.Solve(context.Background(), tinyLCP, &ipm.Settings{Method: darvay})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: x = %.3f\n", result.Status, result.X)
	// Output: solved: x = [0.500 0.000]
}
