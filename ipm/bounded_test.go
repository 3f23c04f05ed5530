package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// plantBounded gives each scalar one of the kinds of bound, a place in it, and a unit within 10^±decades.
func plantBounded(random *rand.Rand, cone jordan.Algebra, scalars int, symmetric bool, far, decades float64) (p lcp.Bounded, x, units []float64) {
	dim, inf := cone.Dim(), math.Inf(1)
	n := dim + scalars
	m, _, x, s := jordantest.MonotoneLCP(cones.Product(cone, cones.Orthant(scalars)), random, n)
	_, _, planted, slack := jordantest.MonotoneLCP(cone, random, dim)
	copy(x, planted)
	copy(s, slack)
	if symmetric {
		m.Add(mat.DenseCopyOf(m), mat.DenseCopyOf(m.T()))
	}
	p = lcp.Bounded{Cone: cone, M: m, Q: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n)}
	units = make([]float64, n)
	for j := range n {
		if p.Lower[j], p.Upper[j], units[j] = -inf, inf, 1; j < dim {
			continue
		}
		v, room, push := random.NormFloat64(), []float64{0.5, far, inf}[random.IntN(3)], 0.5+random.Float64()
		kind := [][3]float64{{v, v + room, push}, {v - room, v, -push}, {v - room, v + 1, 0}, {v - room, v + room, 0}, {v, v, v}}[random.IntN(5)]
		units[j] = math.Pow(10, decades*(2*random.Float64()-1))
		x[j], p.Lower[j], p.Upper[j], s[j] = v*units[j], kind[0]*units[j], kind[1]*units[j], kind[2]/units[j]
	}
	m.Apply(func(i, j int, v float64) float64 { return v / units[i] / units[j] }, m)
	for i := range n {
		p.Q[i] = s[i] - floats.Dot(m.RawRowView(i), x)
	}
	return p, x, units
}

func TestBoundedFindsThePlantedSolution(t *testing.T) {
	for seed := range 120 {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		cone := []jordan.Algebra{cones.Product(), cones.Product(), cones.Product(cones.Friction(3, 0.2), cones.Orthant(2), cones.Symmetric(3))}[seed%3]
		p, x, units := plantBounded(random, cone, 1+random.IntN(40), seed%4 == 0, math.Pow(10, float64(seed%5*3)), float64(seed%2*5))
		r, err := ipm.Solve(t.Context(), p, nil)
		if err != nil || r.Status != ipm.Solved {
			t.Errorf("seed %d: got %v, %v", seed, r.Status, err)
			continue
		}
		if errs, err := lcp.Check(p, lcp.Solution{X: r.X}); err != nil || errs.Max() > 1e-6 || len(r.S) != len(x) {
			t.Errorf("seed %d: x alone has the errors %+v, %v", seed, errs, err)
		}
		allowed := 1e-8
		if cone.Dim() > 0 {
			allowed = 1e-3 // on a curved boundary, the distance goes as the root of the gap
		}
		if floats.Sub(x, r.X); floats.Norm(floats.DivTo(x, x, units), math.Inf(1)) > allowed {
			t.Errorf("seed %d: x is off by %.1e", seed, floats.Norm(x, math.Inf(1)))
		}
	}
}

func TestBoundedByEveryMethod(t *testing.T) {
	p, x, _ := plantBounded(rand.New(rand.NewPCG(1, 1)), cones.Friction(3, 0.5), 6, false, 10, 0)
	for _, settings := range []ipm.Settings{
		{Method: ipm.FullNT{}}, {Method: ipm.MTY{}}, {Method: ipm.LongStep{}}, {Method: ipm.Potential{}}, {Method: ipm.HSD{}},
		{Options: lcp.Options{LinearAlgebra: lcp.SparseFactor}}, {Options: lcp.Options{LinearAlgebra: lcp.Krylov}},
		{Options: lcp.Options{AsGiven: true}}, {Start: &lcp.Solution{X: x}},
	} {
		if r, err := ipm.Solve(t.Context(), p, &settings); err != nil || r.Status != ipm.Solved || !floats.EqualApprox(r.X, x, 1e-4) {
			t.Errorf("%T %+v: got %+v, %v", settings.Method, settings.Options, r, err)
		}
	}
}

func TestBoundedClaims(t *testing.T) {
	inf, turn := math.Inf(1), mat.NewDense(2, 2, []float64{0, 1, -1, 0})
	// s₀ = x₁ − 3 must not be negative, since x₀ has no upper bound.
	for upper, want := range map[float64]ipm.Status{2: ipm.Infeasible, 2.999: ipm.Infeasible, 3.001: ipm.Solved, inf: ipm.Solved} {
		p := lcp.Bounded{M: turn, Q: []float64{-3, 1}, Lower: []float64{-5, -1}, Upper: []float64{inf, upper}}
		r, err := ipm.Solve(t.Context(), p, nil)
		if err != nil || r.Status != want {
			t.Fatalf("x₁ ≤ %v: got %+v, %v", upper, r, err)
		}
		if proof, _ := lcp.CheckInfeasible(p, lcp.Solution{X: []float64{1, 0}}); (proof == 0) != (want == ipm.Infeasible) {
			t.Errorf("x₁ ≤ %v: the ray has the error %v", upper, proof)
		}
	}
	p := lcp.Bounded{M: mat.NewDense(2, 2, []float64{1, 0, 0, 1}), Q: []float64{-3, 0}, Lower: []float64{1, -1}, Upper: []float64{2, 1}}
	for _, x := range [][]float64{{1, 0}, {3, 0}, {2, 1}, {1.999, 0}} {
		if errs, err := lcp.Check(p, lcp.Solution{X: x}); err != nil || errs.Max() < 1e-5 {
			t.Errorf("%v passes, with %+v, %v", x, errs, err)
		}
	}
	p = lcp.Bounded{M: mat.NewDense(2, 2, []float64{1, 0, 0, -1}), Q: []float64{0, 1}, Lower: []float64{-1, -inf}, Upper: []float64{1, 0}}
	if r, err := ipm.Solve(t.Context(), p, nil); err != nil || r.Status != ipm.Infeasible && (r.Status != ipm.NotMonotone || len(r.Witness) != 2) {
		t.Errorf("got %+v, %v", r, err)
	}
	for _, bad := range []lcp.Bounded{{Q: p.Q}, {M: p.M, Q: p.Q, Lower: []float64{1}}, {M: p.M, Q: p.Q, Lower: p.Upper, Upper: p.Lower}, {M: p.M, Q: p.Q, Cone: cones.Orthant(3)}} {
		if lcp.Validate(bad) == nil {
			t.Errorf("%+v is accepted", bad)
		}
	}
}

// Each form here asks for the point of the cone ‖u‖ ≤ t/2 that is nearest to (1, 3, 0).
func TestFrictionInEveryForm(t *testing.T) {
	cone, identity, q := cones.Friction(3, 0.5), mat.NewDiagDense(3, []float64{1, 1, 1}), []float64{-1, -3, 0}
	x, s := []float64{2, 1, 0}, []float64{1, -2, 0}
	same := func(dst, x []float64) { copy(dst, x) }
	for _, p := range []lcp.Problem{
		lcp.Standard{Cone: cone, M: identity, Q: q}, lcp.Bounded{Cone: cone, M: identity, Q: q},
		lcp.MatrixFree{Cone: cone, Apply: same, Q: q}, lcp.MatrixFree{Cone: cone, Apply: same, Transpose: same, Q: q, Preconditioner: unchanged{}},
		lcp.Horizontal{Cone: cone, Q: mat.NewDiagDense(3, []float64{-1, -1, -1}), R: identity, B: q},
		lcp.Program{Cone: cone, Q: identity, C: q}, lcp.Program{RowCone: cone, A: identity, B: make([]float64, 3), Q: identity, C: q},
	} {
		r, err := ipm.Solve(t.Context(), p, nil)
		if err != nil {
			t.Fatal(err)
		}
		dual := r.S
		if len(r.Y) > 0 && floats.EqualApprox(r.Slack, x, 1e-6) {
			dual = r.Y
		}
		errs, err := lcp.Check(p, r.Solution)
		if r.Status != ipm.Solved || !floats.EqualApprox(r.X, x, 1e-6) || !floats.EqualApprox(dual, s, 1e-6) || err != nil || errs.Max() > 1e-8 || math.Abs(r.Objective+2.5) > 1e-7 {
			t.Errorf("%T: got %+v, %+v, %v", p, r, errs, err)
		}
	}
	// This s lies in the dual cone of μ = ½, and not in that of μ = 2.
	for mu, want := range map[float64]ipm.Status{0.5: ipm.Solved, 2: ipm.Infeasible} {
		p := lcp.Standard{Cone: cones.Friction(3, mu), M: mat.NewDense(3, 3, nil), Q: []float64{1, 1, 0}}
		r, err := ipm.Solve(t.Context(), p, nil)
		if proof, _ := lcp.CheckInfeasible(p, r.Solution); err != nil || r.Status != want || (proof < 1e-13) != (want == ipm.Infeasible) {
			t.Errorf("μ = %v: got %+v, %v, %v", mu, r, proof, err)
		}
	}
}

type unchanged struct{}

func (unchanged) At([]float64) jordan.Operator { return func(dst, y []float64) { copy(dst, y) } }

// Embedding hides the isomorphism, and leaves coordinates that would be solved wrongly.
func TestCoordinatesThatAreNotOrthonormalAreRefused(t *testing.T) {
	type embedded struct{ jordan.Algebra }
	if err := lcp.Validate(lcp.Program{Cone: embedded{cones.Friction(3, 0.5)}, C: make([]float64, 3)}); err == nil {
		t.Error("the cone is accepted")
	}
}

// A contact with the coefficient of friction 0.4, and a joint whose force is limited to ±2.
func Example_friction() {
	m, q := mat.NewDiagDense(4, []float64{1, 1, 1, 1}), []float64{-1.16, -5.8, 0, 3}
	inf := math.Inf(1)
	problem := lcp.Bounded{
		Cone: cones.Friction(3, 0.4), M: m, Q: q,
		Lower: []float64{-inf, -inf, -inf, -2}, Upper: []float64{inf, inf, inf, 2},
	}
	result, err := ipm.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, forces %.1f and %.1f\n", result.Status, result.X[:2], result.X[3])
	// Output: solved, forces [3.0 1.2] and -2.0
}

// A force that is pushed against its limits.
func Example_bounds() {
	result, err := ipm.Solve(context.Background(), lcp.Bounded{
		M: mat.NewDense(2, 2, []float64{2, 1, -1, 1}), Q: []float64{-8, 1},
		Lower: []float64{-2, math.Inf(-1)}, Upper: []float64{2, math.Inf(1)},
	}, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, x = %.1f, s = %.1f\n", result.Status, result.X, result.S)
	// Output: solved, x = [2.0 1.0], s = [-3.0 0.0]
}
