package sparse_test

import (
	"fmt"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse"
)

func Example() {
	//  2  0  1
	//  0  4  1
	//  1  1  0   The stages keep the zero pivot until last.
	pattern := sparse.Pattern{Start: []int{0, 2, 4, 5}, Index: []int32{0, 2, 1, 2, 2}}
	values := []float64{2, 1, 4, 1, 0}
	engine := dense.NewEngine(1)
	analysis, err := sparse.Analyze(engine, pattern, []uint8{0, 0, 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	ldl := sparse.NewLDL(engine, analysis)
	replaced, ok := ldl.Factor(values, sparse.Pivots{
		Sign:        []int8{1, 1, -1},
		Replacement: []float64{1e-8, 1e-8, 1e-8},
	})
	x := []float64{5, 11, 3}
	ldl.Solve(x)
	fmt.Printf("%d %v %.3f\n", replaced, ok, x)
	// Output: 0 true [1.000 2.000 3.000]
}
