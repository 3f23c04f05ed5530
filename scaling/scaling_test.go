package scaling_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/scaling"
)

// sample is an interior pair, with the definitions written out on the algebra alone.
type sample struct {
	jordan.Algebra
	x, s   []float64
	pair   *scaling.Pair
	random *rand.Rand
}

func onEveryCone(t *testing.T, test func(*testing.T, sample)) {
	for i, spec := range []string{"orthant:5", "soc:4x2", "psd:4", "herm:3", "albert:3", "orthant:2,rsoc:4,psd:3"} {
		t.Run(spec, func(t *testing.T) {
			a, err := cones.Parse(spec)
			if err != nil {
				t.Fatal(err)
			}
			random := rand.New(rand.NewPCG(1, uint64(i)))
			c := sample{a, jordantest.Interior(a, random, 20), jordantest.Interior(a, random, 20), scaling.NewPair(a, nil), random}
			if !c.pair.Set(c.x, c.s) {
				t.Fatal("an interior pair was refused")
			}
			test(t, c)
		})
	}
}

func (c sample) vector() []float64 { return make([]float64, c.Dim()) }

func (c sample) power(x []float64, exponent float64) []float64 {
	out := c.vector()
	jordan.Map(c.Algebra, out, x, func(v float64) float64 { return math.Pow(v, exponent) })
	return out
}

func (c sample) quadratic(u, y []float64) []float64 {
	out := c.vector()
	c.P(u)(out, y)
	return out
}

func (c sample) times(x, y []float64) []float64 {
	out := c.vector()
	c.Product(out, x, y)
	return out
}

func (c sample) z() []float64 { return c.quadratic(c.power(c.x, 0.5), c.s) }

func (c sample) w() []float64 { return c.quadratic(c.power(c.x, 0.5), c.power(c.z(), -0.5)) }

func (c sample) spectrum(x []float64) []float64 {
	return slices.Sorted(slices.Values(jordan.Eigenvalues(c.Algebra, x)))
}

// direction is one under test, with its scaling point.
type direction struct {
	scaling.Direction
	p        []float64
	commutes bool
}

func (c sample) directions() []direction {
	custom := func(point func(c sample) []float64) scaling.Custom {
		return func(a jordan.Algebra, p, x, s []float64) { copy(p, point(sample{Algebra: a, x: x, s: s})) }
	}
	rootOfS := func(c sample) []float64 { return c.power(c.s, 0.5) }
	itself := func(c sample) []float64 { return c.x }
	orthant := c.Dim() == c.Rank()
	return []direction{
		{scaling.NT, c.power(c.w(), -0.5), true}, {scaling.HKM, rootOfS(c), true}, {scaling.DualHKM, c.power(c.x, -0.5), true},
		{scaling.AHO, jordan.Identity(c.Algebra), orthant}, {custom(rootOfS), rootOfS(c), true}, {custom(itself), c.x, orthant},
	}
}

func (c sample) scaling(t *testing.T, d direction) *scaling.Scaling {
	t.Helper()
	sc := scaling.New(c.pair, d.Direction)
	if !sc.Update() {
		t.Fatalf("%v: Update failed", d.Direction)
	}
	return sc
}

func (c sample) scale(d direction, x, s []float64) (xHat, sHat []float64) {
	return c.quadratic(d.p, x), c.quadratic(c.power(d.p, -1), s)
}

func agree(t *testing.T, what string, got, want []float64) {
	t.Helper()
	if !(floats.Distance(got, want, 2) <= 1e-8*(1+floats.Norm(want, 2))) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestScalingStatesTheNewtonEquation(t *testing.T) {
	const target, weight = 0.3, 0.7
	onEveryCone(t, func(t *testing.T, c sample) {
		for _, d := range c.directions() {
			sc, r, deltaX := c.scaling(t, d), c.vector(), c.vector()
			deltaS, earlierX, earlierS := jordantest.Element(c, c.random), jordantest.Element(c, c.random), jordantest.Element(c, c.random)
			sc.Target(r, target)
			sc.Correct(r, weight, earlierX, earlierS)
			sc.Apply(deltaX, deltaS)
			floats.SubTo(deltaX, r, deltaX)

			xHat, sHat := c.scale(d, c.x, c.s)
			dx, ds := c.scale(d, deltaX, deltaS)
			left := c.times(xHat, sHat)
			floats.Add(left, c.times(sHat, dx))
			floats.Add(left, c.times(xHat, ds))
			floats.AddScaled(left, weight, c.times(c.scale(d, earlierX, earlierS)))
			agree(t, d.String()+": the linearised product", left, floats.ScaleTo(r, target, jordan.Identity(c)))
		}
	})
}

func TestScaledSpaceIsThatOfTheScalingPoint(t *testing.T) {
	onEveryCone(t, func(t *testing.T, c sample) {
		for _, d := range c.directions() {
			sc, dx, ds, product := c.scaling(t, d), c.vector(), c.vector(), c.vector()
			deltaX, deltaS := jordantest.Element(c, c.random), jordantest.Element(c, c.random)
			wantX, wantS := c.scale(d, deltaX, deltaS)
			sc.Scale(dx, ds, deltaX, deltaS)
			sc.Product(product, deltaX, deltaS)
			agree(t, d.String()+": λ(dx)", c.spectrum(dx), c.spectrum(wantX))
			agree(t, d.String()+": λ(ds)", c.spectrum(ds), c.spectrum(wantS))
			agree(t, d.String()+": λ(dx∘ds)", c.spectrum(product), c.spectrum(c.times(wantX, wantS)))

			lifted, want := c.vector(), c.vector()
			sc.Lift(lifted, jordan.Identity(c))
			agree(t, d.String()+": the lift of e", lifted, c.power(c.s, -1))
			sc.Apply(want, c.s)
			agree(t, d.String()+": Hs", want, c.x)
		}
	})
}

func TestCommutativeClass(t *testing.T) {
	onEveryCone(t, func(t *testing.T, c sample) {
		for _, d := range c.directions() {
			sc := c.scaling(t, d)
			if defect := sc.Commutator(); (defect < 1e-10) != d.commutes {
				t.Errorf("%v: the commutator is %v", d.Direction, defect)
			}
			if d.commutes {
				xHat, sHat := c.scale(d, c.x, c.s)
				ratios := c.spectrum(c.times(xHat, c.power(sHat, -1)))
				agree(t, d.String()+": κ", []float64{sc.Condition()}, []float64{ratios[len(ratios)-1] / ratios[0]})
			}
		}
	})
}

func TestBlocksFactorH(t *testing.T) {
	onEveryCone(t, func(t *testing.T, c sample) {
		for _, d := range c.directions()[:3] {
			sc := c.scaling(t, d)
			for i, b := range jordan.Blocks(c.Algebra) {
				block, y := sc.Block(i), jordantest.Element(jordan.SumOfBlocks(b), c.random)
				got, want, column := make([]float64, len(y)), slices.Clone(y), slices.Clone(y)
				block.Apply(want, y)
				for j := range y {
					clear(column)
					column[j] = 1
					block.Root(column, column)
					floats.AddScaled(got, floats.Dot(column, y), column)
				}
				agree(t, d.String()+": GGᵀy", got, want)
			}
		}
	})
}

func TestMeasuresFollowTheirDefinitions(t *testing.T) {
	const mu, rho = 0.2, 0.5
	onEveryCone(t, func(t *testing.T, c sample) {
		w, v := c.vector(), c.vector()
		if !scaling.NTPoint(c.Algebra, w, c.x, c.s) || !scaling.V(c.Algebra, v, c.x, c.s, mu) {
			t.Fatal("an interior pair was refused")
		}
		agree(t, "P(w)s", c.quadratic(w, c.s), c.x)
		agree(t, "√μ·v", floats.ScaleTo(c.vector(), math.Sqrt(mu), v), c.quadratic(c.power(w, -0.5), c.x))
		offset := floats.AddScaledTo(c.vector(), c.z(), -mu, jordan.Identity(c))
		r, gap := float64(c.Rank()), floats.Dot(c.x, c.s)
		for name, values := range map[string][2]float64{
			"δ":   {scaling.Proximity(c.Algebra, c.x, c.s, mu), floats.Distance(v, c.power(v, -1), 2) / 2},
			"N_F": {c.pair.FrobeniusDistance(mu), jordan.Norm(offset) / mu},
			"N_∞": {c.pair.OperatorDistance(mu), jordan.SpectralNorm(c, offset) / mu},
			"N_W": {c.pair.WideDistance(mu, rho), max(0, 1-c.spectrum(c.z())[0]/mu, (gap/(r*mu)-1)/rho)},
			"ψ":   {c.pair.Potential(rho), (r+rho)*math.Log(gap) - math.Log(c.Det(c.x)*c.Det(c.s))},
		} {
			if !scalar.EqualWithinAbsOrRel(values[0], values[1], 1e-9, 1e-9) {
				t.Errorf("%s is %v, want %v", name, values[0], values[1])
			}
		}
	})
}

func TestMaxStepReachesTheBoundary(t *testing.T) {
	onEveryCone(t, func(t *testing.T, c sample) {
		dx, ds := jordantest.Element(c, c.random), jordantest.Element(c, c.random)
		alpha := c.pair.MaxStep(dx, ds)
		for _, share := range []float64{0.999, 1.001} {
			x, s := floats.AddScaledTo(c.vector(), c.x, share*alpha, dx), floats.AddScaledTo(c.vector(), c.s, share*alpha, ds)
			if interior := !math.IsInf(scaling.Proximity(c.Algebra, x, s, 1), 1); interior != (share < 1) {
				t.Errorf("at %v of the step, interior is %v", share, interior)
			}
		}
		if alpha := c.pair.MaxStep(c.x, c.s); !math.IsInf(alpha, 1) {
			t.Errorf("the step into the cone is %v", alpha)
		}
		if scaling.New(c.pair, scaling.Custom(func(_ jordan.Algebra, p, _, _ []float64) { clear(p) })).Update() {
			t.Error("a scaling point on the boundary was accepted")
		}
	})
}
