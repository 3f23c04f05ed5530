package problem

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// LCP is the mixed problem (s, 0) = Mx + q.
type LCP struct {
	Cone jordan.Algebra
	Q    []float64
	// M is nil for a matrix-free problem, and Transposed may then be nil too.
	M                 *csr.Matrix
	Apply, Transposed func(dst, x []float64)
	// Preconditioner is the caller's, or nil.
	Preconditioner Preconditioner
	Sides
	// program is made by the first AsProgram.
	program *Program
}

// Preconditioner is that of package lcp.
type Preconditioner interface {
	At(w []float64) jordan.Operator
}

// Sides tells a program's variables from its multipliers, in the LCP of its
// optimality conditions. In any other LCP every coordinate is a variable.
type Sides struct {
	Sided bool
	// The multipliers are the cone's coordinates from Split on, and all from FreeSplit on.
	Split, FreeSplit int
	// Bounds is the multipliers of the rows that only bound one variable.
	Bounds Span
	// Skew says that the objective is linear.
	Skew bool
}

// Variables returns their coordinates in the cone and after it.
func (c *LCP) Variables() [2]Span { return [2]Span{{0, c.Split}, {c.Cone.Dim(), c.FreeSplit}} }

// Multipliers is like Variables.
func (c *LCP) Multipliers() [2]Span { return [2]Span{{c.Split, c.Cone.Dim()}, {c.FreeSplit, len(c.Q)}} }

// Dual reports whether coordinate i is a multiplier.
func (c *LCP) Dual(i int) bool { return i >= c.FreeSplit || i >= c.Split && i < c.Cone.Dim() }

// Explicit returns the LCP of data that are known to be valid.
func Explicit(cone jordan.Algebra, m *csr.Matrix, q []float64) *LCP {
	return &LCP{
		Cone: cone, Q: q, M: m, Apply: m.MulVec, Sides: Sides{Split: cone.Dim(), FreeSplit: len(q)},
		Transposed: func(dst, x []float64) {
			clear(dst)
			m.AddMulVecT(dst, 1, x)
		},
	}
}

// NewStandard validates an LCP with a matrix.
func NewStandard(cone jordan.Algebra, m mat.Matrix, q []float64, free int) (*LCP, error) {
	cone, err := readSizes(cone, q, free)
	if err != nil {
		return nil, err
	}
	rows, err := readM(m, len(q))
	if err != nil {
		return nil, err
	}
	return Explicit(cone, rows, q), nil
}

func readM(m mat.Matrix, n int) (*csr.Matrix, error) {
	if IsAbsent(m) && n > 0 {
		return nil, errors.New("the matrix M is nil")
	}
	return ReadMatrix("M", m, n, n)
}

// NewMatrixFree validates an LCP whose M is a function.
func NewMatrixFree(cone jordan.Algebra, apply, transposed func(dst, x []float64), q []float64, free int) (*LCP, error) {
	cone, err := readSizes(cone, q, free)
	if err != nil {
		return nil, err
	}
	if apply == nil {
		return nil, errors.New("the function Apply is nil")
	}
	return &LCP{Cone: cone, Q: q, Apply: apply, Transposed: transposed, Sides: Sides{Split: cone.Dim(), FreeSplit: len(q)}}, nil
}

func readSizes(cone jordan.Algebra, q []float64, free int) (jordan.Algebra, error) {
	if cone == nil && free < len(q) {
		return nil, errors.New("the Cone is nil")
	}
	switch cone, err := readAlgebra(cone); {
	case err != nil:
		return nil, err
	case free < 0:
		return nil, fmt.Errorf("the number of free variables is %d", free)
	case len(q) == cone.Dim()+free:
		return cone, checkFinite("q", q)
	case free > 0:
		return nil, fmt.Errorf("q has length %d, but there are %d cone and %d free variables", len(q), cone.Dim(), free)
	default:
		return nil, fmt.Errorf("q has length %d, but the cone has dimension %d", len(q), cone.Dim())
	}
}

// AsProgram returns the program with no rows whose optimality conditions would be c,
// if its M were symmetric. A matrix-free M is left out, and gives all unknowns one
// unit, by its gain on a random vector.
func (c *LCP) AsProgram() *Program {
	if c.program != nil {
		return c.program
	}
	n := len(c.Q)
	c.program = &Program{Cone: c.Cone, RowCone: jordan.Sum(), C: c.Q, A: csr.Zero(0, n), Q: c.M}
	if c.M == nil {
		x, image := dense.FixedRandom(n), make([]float64, n)
		c.Apply(image, x)
		gain := jordan.Norm(image) / jordan.Norm(x)
		if !(gain > 0 && IsFinite(gain)) {
			gain = 1 // M is 0, or the solve reports the breakdown
		}
		c.program.Q, c.program.units = csr.Zero(n, n), uniformUnits(c.program, gain)
	}
	return c.program
}

// Columns yields the columns of a linear map of order n, in memory that it takes
// back, until e is cancelled.
func Columns(n int, apply func(dst, x []float64), e *dense.Engine) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		unit, column := make([]float64, n), make([]float64, n)
		for j := 0; j < n && !e.Cancelled(); j++ {
			unit[j] = 1
			apply(column, unit)
			if unit[j] = 0; !yield(j, column) {
				return
			}
		}
	}
}

// Transpose sets dst to Mᵀx, column by column if there is no other way. If that
// is cancelled, it leaves NaN.
func (c *LCP) Transpose(dst, x []float64, e *dense.Engine) {
	if c.Transposed != nil {
		c.Transposed(dst, x)
		return
	}
	dense.ScaleTo(dst, math.NaN(), x)
	for j, column := range Columns(len(x), c.Apply, e) {
		dst[j] = dense.Dot(column, x)
	}
}

// Footprint implements [Problem].
func (c *LCP) Footprint() float64 {
	bytes := bytesPerUnknown * float64(len(c.Q))
	if c.M != nil {
		bytes += 8 * float64(len(c.M.Value)) // the equilibrated values
	}
	return bytes
}

// Fit implements [Problem].
func (c *LCP) Fit(s Solution) error {
	return errors.Join(fitOrAbsent("X", s.X, len(c.Q)), fitOrAbsent("S", s.S, c.Cone.Dim()))
}

// Complete implements [Problem].
func (c *LCP) Complete(s Solution) (Solution, error) {
	if len(s.X) != len(c.Q) {
		return s, errors.New("X is missing")
	}
	if len(s.S) == 0 {
		image := make([]float64, len(c.Q))
		c.Apply(image, s.X)
		dense.Axpy(1, c.Q, image)
		s.S = image[:c.Cone.Dim()]
	}
	return s, nil
}
