package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Statement is a program as the caller states it: the fields of lcp.Program.
type Statement struct {
	Cone         jordan.Algebra
	C            []float64
	Q            mat.Matrix
	Offset       float64
	RowCone      jordan.Algebra
	A            mat.Matrix
	B            []float64
	Lower, Upper []float64
}

// NoBound is the magnitude from which a bound is none.
const NoBound = 1e20

// NewProgram validates a statement.
func NewProgram(in Statement, e *dense.Engine) (*Program, error) {
	p := &Program{C: in.C, B: in.B, Offset: in.Offset}
	for _, step := range []func(*Statement) error{p.readCones, p.readData, p.readBounds} {
		if err := step(&in); err != nil {
			return nil, err
		}
	}
	return p, checkConvex(p.Q, e)
}

func (p *Program) readCones(in *Statement) (err error) {
	if p.Cone, err = readCone("Cone", in.Cone); err != nil {
		return err
	}
	if p.RowCone, err = readCone("RowCone", in.RowCone); err != nil {
		return err
	}
	// A sum lists its blocks without allocating.
	p.Cone, p.RowCone = jordan.SumOfBlocks(jordan.Blocks(p.Cone)...), jordan.SumOfBlocks(jordan.Blocks(p.RowCone)...)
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

func (p *Program) readData(in *Statement) (err error) {
	n, m := len(p.C), len(p.B)
	if p.A, err = ReadMatrix("A", in.A, m, n); err != nil {
		return fmt.Errorf("%w (b has length %d and c has length %d)", err, m, n)
	}
	if p.Q, err = ReadMatrix("Q", in.Q, n, n); err != nil {
		return err
	}
	return p.checkConstants()
}

func (p *Program) checkConstants() error {
	if !IsFinite(p.Offset) {
		return fmt.Errorf("the Offset is %v", p.Offset)
	}
	return errors.Join(checkFinite("c", p.C), checkFinite("b", p.B))
}

func (p *Program) readBounds(in *Statement) error {
	n := len(p.C)
	if err := errors.Join(fitOrAbsent("Lower", in.Lower, n), fitOrAbsent("Upper", in.Upper, n)); err != nil {
		return err
	}
	p.Scalars = slices.Grow(p.Scalars[:0], n-p.Cone.Dim()+halfLines(p.Cone))
	for at, a := range Summands(p.Cone) {
		if a == HalfLine {
			s := in.boundsOf(at.From)
			s.Lower = max(s.Lower, 0)
			p.Scalars = append(p.Scalars, s)
			continue
		}
		for j := at.From; j < at.To && len(in.Lower)+len(in.Upper) > 0; j++ {
			if s := in.boundsOf(j); !math.IsInf(s.Lower, -1) || !math.IsInf(s.Upper, 1) {
				return fmt.Errorf("variable %d is in a cone of dimension %d and has a bound; write the bound as a row", j, a.Dim())
			}
		}
	}
	for j := p.Cone.Dim(); j < n; j++ {
		p.Scalars = append(p.Scalars, in.boundsOf(j))
	}
	for _, s := range p.Scalars {
		if !(s.Lower <= s.Upper && s.Lower < NoBound && s.Upper > -NoBound) {
			return fmt.Errorf("no value of variable %d lies between its bounds %v and %v", s.Index, s.Lower, s.Upper)
		}
	}
	return nil
}

func (in *Statement) boundsOf(j int) Scalar {
	s := Scalar{j, math.Inf(-1), math.Inf(1)}
	if len(in.Lower) > 0 && !(in.Lower[j] <= -NoBound) {
		s.Lower = in.Lower[j]
	}
	if len(in.Upper) > 0 && !(in.Upper[j] >= NoBound) {
		s.Upper = in.Upper[j]
	}
	return s
}
