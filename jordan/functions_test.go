package jordan_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

var mixed = cones.Product(cones.Orthant(1), cones.SecondOrder(3), cones.Symmetric(2))

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-13 }

func TestFunctionsOfEigenvalues(t *testing.T) {
	frame := mixed.Spectral(jordantest.Element(mixed, rand.New(rand.NewPCG(1, 1))))
	element := func(values ...float64) []float64 {
		x := make([]float64, mixed.Dim())
		frame.Compose(x, values)
		return x
	}
	inside, outside := element(1, 4, 0.25, 9, 4), element(1, -5, 2, -1, 3)
	for name, c := range map[string]struct {
		f       func(a jordan.Algebra, dst, x []float64)
		x, want []float64
	}{
		"Sqrt":    {jordan.Sqrt, inside, element(1, 2, 0.5, 3, 2)},
		"Inverse": {jordan.Inverse, outside, element(1, -0.2, 0.5, -1, 1.0/3)},
		"Project": {jordan.Project, outside, element(1, 0, 2, 0, 3)},
	} {
		got := slices.Clone(c.x)
		if c.f(mixed, got, got); !slices.EqualFunc(got, c.want, near) {
			t.Errorf("%s = %v, want %v", name, got, c.want)
		}
	}
	for name, c := range map[string][2]float64{
		"MinEigenvalue":   {jordan.MinEigenvalue(mixed, outside), -5},
		"MaxEigenvalue":   {jordan.MaxEigenvalue(mixed, outside), 3},
		"SpectralNorm":    {jordan.SpectralNorm(mixed, outside), 5},
		"Norm":            {jordan.Norm(outside), math.Sqrt(40)},
		"LogDet":          {jordan.LogDet(mixed, inside), math.Log(36)},
		"LogDet outside":  {jordan.LogDet(mixed, outside), math.Inf(-1)},
		"MaxStep":         {jordan.MaxStep(mixed, inside, outside), 0.8},
		"MaxStep inwards": {jordan.MaxStep(mixed, inside, inside), math.Inf(1)},
		"MaxStep nowhere": {jordan.MaxStep(mixed, inside, make([]float64, mixed.Dim())), math.Inf(1)},
		"MaxStep outside": {jordan.MaxStep(mixed, outside, inside), 0},
	} {
		if got, want := c[0], c[1]; got != want && !near(got, want) {
			t.Errorf("%s = %g, want %g", name, got, want)
		}
	}
}

func TestNaNSpreads(t *testing.T) {
	for i := range mixed.Dim() {
		e, x := jordan.Identity(mixed), jordan.Identity(mixed)
		x[i] = math.NaN()
		results := []float64{
			jordan.MinEigenvalue(mixed, x), jordan.MaxEigenvalue(mixed, x), jordan.SpectralNorm(mixed, x), jordan.MaxStep(mixed, e, x),
		}
		jordan.Project(mixed, x, x)
		if results = append(results, x...); floats.Count(math.IsNaN, results) != len(results) {
			t.Errorf("a NaN in coordinate %d gives %v", i, results)
		}
	}
}

func TestEmptyAlgebra(t *testing.T) {
	derived, err := jordan.Derive(0, 0, nil, func(_, _, _ []float64) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range []jordan.Algebra{jordan.Sum(), jordan.Reals(0), derived} {
		jordan.Project(a, nil, nil)
		if !math.IsInf(jordan.MinEigenvalue(a, nil), 1) || !math.IsInf(jordan.MaxStep(a, nil, nil), 1) || a.Det(nil) != 1 {
			t.Errorf("%T has a bound or a determinant other than 1", a)
		}
		if err := jordantest.TestAlgebra(a); err != nil {
			t.Error(err)
		}
	}
}
