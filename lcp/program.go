package lcp

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Program is the conic program
//
//	minimise    c·x + ½x·Qx + Offset
//	subject to  the first entries of x in Cone, and Lower ≤ x ≤ Upper,
//	            the first entries of Ax − b in RowCone, and the others 0.
//
// There are len(C) variables and len(B) rows. Any field may be left out. With
// Cone, C, A and B it is the standard form Ax = b, x ∈ K; with RowCone in place
// of Cone it is the inequality form, such as a linear matrix inequality.
type Program struct {
	Cone   jordan.Algebra
	C      []float64
	Q      mat.Matrix // symmetric, with both triangles, and positive semidefinite
	Offset float64

	RowCone jordan.Algebra
	A       mat.Matrix
	B       []float64

	// Lower and Upper are nil or have an entry for each variable. A magnitude of
	// 1e20 or more means no bound. In the Cone, only an orthant takes bounds.
	Lower, Upper []float64
}

const noBound = 1e20

// Objective returns the objective at x, or NaN if x or Q has the wrong size.
func (p Program) Objective(x []float64) float64 {
	q, err := readMatrix("Q", p.Q, len(p.C), len(p.C))
	if err != nil || len(x) != len(p.C) {
		return math.NaN()
	}
	return (&program{Program: p, q: q}).objective(x)
}

func (p *program) objective(x []float64) float64 {
	value := p.Offset + dense.Dot(p.C, x)
	p.q.Each(func(i, j int, v float64) { value += x[i] * v * x[j] / 2 })
	return value
}

// program is a validated Program.
type program struct {
	Program
	a, q *csr.Matrix
	// scalars are the variables outside the Cone and on its half-lines.
	scalars []scalar
	// The units of A, b and c; none is 0.
	aSize, bSize, cSize float64
}

type scalar struct {
	index        int
	lower, upper float64
}

// nearestZero is the value of least magnitude within the bounds.
func (s scalar) nearestZero() float64 { return s.clip(0) }

func (s scalar) clip(v float64) float64 { return min(max(v, s.lower), s.upper) }

func (p Program) read(e *dense.Engine) (instance, error) {
	in := &program{Program: p}
	for _, step := range []func() error{in.readCones, in.readData, in.readBounds} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	in.findUnits()
	return in, checkConvex(in.q, e)
}

func (p *program) readCones() (err error) {
	if p.Cone, err = readCone("Cone", p.Cone); err != nil {
		return err
	}
	if p.RowCone, err = readCone("RowCone", p.RowCone); err != nil {
		return err
	}
	switch {
	case p.Cone.Dim() > len(p.C):
		return fmt.Errorf("the Cone has dimension %d, but c has length %d", p.Cone.Dim(), len(p.C))
	case p.RowCone.Dim() > len(p.B):
		return fmt.Errorf("the RowCone has dimension %d, but b has length %d", p.RowCone.Dim(), len(p.B))
	case 3*len(p.C)+len(p.B) > csr.MaxSize:
		return fmt.Errorf("%d variables and %d rows are more than can be indexed", len(p.C), len(p.B))
	}
	return nil
}

func (p *program) readData() (err error) {
	n, m := len(p.C), len(p.B)
	if p.a, err = readMatrix("A", p.A, m, n); err != nil {
		return fmt.Errorf("%w (b has length %d and c has length %d)", err, m, n)
	}
	if p.q, err = readMatrix("Q", p.Q, n, n); err != nil {
		return err
	}
	if !isFinite(p.Offset) {
		return fmt.Errorf("the Offset is %v", p.Offset)
	}
	return errors.Join(checkFinite("c", p.C), checkFinite("b", p.B))
}

func (p *program) readBounds() error {
	n := len(p.C)
	if err := errors.Join(fitOrAbsent("Lower", p.Lower, n), fitOrAbsent("Upper", p.Upper, n)); err != nil {
		return err
	}
	for at, a := range summands(p.Cone) {
		if isHalfLine(a) {
			s := p.boundsOf(at.from)
			s.lower = max(s.lower, 0)
			p.scalars = append(p.scalars, s)
			continue
		}
		for j := at.from; j < at.to && len(p.Lower)+len(p.Upper) > 0; j++ {
			if s := p.boundsOf(j); !math.IsInf(s.lower, -1) || !math.IsInf(s.upper, 1) {
				return fmt.Errorf("variable %d is in a cone of dimension %d and has a bound; write the bound as a row", j, a.Dim())
			}
		}
	}
	for j := p.Cone.Dim(); j < n; j++ {
		p.scalars = append(p.scalars, p.boundsOf(j))
	}
	for _, s := range p.scalars {
		if !(s.lower <= s.upper && s.lower < noBound && s.upper > -noBound) {
			return fmt.Errorf("no value of variable %d lies between its bounds %v and %v", s.index, s.lower, s.upper)
		}
	}
	return nil
}

func isHalfLine(a jordan.Algebra) bool { return a == halfLine }

var halfLine = jordan.Reals(1)

func (p *program) boundsOf(j int) scalar {
	s := scalar{j, math.Inf(-1), math.Inf(1)}
	if len(p.Lower) > 0 && !(p.Lower[j] <= -noBound) {
		s.lower = p.Lower[j]
	}
	if len(p.Upper) > 0 && !(p.Upper[j] >= noBound) {
		s.upper = p.Upper[j]
	}
	return s
}

// findUnits takes the size of b from the bounds too, where they force x away
// from 0 or are all that there is. A wide bound may be idle, so it counts only
// as far as the unit 1, unless nothing else can hold x back.
func (p *program) findUnits() {
	p.aSize = orOne(dense.MaxAbs(p.a.Value))
	forced, allowed, narrowest := 0.0, 0.0, noBound
	for _, s := range p.scalars {
		forced = max(forced, math.Abs(s.nearestZero()))
		for _, bound := range [2]float64{s.lower, s.upper} {
			if isFinite(bound) && bound != 0 {
				allowed, narrowest = max(allowed, math.Abs(bound)), min(narrowest, math.Abs(bound))
			}
		}
	}
	p.bSize = max(dense.MaxAbs(p.B), min(1, p.aSize*allowed))
	if forced > 0 {
		x, image := make([]float64, len(p.C)), make([]float64, len(p.B))
		for _, s := range p.scalars {
			x[s.index] = s.nearestZero()
		}
		p.a.MulVec(image, x)
		p.bSize = max(p.bSize, dense.MaxAbs(image))
	}
	p.cSize = dense.MaxAbs(p.C)
	qSize := dense.MaxAbs(p.q.Value)
	if forced == 0 && allowed > 0 && p.cSize > 0 && dense.MaxAbs(p.B) == 0 {
		p.bSize = max(p.bSize, p.aSize*min(narrowest, p.cSize/qSize))
	}
	if p.bSize == 0 {
		if p.bSize = p.aSize; qSize > 0 && p.cSize > 0 {
			p.bSize *= p.cSize / qSize
		}
	}
	if p.cSize == 0 {
		p.cSize = orOne(qSize * p.bSize / p.aSize)
	}
}

func (p *program) footprint() float64 {
	// A stands in M twice, and again in the rows of a Gram matrix.
	const bytesPerEntryOfA, bytesPerEntryOfQ = 72, 36
	return bytesPerUnknown*float64(len(p.C)+len(p.B)) + bytesPerEntryOfA*float64(len(p.a.Index)) + bytesPerEntryOfQ*float64(len(p.q.Index))
}

func (p *program) fit(s Solution) error {
	return errors.Join(fitOrAbsent("X", s.X, len(p.C)), fitOrAbsent("S", s.S, len(p.C)),
		fitOrAbsent("Y", s.Y, len(p.B)), fitOrAbsent("Slack", s.Slack, p.RowCone.Dim()))
}
