package problem

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// cancelled is the share of its terms below which an entry in the other coordinates is
// only the rounding of 0. To drop it changes the data by no more than that.
const cancelled = 1e-14

// Basis carries answers between the caller's coordinates and orthonormal ones, where
// a cone is jordan.Isomorphic. The zero value changes nothing.
type Basis struct{ x, s, y, slack change }

// change is a pair of inverse matrices, or of nil for none.
type change struct{ to, from *csr.Matrix }

// dual is the change that keeps dot products with what c changes.
func (c change) dual() change {
	if c.to == nil {
		return c
	}
	return change{c.from.Transpose(), c.to.Transpose()}
}

// Forward returns an answer, or a ray, in orthonormal coordinates. It leaves s as it is.
func (b Basis) Forward(s Solution) Solution {
	return Solution{times(b.x.to, s.X), times(b.s.to, s.S), times(b.y.to, s.Y), times(b.slack.to, s.Slack)}
}

// Back is the inverse of Forward.
func (b Basis) Back(s Solution) Solution {
	return Solution{times(b.x.from, s.X), times(b.s.from, s.S), times(b.y.from, s.Y), times(b.slack.from, s.Slack)}
}

// times takes an x that may end with the cone.
func times(m *csr.Matrix, x []float64) []float64 {
	if m == nil || len(x) == 0 {
		return x
	}
	image := make([]float64, len(x))
	for i := range image {
		index, value := m.Row(i)
		sum, terms := 0.0, 0.0
		for k, j := range index {
			term := value[k] * x[j]
			sum, terms = sum+term, terms+math.Abs(term)
		}
		if !(math.Abs(sum) < cancelled*terms) {
			image[i] = sum
		}
	}
	return image
}

// between returns left·m·right, where nil stands for the identity.
func between(left, m, right *csr.Matrix, e *dense.Engine) *csr.Matrix {
	if right != nil {
		m = m.Times(right, cancelled, e)
	}
	if left != nil {
		m = left.Times(m, cancelled, e)
	}
	return m
}

// changeOf returns that of the vectors of length n that start with the cone.
func changeOf(cone jordan.Algebra, n int) (change, error) {
	changes := make([]change, len(jordan.Blocks(cone)))
	for k, b := range jordan.Blocks(cone) {
		if own, ok := b.Algebra.(jordan.Isomorphic); ok {
			var err error
			if changes[k], err = readIsomorphism(own, b.Algebra.Dim()); err != nil {
				return change{}, fmt.Errorf("the isomorphism of a cone: %w", err)
			}
		}
	}
	if !slices.ContainsFunc(changes, func(c change) bool { return c.to != nil }) {
		return change{}, nil
	}
	diagonalOf := func(part func(change) *csr.Matrix) *csr.Matrix {
		return csr.Build(n, n, func(add func(i, j int, v float64)) {
			at := 0
			identityTo := func(end int) {
				for ; at < end; at++ {
					add(at, at, 1)
				}
			}
			for k, b := range jordan.Blocks(cone) {
				m, end := part(changes[k]), at+b.Copies*b.Algebra.Dim()
				for ; m != nil && at < end; at += m.Rows {
					m.Each(func(i, j int, v float64) { add(at+i, at+j, v) })
				}
				identityTo(end)
			}
			identityTo(n)
		})
	}
	return change{diagonalOf(func(c change) *csr.Matrix { return c.to }), diagonalOf(func(c change) *csr.Matrix { return c.from })}, nil
}

func readIsomorphism(own jordan.Isomorphic, dim int) (c change, err error) {
	onto, to, from := own.Isomorphism()
	if onto, err = readAlgebra(onto); err != nil {
		return c, err
	}
	if onto.Dim() != dim || slices.ContainsFunc(jordan.Blocks(onto), isIsomorphic) {
		return c, fmt.Errorf("it must map onto an algebra of dimension %d in orthonormal coordinates", dim)
	}
	var toErr, fromErr error
	c.to, toErr = ReadMatrix("to", to, dim, dim)
	c.from, fromErr = ReadMatrix("from", from, dim, dim)
	if err = errors.Join(toErr, fromErr); err != nil {
		return c, err
	}
	if x := dense.FixedRandom(dim); axioms.Compare("", times(c.to, times(c.from, x)), x) != nil {
		return c, errors.New("its matrices are not inverse to each other")
	}
	return c, nil
}

func isIsomorphic(b jordan.Block) bool {
	_, ok := b.Algebra.(jordan.Isomorphic)
	return ok
}
