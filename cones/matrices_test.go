package cones_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/num/quat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

const root2 = math.Sqrt2

func TestCoordinates(t *testing.T) {
	var octonions [3][3][8]float64
	octonions[1][1][0], octonions[0][2][7], octonions[2][0][7] = 5, 1, -1
	albert := make([]float64, 27)
	albert[16], albert[17] = root2, 5
	for name, c := range map[string][2][]float64{
		"symmetric": {
			cones.PackSymmetric(mat.NewDense(3, 3, []float64{1, 4, 3, 0, 4, 5, 3, 5, 6})),
			{1, 2 * root2, 3 * root2, 4, 5 * root2, 6},
		},
		"Hermitian": {
			cones.PackHermitian(mat.NewCDense(2, 2, []complex128{1 + 9i, 2 + 4i, 2 - 2i, 4})),
			{1, 2 * root2, 3 * root2, 4},
		},
		"quaternion": {
			cones.PackQuaternion([][]quat.Number{{{Real: 1}, {Real: 2, Imag: 4, Jmag: 6, Kmag: 8}}, {{}, {Real: 5}}}),
			{1, root2, 2 * root2, 3 * root2, 4 * root2, 5},
		},
		"Albert": {cones.PackAlbert(&octonions), albert},
	} {
		if !floats.EqualApprox(c[0], c[1], 1e-15) {
			t.Errorf("%s: packed as %v, want %v", name, c[0], c[1])
		}
	}
	if index, factor := cones.SymmetricIndex(3, 2, 1); index != 4 || factor != root2 {
		t.Errorf("entry (2, 1) is coordinate %d times %g", index, factor)
	}
	if index, factor := cones.SymmetricIndex(3, 1, 1); index != 3 || factor != 1 {
		t.Errorf("entry (1, 1) is coordinate %d times %g", index, factor)
	}
}

func TestBadShapesGiveNil(t *testing.T) {
	if cones.PackSymmetric(mat.NewDense(2, 3, nil)) != nil || cones.PackHermitian(mat.NewCDense(3, 2, nil)) != nil ||
		cones.PackQuaternion([][]quat.Number{{{}, {}}, {{}}}) != nil || cones.PackAlbert(nil) != nil {
		t.Error("a matrix that is not square was packed")
	}
	for _, n := range []int{0, 2, 26} {
		x := make([]float64, n)
		if cones.UnpackSymmetric(x) != nil || cones.UnpackHermitian(x) != nil || cones.UnpackQuaternion(x) != nil || cones.UnpackAlbert(x) != nil {
			t.Errorf("%d coordinates were unpacked", n)
		}
	}
}

// matrixProduct multiplies matrices of order n, given by their entries.
func matrixProduct[T any](n int, x, y func(i, j int) T, addProduct func(sum, a, b T) T) []T {
	product := make([]T, n*n)
	for at := range product {
		for k := range n {
			product[at] = addProduct(product[at], x(at/n, k), y(k, at%n))
		}
	}
	return product
}

func addOctonionProduct(sum, x, y [8]float64) [8]float64 {
	number := func(v []float64) quat.Number { return quat.Number{Real: v[0], Imag: v[1], Jmag: v[2], Kmag: v[3]} }
	p, q, r, s := number(x[:]), number(x[4:]), number(y[:]), number(y[4:])
	a := quat.Sub(quat.Mul(p, r), quat.Mul(quat.Conj(s), q))
	b := quat.Add(quat.Mul(s, p), quat.Mul(q, quat.Conj(r)))
	floats.Add(sum[:], []float64{a.Real, a.Imag, a.Jmag, a.Kmag, b.Real, b.Imag, b.Jmag, b.Kmag})
	return sum
}

// Packing takes the Hermitian part, so packing XY gives X∘Y.
func TestProductIsTheMatrixProduct(t *testing.T) {
	const n = 4
	for cone, product := range map[jordan.Algebra]func(x, y []float64) []float64{
		cones.Symmetric(n): func(x, y []float64) []float64 {
			var xy mat.Dense
			xy.Mul(cones.UnpackSymmetric(x), cones.UnpackSymmetric(y))
			return cones.PackSymmetric(&xy)
		},
		cones.Hermitian(n): func(x, y []float64) []float64 {
			add := func(sum, a, b complex128) complex128 { return sum + a*b }
			return cones.PackHermitian(mat.NewCDense(n, n, matrixProduct(n, cones.UnpackHermitian(x).At, cones.UnpackHermitian(y).At, add)))
		},
		cones.Quaternion(n): func(x, y []float64) []float64 {
			at := func(x []float64) func(i, j int) quat.Number {
				return func(i, j int) quat.Number { return cones.UnpackQuaternion(x)[i][j] }
			}
			add := func(sum, a, b quat.Number) quat.Number { return quat.Add(sum, quat.Mul(a, b)) }
			return cones.PackQuaternion(slices.Collect(slices.Chunk(matrixProduct(n, at(x), at(y), add), n)))
		},
		cones.Albert(): func(x, y []float64) []float64 {
			at := func(x []float64) func(i, j int) [8]float64 {
				return func(i, j int) [8]float64 { return cones.UnpackAlbert(x)[i][j] }
			}
			var xy [3][3][8]float64
			for i, v := range matrixProduct(3, at(x), at(y), addOctonionProduct) {
				xy[i/3][i%3] = v
			}
			return cones.PackAlbert(&xy)
		},
	} {
		random := rand.New(rand.NewPCG(1, 1))
		x, y, got := jordantest.Element(cone, random), jordantest.Element(cone, random), make([]float64, cone.Dim())
		if cone.Product(got, x, y); !floats.EqualApprox(got, product(x, y), 1e-13) {
			t.Errorf("in dimension %d the product is %v, want %v", cone.Dim(), got, product(x, y))
		}
	}
}
