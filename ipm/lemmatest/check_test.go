package lemmatest_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

type draw = lemmatest.Draw

func check(t *testing.T, q lemmatest.Inequality, on ...jordan.Algebra) lemmatest.Result {
	t.Helper()
	found, err := lemmatest.Check(q, on...)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// acuteProduct is KM-2.11 with another divisor for 2√2.
func acuteProduct(divisor float64) lemmatest.Inequality {
	return func(d *draw) (left, right float64) {
		sum := d.Element("sum")
		return d.Mul(d.Monotone(sum)).Norm(), sum.Dot(sum) / divisor
	}
}

func TestSharpConstantIsFoundOnEveryCone(t *testing.T) {
	for _, a := range []jordan.Algebra{
		cones.Orthant(20), cones.SecondOrder(5), cones.Symmetric(5), cones.Hermitian(3), cones.Quaternion(3), cones.Albert(),
		cones.Product(cones.Symmetric(2), cones.SecondOrder(3), cones.Orthant(1)),
	} {
		if found := check(t, acuteProduct(2.9), a); !found.Refuted || math.Abs(found.Ratio-2.9/math.Sqrt(8)) > 1e-4 {
			t.Errorf("want the ratio 2.9/(2√2), got %v", found)
		}
	}
}

// The worst case is at no end of a range, and too narrow for samples to hit.
func TestSearchClimbsToAnInnerPeak(t *testing.T) {
	found := check(t, func(d *draw) (left, right float64) {
		values := jordan.Eigenvalues(d.Algebra, d.Element("x"))
		a, b := slices.Min(values)+0.37, slices.Max(values)-0.61
		c := d.Between("t", 0, 10) - math.Pi
		return 1.0001, 1 + a*a + b*b + c*c
	}, cones.Symmetric(2))
	if !found.Refuted {
		t.Error(found)
	}
}

func TestCounterexampleIsSmallAndReplays(t *testing.T) {
	q := acuteProduct(2.9)
	found := check(t, q, cones.Symmetric(3), cones.Orthant(2), cones.Orthant(1))
	if !found.Refuted || found.Cone.Dim() != 2 || !strings.Contains(found.String(), "sum = [") {
		t.Fatalf("want a counterexample of dimension 2 with its values, got %v", found)
	}
	for _, cell := range found.Tape {
		if cell != math.Round(10*cell)/10 {
			t.Errorf("the tape %v is not round", found.Tape)
		}
	}
	again, err := lemmatest.Replay(q, found.Cone, found.Tape)
	if err != nil || !again.Refuted || again.Left != found.Left || again.Right != found.Right {
		t.Errorf("found %v\nbut replayed %v, with error %v", found, again, err)
	}
	if twice := check(t, q, cones.Orthant(2)); !slices.Equal(twice.Tape, found.Tape) {
		t.Errorf("a second search gave %v, not %v", twice.Tape, found.Tape)
	}
	for _, tape := range [][]float64{nil, append(slices.Clone(found.Tape), 0), {2}, {math.NaN()}} {
		if _, err := lemmatest.Replay(q, found.Cone, tape); err == nil {
			t.Errorf("the tape %v was taken", tape)
		}
	}
}

// Each is true, and rounding alone makes left exceed right by more than the allowance.
func TestRoundingRefutesNothing(t *testing.T) {
	for name, q := range map[string]lemmatest.Inequality{
		"cancellation": func(d *draw) (left, right float64) {
			x := d.Between("t", 0, 1)
			return (x + 1e9) - 1e9, x
		},
		"an ill-conditioned inverse": func(d *draw) (left, right float64) {
			x := d.Interior("x", 1e12)
			return d.Mul(x, d.Map(x, func(v float64) float64 { return 1 / v })).Norm(), math.Sqrt(float64(d.Rank()))
		},
		"the root of a difference": func(d *draw) (left, right float64) {
			x := d.Element("x").Scale(100)
			return math.Sqrt(math.Abs(d.Trace(d.Mul(x, x)) - x.Dot(x))), 0
		},
		"KM-2.15 up to its pole": func(d *draw) (left, right float64) {
			delta := d.Between("δ", 0, 1)
			v := d.AtProximity(delta).V
			dx, ds := d.Monotone(d.Map(v, func(v float64) float64 { return 1/v - v }))
			return d.After(lemmatest.Step{X: v, S: v, Dx: dx, Ds: ds}, 1).Proximity(1), delta * delta / math.Sqrt(2*(1-delta*delta))
		},
		"a neighbourhood up to the boundary": func(d *draw) (left, right float64) {
			p := d.InFrobenius(1)
			return p.FrobeniusDistance(p.Mu), 1
		},
	} {
		if found := check(t, q, cones.SecondOrder(3), cones.Symmetric(3)); found.Refuted || found.Ratio > 1 {
			t.Errorf("%s: %v", name, found)
		}
	}
}

func TestSamplersFillTheirSets(t *testing.T) {
	for name, q := range map[string]lemmatest.Inequality{
		"Element": func(d *draw) (_, _ float64) { return jordan.SpectralNorm(d.Algebra, d.Element("x")), 1 },
		"Interior": func(d *draw) (_, _ float64) {
			x := d.Interior("x", 50)
			return jordan.MaxEigenvalue(d.Algebra, x), 50 * jordan.MinEigenvalue(d.Algebra, x)
		},
		"AtProximity": func(d *draw) (_, _ float64) { p := d.AtProximity(0.3); return p.Proximity(p.Mu), 0.3 },
		"InOperator":  func(d *draw) (_, _ float64) { p := d.InOperator(0.3); return p.OperatorDistance(p.Mu), 0.3 },
		"InWide":      func(d *draw) (_, _ float64) { p := d.InWide(0.3, 2); return p.WideDistance(p.Mu, 2), 0.3 },
		"V": func(d *draw) (_, _ float64) {
			p, v := d.AtProximity(1), make([]float64, d.Dim())
			d.Assume(scaling.V(d.Algebra, v, p.X, p.S, p.Mu))
			return 1 + p.V.Minus(v).Norm(), 1
		},
		"Monotone": func(d *draw) (_, _ float64) {
			dx, ds := d.Monotone(jordan.Identity(d.Algebra))
			return dx.Minus(ds).Norm(), math.Sqrt(float64(d.Rank()))
		},
		"Orthogonal": func(d *draw) (_, _ float64) {
			dx, ds := d.Orthogonal(d.Element("sum"))
			return 1 + math.Abs(dx.Dot(ds)), 1
		},
	} {
		if found := check(t, q, cones.Product(cones.Orthant(1), cones.SecondOrder(3))); found.Refuted || found.Ratio < 0.9999 {
			t.Errorf("%s should reach its limit and not pass it: %v", name, found)
		}
	}
}

// Darvay's full step takes σ = ‖e − v‖ < 1 to at most σ²/(1+√(1−σ²)), and no less will do.
func TestDirectionOfOnesOwn(t *testing.T) {
	for factor, want := range map[float64]bool{1: false, 0.99: true} {
		found := check(t, func(d *draw) (left, right float64) {
			v := d.Interior("v", 4)
			sum := d.Map(v, func(v float64) float64 { return 2 * (1 - v) })
			sigma := sum.Norm() / 2
			d.Assume(sigma < 1)
			dx, ds := d.Monotone(sum)
			for _, z := range d.After(lemmatest.Step{X: v, S: v, Dx: dx, Ds: ds}, 1).Eigenvalues() {
				left = math.Hypot(left, 1-math.Sqrt(z))
			}
			return left, factor * sigma * sigma / (1 + math.Sqrt(1-sigma*sigma))
		}, cones.SecondOrder(3))
		if found.Refuted != want {
			t.Errorf("with the factor %g: %v", factor, found)
		}
	}
}

func TestStepOutsideTheConeRefutes(t *testing.T) {
	q := func(d *draw) (left, right float64) {
		p := d.AtProximity(d.Between("δ", 0, 3))
		d.After(d.Newton(p, scaling.NT, 1), 1)
		return 1, 2
	}
	found := check(t, q, cones.Orthant(2))
	again, err := lemmatest.Replay(q, found.Cone, found.Tape)
	if !found.Refuted || !again.Refuted || !strings.Contains(found.String(), "leaves the interior") {
		t.Errorf("found %v\nand replayed %v, with error %v", found, again, err)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	for want, use := range map[string]func(*draw){
		"between 1 and 0":      func(d *draw) { d.Between("t", 1, 0) },
		"condition number 0.5": func(d *draw) { d.Interior("x", 0.5) },
		"δ = -1":               func(d *draw) { d.AtProximity(-1) },
		"from 0 to 1, not 2":   func(d *draw) { d.InOperator(2) },
		"finite ρ":             func(d *draw) { d.InWide(0.5, math.Inf(1)) },
		"from a sampler":       func(d *draw) { d.Newton(lemmatest.Iterate{}, scaling.NT, 1) },
		"commutative class":    func(d *draw) { d.Newton(d.AtProximity(1), scaling.AHO, 1) },
		"length 0, not 3":      func(d *draw) { d.After(lemmatest.Step{}, 1) },
		"length 1, not 3":      func(d *draw) { d.Monotone([]float64{1}) },
		"met the hypotheses":   func(d *draw) { d.Assume(false) },
		"panic: mine":          func(*draw) { panic("mine") },
		"are NaN and 1":        func(*draw) {},
	} {
		_, err := lemmatest.Check(func(d *draw) (_, _ float64) { use(d); return math.NaN(), 1 }, cones.Symmetric(2))
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	for _, on := range [][]jordan.Algebra{nil, {nil}, {cones.Orthant(0)}} {
		if _, err := lemmatest.Check(acuteProduct(1), on...); err == nil {
			t.Errorf("the cones %v were taken", on)
		}
	}
	if _, err := lemmatest.Check(nil, cones.Orthant(1)); err == nil {
		t.Error("a nil inequality was taken")
	}
}
