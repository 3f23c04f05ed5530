package cones

import (
	"fmt"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/jordan"
)

// matrices is the algebra of self-adjoint matrices over the numbers of one
// width. Its kernels do the arithmetic.
type matrices struct{ order, width int }

func newMatrices(order, width int) jordan.Algebra {
	switch {
	case order < 2:
		return Orthant(order)
	case order > orderWithin(maxDim, width):
		return impossible
	}
	return matrices{order, width}
}

// orderWithin is the last order whose dimension is at most dim.
func orderWithin(dim, width int) int {
	w := float64(width)
	return int((w - 2 + math.Sqrt((w-2)*(w-2)+8*w*float64(dim))) / (2 * w))
}

// diagonal is the coordinate of entry (i, i), where row i starts.
func (m matrices) diagonal(i int) int { return i + m.width*(rowStart(m.order, i)-i) }

// above is the first coordinate of entry (i, j), for i < j.
func (m matrices) above(i, j int) int { return m.diagonal(i) + 1 + m.width*(j-i-1) }

func (m matrices) Dim() int  { return m.diagonal(m.order) }
func (m matrices) Rank() int { return m.order }

func (m matrices) String() string {
	return fmt.Sprintf("%s:%d", [...]string{realWidth: "psd", complexWidth: "herm", quaternionWidth: "quat", octonionWidth: "albert"}[m.width], m.order)
}

func (m matrices) NewKernel(w jordan.Workers) jordan.Kernel {
	if m.width == realWidth {
		return newSymmetricKernel(m.order, w)
	}
	return newHermitianKernel(m, w)
}

func (m matrices) Identity(dst []float64) {
	clear(dst)
	for i := range m.order {
		dst[m.diagonal(i)] = 1
	}
}

func (m matrices) Product(dst, x, y []float64) { m.NewKernel(nil).Product(dst, x, y) }

func (m matrices) L(x []float64) jordan.Operator {
	return func(dst, y []float64) { m.Product(dst, x, y) }
}

func (m matrices) P(x []float64) jordan.Operator {
	return func(dst, y []float64) { m.NewKernel(nil).Triple(dst, x, y, x) }
}

func (m matrices) Spectral(x []float64) jordan.Spectrum {
	frame := m.NewKernel(nil).NewFrame()
	frame.Decompose(x)
	return frame
}

func (m matrices) Trace(x []float64) (trace float64) {
	for i := range m.order {
		trace += x[m.diagonal(i)]
	}
	return trace
}

func (m matrices) Det(x []float64) float64 { return floats.Prod(jordan.Eigenvalues(m, x)) }

// PeirceSpaces makes the matrices jordan.Framed, by their diagonal.
func (m matrices) PeirceSpaces() iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for i := range m.order {
			for k := range m.diagonal(i+1) - m.diagonal(i) {
				if !yield(i, i+(k+m.width-1)/m.width) {
					return
				}
			}
		}
	}
}

// OfOrder and Units let a sparse matrix be decomposed into its cliques.
func (m matrices) OfOrder(order int) jordan.Algebra { return newMatrices(order, m.width) }

func (m matrices) Units() [][]float64 {
	signs := make([][]float64, m.width)
	for a := range signs {
		signs[a] = unitSign[a][:m.width]
	}
	return signs
}

// Restrict splits the matrices along the connected components of the graph of
// used entries.
func (m matrices) Restrict(used []bool) (jordan.Algebra, []int) {
	components := m.components(used)
	if len(components) == 1 {
		return nil, nil
	}
	var parts []jordan.Algebra
	var singles []int
	dim := 0
	for _, members := range components {
		dim += matrices{len(members), m.width}.Dim()
	}
	index := make([]int, 0, dim)
	for _, members := range components {
		if len(members) == 1 {
			singles = append(singles, m.diagonal(members[0]))
			continue
		}
		parts = append(parts, matrices{len(members), m.width})
		for a, i := range members {
			index = append(index, m.diagonal(i))
			for _, j := range members[a+1:] {
				for part := range m.width {
					index = append(index, m.above(i, j)+part)
				}
			}
		}
	}
	return Product(append(parts, Orthant(len(singles)))...), append(index, singles...)
}

// components returns the rows of each connected component, ascending.
func (m matrices) components(used []bool) [][]int {
	parent := make([]int, m.order)
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	for i := range m.order {
		for offset, isUsed := range used[m.diagonal(i)+1 : m.diagonal(i+1)] {
			if isUsed {
				a, b := root(i), root(i+1+offset/m.width)
				parent[max(a, b)] = min(a, b)
			}
		}
	}
	var components [][]int
	position := make([]int, m.order)
	for i := range m.order {
		if root(i) == i {
			position[i] = len(components)
			components = append(components, nil)
		}
		at := position[root(i)]
		components[at] = append(components[at], i)
	}
	return components
}
