package dense

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
)

var ops = []Op{NoTrans, Trans}

// orders lie around the edges of vectors, tiles, leaves and blocks.
var orders = []int{0, 1, 2, 3, 4, 5, 7, 8, 9, 11, 12, 13, 16, 17, 23, 24, 25, 33, 47, 49, 64, 65, 97, 144, 145, 265}

// largestShort is the largest order under -short, which is for emulators.
const largestShort = 65

func TestMain(m *testing.M) {
	if flag.Parse(); testing.Short() {
		orders = slices.Clip(slices.DeleteFunc(orders, func(n int) bool { return n > largestShort }))
	}
	m.Run()
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("needs large matrices")
	}
}

// A fixture makes random operands for one kernel and thread count.
type fixture struct {
	*testing.T
	*rand.Rand
	e *Engine
}

func eachEngine(t *testing.T, test func(f fixture)) {
	eachKernel(t, func(t *testing.T) {
		for threads, name := range map[int]string{1: "serial", 3: "threaded"} {
			t.Run(name, func(t *testing.T) {
				e := NewEngine(threads)
				defer e.Close()
				test(fixture{t, rand.New(rand.NewPCG(1, uint64(threads))), e})
			})
		}
	})
}

func (f fixture) vector(n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = 2*f.Float64() - 1
	}
	return x
}

// matrix has a random alignment and stride, and NaN between its rows.
func (f fixture) matrix(rows, cols int) Matrix {
	stride, offset := max(1, cols+f.IntN(4)), f.IntN(lineWords)
	size := max(0, (rows-1)*stride+cols)
	m := Matrix{rows, cols, stride, slices.Repeat([]float64{math.NaN()}, offset+size)[offset:]}
	for i := range rows {
		copy(m.Row(i), f.vector(cols))
	}
	return m
}

// operand returns a matrix m such that op(m) has the given shape.
func (f fixture) operand(t Op, rows, cols int) Matrix {
	if t {
		return f.matrix(cols, rows)
	}
	return f.matrix(rows, cols)
}

// upper is well conditioned both as a triangle and as a positive definite
// matrix. It has NaN below the diagonal.
func (f fixture) upper(n int) Matrix {
	u := f.matrix(n, n)
	for i := range n {
		row := u.Row(i)
		for j := range row {
			row[j] /= math.Sqrt(float64(n))
		}
		row[i] = 2 + f.Float64()
	}
	fillLower(u, math.NaN())
	return u
}

func fillLower(m Matrix, value float64) {
	for i := range m.Rows {
		for j := range min(i, m.Cols) {
			m.Row(i)[j] = value
		}
	}
}

func clone(m Matrix) Matrix {
	m.Data = slices.Clone(m.Data)
	return m
}

// near compares whole arrays, so it also sees writes to padding. NaN matches NaN.
func (f fixture) near(got, want []float64, tolerance float64, what ...any) {
	f.Helper()
	if len(got) != len(want) {
		f.Fatalf("%v: length %d, want %d", what, len(got), len(want))
	}
	for i, w := range want {
		if g := got[i]; !(g == w || math.Abs(g-w) <= tolerance || math.IsNaN(g) && math.IsNaN(w)) {
			f.Fatalf("%v: word %d is %v, want %v", what, i, g, w)
		}
	}
}

// rounding bounds the error in a sum of n terms of size about one.
func rounding(n int) float64 { return 8 * float64(n+1) * 0x1p-53 }

func blasOp(t Op) blas.Transpose {
	if t {
		return blas.Trans
	}
	return blas.NoTrans
}

func general(m Matrix) blas64.General {
	return blas64.General{Rows: m.Rows, Cols: m.Cols, Stride: m.Stride, Data: m.Data}
}

func triangular(m Matrix) blas64.Triangular {
	return blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: m.Rows, Stride: m.Stride, Data: m.Data}
}

func symmetric(m Matrix) blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Upper, N: m.Rows, Stride: m.Stride, Data: m.Data}
}

func strided(x []float64) blas64.Vector { return blas64.Vector{N: len(x), Inc: 1, Data: x} }
