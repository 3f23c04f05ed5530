package dense

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// spectra give entry (i, j), i ≤ j, of matrices that are hard in different ways.
var spectra = map[string]func(f fixture, n, i, j int) float64{
	"random":   func(f fixture, _, _, _ int) float64 { return f.NormFloat64() },
	"huge":     func(f fixture, _, _, _ int) float64 { return 1e300 * f.NormFloat64() },
	"tiny":     func(f fixture, _, _, _ int) float64 { return 1e-300 * f.NormFloat64() },
	"zero":     func(fixture, int, int, int) float64 { return 0 },
	"rank one": func(fixture, int, int, int) float64 { return 1 },
	"diagonal": func(f fixture, _, i, j int) float64 { return banded(i, j, float64(f.IntN(5)), 0) },
	"hollow":   func(_ fixture, _, i, j int) float64 { return banded(i, j, 0, 1) },
	"clustered": func(f fixture, _, i, j int) float64 {
		return banded(i, j, float64(i%2), 0) + 1e-14*f.NormFloat64()
	},
	"glued Wilkinson": func(_ fixture, _, i, j int) float64 {
		if i%21 == 20 {
			return banded(i, j, 10, 1e-9)
		}
		return banded(i, j, math.Abs(float64(i%21-10)), 1)
	},
	"falling": func(f fixture, n, i, j int) float64 {
		return f.NormFloat64() * math.Pow(1e-100, float64(i+j)/float64(n))
	},
	"rising": func(f fixture, n, i, j int) float64 {
		return f.NormFloat64() * math.Pow(1e20, float64(i+j)/float64(n))
	},
	"blocks": func(f fixture, _, i, j int) float64 { return banded(i/5, j/5, f.NormFloat64(), 0) },
	"wild": func(f fixture, _, i, j int) float64 {
		return banded(i, j, f.NormFloat64(), f.NormFloat64()) * math.Pow(1e-40, f.Float64())
	},
}

func banded(i, j int, diagonal, next float64) float64 {
	return []float64{diagonal, next, 0}[min(j-i, 2)]
}

func (f fixture) spectrum(name string, n int) Matrix {
	a := f.upper(n)
	for i := range n {
		for j := i; j < n; j++ {
			a.Row(i)[j] = spectra[name](f, n, i, j)
		}
	}
	return a
}

func gonumEigen(job lapack.EVJob, a Matrix) []float64 {
	values, work := make([]float64, a.Rows), make([]float64, 3*a.Rows+1)
	lapack64.Syev(job, symmetric(a), values, work, len(work))
	return values
}

// checkEigen needs no reference: orthonormal vectors with small residuals prove the values.
func (f fixture) checkEigen(name string, n int) {
	a := f.spectrum(name, n)
	alone, got, z := make([]float64, n), make([]float64, n), clone(a)
	ok := f.e.Eigen(z, alone, false)
	f.near(z.Data, a.Data, 0, "changed", name, n)
	if !ok || !f.e.Eigen(z, got, true) || !slices.IsSorted(got) {
		f.Fatalf("%s, order %d: %v", name, n, got)
	}
	tolerance := 2 * rounding(n) * MaxAbs(got)
	f.near(alone, got, tolerance, "values", name, n)
	if n > 0 {
		f.near([]float64{f.e.LeastEigenvalue(a)}, got[:1], tolerance, "least", name, n)
	}
	if name == "random" {
		f.near(got, gonumEigen(lapack.EVNone, clone(a)), tolerance, "gonum", n)
	}
	image, overlaps, residual := f.matrix(n, n), f.matrix(n, n), make([]float64, n)
	f.e.Mirror(a)
	f.e.Gemm(NoTrans, NoTrans, 1, z, a, 0, image)
	blas64.Gemm(blas.NoTrans, blas.Trans, 1, general(z), general(z), 0, general(overlaps))
	for i, value := range got {
		ScaleTo(residual, value, z.Row(i))
		f.near(image.Row(i), residual, tolerance, "residual", name, n, i)
		overlaps.Row(i)[i]--
		f.near(overlaps.Row(i), make([]float64, n), 2*rounding(n), "overlap", name, n, i)
	}
}

func TestEigen(t *testing.T) {
	names := slices.Sorted(maps.Keys(spectra))
	eachEngine(t, func(f fixture) {
		for _, n := range []int{0, 1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 24, 25, 33, 50, 64, 131} {
			for _, name := range names {
				if n <= largestShort || !testing.Short() {
					f.checkEigen(name, n)
				}
			}
		}
	})
}

func TestEigenLarge(t *testing.T) {
	skipIfShort(t)
	e := NewEngine(2)
	defer e.Close()
	f := fixture{t, rand.New(rand.NewPCG(1, 2)), e}
	f.checkEigen("random", mixingRows+91)
	f.checkEigen("glued Wilkinson", 420)
}

func TestEigenRefuses(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range orders[1:] {
			for _, bad := range []float64{math.NaN(), math.Inf(-1)} {
				a, i := f.upper(n), f.IntN(n)
				a.Row(i)[i+f.IntN(n-i)] = bad
				if f.e.Eigen(a, make([]float64, n), n%2 == 0) || !math.IsNaN(f.e.LeastEigenvalue(a)) {
					f.Fatalf("order %d: accepted %v", n, bad)
				}
			}
		}
	})
}

func TestLeastTridiagonal(t *testing.T) {
	f := fixture{t, rand.New(rand.NewPCG(1, 2)), nil}
	for _, name := range slices.Sorted(maps.Keys(spectra)) {
		for n := 1; n < leastStackOrder+5; n++ {
			a := f.spectrum(name, n)
			d, e := make([]float64, n), make([]float64, n)
			for i := range n {
				d[i] = a.Row(i)[i]
				copy(e[i:i+1], a.Row(i)[i+1:])
				clear(a.Row(i)[min(n, i+2):])
			}
			want := gonumEigen(lapack.EVCompute, a)
			value, last := LeastTridiagonal(d, e[:n-1])
			tolerance := 2 * rounding(n) * MaxAbs(want)
			f.near([]float64{value}, want[:1], tolerance, "value", name, n)
			if n > 1 && want[1] > want[0] {
				tolerance /= want[1] - want[0]
				f.near([]float64{last}, []float64{math.Abs(a.Row(n - 1)[0])}, tolerance, "component", name, n)
			}
		}
	}
	for _, d := range [][]float64{nil, {1, math.NaN()}, {math.Inf(1), 1}} {
		if value, last := LeastTridiagonal(d, []float64{1}); !math.IsNaN(value) || !math.IsNaN(last) {
			t.Errorf("diagonal %v gave %v and %v", d, value, last)
		}
	}
}
