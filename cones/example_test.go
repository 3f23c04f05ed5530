package cones_test

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

func Example() {
	cone := cones.Product(cones.Orthant(2), cones.Power(cones.SecondOrder(3), 4), cones.Symmetric(3))
	fmt.Println(cone.Dim(), cone.Rank())
	// Output: 20 13
}

func ExampleParse() {
	cone, err := cones.Parse("orthant:4,soc:3x48,psd:10")
	fmt.Println(cone.Dim(), err)
	_, err = cones.Parse("soc:3x48,rsoc:1")
	fmt.Println(err)
	// Output:
	// 203 <nil>
	// cone "rsoc:1": the size must be from 2 to 2147483647
}

// The positive semidefinite matrix nearest to a given one.
func ExampleSymmetric() {
	x := cones.PackSymmetric(mat.NewDense(2, 2, []float64{1, 3, 3, 1}))
	jordan.Project(cones.Symmetric(2), x, x)
	fmt.Printf("%.1f\n", mat.Formatted(cones.UnpackSymmetric(x)))
	// Output:
	// ⎡2.0  2.0⎤
	// ⎣2.0  2.0⎦
}

// The square root of a density matrix.
func ExampleHermitian() {
	x := cones.PackHermitian(mat.NewCDense(2, 2, []complex128{0.5, -0.48i, 0.48i, 0.5}))
	jordan.Sqrt(cones.Hermitian(2), x, x)
	root := cones.UnpackHermitian(x)
	fmt.Printf("%.4f %.4f\n", real(root.At(0, 0)), imag(root.At(0, 1)))
	// Output: 0.5657 -0.4243
}
