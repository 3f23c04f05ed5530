package problem

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

// Grading tells which scalings of a vector keep its cone. Each coordinate belongs to
// two indices, and may be multiplied by the product of their numbers. A summand that
// is jordan.Framed has an index for each element of its frame. Any other has one, and
// so has each coordinate after the cone.
type Grading struct {
	Cone  jordan.Algebra
	Pairs [][2]int32
	// Indices is their number, and Frames lists those of each summand that has several.
	Indices int
	Frames  []Span
	// diagonal lists the coordinates that give an index its size: where e is not 0, and after the cone.
	diagonal []diagonalEntry
}

type diagonalEntry struct {
	at     int
	weight float64
}

// NewGrading returns that of vectors of length n that start with the cone.
func NewGrading(cone jordan.Algebra, n int) *Grading {
	g := &Grading{Cone: cone, Pairs: make([][2]int32, 0, n), diagonal: make([]diagonalEntry, 0, cone.Rank()+n-cone.Dim())}
	for _, b := range jordan.Blocks(cone) {
		g.add(b)
	}
	g.add(jordan.Block{Algebra: HalfLine, Copies: n - cone.Dim()})
	return g
}

func (g *Grading) add(b jordan.Block) {
	if b.Copies == 0 {
		return
	}
	e := jordan.Identity(b.Algebra)
	framed, isFramed := b.Algebra.(jordan.Framed)
	for range b.Copies {
		first, from, weight := int32(g.Indices), len(g.Pairs), 1.0
		if isFramed {
			for i, j := range framed.PeirceSpaces() {
				g.Pairs = append(g.Pairs, [2]int32{first + int32(i), first + int32(j)})
			}
			g.Indices += b.Algebra.Rank()
			g.Frames = append(g.Frames, Span{int(first), g.Indices})
		} else {
			for range e {
				g.Pairs = append(g.Pairs, [2]int32{first, first})
			}
			g.Indices, weight = g.Indices+1, 1/float64(b.Algebra.Rank())
		}
		for k, v := range e {
			if v != 0 {
				g.diagonal = append(g.diagonal, diagonalEntry{from + k, weight * math.Abs(v)})
			}
		}
	}
}

// Roots returns, for each index, the root of the size of x on its diagonal.
func (g *Grading) Roots(x []float64) []float64 {
	roots := make([]float64, g.Indices)
	for _, d := range g.diagonal {
		roots[g.Pairs[d.at][0]] += d.weight * math.Abs(x[d.at])
	}
	for i, v := range roots {
		roots[i] = math.Sqrt(v)
	}
	return roots
}

// Product returns that of the numbers of coordinate k's indices.
func (g *Grading) Product(numbers []float64, k int) float64 {
	return numbers[g.Pairs[k][0]] * numbers[g.Pairs[k][1]]
}

// Spread raises the sizes off the diagonal of a summand to the geometric mean of those on it.
func (g *Grading) Spread(sizes []float64) {
	if g.Indices < len(sizes) {
		roots := g.Roots(sizes)
		for k, v := range sizes {
			sizes[k] = max(v, g.Product(roots, k))
		}
	}
}
