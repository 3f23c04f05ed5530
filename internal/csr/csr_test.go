package csr

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// The counts give no entries, empty rows, short rows, long rows with gaps, and full ones.
func TestProductsMatchTheDenseMatrix(t *testing.T) {
	const rows, cols = 41, 50
	random := rand.New(rand.NewPCG(1, 2))
	for _, count := range []int{0, 5, 70, 200, 2200, 30000} {
		want := mat.NewDense(rows, cols, nil)
		m := Build(rows, cols, func(add func(i, j int, v float64)) {
			want.Zero()
			for random, k := rand.New(rand.NewPCG(3, 4)), 0; k < count; k++ {
				i, j, v := random.IntN(rows), random.IntN(cols), random.NormFloat64()
				add(i, j, v)
				want.Set(i, j, want.At(i, j)+v)
			}
		})
		x, transposed := make([]float64, cols), m.Transpose()
		for j := range x {
			x[j] = random.NormFloat64()
		}
		var image mat.VecDense
		image.MulVec(want, mat.NewVecDense(cols, x))
		whole, part, added := slices.Repeat([]float64{9}, rows), make([]float64, 21), make([]float64, rows)
		m.MulVec(whole, x)
		sliced := m.Slice(10, 31)
		sliced.AddMulVec(part, x)
		transposed.AddMulVecT(added, 1, x)
		if y := image.RawVector().Data; !floats.EqualApprox(slices.Concat(whole, part, added), slices.Concat(y, y[10:31], y), 1e-12) {
			t.Errorf("%d entries: the products differ", count)
		}
		for k := range rows * cols {
			if i, j := k/cols, k%cols; m.At(i, j) != want.At(i, j) {
				t.Fatalf("%d entries: (%d,%d) is %v, want %v", count, i, j, m.At(i, j), want.At(i, j))
			}
		}
		if !m.SamePattern(transposed.Transpose()) || m.SamePattern(transposed) {
			t.Errorf("%d entries: the patterns are mistaken", count)
		}
	}
}
