package cones

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/jordan"
)

// Friction returns the cone of vectors (t, u) of length dim with ‖u‖ ≤ μt. It is
// [jordan.Isomorphic] to [SecondOrder], or equal to it: in a problem, s lies in the dual cone, μ‖u‖ ≤ t.
//
// μ must be positive. A contact without friction is a half-line, with u fixed at 0.
func Friction(dim int, mu float64) jordan.Algebra {
	const bytesPerCoordinate = 40 // of the map and its inverse
	switch {
	case !(mu > 0 && mu <= math.MaxFloat64 && 1/mu <= math.MaxFloat64) || memory.Check("", bytesPerCoordinate*float64(dim), 0) != nil:
		return impossible
	case dim < 2 || mu == 1:
		return SecondOrder(dim)
	}
	diagonal := func(tangent float64) *csr.Matrix {
		return csr.Build(dim, dim, func(add func(i, j int, v float64)) {
			add(0, 0, 1)
			for i := 1; i < dim; i++ {
				add(i, i, tangent)
			}
		})
	}
	return &isomorphic{SecondOrder(dim), diagonal(1 / mu), diagonal(mu), fmt.Sprintf("soc:%d@%v", dim, mu)}
}
