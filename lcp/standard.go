package lcp

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Standard is the problem of finding x in the Cone with s = Mx + q in the Cone
// and x·s = 0. M need not be symmetric, but should be monotone: u·Mu ≥ 0.
//
// It is a mixed problem if Free is positive: x then has that many more entries,
// which are unrestricted, and their rows of Mx + q must be 0.
type Standard struct {
	Cone jordan.Algebra
	M    mat.Matrix
	Q    []float64
	Free int
}

func (p Standard) read(*dense.Engine) (instance, error) {
	in, err := newComplementarity(p.Cone, p.Q, p.Free)
	if err != nil {
		return nil, err
	}
	if isAbsent(p.M) && len(p.Q) > 0 {
		return nil, errors.New("the matrix M is nil")
	}
	m, err := readMatrix("M", p.M, len(p.Q), len(p.Q))
	if err != nil {
		return nil, err
	}
	in.setMatrix(m)
	return in, nil
}

// complementarity is an LCP in standard or mixed form.
type complementarity struct {
	cone jordan.Algebra
	q    []float64
	// m is nil for a matrix-free problem.
	m *csr.Matrix
	// transposed may then be nil too.
	apply, transposed func(dst, x []float64)
	// rowSizes estimates the norms of the rows if m is nil.
	rowSizes []float64
	// mSize and qSize are the units of M and q; neither is 0.
	mSize, qSize float64
}

func newComplementarity(cone jordan.Algebra, q []float64, free int) (*complementarity, error) {
	if cone == nil && free < len(q) {
		return nil, errors.New("the Cone is nil")
	}
	cone, err := readCone("Cone", cone)
	if err != nil {
		return nil, err
	}
	if free < 0 {
		return nil, fmt.Errorf("the number of free variables is %d", free)
	}
	if len(q) != cone.Dim()+free {
		if free > 0 {
			return nil, fmt.Errorf("q has length %d, but there are %d cone and %d free variables", len(q), cone.Dim(), free)
		}
		return nil, fmt.Errorf("q has length %d, but the cone has dimension %d", len(q), cone.Dim())
	}
	return &complementarity{cone: cone, q: q, qSize: orOne(dense.MaxAbs(q))}, checkFinite("q", q)
}

func (c *complementarity) setMatrix(m *csr.Matrix) {
	c.m, c.apply, c.mSize = m, m.MulVec, orOne(dense.MaxAbs(m.Value))
	c.transposed = func(dst, x []float64) {
		clear(dst)
		m.AddMulVecT(dst, 1, x)
	}
}

func (c *complementarity) footprint() float64 {
	bytes := bytesPerUnknown * float64(len(c.q))
	if c.m != nil {
		bytes += 8 * float64(len(c.m.Value)) // the equilibrated values
	}
	return bytes
}

func (c *complementarity) fit(s Solution) error {
	return errors.Join(fitOrAbsent("X", s.X, len(c.q)), fitOrAbsent("S", s.S, c.cone.Dim()))
}
