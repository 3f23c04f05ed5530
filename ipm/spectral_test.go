package ipm_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

func darvayDirection(v float64) float64 { return 2 * (1 - v) }

// onSpectralProblems gives test an LCP on each kind of cone, its x, and an infeasible start.
func onSpectralProblems(t *testing.T, test func(t *testing.T, p lcp.Standard, want []float64, start lcp.Point)) {
	for name, a := range map[string]jordan.Algebra{
		"orthant": cones.Orthant(5), "second-order": cones.SecondOrder(4), "real": cones.Symmetric(4),
		"complex": cones.Hermitian(3), "quaternion": cones.Quaternion(3), "albert": cones.Albert(),
		"product": cones.Product(cones.Symmetric(3), cones.Orthant(2), cones.Power(cones.SecondOrder(3), 2)),
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			m, q, x, _ := jordantest.MonotoneLCP(a, random, a.Dim())
			start := lcp.Point{X: jordantest.Interior(a, random, 5), S: jordantest.Interior(a, random, 5)}
			test(t, lcp.Standard{Cone: a, M: m, Q: q}, x, start)
		})
	}
}

func TestSpectralDirectionsSolve(t *testing.T) {
	onSpectralProblems(t, func(t *testing.T, p lcp.Standard, want []float64, start lcp.Point) {
		selfRegular := func(v float64) float64 { return 1/(v*v*v) - v }
		for name, f := range map[string]spectral{"Darvay": darvayDirection, "self-regular": selfRegular} {
			for _, from := range []*lcp.Solution{nil, {X: start.X, S: start.S}} {
				result, err := ipm.Solve(t.Context(), p, &ipm.Settings{Method: f, Start: from})
				if err != nil {
					t.Fatal(err)
				}
				// M is strongly monotone, so x is within about √gap of the one solution.
				if result.Status != ipm.Solved || !floats.EqualApprox(result.X, want, 1e-3) {
					t.Errorf("%s, start given %t: %v at %v, want %v", name, from != nil, result.Status, result.X, want)
				}
			}
		}
	})
}

// The least eigenvalue of C is the minimum of ⟨C,x⟩ over the x of trace 1.
func TestSpectralDirectionSolvesPrograms(t *testing.T) {
	onSpectralProblems(t, func(t *testing.T, p lcp.Standard, _ []float64, _ lcp.Point) {
		a, darvay := p.Cone, spectral(darvayDirection)
		program := lcp.Program{Cone: a, C: p.Q, A: mat.NewDense(1, a.Dim(), jordan.Identity(a)), B: []float64{1}}
		for _, m := range []ipm.Method{darvay, ipm.HSD{Method: darvay}} {
			result, err := ipm.Solve(t.Context(), program, &ipm.Settings{Method: m})
			if err != nil {
				t.Fatal(err)
			}
			if want := jordan.MinEigenvalue(a, p.Q); result.Status != ipm.Solved || math.Abs(floats.Dot(p.Q, result.X)-want) > 1e-6 {
				t.Errorf("%T: %v at %v, want the minimum %g", m, result.Status, result.X, want)
			}
		}
	})
}

func spectralPath(t *testing.T, p lcp.Standard, d scaling.Direction, start lcp.Point) *ipm.Path {
	t.Helper()
	model, err := lcp.NewModel(p, lcp.Options{AsGiven: true}, nil)
	if err != nil {
		t.Fatal(err)
	}
	path := ipm.NewPath(model, d, nil)
	if !path.Reset(start) {
		t.Fatal("the start is not interior")
	}
	return path
}

func TestSpectralDirectionMeetsItsEquation(t *testing.T) {
	const mu = 0.3
	onSpectralProblems(t, func(t *testing.T, p lcp.Standard, _ []float64, start lcp.Point) {
		a, zero := p.Cone, func() []float64 { return make([]float64, p.Cone.Dim()) }
		inverseRoot := scaling.Custom(func(a jordan.Algebra, p, x, _ []float64) {
			jordan.Map(a, p, x, func(v float64) float64 { return 1 / math.Sqrt(v) })
		})
		for _, d := range []scaling.Direction{scaling.NT, scaling.HKM, scaling.DualHKM, inverseRoot} {
			path := spectralPath(t, p, d, start)
			if err := path.NewtonSpectral(darvayDirection, mu, 1); err != nil {
				t.Fatal(err)
			}
			x, s, dx, ds, want := zero(), zero(), zero(), zero(), zero()
			path.Scaling.Scale(x, s, path.X, path.S)
			path.Scaling.Scale(dx, ds, path.Delta.X, path.Delta.S)
			a.Product(dx, s, dx)
			a.Product(ds, x, ds)
			a.Product(want, x, s)
			jordan.Map(a, want, want, func(z float64) float64 { return math.Sqrt(z*mu) * darvayDirection(math.Sqrt(z/mu)) })
			if floats.Add(dx, ds); !floats.EqualApprox(dx, want, 1e-10) {
				t.Errorf("%v: ŝ∘dx + x̂∘ds = %v, want μ·v∘f(v) = %v", d, dx, want)
			}
		}
	})
}

func TestSpectralDirectionRefusesBadInput(t *testing.T) {
	p := lcp.Standard{Cone: cones.Orthant(1), M: mat.NewDense(1, 1, []float64{1}), Q: []float64{0}}
	path := spectralPath(t, p, scaling.NT, lcp.Point{X: []float64{1}, S: []float64{1}})
	for want, err := range map[string]error{
		"is nil":       path.NewtonSpectral(nil, 1, 1),
		"not 0":        path.NewtonSpectral(darvayDirection, 0, 1),
		"NaN at v = 2": path.NewtonSpectral(math.Asin, 0.25, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}
