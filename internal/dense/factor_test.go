package dense

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

func TestCholesky(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range append(orders, 410) {
			a := f.upper(n)
			fillLower(a, 7)
			want := clone(a)
			if _, ok := lapack64.Potrf(symmetric(want)); !ok || !f.e.Cholesky(a) {
				f.Fatalf("order %d: no factor", n)
			}
			f.near(a.Data, want.Data, rounding(n), n)
		}
	})
}

func TestCholeskyRefuses(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range orders[1:] {
			for _, bad := range []float64{-10, math.NaN(), math.Inf(1)} {
				a, i := f.upper(n), f.IntN(n)
				a.Row(i)[i+f.IntN(n-i)] = bad
				if f.e.Cholesky(a) {
					f.Fatalf("order %d: accepted %v in row %d", n, bad, i)
				}
			}
		}
	})
}

func TestLU(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range append(orders[1:], 330) {
			// Shuffled rows of a dominant diagonal need pivoting and lose no digits.
			a, pivots, wantPivots := f.matrix(n, n), make([]int, n), make([]int, n)
			for i, j := range f.Perm(n) {
				ScaleTo(a.Row(i), 1/math.Sqrt(float64(n)), a.Row(i))
				a.Row(i)[j] = 3
			}
			x, b, want := f.vector(n), make([]float64, n), clone(a)
			blas64.Gemv(blas.NoTrans, 1, general(a), strided(x), 0, strided(b))
			lapack64.Getrf(general(want), wantPivots)
			if !f.e.LU(a, pivots) || !slices.Equal(pivots, wantPivots) {
				f.Fatalf("order %d: pivots %v, want %v", n, pivots, wantPivots)
			}
			f.near(a.Data, want.Data, rounding(n), "LU", n)
			f.e.SolveLU(a, pivots, b)
			f.near(b, x, rounding(n), "SolveLU", n)
		}
	})
}

func TestLURefuses(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range orders[1:] {
			singular, spoilt := f.matrix(n, n), f.matrix(n, n)
			clear(singular.Row(f.IntN(n)))
			spoilt.Row(f.IntN(n))[f.IntN(n)] = math.NaN()
			if pivots := make([]int, n); f.e.LU(singular, pivots) || f.e.LU(spoilt, pivots) {
				f.Fatalf("order %d: accepted", n)
			}
		}
	})
}
