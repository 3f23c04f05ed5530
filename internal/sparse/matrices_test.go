package sparse

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// shape is a pattern under construction: the later neighbours of each node.
type shape [][]int32

func (s shape) join(i, j int) { s[min(i, j)] = append(s[min(i, j)], int32(max(i, j))) }

func (s shape) pattern() Pattern {
	p := Pattern{Start: []int{0}}
	for i, row := range s {
		row = append(slices.Clone(row), int32(i))
		slices.Sort(row)
		p.Index = append(p.Index, slices.Compact(row)...)
		p.Start = append(p.Start, len(p.Index))
	}
	return p
}

func banded(n, width int) shape {
	s := make(shape, n)
	for i := range n {
		for j := i + 1; j < min(n, i+width+1); j++ {
			s.join(i, j)
		}
	}
	return s
}

// arrow is a chain with some full rows spread through it.
func arrow(n, full int) shape {
	s := banded(n, 1)
	for k := range full {
		for j := range n {
			s.join(k*n/full, j)
		}
	}
	return s
}

func grid(nx, ny, nz int) shape {
	s := make(shape, nx*ny*nz)
	for i := range s {
		for _, axis := range [][2]int{{1, nx}, {nx, ny}, {nx * ny, nz}} {
			if step, size := axis[0], axis[1]; i/step%size+1 < size {
				s.join(i, i+step)
			}
		}
	}
	return s
}

func scattered(n, edges int, seed uint64) shape {
	s, r := make(shape, n), rand.New(rand.NewPCG(seed, 1))
	for range edges {
		s.join(r.IntN(n), r.IntN(n))
	}
	return s
}

// program is the graph of a linear program: columns first, then rows.
func program(rows, columns, perColumn int) shape {
	s, r := make(shape, rows+columns), rand.New(rand.NewPCG(2, 2))
	for j := range columns {
		for range 1 + r.IntN(perColumn) {
			s.join(j, columns+r.IntN(rows))
		}
	}
	return s
}

// tall is the graph of a program whose columns, coupled in sets of the given
// size, have a share of all rows.
func tall(rows, columns, coupled int, share float64) shape {
	s, r := make(shape, rows+columns), rand.New(rand.NewPCG(6, 6))
	for j := range columns {
		for k := j - j%coupled; k < j; k++ {
			s.join(j, k)
		}
		for i := range rows {
			if r.Float64() < share {
				s.join(j, columns+i)
			}
		}
	}
	return s
}

// attach appends another shape and joins its last nodes to random ones of s.
func (s shape) attach(other shape, r *rand.Rand) shape {
	n := len(s)
	s = append(s, make(shape, len(other))...)
	for i, row := range other {
		for _, j := range row {
			s.join(n+i, n+int(j))
		}
	}
	for k := range 10 {
		s.join(r.IntN(n), len(s)-1-k)
	}
	return s
}

// blown replaces each node by a clique.
func (s shape) blown(size int) shape {
	big := make(shape, len(s)*size)
	for i, row := range s {
		for _, j := range append(row, int32(i)) {
			for k := range size * size {
				big.join(i*size+k/size, int(j)*size+k%size)
			}
		}
	}
	return big
}

// system is a matrix with well separated pivots of known signs.
type system struct {
	Pattern
	upper, lower []float64
	pivots       Pivots
}

// newSystem fills a shape with a quasidefinite matrix, or with a general one
// whose symmetric part is positive definite.
func newSystem(s shape, general bool) system {
	n, r := len(s), rand.New(rand.NewPCG(3, 3))
	m := system{Pattern: s.pattern()}
	m.upper, m.lower = make([]float64, len(m.Index)), make([]float64, len(m.Index))
	m.pivots = Pivots{Sign: make([]int8, n), Replacement: slices.Repeat([]float64{1}, n)}
	dominant := slices.Repeat([]float64{1}, n)
	m.each(func(i, j, k int) {
		v, skew := r.NormFloat64(), 0.0
		if general {
			skew = 2 * r.NormFloat64()
		}
		m.upper[k], m.lower[k] = v+skew, v-skew
		dominant[i] += math.Abs(v)
		dominant[j] += math.Abs(v)
	})
	for i, d := range dominant {
		m.pivots.Sign[i] = 1
		if !general && r.IntN(3) == 0 {
			m.pivots.Sign[i] = -1
		}
		m.upper[m.Start[i]] = float64(m.pivots.Sign[i]) * d
		m.lower[m.Start[i]] = math.NaN()
	}
	return m
}

func (m system) size() int { return len(m.Start) - 1 }

// each visits the entries above the diagonal.
func (m system) each(visit func(i, j, k int)) {
	for i := range m.size() {
		for k := m.Start[i] + 1; k < m.Start[i+1]; k++ {
			visit(i, int(m.Index[k]), k)
		}
	}
}

func (m system) dense() *mat.Dense {
	a := mat.NewDense(m.size(), m.size(), nil)
	for i := range m.size() {
		a.Set(i, i, m.upper[m.Start[i]])
	}
	m.each(func(i, j, k int) {
		a.Set(i, j, m.upper[k])
		a.Set(j, i, m.lower[k])
	})
	return a
}

func (m system) times(x []float64) []float64 {
	y := make([]float64, len(x))
	for i := range x {
		y[i] = m.upper[m.Start[i]] * x[i]
	}
	m.each(func(i, j, k int) {
		y[i] += m.upper[k] * x[j]
		y[j] += m.lower[k] * x[i]
	})
	return y
}

func randomVector(n int) []float64 {
	x, r := make([]float64, n), rand.New(rand.NewPCG(4, 4))
	for i := range x {
		x[i] = r.NormFloat64()
	}
	return x
}
