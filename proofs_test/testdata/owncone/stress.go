// Package owncone is a user's module: a cone of their own, defined by its product.
package owncone

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// Stress returns the cone of tensile stress tensors, in the coordinates
// (xx, yy, zz, √2·yz, √2·xz, √2·xy).
func Stress() (jordan.Algebra, error) {
	return jordan.Derive(6, 3, []float64{1, 1, 1, 0, 0, 0}, func(dst, x, y []float64) {
		var xy mat.Dense
		xy.Mul(tensor(x), tensor(y))
		for i := range 3 {
			j, k := (i+1)%3, (i+2)%3
			dst[i], dst[3+i] = xy.At(i, i), (xy.At(j, k)+xy.At(k, j))/math.Sqrt2
		}
	})
}

func tensor(x []float64) *mat.Dense {
	yz, xz, xy := x[3]/math.Sqrt2, x[4]/math.Sqrt2, x[5]/math.Sqrt2
	return mat.NewDense(3, 3, []float64{x[0], xy, xz, xy, x[1], yz, xz, yz, x[2]})
}
