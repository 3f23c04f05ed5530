package krylov

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
)

// cyclic is a diagonal plus multiples of the two cyclic shifts.
type cyclic struct {
	diagonal    []float64
	left, right float64
	jacobi      bool // divides the columns by the diagonal
	onApply     func(dst []float64)
}

func (c *cyclic) Apply(dst, x []float64) {
	n := len(x)
	at := func(j int) float64 {
		if c.jacobi {
			return x[j] / c.diagonal[j]
		}
		return x[j]
	}
	for i, d := range c.diagonal {
		dst[i] = d*at(i) + c.left*at((i+n-1)%n) + c.right*at((i+1)%n)
	}
	if c.onApply != nil {
		c.onApply(dst)
	}
}

func (c *cyclic) residual(x, b []float64) float64 {
	r := make([]float64, len(x))
	c.Apply(r, x)
	floats.Sub(r, b)
	return floats.Norm(r, 2)
}

func monotone(n int) (c *cyclic, x, b []float64) {
	c = &cyclic{diagonal: make([]float64, n), left: -1.5, right: 0.5, jacobi: true}
	x, b = make([]float64, n), make([]float64, n)
	for i := range b {
		c.diagonal[i], b[i], x[i] = 2+float64(i%13), math.Cos(float64(i*i)), math.NaN()
	}
	return c, x, b
}

func TestSolve(t *testing.T) {
	for _, n := range []int{0, 1, 2, 7, strip + 1, 2*strip*stripsPerTask + 5} {
		for _, restart := range []int{3, 60} {
			c, x, b := monotone(n)
			var first []float64
			for threads := 1; threads <= 2; threads++ {
				_, residual := NewGMRES(dense.NewEngine(threads), n, restart).Solve(c.Apply, x, b, 1e-10, 200)
				if actual := c.residual(x, b); !(actual <= 1e-10) || math.Abs(actual-residual) > 1e-14 {
					t.Errorf("n %d, restart %d: residual %g, reported %g", n, restart, actual, residual)
				}
				if first != nil && !slices.Equal(x, first) {
					t.Errorf("n %d, restart %d: the bits depend on the threads", n, restart)
				}
				first = slices.Clone(x)
			}
		}
	}
}

func TestStepsMatchDistinctEigenvalues(t *testing.T) {
	for _, scale := range []float64{1, 1e-200, 1e200} {
		c, x, b := monotone(500)
		c.left, c.right, c.jacobi = 0, 0, false
		floats.Scale(scale, b)
		steps, residual := NewGMRES(dense.NewEngine(1), 500, 50).Solve(c.Apply, x, b, 1e-10*scale, 100)
		if steps != 13 || !(residual <= 1e-10*scale) {
			t.Errorf("scale %g: %d steps to %g, want 13", scale, steps, residual)
		}
	}
}

func TestIllConditioned(t *testing.T) {
	const n = 80
	c, x, b := monotone(n)
	c.left, c.right, c.jacobi = -1, 1, false
	floats.LogSpan(c.diagonal, 1, 1e8)
	if steps, residual := NewGMRES(dense.NewEngine(1), n, n).Solve(c.Apply, x, b, 1e-7, 2*n); !(residual <= 1e-7) {
		t.Errorf("%d steps to %g", steps, residual)
	}
}

func TestStopsWithoutProgress(t *testing.T) {
	for name, c := range map[string]struct {
		left  float64
		steps int
	}{"shift": {1, 10}, "zero": {0, 1}} {
		s, x, b := &cyclic{diagonal: make([]float64, 50), left: c.left}, make([]float64, 50), make([]float64, 50)
		b[0] = 1
		steps, residual := NewGMRES(dense.NewEngine(1), 50, 10).Solve(s.Apply, x, b, 1e-8, 1000)
		if steps != c.steps || residual != 1 || floats.Norm(x, 2) != 0 {
			t.Errorf("%s: %d steps to %g", name, steps, residual)
		}
	}
}

func TestInterruptionKeepsBestPoint(t *testing.T) {
	for _, cause := range []string{"limit", "NaN", "cancel"} {
		c, x, b := monotone(100)
		e, done, calls, limit := dense.NewEngine(1), make(chan struct{}), 0, 100
		e.Watch(done)
		c.onApply = func(dst []float64) {
			if calls++; calls >= 7 && cause == "NaN" {
				dst[3] = math.NaN()
			} else if calls == 7 && cause == "cancel" {
				close(done)
			}
		}
		if cause == "limit" {
			limit = 6
		}
		steps, residual := NewGMRES(e, 100, 4).Solve(c.Apply, x, b, 0, limit)
		c.onApply = nil
		if steps != 6 || !(residual < 0.1*floats.Norm(b, 2)) || !(math.Abs(residual-c.residual(x, b)) < 1e-14) {
			t.Errorf("%s: %d steps to %g, reported %g", cause, steps, c.residual(x, b), residual)
		}
	}
}

func TestNoAllocation(t *testing.T) {
	c, x, b := monotone(300)
	g := NewGMRES(dense.NewEngine(2), 300, 8)
	if n := testing.AllocsPerRun(3, func() { g.Solve(c.Apply, x, b, 1e-10, 100) }); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkGMRES(b *testing.B) {
	const n = 500_000
	c, x, rhs := monotone(n)
	g := NewGMRES(dense.NewEngine(0), n, 30)
	for b.Loop() {
		g.Solve(c.Apply, x, rhs, 0, 30)
	}
}
