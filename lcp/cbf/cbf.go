// Package cbf reads conic programs in the Conic Benchmark Format, and writes and
// reads their solutions. It takes the linear, second-order and semidefinite cones,
// and refuses the others, and integer variables, by name.
package cbf

import (
	"math"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/internal/text"
)

// File is the problem in a CBF file.
type File struct {
	// Program has the file's variables and no others: the scalars in cones, the
	// matrices, and then the free and the fixed scalars. Its rows are in the same
	// order, without the free ones. Whatever lies in L- has its sign changed. It
	// minimises: see Maximize.
	Program lcp.Program
	// Maximize says that the file maximises, so that the objective of the Program
	// is minus that of the file.
	Maximize bool
	// Warnings are doubts about a file that could be read.
	Warnings []error

	variables, rows side
}

// sense is the factor between the objectives of the file and the Program.
func (f *File) sense() float64 {
	if f.Maximize {
		return -1
	}
	return 1
}

type coneKind int8

const (
	free coneKind = iota
	zero
	nonnegative
	nonpositive
	quadratic
	rotated
	// svec is a matrix as scalars, in the order and the scale of cones.Symmetric.
	svec
)

var coneKinds = map[string]coneKind{
	"F": free, "L=": zero, "L+": nonnegative, "L-": nonpositive, "Q": quadratic, "QR": rotated, "SVECPSD": svec,
}

// leastDim is that of the smallest cone of each kind.
var leastDim = [...]int{quadratic: 1, rotated: 2, svec: 1}

// run is scalars that follow each other in one cone.
type run struct {
	kind coneKind
	dim  int
}

func (r run) algebra() jordan.Algebra {
	switch r.kind {
	case quadratic:
		return cones.SecondOrder(r.dim)
	case rotated:
		return cones.RotatedSecondOrder(r.dim)
	case svec:
		return cones.Symmetric(r.order())
	}
	return cones.Orthant(r.dim)
}

// order is that of the matrix whose triangle has dim entries, if there is one.
func (r run) order() int { return int(math.Sqrt(2 * float64(r.dim))) }

// place is where a scalar of the file lies in the Program. The sign is 0 if it
// lies nowhere.
type place struct {
	index int32
	sign  int8
}

// side is the variables or the rows.
type side struct {
	scalars  []place
	matrices []text.Matrix
	// zeros is the first coordinate in L=, and size is the number of all.
	zeros, size int
}

// asInFile numbers the scalars and then the matrices in full, which serves while the data are read.
func (s *side) asInFile() {
	for k := range s.scalars {
		s.scalars[k] = place{int32(k), 1}
	}
	for k, at := 0, len(s.scalars); k < len(s.matrices); k++ {
		s.matrices[k].Start = at
		at = s.matrices[k].End()
	}
}

// renumber carries a coordinate from asInFile, whose matrices were inFile. It keeps a negative one.
func (s *side) renumber(inFile []text.Matrix, k int) coordinate {
	switch {
	case k < 0:
		return coordinate{k, 1}
	case k < len(s.scalars):
		return s.scalar(k)
	}
	return coordinate{text.Renumber(inFile, s.matrices, k), 1}
}

// arrange places the scalars and the matrices, and returns the cone of the first.
func (s *side) arrange(runs []run, keepFree bool) jordan.Algebra {
	var factors []jordan.Algebra
	clear(s.scalars)
	placeRuns := func(wanted func(coneKind) bool) {
		at := 0
		for _, r := range runs {
			sign := int8(1)
			if r.kind == nonpositive {
				sign = -1
			}
			if wanted(r.kind) {
				for k := range r.dim {
					s.scalars[at+k] = place{int32(s.size + k), sign}
				}
				s.size += r.dim
			}
			at += r.dim
		}
	}
	placeRuns(func(k coneKind) bool { return k > zero })
	first := 0
	for k, r := range runs {
		if k+1 < len(runs) && runs[k+1] == r {
			continue
		}
		if r.kind > zero {
			factors = append(factors, cones.Power(r.algebra(), k+1-first))
		}
		first = k + 1
	}
	for k := range s.matrices {
		m := &s.matrices[k]
		m.Start = s.size
		factors, s.size = append(factors, m.Cone()), m.End()
	}
	placeRuns(func(k coneKind) bool { return k == free && keepFree })
	s.zeros = s.size
	placeRuns(func(k coneKind) bool { return k == zero })
	return cones.Product(factors...)
}

// coordinate is an index in the Program, with the factor that turns a value of the
// file into the value there. The factor is 0 for a free row, and outside a pattern.
type coordinate struct {
	index  int
	factor float64
}

func (s *side) scalar(k int) coordinate {
	return coordinate{int(s.scalars[k].index), float64(s.scalars[k].sign)}
}

func (s *side) entry(matrix, i, j int) coordinate {
	index, factor := s.matrices[matrix].Index(i, j)
	return coordinate{index, factor}
}
