package lcp

import (
	"github.com/symcone/symcone/internal/stage/newton"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// System is a monotone affine set as a method sees it: the points with
//
//	(s, 0) = Mx + q,
//
// where x is an element of the algebra followed by free variables. It belongs
// to one goroutine.
type System interface {
	// Algebra returns the algebra of the cone.
	Algebra() jordan.Algebra
	// Structure says what is known about M.
	Structure() Structure
	// Residual sets dst, of the length of p.X, to (s, 0) − Mx − q.
	Residual(dst []float64, p Point)
	// Factor prepares to solve at p. The scaling is of a pair in Algebra, set to
	// p, and must stay so until the last Solve.
	Factor(p Point, sc *scaling.Scaling) error
	// Solve sets d to the direction with
	//
	//	Δx + HΔs = r  on the cone,    (Δs, 0) − MΔx = h.
	//
	// Either right side may be nil for zero, and neither may overlap d.
	Solve(d Point, r, h []float64) error
}

// ErrBreakdown reports a Newton system that rounding or NaN has made unsolvable.
var ErrBreakdown = newton.ErrBreakdown

// Structure describes the variables and the matrix of a [System].
type Structure struct {
	// Free is the number of free variables.
	Free int
	// Skew says that M is skew-symmetric, so that ⟨Δx,Δs⟩ = 0 whenever h = 0.
	// It is so for a program with a linear objective.
	Skew bool
	// Sided says that x holds a program's variables and its multipliers. The
	// multipliers are the cone's coordinates from Split on, and the coordinates
	// of x from FreeSplit on. Otherwise Split and FreeSplit are the lengths of S and X.
	Sided            bool
	Split, FreeSplit int
}

// Point is a point or a direction of a [System]. X has the cone's coordinates
// and then the free ones; S has the cone's.
type Point struct{ X, S []float64 }

// NewPoint returns the zero point of a system.
func NewPoint(sys System) Point {
	dim := sys.Algebra().Dim()
	return Point{make([]float64, dim+sys.Structure().Free), make([]float64, dim)}
}

// CopyFrom copies the values of src, which has the sizes of p.
func (p Point) CopyFrom(src Point) {
	copy(p.X, src.X)
	copy(p.S, src.S)
}
