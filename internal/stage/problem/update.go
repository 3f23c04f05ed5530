package problem

import (
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/jordan"
)

// Update takes the constants and the bounds of a statement, if they are valid and all
// else is the same. It reports whether it has; if not, p is fit only for another Update.
func (p *Program) Update(in Statement) bool {
	if len(in.C) != len(p.C) || len(in.B) != len(p.B) ||
		!sameCone(in.Cone, p.Cone) || !sameCone(in.RowCone, p.RowCone) || !sameMatrix(in.A, p.A) || !sameMatrix(in.Q, p.Q) {
		return false
	}
	if p.C, p.B, p.Offset = in.C, in.B, in.Offset; p.checkConstants() != nil || p.readBounds(&in) != nil {
		return false
	}
	p.refitUnits()
	return true
}

// Update is that of a program, for q.
func (c *LCP) Update(cone jordan.Algebra, m mat.Matrix, q []float64, free int) bool {
	if cone == nil || c.M == nil || IsAbsent(m) || len(q) != len(c.Q) || c.Cone.Dim()+free != len(q) ||
		!sameCone(cone, c.Cone) || !sameMatrix(m, c.M) || checkFinite("q", q) != nil {
		return false
	}
	c.Q, c.AsProgram().C = q, q
	c.program.refitUnits()
	return true
}

// SameBlocks reports runs that are known to be equal.
func SameBlocks(a, b []jordan.Block) bool {
	return slices.EqualFunc(a, b, func(a, b jordan.Block) bool { return reflect.ValueOf(a.Algebra).Comparable() && a == b })
}

func sameCone(given, own jordan.Algebra) bool {
	if given == nil {
		return own.Dim() == 0
	}
	return given == jordan.Reals(own.Dim()) && own.Rank() == own.Dim() || !IsNil(reflect.ValueOf(given)) && SameBlocks(jordan.Blocks(given), jordan.Blocks(own))
}

// mostCompared is the most entries of a matrix that are read one by one, to spare a copy.
const mostCompared = 1 << 16

// sameMatrix may miss that a large one is.
func sameMatrix(given mat.Matrix, own *csr.Matrix) bool {
	if IsAbsent(given) {
		return len(own.Index) == 0
	}
	if m, ok := given.(*csr.Matrix); ok {
		return m == own || m.SamePattern(own) && slices.Equal(m.Value, own.Value)
	}
	rows, cols := given.Dims()
	if rows != own.Rows || cols != own.Cols || float64(rows)*float64(cols) > mostCompared {
		return false
	}
	for i := range rows {
		index, value := own.Row(i)
		for j := range cols {
			entry := 0.0
			if len(index) > 0 && int(index[0]) == j {
				entry, index, value = value[0], index[1:], value[1:]
			}
			if given.At(i, j) != entry {
				return false
			}
		}
	}
	return true
}
