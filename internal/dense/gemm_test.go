package dense

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
)

func (f fixture) checkProduct(ta, tb Op, m, n, k int) {
	a, b, c := f.operand(ta, m, k), f.operand(tb, k, n), f.matrix(m, n)
	alpha, beta := []float64{1, -0.7}[f.IntN(2)], float64(f.IntN(3))/2
	want := clone(c)
	if k > 0 {
		blas64.Gemm(blasOp(ta), blasOp(tb), alpha, general(a), general(b), beta, general(want))
	}
	for i := range m {
		if k == 0 {
			blas64.Scal(beta, strided(want.Row(i)))
		}
		if beta == 0 {
			ScaleTo(c.Row(i), math.NaN(), c.Row(i))
		}
	}
	upper := clone(c)
	f.e.Gemm(ta, tb, alpha, a, b, beta, c)
	f.near(c.Data, want.Data, rounding(k), "Gemm", ta, tb, m, n, k)

	fillLower(upper, 7)
	fillLower(want, 7)
	f.e.GemmUpper(ta, tb, alpha, a, b, beta, upper)
	f.near(upper.Data, want.Data, rounding(k), "GemmUpper", ta, tb, m, n, k)
}

func TestGemm(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, ta := range ops {
			for _, tb := range ops {
				for m := range 18 {
					for n := range 51 {
						f.checkProduct(ta, tb, m, n, f.IntN(20))
					}
				}
				for _, s := range [][3]int{
					{97, 97, 257}, {241, 241, 70}, {9, 490, 300}, {530, 25, 130}, {40, 40, 1030}, {130, 265, 128}, {600, 600, 5},
				} {
					f.checkProduct(ta, tb, s[0], s[1], s[2])
				}
			}
		}
	})
}

func TestSyrk(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range orders {
			for _, op := range ops {
				a, c := f.operand(op, n, 70), f.upper(n)
				want := clone(c)
				blas64.Syrk(blasOp(op), -1, general(a), 0.5, symmetric(want))
				f.e.Syrk(op, -1, a, 0.5, c)
				f.near(c.Data, want.Data, rounding(70), op, n)
			}
		}
	})
}
