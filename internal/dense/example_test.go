package dense_test

import (
	"fmt"

	"github.com/symcone/symcone/internal/dense"
)

// Solve a positive definite system from its upper triangle.
func Example() {
	engine := dense.NewEngine(0)
	defer engine.Close()

	a := dense.View(2, 2, []float64{
		4, 2,
		0, 5,
	})
	x := []float64{8, 12}
	if engine.Cholesky(a) {
		engine.Trsv(dense.Trans, a, x)
		engine.Trsv(dense.NoTrans, a, x)
	}
	fmt.Println(x)
	// Output: [1 2]
}
