package ipm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// contactChain is a row of bodies with a frictional contact between neighbours,
// at a time t. Both the contact frames and the loads turn slowly.
func contactChain(contacts int, t float64) lcp.Standard {
	const friction = 0.4
	random := rand.New(rand.NewPCG(9, 9))
	frames, q := make([][3][3]float64, contacts), make(vec, 3*contacts)
	for c := range frames {
		sin, cos := math.Sincos(random.Float64() + t*random.NormFloat64())
		frames[c] = [3][3]float64{{cos, sin, 0}, {-friction * sin, friction * cos, 0}, {0, 0, friction}}
		for k := range 3 {
			q[3*c+k] = random.NormFloat64() + math.Sin(t+6*random.Float64())
		}
	}
	var entries []lcp.Triplet
	for c := range contacts {
		for d := max(c-1, 0); d <= min(c+1, contacts-1); d++ {
			weight := -1.0
			if c == d {
				weight = 2.1
			}
			for k := range 9 {
				entries = append(entries, lcp.Triplet{
					Row: 3*c + k/3, Col: 3*d + k%3, Value: weight * floats.Dot(frames[c][k/3][:], frames[d][k%3][:]),
				})
			}
		}
	}
	m, _ := lcp.NewSparse(len(q), len(q), entries)
	return lcp.Standard{Cone: cones.Power(cones.SecondOrder(3), contacts), M: m, Q: q}
}

const timeStep = 0.01

func TestResolveMatchesAFreshSolveInFewerIterations(t *testing.T) {
	for _, kind := range []lcp.LinearAlgebra{lcp.Dense, lcp.SparseFactor, lcp.Krylov} {
		settings := &ipm.Settings{Options: lcp.Options{LinearAlgebra: kind}}
		solver, warm, cold := ipm.NewSolver(settings), 0, 0
		for step, contacts := range []int{20, 20, 20, 20, 25, 25, 25, 25} {
			p := contactChain(contacts, timeStep*float64(step))
			fresh := mustEnd(t, p, settings, ipm.Solved)
			r, err := solver.Resolve(t.Context(), p)
			if err != nil || r.Status != ipm.Solved || !floats.EqualApprox(r.X, fresh.X, 1e-2) {
				t.Fatalf("%v, step %d: result %+v, error %v", kind, step, r, err)
			}
			warm, cold = warm+r.Iterations, cold+fresh.Iterations
		}
		if warm >= cold {
			t.Errorf("%v: %d iterations warm and %d cold", kind, warm, cold)
		}
	}
}

func TestReusedSolverGivesTheBitsOfAFreshOne(t *testing.T) {
	cone, none := mustParse(t, "orthant:3,soc:14,psd:5x2"), cones.Product()
	for _, kind := range direct {
		settings := &ipm.Settings{Options: lcp.Options{LinearAlgebra: kind}}
		solver := ipm.NewSolver(settings)
		for seed := range uint64(3) {
			p, _ := plantedProgram(cone, none, 20, false, rand.New(rand.NewPCG(seed, 1)))
			r, err := solver.Solve(t.Context(), p)
			if fresh := solve(t, p, settings); err != nil || !floats.Equal(r.X, fresh.X) {
				t.Errorf("%v, problem %d: error %v, or another answer", kind, seed, err)
			}
		}
	}
}

// allocationsPerIteration counts from the first iterate of a reused solver to the last.
func allocationsPerIteration(t testing.TB, p lcp.Problem) float64 {
	var stats runtime.MemStats
	var first uint64
	solver := ipm.NewSolver(&ipm.Settings{Threads: 1, Observer: func(it ipm.Iteration) {
		if runtime.ReadMemStats(&stats); it.Number == 0 {
			first = stats.Mallocs
		}
	}})
	least := math.Inf(1)
	for range 4 { // the runtime may allocate on its own
		r, err := solver.Solve(t.Context(), p)
		if err != nil || r.Status != ipm.Solved {
			t.Fatalf("result %+v, error %v", r, err)
		}
		least = min(least, float64(stats.Mallocs-first)/float64(r.Iterations))
	}
	return least
}

func smallProblems(t testing.TB) map[string]lcp.Problem {
	mixed, _ := plantedLCP(mustParse(t, "orthant:3,soc:4,psd:3"), 1)
	return map[string]lcp.Problem{"contacts-4": contactChain(4, 0), "contacts-100": contactChain(100, 0), "mixed": mixed, "max-cut-60": maxCut(60)}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	for name, p := range smallProblems(t) {
		if n := allocationsPerIteration(t, p); n != 0 {
			t.Errorf("%s: %v allocations in an iteration", name, n)
		}
	}
}

func BenchmarkSmallProblems(b *testing.B) {
	for name, p := range smallProblems(b) {
		b.Run(name, func(b *testing.B) {
			solver := ipm.NewSolver(&ipm.Settings{Threads: 1})
			for b.Loop() {
				if _, err := solver.Solve(b.Context(), p); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(allocationsPerIteration(b, p), "allocs/iteration")
		})
	}
}

func BenchmarkContactSequence(b *testing.B) {
	problems := make([]lcp.Standard, 50)
	for step := range problems {
		problems[step] = contactChain(100, timeStep*float64(step))
	}
	for _, warm := range []bool{false, true} {
		b.Run(fmt.Sprint("warm=", warm), func(b *testing.B) {
			iterations := 0
			for b.Loop() {
				solver := ipm.NewSolver(nil)
				next := solver.Solve
				if warm {
					next = solver.Resolve
				}
				iterations = 0
				for _, p := range problems {
					r, err := next(b.Context(), p)
					if err != nil || r.Status != ipm.Solved {
						b.Fatalf("result %+v, error %v", r, err)
					}
					iterations += r.Iterations
				}
			}
			b.ReportMetric(float64(iterations)/float64(len(problems)), "iterations/solve")
		})
	}
}
