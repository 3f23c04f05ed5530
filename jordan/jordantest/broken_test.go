package jordantest_test

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

// mustBreak checks that the first failure of a is of the given law and has the text.
func mustBreak(t *testing.T, a jordan.Algebra, law, text string) jordantest.Failure {
	t.Helper()
	err := jordantest.TestAlgebra(a)
	var failure *jordantest.Failure
	if !errors.As(err, &failure) || failure.Law != law || !strings.Contains(failure.Error(), text) {
		t.Fatalf("got %v\nwant a failure of %q with %q", err, law, text)
	}
	return *failure
}

var (
	spin    = cones.SecondOrder(4)
	squares = cones.Symmetric(3)
)

// textbook is the second-order algebra with e = (1, 0), whose trace form is 2x·y.
type textbook struct{ jordan.Algebra }

func (textbook) Identity(dst []float64)    { copy(dst, []float64{1, 0, 0, 0}) }
func (textbook) Trace(x []float64) float64 { return 2 * x[0] }

func (textbook) Product(dst, x, y []float64) {
	copy(dst, []float64{floats.Dot(x, y), x[0]*y[1] + y[0]*x[1], x[0]*y[2] + y[0]*x[2], x[0]*y[3] + y[0]*x[3]})
}

func TestTextbookSecondOrder(t *testing.T) {
	mustBreak(t, textbook{spin}, "orthonormal coordinates", "the trace form is 2 times the dot product")
}

// withProduct is an algebra with another product.
type withProduct struct {
	jordan.Algebra
	product func(dst, x, y []float64)
}

func (a withProduct) Product(dst, x, y []float64) { a.product(dst, x, y) }

// perturbed adds term(x, y) to the last coordinate of the product of a.
func perturbed(a jordan.Algebra, term func(x, y []float64) float64) jordan.Algebra {
	return withProduct{a, func(dst, x, y []float64) {
		extra := term(x, y)
		a.Product(dst, x, y)
		dst[len(dst)-1] += extra
	}}
}

func TestBrokenProducts(t *testing.T) {
	// Symmetric matrices of order 2, stored without the √2.
	unscaled := withProduct{cones.Symmetric(2), func(dst, x, y []float64) {
		copy(dst, []float64{x[0]*y[0] + x[1]*y[1], (x[1]*(y[0]+y[2]) + y[1]*(x[0]+x[2])) / 2, x[2]*y[2] + x[1]*y[1]})
	}}
	for name, c := range map[string]struct {
		a         jordan.Algebra
		law, text string
	}{
		"nil":       {nil, "sizes", "nil"},
		"negative":  {cones.Orthant(-1), "sizes", "negative"},
		"nil field": {withProduct{}, "sizes", "panic"},
		"unscaled":  {unscaled, "orthonormal coordinates", "(x∘y)·z"},
		"affine":    {perturbed(spin, func(_, _ []float64) float64 { return 1 }), "bilinearity", "x∘(y − 3z)"},
		"skew":      {perturbed(spin, func(x, y []float64) float64 { return x[1]*y[2] - x[2]*y[1] }), "commutativity", "y = {"},
		"no unit":   {perturbed(spin, func(x, y []float64) float64 { return 1e-8 * x[0] * y[0] }), "unit", "e∘x = x"},
		"not Jordan": {
			perturbed(spin, func(x, y []float64) float64 { return x[3] * y[3] }), "Jordan identity", "x = {",
		},
		"panic": {perturbed(spin, func(x, _ []float64) float64 { return x[4] }), "bilinearity", "broken_test.go"},
		"accumulates": {withProduct{cones.Orthant(2), func(dst, x, y []float64) {
			dst[0], dst[1] = dst[0]+x[0]*y[0], dst[1]+x[1]*y[1]
		}}, "bilinearity", "fails"},
		"clears first": {withProduct{spin, func(dst, x, y []float64) {
			clear(dst)
			spin.Product(dst, x, y)
		}}, "aliasing", "Product(x, x, y)"},
		"writes to x": {withProduct{spin, func(dst, x, y []float64) {
			spin.Product(dst, x, y)
			x[0] = math.Nextafter(x[0], 9)
		}}, "bilinearity", "input x was changed"},
	} {
		t.Run(name, func(t *testing.T) { mustBreak(t, c.a, c.law, c.text) })
	}
}

func TestFailureGivesItsInput(t *testing.T) {
	a := perturbed(cones.SecondOrder(120), func(x, y []float64) float64 { return x[1]*y[2] - x[2]*y[1] })
	inputs := mustBreak(t, a, "commutativity", "20 more").Inputs
	xy, yx := make([]float64, a.Dim()), make([]float64, a.Dim())
	a.Product(xy, inputs[0].Value, inputs[1].Value)
	a.Product(yx, inputs[1].Value, inputs[0].Value)
	if floats.EqualApprox(xy, yx, 1e-9) {
		t.Error("the reported inputs commute")
	}
}

type (
	swappedL    struct{ jordan.Algebra }
	squaredL    struct{ jordan.Algebra }
	halfTrace   struct{ jordan.Algebra }
	absoluteDet struct{ jordan.Algebra }
)

func (a swappedL) L(x []float64) jordan.Operator { return a.P(x) }
func (a halfTrace) Trace(x []float64) float64    { return a.Algebra.Trace(x) / 2 }
func (a absoluteDet) Det(x []float64) float64    { return math.Abs(a.Algebra.Det(x)) }

func (a squaredL) P(x []float64) jordan.Operator {
	return func(dst, y []float64) {
		a.Product(dst, x, y)
		a.Product(dst, x, dst)
	}
}

func TestBrokenClosedForms(t *testing.T) {
	mustBreak(t, swappedL{spin}, "multiplication operator", "L(x)y")
	mustBreak(t, squaredL{spin}, "quadratic representation", "P(x)y")
	mustBreak(t, halfTrace{spin}, "trace", "Trace(x∘y)")
	mustBreak(t, absoluteDet{squares}, "determinant", "Det(x)")
}

// withSpectral is an algebra with another decomposition.
type withSpectral struct {
	jordan.Algebra
	spectral func(x []float64) jordan.Spectrum
}

func (a withSpectral) Spectral(x []float64) jordan.Spectrum { return a.spectral(x) }

// spinFrame has the idempotents (1, ±u/radius)/√2.
type spinFrame struct {
	t, radius float64
	u         []float64
}

func (f spinFrame) Values() []float64 {
	return []float64{(f.t + f.radius) / math.Sqrt2, (f.t - f.radius) / math.Sqrt2}
}

func (f spinFrame) Compose(dst, values []float64) {
	dst[0] = (values[0] + values[1]) / math.Sqrt2
	floats.ScaleTo(dst[1:], (values[0]-values[1])/math.Sqrt2/f.radius, f.u)
}

func TestBrokenDecompositions(t *testing.T) {
	for name, c := range map[string]struct {
		spectral func(x []float64) jordan.Spectrum
		law      string
	}{
		"keeps x": {func(x []float64) jordan.Spectrum { return spinFrame{x[0], jordan.Norm(x[1:]), x[1:]} }, "Jordan frame"},
		"divides by zero": {func(x []float64) jordan.Spectrum {
			return spinFrame{x[0], jordan.Norm(x[1:]), slices.Clone(x[1:])}
		}, "repeated eigenvalues"},
		"merges close eigenvalues": {func(x []float64) jordan.Spectrum {
			if x = slices.Clone(x); jordan.Norm(x[1:]) < 1e-6*math.Abs(x[0]) {
				clear(x[1:])
			}
			return spin.Spectral(x)
		}, "clustered eigenvalues"},
		"lifts small eigenvalues": {func(x []float64) jordan.Spectrum {
			if x = slices.Clone(x); math.Abs(spin.Det(x)) < 1e-9*x[0]*x[0] {
				x[0] *= 1 + 2e-12
			}
			return spin.Spectral(x)
		}, "near the boundary"},
		"hides NaN": {func(x []float64) jordan.Spectrum {
			if floats.HasNaN(x) {
				x = make([]float64, len(x))
			}
			return spin.Spectral(x)
		}, "non-finite elements"},
	} {
		t.Run(name, func(t *testing.T) {
			if err := jordantest.TestAlgebra(withSpectral{spin, c.spectral}); err == nil || !strings.Contains(err.Error(), c.law+": ") {
				t.Errorf("got %v\nwant a failure of %q", err, c.law)
			}
		})
	}
}

func TestSharedScratch(t *testing.T) {
	// The atomic keeps the race detector out of it, and yielding makes the clash certain.
	var scratch atomic.Pointer[[]float64]
	mustBreak(t, withProduct{spin, func(dst, x, y []float64) {
		result := make([]float64, len(dst))
		spin.Product(result, x, y)
		scratch.Store(&result)
		runtime.Gosched()
		copy(dst, *scratch.Load())
	}}, "concurrent use", "x0 = {")
}
