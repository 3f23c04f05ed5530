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
	// RowSizes estimates the norms of the rows if M is nil.
	RowSizes []float64
	// MSize and QSize are the sizes of M and q; neither is 0.
	MSize, QSize float64
	Sides
}

// Sides tells a program's variables from its multipliers, in the LCP of its
// optimality conditions. In any other LCP every coordinate is a variable.
type Sides struct {
	Sided bool
	// The multipliers are the cone's coordinates from Split on, and all from FreeSplit on.
	Split, FreeSplit int
	// Bounds is the multipliers of the rows that only bound one variable.
	Bounds Span
	// Curvature is the size of the program's Q, and MSize then that of its A.
	Curvature float64
}

// Skew reports that M is skew-symmetric by construction.
func (s Sides) Skew() bool { return s.Sided && s.Curvature == 0 }

// Variables returns their coordinates in the cone and after it.
func (c *LCP) Variables() [2]Span { return [2]Span{{0, c.Split}, {c.Cone.Dim(), c.FreeSplit}} }

// Multipliers is like Variables.
func (c *LCP) Multipliers() [2]Span { return [2]Span{{c.Split, c.Cone.Dim()}, {c.FreeSplit, len(c.Q)}} }

// Explicit returns the LCP of data that are known to be valid.
func Explicit(cone jordan.Algebra, m *csr.Matrix, q []float64) *LCP {
	return &LCP{
		Cone: cone, Q: q, M: m, Apply: m.MulVec, MSize: Size(m.Value), QSize: Size(q), Sides: Sides{Split: cone.Dim(), FreeSplit: len(q)},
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
	if isAbsent(m) && len(q) > 0 {
		return nil, errors.New("the matrix M is nil")
	}
	rows, err := ReadMatrix("M", m, len(q), len(q))
	if err != nil {
		return nil, err
	}
	return Explicit(cone, rows, q), nil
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
	c := &LCP{Cone: cone, Q: q, Apply: apply, Transposed: transposed, QSize: Size(q), Sides: Sides{Split: cone.Dim(), FreeSplit: len(q)}}
	c.probe()
	return c, nil
}

func readSizes(cone jordan.Algebra, q []float64, free int) (jordan.Algebra, error) {
	if cone == nil && free < len(q) {
		return nil, errors.New("the Cone is nil")
	}
	switch cone, err := readCone("Cone", cone); {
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

// probe estimates the sizes of M and of its rows from its gain on random vectors.
// With several, no row looks small by chance.
func (c *LCP) probe() {
	const probes = 3
	n := len(c.Q)
	random, image := dense.FixedRandom(probes*n), make([]float64, n)
	c.RowSizes, c.MSize = make([]float64, n), 1
	for k := range probes {
		x := random[k*n:][:n:n]
		c.Apply(image, x)
		if gain := jordan.Norm(image) / jordan.Norm(x); k == 0 && gain > 0 && IsFinite(gain) {
			c.MSize = gain // otherwise M is 0, or the solve reports the breakdown
		}
		for i, v := range image {
			c.RowSizes[i] = max(c.RowSizes[i], math.Abs(v))
		}
	}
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
