package dense

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
)

func TestVectors(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for n := range 80 {
			x, y := f.vector(n), f.vector(n)
			f.near([]float64{Dot(x, y)}, []float64{floats.Dot(x, y)}, rounding(n), "Dot", n)
			f.near([]float64{MaxAbs(x)}, []float64{floats.Norm(x, math.Inf(1))}, 0, "MaxAbs", n)

			// The words after the first n must stay as they are.
			got := f.vector(n + lineWords)
			want := slices.Clone(got)
			check := func(name string) { f.near(got, want, rounding(1), name, n) }
			ScaleTo(got, 0.3, x)
			floats.ScaleTo(want[:n], 0.3, x)
			check("ScaleTo")
			AddScaledTo(got, y, 0.3, x)
			floats.AddScaledTo(want[:n], y, 0.3, x)
			check("AddScaledTo")
			Axpy(-0.6, x, got)
			floats.AddScaled(want[:n], -0.6, x)
			check("Axpy")
			MulAdd(got, 0.3, x, y)
			floats.AddScaled(want[:n], 0.3, floats.MulTo(make([]float64, n), x, y))
			check("MulAdd")
			MulTo(got, x, y)
			floats.MulTo(want[:n], x, y)
			check("MulTo")
		}
	})
}

func TestMaxAbsKeepsNaNAndInfinity(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for n := range 45 {
			for i := range n {
				x := f.vector(n)
				if x[i] = math.Inf(-1); !math.IsInf(MaxAbs(x), 1) {
					f.Fatalf("lost infinity at %d of %d", i, n)
				}
				if x[f.IntN(n)] = math.NaN(); !math.IsNaN(MaxAbs(x)) {
					f.Fatalf("lost NaN in %v", x)
				}
			}
		}
	})
}

func TestCombine(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for n := range 140 {
			b, coef := f.matrix(9, n+f.IntN(2)), f.vector(f.IntN(6))
			rows, got := make([]int32, len(coef)), f.vector(n+1)
			want := append(make([]float64, n), got[n])
			for k, c := range coef {
				rows[k] = f.Int32N(9)
				floats.AddScaled(want[:n], c, b.Row(int(rows[k]))[:n])
			}
			Combine(got[:n], coef, rows, b)
			f.near(got, want, rounding(len(coef)), n)
		}
	})
}

func TestGemv(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, m := range append(orders[1:], 500) {
			for _, n := range []int{1, 1 + f.IntN(40), 301} {
				for _, op := range ops {
					a, x, y, beta := f.operand(op, m, n), f.vector(n), f.vector(m), float64(f.IntN(3))/2
					want := slices.Clone(y)
					blas64.Gemv(blasOp(op), -0.7, general(a), strided(x), beta, strided(want))
					if beta == 0 {
						y[0] = math.NaN()
					}
					f.e.Gemv(op, -0.7, a, x, beta, y)
					f.near(y, want, rounding(n), op, m, n)
				}
			}
		}
	})
}

func TestSymv(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range append(orders, 501) {
			a, x, y, want := f.upper(n), f.vector(n), f.vector(n), make([]float64, n)
			blas64.Symv(1, symmetric(a), strided(x), 0, strided(want))
			f.e.Symv(a, x, y)
			f.near(y, want, rounding(n), n)
		}
	})
}

func TestTranspositions(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, n := range orders {
			a := f.matrix(n, n)
			src := f.matrix(n, f.IntN(2*n+2))
			dst := f.matrix(src.Cols, n)
			turned, mirrored, added := clone(dst), clone(a), clone(a)
			for i := range n {
				for j, v := range src.Row(i) {
					turned.Row(j)[i] = v
				}
				for j := i; j < n; j++ {
					mirrored.Row(j)[i] = a.Row(i)[j]
					added.Row(i)[j] += a.Row(j)[i]
				}
			}
			f.e.Transpose(dst, src)
			f.near(dst.Data, turned.Data, 0, "Transpose", n)
			got := clone(a)
			f.e.Mirror(got)
			f.near(got.Data, mirrored.Data, 0, "Mirror", n)
			f.e.AddTranspose(a)
			f.near(a.Data, added.Data, 0, "AddTranspose", n)
		}
	})
}
