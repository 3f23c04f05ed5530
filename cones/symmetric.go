package cones

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// Symmetric returns the cone of positive semidefinite real matrices of the
// given order, with the product (XY + YX)/2.
//
// An element is the upper triangle row by row, with the off-diagonal entries
// times √2; [PackSymmetric] and [UnpackSymmetric] convert.
func Symmetric(order int) jordan.Algebra {
	if order < 2 {
		return Orthant(order)
	}
	if order > maxSymmetricOrder {
		return impossible
	}
	return symmetric(order)
}

// maxSymmetricOrder is the last order whose dimension is within maxDim.
const maxSymmetricOrder = 65535

// PackSymmetric returns the element of [Symmetric] for the symmetric part of the
// square matrix m, or nil if m is not square.
func PackSymmetric(m mat.Matrix) []float64 {
	n, cols := m.Dims()
	if n != cols {
		return nil
	}
	x := make([]float64, 0, n*(n+1)/2)
	for i := range n {
		x = append(x, m.At(i, i))
		for j := i + 1; j < n; j++ {
			x = append(x, (m.At(i, j)+m.At(j, i))*halfRoot)
		}
	}
	return x
}

// UnpackSymmetric returns the matrix of an element of [Symmetric], or nil if no
// positive order has elements of that length.
func UnpackSymmetric(x []float64) *mat.SymDense {
	n := int(math.Sqrt(2 * float64(len(x))))
	if n == 0 || n*(n+1)/2 != len(x) {
		return nil
	}
	m := mat.NewSymDense(n, nil)
	unpackUpper(viewOf(m), x)
	return m
}

// SymmetricIndex returns the coordinate of [Symmetric] that holds entries (i, j)
// and (j, i), counted from 0, and the factor that the entry is stored with.
func SymmetricIndex(order, i, j int) (index int, factor float64) {
	i, j = min(i, j), max(i, j)
	if i == j {
		return rowStart(order, i), 1
	}
	return rowStart(order, i) + j - i, math.Sqrt2
}

// rowStart is the coordinate of the diagonal entry of row i.
func rowStart(order, i int) int { return i*order - i*(i-1)/2 }

type symmetric int

func (n symmetric) Dim() int  { return rowStart(int(n), int(n)) }
func (n symmetric) Rank() int { return int(n) }

func (n symmetric) Identity(dst []float64) {
	clear(dst)
	for i := range int(n) {
		dst[rowStart(int(n), i)] = 1
	}
}

func (n symmetric) Product(dst, x, y []float64) { n.NewKernel(nil).Product(dst, x, y) }

func (n symmetric) L(x []float64) jordan.Operator {
	return func(dst, y []float64) { n.Product(dst, x, y) }
}

func (n symmetric) P(x []float64) jordan.Operator {
	return func(dst, y []float64) { n.NewKernel(nil).Triple(dst, x, y, x) }
}

func (n symmetric) Spectral(x []float64) jordan.Spectrum {
	frame := n.NewKernel(nil).NewFrame()
	frame.Decompose(x)
	return frame
}

func (n symmetric) Trace(x []float64) (trace float64) {
	for i := range int(n) {
		trace += x[rowStart(int(n), i)]
	}
	return trace
}

func (n symmetric) Det(x []float64) float64 { return floats.Prod(jordan.Eigenvalues(n, x)) }

// Restrict splits the matrices along the connected components of the graph of
// used entries.
func (n symmetric) Restrict(used []bool) (jordan.Algebra, []int) {
	components := n.components(used)
	if len(components) == 1 {
		return nil, nil
	}
	var parts []jordan.Algebra
	var index, singles []int
	for _, members := range components {
		if len(members) == 1 {
			singles = append(singles, rowStart(int(n), members[0]))
			continue
		}
		parts = append(parts, Symmetric(len(members)))
		for a, i := range members {
			for _, j := range members[a:] {
				index = append(index, rowStart(int(n), i)+j-i)
			}
		}
	}
	return Product(append(parts, Orthant(len(singles)))...), append(index, singles...)
}

// components returns the rows of each connected component, ascending.
func (n symmetric) components(used []bool) [][]int {
	order := int(n)
	parent := make([]int, order)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	for i := range order {
		for offset, isUsed := range used[rowStart(order, i):][:order-i] {
			if isUsed {
				a, b := root(i), root(i+offset)
				parent[max(a, b)] = min(a, b)
			}
		}
	}
	var components [][]int
	position := make([]int, order)
	for i := range order {
		if root(i) == i {
			position[i] = len(components)
			components = append(components, nil)
		}
		at := position[root(i)]
		components[at] = append(components[at], i)
	}
	return components
}
