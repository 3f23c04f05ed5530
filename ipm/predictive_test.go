package ipm_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// controller steers a chain of masses on springs to rest, by model predictive control.
// Its program has the forces and then the state of each step as variables.
type controller struct {
	lcp.Program
	dynamics      *mat.Dense
	state         vec
	inputs, ticks int
}

func newController(masses, horizon int) *controller {
	const dt, mostForce, mostState = 0.25, 0.5, 4
	states, stage := 2*masses, 3*masses
	c := &controller{dynamics: mat.NewDense(states, states, nil), state: make(vec, states), inputs: masses}
	for i := range masses {
		c.dynamics.Set(i, i, 1)
		c.dynamics.Set(i, masses+i, dt)
		c.dynamics.Set(masses+i, masses+i, 0.9)
		for j := max(0, i-1); j <= min(masses-1, i+1); j++ {
			c.dynamics.Set(masses+i, j, dt*(3*math.Abs(float64(i-j))-2))
		}
	}
	n, m := horizon*stage, horizon*states
	a, q := mat.NewDense(m, n, nil), make(vec, n)
	c.C, c.B, c.Lower, c.Upper = make(vec, n), make(vec, m), make(vec, n), make(vec, n)
	for j := range n {
		if q[j], c.Lower[j], c.Upper[j] = 1, -mostState, mostState; j%stage < masses {
			q[j], c.Lower[j], c.Upper[j] = 0.1, -mostForce, mostForce
		}
	}
	for row := range m {
		step, i := row/states, row%states
		if a.Set(row, step*stage+masses+i, 1); i >= masses {
			a.Set(row, step*stage+i-masses, -dt)
		}
		for j := 0; j < states && step > 0; j++ {
			a.Set(row, (step-1)*stage+masses+j, -c.dynamics.At(i, j))
		}
	}
	c.A, c.Q = sparseOf(a), sparseOf(mat.NewDiagDense(n, q))
	return c
}

// tick solves for the present state and moves on to the next, with a push now and then.
func (c *controller) tick(t testing.TB, solve func(lcp.Problem) (*ipm.Result, error)) *ipm.Result {
	if c.ticks%10 == 0 {
		for i := range c.state {
			c.state[i] = 1.5 * math.Sin(float64(c.ticks+7*i+1))
		}
	}
	for i := range c.state {
		c.B[i] = floats.Dot(c.dynamics.RawRowView(i), c.state)
	}
	r, err := solve(&c.Program)
	if err != nil || r.Status != ipm.Solved {
		t.Fatalf("tick %d: result %+v, error %v", c.ticks, r, err)
	}
	copy(c.state, r.X[c.inputs:])
	c.ticks++
	return r
}

func TestAControlLoopAllocatesOnlyItsResults(t *testing.T) {
	c, solver := newController(2, 10), ipm.NewSolver(&ipm.Settings{Threads: 1})
	resolve := func(p lcp.Problem) (*ipm.Result, error) { return solver.Resolve(t.Context(), p) }
	for range 100 {
		c.tick(t, resolve)
	}
	const parts = 4 // the Result, with X, S and Y
	if n := testing.AllocsPerRun(50, func() { c.tick(t, resolve) }); n > parts {
		t.Errorf("%v allocations in a solve", n)
	}
}

// Each change is made in place, to the problem of the last call.
func TestResolveSeesEveryChange(t *testing.T) {
	c := newController(2, 5)
	p, a := &c.Program, mat.DenseCopyOf(c.A)
	p.A, p.B[0], p.B[3] = a, 1, -1
	solver := ipm.NewSolver(nil)
	for k, change := range []func(){
		func() {}, func() { p.B[1] = 0.7 }, func() { p.C[7] = 3 }, func() { p.Offset = 10 },
		func() { p.Lower[0], p.Upper[0] = -0.1, 0.2 }, func() { p.Lower[0] = -0.3 }, func() { p.Lower[1] = math.Inf(-1) },
		func() { p.Lower[6], p.Upper[6] = 0.1, 0.1 }, func() { p.Lower[6], p.Upper[6] = 0.2, 0.2 }, func() { p.Upper[6] = 0.4 },
		func() { a.Set(2, 0, -0.5) }, func() { a.Set(0, 20, 0.1) }, func() { p.C[3] = 1e9 }, func() { p.C[3] = 0 },
		func() { p.B[0] = 100 }, func() { p.B[0] = 1 }, func() { p.C[2] = math.NaN() }, func() { p.C[2] = 0 },
		func() { p.Lower[9] = 5 }, func() { p.Lower[9] = -4 }, func() { p.Cone = cones.Orthant(1) }, func() { p.RowCone = cones.Orthant(2) },
		func() { p.Q = nil }, func() { p.A = nil },
	} {
		change()
		want, wantErr := ipm.Solve(t.Context(), p, nil)
		got, err := solver.Resolve(t.Context(), p)
		if err != nil || wantErr != nil {
			if fmt.Sprint(err) != fmt.Sprint(wantErr) {
				t.Errorf("change %d: error %v, want %v", k, err, wantErr)
			}
			continue
		}
		if got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-7*(1+math.Abs(want.Objective)) {
			t.Errorf("change %d: %v at %v, want %v at %v", k, got.Status, got.Objective, want.Status, want.Objective)
		}
		if e, _ := lcp.Check(p, got.Solution); got.Status == ipm.Solved && e != got.Errors {
			t.Errorf("change %d: the errors are %+v, and the solver says %+v", k, e, got.Errors)
		}
	}
}

func TestResolveTakesANewQInAnyUnits(t *testing.T) {
	p, solver := contactChain(10, 0), ipm.NewSolver(nil)
	for step, scale := range []float64{1, 1, 3, 1e6, 1e6, 1e-6, 0, 1} {
		floats.ScaleTo(p.Q, scale, contactChain(10, timeStep*float64(step)).Q)
		r, err := solver.Resolve(t.Context(), p)
		if err != nil {
			t.Fatal(err)
		}
		if e, _ := lcp.Check(p, r.Solution); r.Status != ipm.Solved || e != r.Errors {
			t.Errorf("step %d: %v with the errors %+v, which are %+v", step, r.Status, r.Errors, e)
		}
	}
}

func BenchmarkControlLoop(b *testing.B) {
	solver := ipm.NewSolver(&ipm.Settings{Threads: 1})
	for name, solve := range map[string]func(lcp.Problem) (*ipm.Result, error){
		"fresh":   func(p lcp.Problem) (*ipm.Result, error) { return ipm.Solve(b.Context(), p, nil) },
		"Solve":   func(p lcp.Problem) (*ipm.Result, error) { return solver.Solve(b.Context(), p) },
		"Resolve": func(p lcp.Problem) (*ipm.Result, error) { return solver.Resolve(b.Context(), p) },
	} {
		b.Run(name, func(b *testing.B) {
			c, iterations := newController(2, 10), 0
			b.ReportAllocs()
			for b.Loop() {
				iterations += c.tick(b, solve).Iterations
			}
			b.ReportMetric(float64(iterations)/float64(b.N), "iterations")
		})
	}
}

func sparseOf(m mat.Matrix) *lcp.Sparse {
	var entries []lcp.Triplet
	csr.EntriesOf(m)(func(i, j int, v float64) { entries = append(entries, lcp.Triplet{Row: i, Col: j, Value: v}) })
	rows, cols := m.Dims()
	s, _ := lcp.NewSparse(rows, cols, entries)
	return s
}
