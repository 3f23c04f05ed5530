package problem

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/jordan"
)

// Bounded is an LCP with bounds: the optimality conditions of a program with no rows,
// except that its Q, which is M, need not be symmetric.
type Bounded struct{ *Program }

// NewBounded validates the data.
func NewBounded(cone jordan.Algebra, m mat.Matrix, q, lower, upper []float64) (Bounded, error) {
	cone, err := readAlgebra(cone)
	if err != nil {
		return Bounded{}, err
	}
	if cone.Dim() > len(q) {
		return Bounded{}, fmt.Errorf("q has length %d, but the cone has dimension %d", len(q), cone.Dim())
	}
	if err := checkFinite("q", q); err != nil {
		return Bounded{}, err
	}
	rows, err := readM(m, len(q))
	if err != nil {
		return Bounded{}, err
	}
	p := &Program{Cone: cone, RowCone: jordan.Sum(), C: q, A: csr.Zero(0, len(q)), Q: rows}
	return Bounded{p}, p.readBounds(&Statement{Lower: lower, Upper: upper})
}
