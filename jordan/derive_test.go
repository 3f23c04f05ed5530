package jordan_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

// rederive returns the algebra that Derive makes of the product of a cone.
func rederive(t testing.TB, spec string) (derived, original jordan.Algebra) {
	t.Helper()
	original, err := cones.Parse(spec)
	if err != nil {
		t.Fatal(err)
	}
	derived, err = jordan.Derive(original.Dim(), original.Rank(), jordan.Identity(original), original.Product)
	if err != nil {
		t.Fatal(err)
	}
	return derived, original
}

var derivedSpecs = []string{"orthant:1", "orthant:6", "soc:5", "rsoc:3x3", "psd:3", "psd:6", "herm:3", "orthant:2,soc:3,quat:2"}

func TestDerivedConformance(t *testing.T) {
	for _, spec := range derivedSpecs {
		t.Run(spec, func(t *testing.T) {
			a, _ := rederive(t, spec)
			if err := jordantest.TestAlgebra(a); err != nil {
				t.Error(err)
			}
		})
	}
}

// The kit leaves room for any sound method. This holds the derived one to a few roundings.
func TestDerivedSpectralIsBackwardStable(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, spec := range append(derivedSpecs, "albert:3", "psd:12") {
		a, original := rederive(t, spec)
		values, back := make([]float64, a.Rank()), make([]float64, a.Dim())
		worst := 0.0
		for trial := range 100 {
			for i := range values {
				values[i] = float64(random.IntN(3)-trial%2) + math.Pow(10, -18*random.Float64())
			}
			floats.Scale(math.Pow(10, 500*random.Float64()-250), values)
			x := jordantest.WithEigenvalues(original, random, values)
			frame := a.Spectral(x)
			frame.Compose(back, frame.Values())
			got := slices.Sorted(slices.Values(frame.Values()))
			slices.Sort(values)
			worst = max(worst, floats.Distance(back, x, 2)/jordan.Norm(x), floats.Distance(got, values, 2)/jordan.Norm(x))
		}
		if t.Log(spec, worst); !(worst < 2e-14) {
			t.Errorf("%s: the relative error reaches %.2g", spec, worst)
		}
	}
}

func TestDeriveRefuses(t *testing.T) {
	product := jordan.Reals(2).Product
	for want, c := range map[string]struct {
		dim, rank int
		identity  []float64
		product   func(dst, x, y []float64)
	}{
		"product is nil":         {2, 2, []float64{1, 1}, nil},
		"in dimension 3":         {3, 2, []float64{1, 1}, product},
		"in dimension -1":        {-1, 2, nil, product},
		"dimension 2 and rank 3": {2, 3, []float64{1, 1}, product},
		"dimension 2 and rank 1": {2, 1, []float64{1, 0}, product},
		"rank -2":                {2, -2, []float64{1, 1}, product},
		"not finite":             {2, 2, []float64{1, math.NaN()}, product},
		"bilinearity":            {2, 2, []float64{1, 1}, func(dst, _, _ []float64) { dst[0] = math.NaN() }},
		"commutativity":          {2, 2, []float64{1, 1}, func(dst, x, y []float64) { dst[0] = x[0] * y[1] }},
		"Jordan identity":        {2, 2, []float64{1, 1}, func(dst, x, y []float64) { dst[0], dst[1] = x[1]*y[1], x[0]*y[0] }},
		"the unit":               {2, 2, []float64{1, -1}, product},
		"not orthonormal": {3, 2, []float64{1, 0, 1}, func(dst, x, y []float64) { // [a b; b c] as (a, b, c)
			dst[0], dst[1], dst[2] = x[0]*y[0]+x[1]*y[1], ((x[0]+x[2])*y[1]+(y[0]+y[2])*x[1])/2, x[2]*y[2]+x[1]*y[1]
		}},
		"the metric or the rank": {2, 2, []float64{0.2, 1.4}, func(dst, x, y []float64) { dst[0], dst[1] = x[0]*y[0]/0.2, x[1]*y[1]/1.4 }},
		"or the rank":            {4, 2, slices.Repeat([]float64{math.Sqrt(0.5)}, 4), func(dst, x, y []float64) { floats.Scale(math.Sqrt2, floats.MulTo(dst, x, y)) }},
		"e·e is 1":               {3, 2, []float64{1, 0, 0}, product},
	} {
		if a, err := jordan.Derive(c.dim, c.rank, c.identity, c.product); a != nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, %v; want an error with %q", a, err, want)
		}
	}
}

// counted overrides the methods that solvers rely on.
type counted struct {
	jordan.Algebra
	calls map[string]int
}

func (a counted) Product(dst, x, y []float64)   { a.calls["Product"]++; a.Algebra.Product(dst, x, y) }
func (a counted) P(x []float64) jordan.Operator { a.calls["P"]++; return a.Algebra.P(x) }

func (a counted) Spectral(x []float64) jordan.Spectrum {
	a.calls["Spectral"]++
	return a.Algebra.Spectral(x)
}

func TestOverridesTakeEffect(t *testing.T) {
	derived, builtIn := rederive(t, "soc:3x2")
	// Embedding a built-in cone must hide its fast paths too, or they would bypass the overrides.
	for _, inner := range []jordan.Algebra{derived, builtIn, cones.Symmetric(2), cones.Orthant(2)} {
		a := counted{inner, map[string]int{}}
		switch jordan.Algebra(a).(type) {
		case jordan.Accelerated, jordan.Batched, jordan.Reducible, jordan.Restrictable:
			t.Errorf("embedding %T brings an optional interface", inner)
		}
		for _, whole := range []jordan.Algebra{a, jordan.Sum(inner, a, jordan.Reals(1))} {
			k, e, dst := jordan.NewKernel(whole, nil), jordan.Identity(whole), make([]float64, whole.Dim())
			for method, use := range map[string]func(){
				"Product":  func() { k.Product(dst, e, e) },
				"P":        func() { k.Triple(dst, e, e, e) },
				"Spectral": func() { k.NewFactor().Factorize(e) },
			} {
				clear(a.calls)
				if use(); a.calls[method] == 0 {
					t.Errorf("over %T, the kernel bypasses the override of %s", inner, method)
				}
			}
		}
	}
}

func BenchmarkDerivedSpectral(b *testing.B) {
	for _, spec := range []string{"soc:10", "albert:3", "psd:6"} {
		a, _ := rederive(b, spec)
		x := jordantest.Element(a, rand.New(rand.NewPCG(1, 1)))
		b.Run(spec, func(b *testing.B) {
			for b.Loop() {
				a.Spectral(x)
			}
		})
	}
}
