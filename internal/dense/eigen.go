package dense

import (
	"cmp"
	"math"
	"slices"
)

// eigenScratch is the memory of Eigen: about n² words for the values, and up
// to twice that, and mixingRows n, for the vectors.
type eigenScratch struct {
	reduced, vectors, gathered, mixing, poles buffer
	indices                                   []int
}

func (s *eigenScratch) ints(n int) []int {
	s.indices = slices.Grow(s.indices[:0], n)
	return s.indices[:n]
}

// Eigen finds the eigenvalues of a in increasing order. With vectors, it
// overwrites all of a with the eigenvectors as rows; without, a is unchanged.
// It fails if a is not finite.
func (e *Engine) Eigen(a Matrix, values []float64, vectors bool) bool {
	scale, ok := eigenScale(&a)
	if !ok {
		return false
	}
	n := a.Rows
	values = values[:n]
	if n <= smallEigenOrder {
		ok = e.smallEigen(&a, scale, values, vectors)
	} else {
		ok = e.blockedEigen(a, scale, values, vectors)
	}
	ScaleTo(values, 1/scale, values)
	return ok && !e.Cancelled()
}

// eigenScale returns the factor that gives a the norm near one that the
// eigenvalue routines count on, and whether a is finite.
func eigenScale(a *Matrix) (scale float64, finite bool) {
	mustFit(a.square())
	var largest float64
	for i := range a.Rows {
		largest = max(largest, MaxAbs(a.Row(i)[i:]))
	}
	return normaliser(largest), largest <= math.MaxFloat64
}

func (e *Engine) blockedEigen(a Matrix, scale float64, values []float64, vectors bool) bool {
	r := e.newReduction(&a, scale, values)
	if !r.run(e) {
		return false
	}
	if !vectors {
		return r.eigenvalues(e)
	}
	a.Zero()
	if !e.conquer(r.tridiagonal, a) {
		return false
	}
	e.sortRows(values, a)
	r.transformRows(e, a)
	return true
}

// sortRows sorts values, and the rows of z with them.
func (e *Engine) sortRows(values []float64, z Matrix) {
	source := e.scratch.eigen.ints(len(values))
	sortIndices(source, values)
	for start := range source {
		i := start
		for source[i] != start {
			from := source[i]
			values[i], values[from] = values[from], values[i]
			swap(z.Row(i), z.Row(from))
			source[i], i = i, from
		}
		source[i] = i
	}
}

// sortIndices fills order with the indices of values from least to greatest.
func sortIndices(order []int, values []float64) {
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(values[i], values[j]) })
}
