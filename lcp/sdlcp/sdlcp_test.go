package sdlcp_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/sdlcp"
)

func Example() {
	a := mat.NewDense(2, 2, []float64{2, 1, 0, 1})
	q := mat.NewSymDense(2, []float64{-4, 0, 0, 3})
	problem, err := sdlcp.Problem{Map: sdlcp.Lyapunov(a), Q: q}.LCP()
	if err != nil {
		panic(err)
	}
	result, err := ipm.Solve(context.Background(), problem, nil)
	if err != nil {
		panic(err)
	}
	x, s := sdlcp.Matrices(result.Solution)
	fmt.Printf("%v: tr X = %.2f, tr S = %.2f\n", result.Status, x.Trace(), s.Trace())
	// Output: solved: tr X = 1.00, tr S = 3.00
}

func randomMatrix(random *rand.Rand, n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	m.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, m)
	return m
}

func mustLCP(t testing.TB, m sdlcp.Map, q mat.Matrix) lcp.MatrixFree {
	t.Helper()
	p, err := sdlcp.Problem{Map: m, Q: q}.LCP()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func double(dst, x *mat.SymDense) {
	dst.ScaleSym(2, x)
	x.Zero()
}

func TestMapsAgreeWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 9, 70} {
		a, b := randomMatrix(random, n), randomMatrix(random, n)
		x, y := cones.PackSymmetric(randomMatrix(random, n)), cones.PackSymmetric(randomMatrix(random, n))
		var ax, bx, axa, bxb mat.Dense
		ax.Mul(a, cones.UnpackSymmetric(x))
		bx.Mul(b, cones.UnpackSymmetric(x))
		axa.Mul(&ax, a.T())
		bxb.Mul(&bx, b.T())
		terms := [][]float64{x, cones.PackSymmetric(&ax), cones.PackSymmetric(&bx), cones.PackSymmetric(&axa), cones.PackSymmetric(&bxb)}
		twice := sdlcp.Func(double, double)
		for name, c := range map[string]struct {
			m       sdlcp.Map
			weights [5]float64
		}{
			"zero":       {},
			"lyapunov":   {sdlcp.Lyapunov(a), [5]float64{1: 2}},
			"stein":      {sdlcp.Stein(a), [5]float64{0: 1, 3: -1}},
			"congruence": {sdlcp.Congruence(a), [5]float64{3: 1}},
			"sum": {
				sdlcp.Sum(twice, sdlcp.Lyapunov(a), sdlcp.Sum(sdlcp.Lyapunov(b), sdlcp.Stein(a), twice), sdlcp.Congruence(b)),
				[5]float64{5, 2, 2, -1, 1},
			},
		} {
			p := mustLCP(t, c.m, mat.NewSymDense(n, nil))
			want, got, back := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
			for k, term := range terms {
				floats.AddScaled(want, c.weights[k], term)
			}
			p.Transpose(back, y)
			if p.Apply(got, x); !floats.EqualApprox(got, want, 1e-11) {
				t.Errorf("%s of order %d is wrong", name, n)
			}
			if left, right := floats.Dot(got, y), floats.Dot(x, back); math.Abs(left-right) > 1e-11*(1+math.Abs(left)) {
				t.Errorf("%s of order %d: ⟨Lx,y⟩ = %v but ⟨x,Lᵀy⟩ = %v", name, n, left, right)
			}
			if allocations := testing.AllocsPerRun(5, func() { p.Apply(got, x) }); allocations > 0 {
				t.Errorf("%s of order %d allocates %v times", name, n, allocations)
			}
		}
	}
}

func TestPlantedSolution(t *testing.T) {
	const n = 12
	random := rand.New(rand.NewPCG(3, 4))
	a := randomMatrix(random, n)
	a.Scale(0.1, a)
	m := sdlcp.Sum(sdlcp.Stein(a), sdlcp.Func(double, nil))
	planted, slack := mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	for i := 0; i < n; i += 2 {
		planted.SetSym(i, i, 1+random.Float64())
		slack.SetSym(i+1, i+1, 1+random.Float64())
	}
	q := cones.PackSymmetric(slack)
	image := make([]float64, len(q))
	mustLCP(t, m, slack).Apply(image, cones.PackSymmetric(planted))
	floats.Sub(q, image)
	p := mustLCP(t, m, cones.UnpackSymmetric(q))
	if p.Transpose != nil {
		t.Error("a map with no adjoint has a Transpose")
	}
	result, err := ipm.Solve(t.Context(), p, nil)
	if err != nil || result.Status != ipm.Solved {
		t.Fatal(result, err)
	}
	if x, s := sdlcp.Matrices(result.Solution); !mat.EqualApprox(x, planted, 1e-3) || !mat.EqualApprox(s, slack, 1e-3) {
		t.Errorf("X is\n%.4f", mat.Formatted(x))
	}
}

func TestBadProblems(t *testing.T) {
	q := mat.NewSymDense(2, nil)
	for want, p := range map[string]sdlcp.Problem{
		"Q is nil":                   {Q: (*mat.Dense)(nil)},
		"Q is 2×3":                   {Q: mat.NewDense(2, 3, nil)},
		"not symmetric":              {Q: mat.NewDense(2, 2, []float64{1, 2, 3, 4})},
		"A is nil":                   {Q: q, Map: sdlcp.Stein(nil)},
		"A is 3×3, but must be 2×2":  {Q: q, Map: sdlcp.Lyapunov(mat.NewDense(3, 3, nil))},
		"A[1,0] is NaN":              {Q: q, Map: sdlcp.Congruence(mat.NewDense(2, 2, []float64{0, 0, math.NaN(), 0}))},
		"function of the map is nil": {Q: q, Map: sdlcp.Func(nil, nil)},
		"threads is -1":              {Q: q, Threads: -1},
	} {
		if _, err := p.LCP(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestResultOfTheWrongOrderIsNotFinite(t *testing.T) {
	p := mustLCP(t, sdlcp.Func(func(dst, _ *mat.SymDense) { dst.Reset() }, nil), mat.NewSymDense(2, nil))
	got := make([]float64, 3)
	if p.Apply(got, []float64{1, 2, 3}); !floats.HasNaN(got) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkApply(b *testing.B) {
	for _, n := range []int{200, 1000} {
		a := randomMatrix(rand.New(rand.NewPCG(5, 6)), n)
		for name, m := range map[string]sdlcp.Map{"lyapunov": sdlcp.Lyapunov(a), "stein": sdlcp.Stein(a)} {
			b.Run(fmt.Sprint(name, n), func(b *testing.B) {
				p, x := mustLCP(b, m, mat.NewSymDense(n, nil)), cones.PackSymmetric(a)
				dst := make([]float64, len(x))
				for b.Loop() {
					p.Apply(dst, x)
				}
			})
		}
	}
}
