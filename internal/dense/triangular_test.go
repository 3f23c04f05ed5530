package dense

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"
)

func TestTrmmAndTrsm(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range orders {
			for _, sides := range []int{0, 1, 1 + f.IntN(50), 151} {
				for _, op := range ops {
					f.checkTriangle(Left, blas.Left, op, n, sides)
					f.checkTriangle(Right, blas.Right, op, n, sides)
				}
			}
		}
	})
}

func (f fixture) checkTriangle(side Side, blasSide blas.Side, op Op, n, sides int) {
	u, b := f.upper(n), f.operand(Op(side), n, sides)
	original, want := clone(b), clone(b)
	blas64.Trmm(blasSide, blasOp(op), 1, triangular(u), general(want))
	f.e.Trmm(side, op, u, b)
	f.near(b.Data, want.Data, rounding(n), "Trmm", side, op, n, sides)
	f.e.Trsm(side, op, u, want)
	f.near(want.Data, original.Data, rounding(n), "Trsm", side, op, n, sides)
}

func TestTrsv(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range append(orders, threadedSolveOrder+21) {
			for _, op := range ops {
				u, x := f.upper(n), f.vector(n)
				want := slices.Clone(x)
				blas64.Trmv(blasOp(op), triangular(u), strided(x))
				f.e.Trsv(op, u, x)
				f.near(x, want, rounding(n), "Trsv", op, n)
			}
		}
	})
}

func TestInverses(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range append(orders, 313) {
			u := f.upper(n)
			fillLower(u, 7)
			got, want := clone(u), clone(u)
			lapack64.Trtri(triangular(want))
			f.e.InvertUpper(got)
			f.near(got.Data, want.Data, rounding(n), "InvertUpper", n)

			want = clone(u)
			lapack64.Potri(triangular(want))
			f.e.CholeskyInverse(u)
			f.near(u.Data, want.Data, rounding(n), "CholeskyInverse", n)
		}
	})
}
