package jordan

import (
	"math"
	"math/rand/v2"

	"github.com/symcone/symcone/internal/dense"
)

// Spectral splits e into two idempotents that commute with x, and each of those
// again, until all have rank 1. Every split shifts and rescales the part of x
// that it works on, so a cluster of eigenvalues is no harder than a spread-out
// set. The Krylov space of L(x) from e would be quicker, but rounding carries
// it out of the subalgebra of x just when eigenvalues cluster.
func (a *derived) Spectral(x []float64) Spectrum {
	n := a.Dim()
	frame := &storedFrame{dense.View(a.rank, n, make([]float64, a.rank*n)), make([]float64, a.rank)}
	if n == 0 {
		return frame
	}
	scratch := dense.View(4, n, make([]float64, 4*n))
	s := splitter{derived: a, x: scratch.Row(0), direction: scratch.Row(1), square: scratch.Row(2), cube: scratch.Row(3)}
	scale := dense.MaxAbs(x)
	if scale > 0 {
		for i, v := range x {
			s.x[i] = v / scale
		}
	}
	a.Identity(frame.idempotents.Row(0))
	if !allFinite(x) || !s.refine(frame.idempotents) {
		fill(frame.values, math.NaN())
		return frame
	}
	for i := range frame.values {
		frame.values[i] = scale * dense.Dot(frame.idempotents.Row(i), s.x)
	}
	return frame
}

// storedFrame has an idempotent in each row.
type storedFrame struct {
	idempotents dense.Matrix
	values      []float64
}

func (f *storedFrame) Values() []float64 { return f.values }

func (f *storedFrame) Compose(dst, values []float64) {
	values = apart(values, dst)
	clear(dst)
	for i, v := range values {
		dense.Axpy(v, f.idempotents.Row(i), dst)
	}
}

// splitter is the memory of one decomposition. Its methods report failure only
// if the product is not that of a Euclidean Jordan algebra.
type splitter struct {
	*derived
	x, direction, square, cube []float64
	random                     rand.PCG
}

// refine replaces the idempotent in the first row of frame, whose rank is the
// number of rows, by primitive ones that add up to it.
func (s *splitter) refine(frame dense.Matrix) bool {
	rank := frame.Rows
	if rank == 1 {
		return true
	}
	c, upper := frame.Row(0), frame.Row(rank-1)
	if !s.chooseDirection(c, rank) {
		return false
	}
	upperRank := s.split(upper, c, rank)
	if upperRank < 1 || upperRank >= rank {
		return false
	}
	dense.Axpy(-1, upper, c)
	if rank > 2 {
		s.purify(c)
	}
	lowerRank := rank - upperRank
	copy(frame.Row(lowerRank), upper)
	return s.refine(frame.Slice(0, lowerRank, 0, frame.Cols)) && s.refine(frame.Slice(lowerRank, rank, 0, frame.Cols))
}

// chooseDirection finds an element of trace 0 and norm 1 in the subalgebra with
// unit c. It is made from x, unless x is a multiple of c there and any will do.
func (s *splitter) chooseDirection(c []float64, rank int) bool {
	copy(s.direction, s.x)
	if s.confine(c, rank) {
		return true
	}
	for range 3 {
		for i := range s.direction {
			s.direction[i] = float64(int64(s.random.Uint64())) / math.MaxInt64
		}
		if s.confine(c, rank) {
			return true
		}
	}
	return false
}

// confine projects and normalises the direction. A projection that removes most
// of it leaves mostly rounding error, so it is repeated until little is lost.
func (s *splitter) confine(c []float64, rank int) bool {
	y := s.direction
	for range 4 {
		before := Norm(y)
		if rank < s.rank { // P(c) = 2L(c)² − L(c)
			s.Product(s.square, c, y)
			s.Product(s.cube, c, s.square)
			dense.ScaleTo(y, 2, s.cube)
			dense.Axpy(-1, s.square, y)
		}
		dense.Axpy(-dense.Dot(c, y)/float64(rank), c, y)
		after := Norm(y)
		if !(after > 1e-300) {
			return false
		}
		dense.ScaleTo(y, 1/after, y)
		if after > before/2 {
			return true
		}
	}
	return false
}

// split sets upper to the part of c where the eigenvalues of the direction lie
// above some cut, and returns its rank, or 0.
func (s *splitter) split(upper, c []float64, rank int) int {
	if rank == 2 { // the eigenvalues are ±1/√2
		dense.ScaleTo(upper, 0.5, c)
		dense.Axpy(math.Sqrt2/2, s.direction, upper)
		return 1
	}
	// Eigenvalues lie on both sides of any cut within ±1/rank. One close to the
	// cut is slow to move, and then another cut is tried.
	const attempts, maxSteps = 8, 50
	for attempt := range attempts {
		cut := math.Sin(float64(attempt)+0.3) / float64(rank)
		slope := 0.5 / (1 + math.Abs(cut))
		dense.ScaleTo(upper, 0.5-slope*cut, c)
		dense.Axpy(slope, s.direction, upper)
		for range maxSteps {
			if s.purify(upper) < 1e-9 { // the step just taken squares this
				return int(math.Round(s.Trace(upper)))
			}
		}
	}
	return 0
}

// purify replaces p by 3p² − 2p³, which moves each eigenvalue in [0, 1] towards
// the nearer end. It returns the greatest coordinate of the old p² − p.
func (s *splitter) purify(p []float64) float64 {
	s.Product(s.square, p, p)
	s.Product(s.cube, p, s.square)
	defect := 0.0
	for i, square := range s.square {
		defect = max(defect, math.Abs(square-p[i]))
		p[i] = 3*square - 2*s.cube[i]
	}
	return defect
}
