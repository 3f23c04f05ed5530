package jordan_test

import (
	"fmt"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

func Example() {
	cone := cones.SecondOrder(3)
	x := []float64{1, 3, 4}
	fmt.Printf("eigenvalues %.3f\n", jordan.Eigenvalues(cone, x))

	nearest := make([]float64, cone.Dim())
	jordan.Project(cone, nearest, x)
	fmt.Printf("nearest point of the cone %.3f\n", nearest)
	// Output:
	// eigenvalues [-2.828 4.243]
	// nearest point of the cone [3.000 1.800 2.400]
}

func ExampleMaxStep() {
	fmt.Println(jordan.MaxStep(cones.Orthant(2), []float64{1, 3}, []float64{1, -2}))
	// Output: 1.5
}
