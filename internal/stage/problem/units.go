package problem

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Units are the sizes that a program's data suggest for its unknowns. They follow any
// change of the caller's units, so that whatever is measured in them has none.
type Units struct {
	Variables, Multipliers Scale
	// Objective is the unit of x·s. That of a row is Objective over its multiplier's.
	Objective float64
}

// Units fits them at the first call, so a program belongs to one goroutine.
func (p *Program) Units() *Units {
	if p.units == nil {
		p.units = newUnitFit(p).units(p)
	}
	return p.units
}

// InheritUnits gives p those of the rows and columns of old that it was made of.
func (p *Program) InheritUnits(old *Program, rows, columns []int) {
	part := func(s Scale, cone jordan.Algebra, kept []int) Scale {
		g := NewGrading(cone, len(kept))
		exponents := make([]int, g.Indices)
		for k, from := range kept {
			exponents[g.Pairs[k][0]], exponents[g.Pairs[k][1]] = s.exponents[s.Pairs[from][0]], s.exponents[s.Pairs[from][1]]
		}
		return Scale{g, exponents}
	}
	u := old.Units()
	p.units = &Units{part(u.Variables, p.Cone, columns), part(u.Multipliers, p.RowCone, rows), u.Objective}
}

func (p *Program) refitUnits() {
	if p.fit == nil {
		p.fit = newUnitFit(p)
	}
	p.units = p.fit.units(p)
}

// unitFit brings all the data near 1, by least squares on their logarithms (Curtis
// and Reid). The unknowns are the logarithms of a number for each index, and of one
// for the constants.
type unitFit struct {
	*logFit
	*Units // apart, so that it does not hold on to the data
	// ofMatrices counts the data and the derived nodes that the matrices gave.
	ofMatrices [2]int
}

func newUnitFit(p *Program) *unitFit {
	x, y := NewGrading(p.Cone, len(p.C)), NewGrading(p.RowCone, len(p.B))
	indices := x.Indices + y.Indices
	f := newLogFit(indices, min(len(p.A.Index)+len(p.Q.Index), 2*sampleDegree*indices)+indices)
	f.addMatrix(p.A, y, x, int32(x.Indices))
	f.addMatrix(p.Q, x, x, 0)
	return &unitFit{f, &Units{Variables: Scale{Grading: x}, Multipliers: Scale{Grading: y}}, [2]int{len(f.data), len(f.derived)}}
}

// units fits them with the present constants of p.
func (f *unitFit) units(p *Program) *Units {
	f.data, f.derived = f.data[:f.ofMatrices[0]], f.derived[:f.ofMatrices[1]]
	for k := range f.data {
		f.data[k].weight = 1
	}
	x, y := f.Variables.Grading, f.Multipliers.Grading
	for _, v := range p.Scalars {
		f.addConstant(v.Lower, x.Pairs[v.Index], -1, v.Lower < 0)
		f.addConstant(v.Upper, x.Pairs[v.Index], -1, v.Upper > 0)
	}
	scalars := p.Scalars
	for j, halfLine := range coordinates(p.Cone, len(p.C)) {
		loose := halfLine && p.C[j] > 0
		if len(scalars) > 0 && scalars[0].Index == j {
			loose, scalars = loose || IsFinite(scalars[0].PressedBy(p.C[j])), scalars[1:]
		}
		f.addConstant(p.C[j], x.Pairs[j], 1, loose)
	}
	for i, halfLine := range coordinates(p.RowCone, len(p.B)) {
		f.addConstant(p.B[i], [2]int32{y.Pairs[i][0] + int32(x.Indices), y.Pairs[i][1] + int32(x.Indices)}, 1, halfLine && p.B[i] < 0)
	}
	logs, constants := f.solve()
	floats.AddConst(-constants, logs)
	f.Variables.round(logs[:x.Indices])
	f.Multipliers.round(logs[x.Indices:])
	f.Objective = powerOfTwo(2 * toExponent(-constants))
	return f.Units
}

// coordinates yields those of a vector of length n, and whether each is a half-line of the cone.
func coordinates(cone jordan.Algebra, n int) iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		for at, b := range Runs(jordan.Blocks(cone)) {
			for k, halfLine := at.From, b.Algebra == HalfLine; k < at.To; k++ {
				if !yield(k, halfLine) {
					return
				}
			}
		}
		for k := cone.Dim(); k < n && yield(k, false); k++ {
		}
	}
}

// uniformUnits is for a program with no rows, and a Q of that size.
func uniformUnits(p *Program, size float64) *Units {
	g, constants := NewGrading(p.Cone, len(p.C)), math.Log2(bindingSize(p))
	exponent := toExponent(constants - math.Log2(size))
	return &Units{
		Variables: Scale{g, slices.Repeat([]int{exponent}, g.Indices)}, Multipliers: Scale{Grading: NewGrading(p.RowCone, 0)},
		Objective: powerOfTwo(exponent + toExponent(constants)),
	}
}

// bindingSize is the median size of the costs of a summand, without the loose ones if there are others.
func bindingSize(p *Program) float64 {
	var sizes []float64
	for at, a := range Summands(jordan.Sum(p.Cone, jordan.Reals(len(p.C)-p.Cone.Dim()))) {
		if size := dense.MaxAbs(at.Of(p.C)); size > 0 && (a != HalfLine || p.C[at.From] < 0 || at.From >= p.Cone.Dim()) {
			sizes = append(sizes, size)
		}
	}
	if slices.Sort(sizes); len(sizes) == 0 {
		return cmp.Or(dense.MaxAbs(p.C), 1)
	}
	return sizes[(len(sizes)-1)/2]
}
