package ipm_test

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

func plantedLCP(a jordan.Algebra, seed uint64) (p lcp.Standard, x vec) {
	m, q, x, _ := jordantest.MonotoneLCP(a, rand.New(rand.NewPCG(seed, 3)), a.Dim())
	return lcp.Standard{Cone: a, M: m, Q: q}, x
}

func matrixFree(p lcp.Standard) lcp.MatrixFree {
	return lcp.MatrixFree{Cone: p.Cone, Q: p.Q, Apply: func(dst, x vec) { copy(dst, times(p.M, x)) }}
}

// maxCut is the relaxation for a random graph with about three edges at a vertex.
func maxCut(order int) lcp.Program {
	random, cone := rand.New(rand.NewPCG(5, 5)), cones.Symmetric(order)
	c, diagonal := make(vec, cone.Dim()), make([]lcp.Triplet, order)
	for i := range order {
		at, _ := cones.SymmetricIndex(order, i, i)
		diagonal[i] = lcp.Triplet{Row: i, Col: at, Value: 1}
		for _, j := range []int{(i + 1) % order, random.IntN(order)} {
			at, factor := cones.SymmetricIndex(order, i, j)
			c[at] = factor
		}
	}
	a, _ := lcp.NewSparse(order, len(c), diagonal)
	return lcp.Program{Cone: cone, C: c, A: a, B: slices.Repeat(vec{1}, order)}
}

func TestDenseSDLCPOfOrderTwenty(t *testing.T) {
	p, x := plantedLCP(cones.Symmetric(20), 1)
	if r := mustSolveLCP(t, p); !floats.EqualApprox(r.X, x, 1e-3) {
		t.Errorf("x is %g from the planted solution", floats.Distance(r.X, x, 2))
	}
}

func TestLimitsReturnTheBestIterate(t *testing.T) {
	p, _ := plantedLCP(mustParse(t, "soc:3x10"), 1)
	cancelled, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, c := range map[ipm.Status]struct {
		ctx context.Context
		s   ipm.Settings
	}{
		ipm.IterationLimit: {t.Context(), ipm.Settings{MaxIterations: 2}},
		ipm.TimeLimit: {t.Context(), ipm.Settings{TimeLimit: 200 * time.Millisecond, Observer: func(ipm.Iteration) {
			time.Sleep(300 * time.Millisecond)
		}}},
		ipm.Cancelled: {cancelled, ipm.Settings{Observer: func(it ipm.Iteration) {
			if it.Number == 2 {
				cancel()
			}
		}}},
	} {
		r, err := ipm.Solve(c.ctx, p, &c.s)
		if err != nil || r.Status != want || r.Iterations > 2 {
			t.Fatalf("result %+v and error %v, want %v", r, err, want)
		}
		if errors, err := lcp.Check(p, r.Solution); err != nil || errors != r.Errors {
			t.Errorf("%v: errors %+v, but the check gives %+v, %v", want, r.Errors, errors, err)
		}
	}
}

func TestConcurrentSolvesAgreeBitForBitAndLeakNothing(t *testing.T) {
	before, p := runtime.NumGoroutine(), maxCut(130)
	results := make([]*ipm.Result, 3)
	var group sync.WaitGroup
	for i := range results {
		group.Go(func() { results[i], _ = ipm.Solve(t.Context(), p, &ipm.Settings{Threads: 3}) })
	}
	group.Wait()
	for _, r := range results {
		if r == nil || r.Status != ipm.Solved || !slices.Equal(r.X, results[0].X) || !slices.Equal(r.Y, results[0].Y) {
			t.Fatal("a solve failed or differs from the first")
		}
	}
	// A goroutine is counted for a moment after it has signalled its end.
	for wait := 0; runtime.NumGoroutine() > before; wait++ {
		if time.Sleep(10 * time.Millisecond); wait == 500 {
			t.Fatalf("%d goroutines remain of %d", runtime.NumGoroutine(), before)
		}
	}
}

// faulty is an algebra without fast paths that calls fail on every result of P.
type faulty struct {
	jordan.Algebra
	fail *func(dst vec)
}

func (f faulty) P(x vec) jordan.Operator {
	return func(dst, y vec) {
		f.Algebra.P(x)(dst, y)
		(*f.fail)(dst)
	}
}

// afterCalls returns a function that calls f from its nth call on.
func afterCalls(n int, f func(dst vec)) *func(dst vec) {
	g := func(dst vec) {
		if n--; n < 0 {
			f(dst)
		}
	}
	return &g
}

func TestNaNFromUserCodeEndsWithoutAClaim(t *testing.T) {
	p, _ := plantedLCP(cones.Symmetric(3), 2)
	for _, healthy := range []int{0, 1, 3, 8} {
		poison := func(dst vec) { dst[0] = math.NaN() }
		broken, free := p, matrixFree(p)
		broken.Cone = faulty{p.Cone, afterCalls(10*healthy, poison)}
		fail := afterCalls(healthy, poison)
		free.Apply = func(dst, x vec) { copy(dst, times(p.M, x)); (*fail)(dst) }
		for _, problem := range []lcp.Problem{broken, free} {
			if r := solve(t, problem, nil); r.Status != ipm.Stalled || !strings.Contains(r.Reason, "not finite") {
				t.Errorf("%T after %d: status %v, because %q", problem, healthy, r.Status, r.Reason)
			}
		}
	}
}

func TestPanicInUserCodeReachesTheCaller(t *testing.T) {
	p, _ := plantedLCP(cones.Symmetric(3), 2)
	p.Cone = faulty{p.Cone, afterCalls(20, func(vec) { panic("mine") })}
	defer func() {
		if got := recover(); got != "mine" {
			t.Errorf("recovered %v", got)
		}
	}()
	solve(t, p, &ipm.Settings{Threads: 4})
}

func TestKrylovSolvesWithoutTheMatrix(t *testing.T) {
	p, x := plantedLCP(mustParse(t, "psd:22,soc:3x15,orthant:10"), 4)
	r := mustEnd(t, matrixFree(p), byKrylov, ipm.Solved)
	if r.LinearAlgebra != lcp.Krylov || r.KrylovSteps == 0 || !floats.EqualApprox(r.X, x, 1e-3) {
		t.Errorf("%+v, %g from the solution", r.Work, floats.Distance(r.X, x, 2))
	}
}

func TestStalledKrylovFallsBackOrSaysSo(t *testing.T) {
	// A matrix close to a cyclic shift leaves restarted GMRES nothing to gain.
	const n = 900
	p := lcp.MatrixFree{Q: make(vec, n), Free: n, Apply: func(dst, x vec) {
		sum := floats.Sum(x)
		for i := range dst {
			dst[i] = x[(i+1)%n] + 1e-9*sum
		}
	}}
	p.Q[0] = 1
	if r := mustEnd(t, p, nil, ipm.Solved); r.LinearAlgebra == lcp.Krylov {
		t.Errorf("%+v, want a direct method", r.Work)
	}
	_, err := ipm.Solve(t.Context(), p, &ipm.Settings{Options: lcp.Options{MaxMemory: 4 << 20}})
	if err == nil || !strings.Contains(err.Error(), "Krylov solver stalled") {
		t.Errorf("error %v", err)
	}
}

func TestLargeSecondOrderConeStaysSparse(t *testing.T) {
	// The distance from a point to the origin, with the point's coordinates as equations.
	const n = 100_000
	entries, c := make([]lcp.Triplet, n-1), make(vec, n)
	for i := range entries {
		entries[i] = lcp.Triplet{Row: i, Col: i + 1, Value: 1}
	}
	a, _ := lcp.NewSparse(n-1, n, entries)
	c[0] = 1
	p := lcp.Program{Cone: cones.SecondOrder(n), C: c, A: a, B: normal(rand.New(rand.NewPCG(1, 1)), n-1)}
	r := mustEnd(t, p, &ipm.Settings{Options: lcp.Options{MaxMemory: 100 << 20}}, ipm.Solved)
	if want := floats.Norm(p.B, 2); math.Abs(r.Objective-want) > 1e-6*want {
		t.Errorf("objective %v, want %v", r.Objective, want)
	}
}
