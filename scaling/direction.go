package scaling

import (
	"fmt"

	"github.com/symcone/symcone/jordan"
)

// Direction chooses the scaling point p of a Monteiro-Zhang direction. It is a
// [Named] direction or a [Custom] one.
type Direction interface {
	fmt.Stringer
	// on returns the rule for summands of the given rank.
	on(rank int) Named
}

// Named is one of the published directions.
type Named int

// The published directions. All but AHO are in the commutative class.
const (
	// Auto is NT on cones of rank 2, and elsewhere HKM, which needs no
	// spectral decomposition.
	Auto Named = iota
	// NT is the Nesterov-Todd scaling p = w^(−½), which gives x̂ = ŝ.
	NT
	// HKM is the s-scaling p = s^½, which gives ŝ = e.
	HKM
	// DualHKM is the x-scaling p = x^(−½), which gives x̂ = e.
	DualHKM
	// AHO is the direction of Alizadeh, Haeberly and Overton, p = e.
	AHO
)

// String returns the direction's name on the command line.
func (n Named) String() string {
	if n < Auto || n > AHO {
		return fmt.Sprintf("direction(%d)", int(n))
	}
	return [...]string{"auto", "nt", "hkm", "dual-hkm", "aho"}[n]
}

func (n Named) on(rank int) Named {
	switch {
	case n != Auto:
		return n
	case rank == 2:
		return NT
	}
	return HKM
}

// Custom sets p to an interior scaling point for x and s. It is called for each
// run of equal summands a of the cone that the method works in.
type Custom func(a jordan.Algebra, p, x, s []float64)

// String returns "custom".
func (Custom) String() string { return "custom" }

func (Custom) on(int) Named { return AHO }
