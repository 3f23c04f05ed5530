package newton

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// roots holds the factors of H on kept runs as one small matrix for each
// summand, found by applying the scaling to unit vectors.
type roots struct {
	runs []rootRun
	// H = left·rightᵀ, row-major. They are one slice if H is symmetric.
	left, right []float64
	symmetric   bool
	// pivots has the row where each column of a graded root starts. regular says that none is 0.
	pivots             []int32
	regular            bool
	probe, image, rows []float64
}

// rootRun is a run whose matrices start at offset.
type rootRun struct {
	*run
	size, offset int
}

func newRoots(l *layout, symmetric bool, explicit func(*run) bool) *roots {
	g, total, longest := &roots{symmetric: symmetric}, 0, 0
	for i := range l.runs {
		if r := &l.runs[i]; !r.eliminated && !r.inverted && explicit(r) {
			size := r.Algebra.Dim()
			g.runs = append(g.runs, rootRun{r, size, total})
			if size <= maxGraded && size*size > len(g.rows) {
				g.rows = make([]float64, size*size)
			}
			total, longest = total+size*r.length(), max(longest, r.length())
		}
	}
	if len(g.rows) > 1 {
		g.pivots = make([]int32, l.keptDim)
	}
	g.left, g.probe, g.image = make([]float64, total), make([]float64, longest), make([]float64, longest)
	if g.right = g.left; !symmetric {
		g.right = make([]float64, total)
		for _, r := range g.runs {
			for i := range r.length() {
				g.right[r.offset+i*r.size+i%r.size] = 1
			}
		}
	}
	return g
}

func (g *roots) update(sc scalings, e *dense.Engine) {
	g.regular = g.symmetric
	for _, r := range g.runs {
		block, probe, image, out := sc[r.index], g.probe[:r.length()], g.image[:r.length()], g.left[r.offset:]
		for column := 0; column < r.size && !e.Cancelled(); column++ {
			clear(probe)
			for i := column; i < len(probe); i += r.size {
				probe[i] = 1
			}
			switch {
			case !g.symmetric:
				block.Apply(image, probe)
			case r.size > 1:
				block.Root(image, probe)
			default:
				block.Apply(image, probe)
				for i, h := range image {
					image[i] = math.Sqrt(h)
				}
			}
			for i, v := range image {
				out[i*r.size+column] = v
			}
		}
		if n := r.size; g.symmetric && n > 1 && n <= maxGraded {
			for c := range r.Copies {
				g.regular = grade(out[c*n*n:][:n*n], g.pivots[r.at+c*n:], g.rows[:n*n], g.probe[:n]) && g.regular
			}
		}
	}
}

// maxGraded is the largest root whose grading costs little beside its use.
const maxGraded = 400

// grade replaces g by the pivoted triangular matrix with the same g·gᵀ. Its
// columns fall in size with the eigenvalues of H, so that rounding in the large
// ones does not swamp the small.
func grade(g []float64, pivots []int32, rows, squares []float64) (regular bool) {
	n := len(squares)
	copy(rows, g)
	clear(g)
	for i := range n {
		squares[i] = dot(rows[i*n:][:n], rows[i*n:])
	}
	for k := range n {
		pivot := 0
		for i, s := range squares {
			if !(s <= squares[pivot]) {
				pivot = i
			}
		}
		if pivots[k] = int32(pivot); squares[pivot] <= 0 {
			return false
		}
		axis, length := rows[pivot*n:][:n], math.Sqrt(squares[pivot])
		g[pivot*n+k], squares[pivot] = length, -1
		for i, s := range squares {
			if s < 0 {
				continue
			}
			row := rows[i*n:][:n]
			along, rest := dot(row, axis)/length, 0.0
			g[i*n+k], along = along, along/length
			for j, v := range axis {
				row[j] -= along * v
				rest += row[j] * row[j]
			}
			squares[i] = rest
		}
	}
	return true
}

// dot is for vectors too short to pay for a call to the kernels.
func dot(x, y []float64) (sum float64) {
	for i, v := range y[:len(x)] {
		sum += x[i] * v
	}
	return sum
}

// cancel is that of a backend, on the runs whose roots are triangular.
func (g *roots) cancel(u, dz []float64) {
	for _, r := range g.runs {
		u, target, m, n := r.reduced(u), r.of(dz), g.left[r.offset:], r.size
		switch {
		case !g.regular || n > maxGraded:
			continue
		case n == 1:
			for i, root := range m[:len(u)] {
				u[i] = -target[i] / root
			}
		default:
			for at := 0; at < len(u); at, m = at+n, m[n*n:] {
				for k, pivot := range g.pivots[r.at+at:][:n] {
					row := m[int(pivot)*n:][:k+1]
					u[at+k] = -(target[at+int(pivot)] + dot(row[:k], u[at:])) / row[k]
				}
			}
		}
		clear(target)
	}
}

// applyLeft multiplies u by the left factor.
func (g *roots) applyLeft(u []float64) {
	for _, r := range g.runs {
		blocksTimes(r.reduced(u), g.left[r.offset:], r.size, g.image)
	}
}

// applyRight multiplies u by the right factor.
func (g *roots) applyRight(u []float64) {
	if g.symmetric {
		for _, r := range g.runs {
			timesBlocks(r.reduced(u), g.right[r.offset:], r.size, g.image)
		}
	}
}
