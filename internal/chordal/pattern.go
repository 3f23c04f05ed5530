// Package chordal holds sparse self-adjoint matrices on a chordal pattern.
//
// On such a pattern a matrix has a semidefinite completion exactly if the submatrix of
// each clique is semidefinite (Grone, Johnson, Sá and Wolkowicz), and is semidefinite
// exactly if it is a sum of such submatrices (Agler, Helton, McCullough and Rodman).
// The two cones are dual to each other.
package chordal

import (
	"iter"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/sparse/order"
	"github.com/symcone/symcone/jordan"
)

// Matrices is an algebra of matrices whose coordinates are the upper triangle by rows.
type Matrices interface {
	jordan.Framed
	// OfOrder returns the matrices of another order over the same numbers.
	OfOrder(order int) jordan.Algebra
	// Units returns the signs in eₐe_b = ±e_{a xor b}, for the units of those numbers.
	Units() [][]float64
}

// Pattern is a set of entries, with the diagonal, whose graph is chordal. It is immutable.
//
// It stands in a program where an algebra would, but has no product. Its coordinates
// are those of the full matrices that it keeps, in their order.
type Pattern struct {
	Tree
	full  Matrices
	units [][]float64
	// above lists, for each row, the columns beyond the diagonal.
	above *csr.Matrix
}

// Entries yields entries (i, j), in either triangle and with any repeats. It may be read more than once.
type Entries = iter.Seq2[int, int]

// New returns the pattern that elimination by minimum degree fills the entries to.
// It returns nil if that has more than most entries or than memory holds, or if it is cancelled.
//
// Solution files hold matrices on this pattern, so it must never change.
func New(full Matrices, n int, entries Entries, most float64, cancelled func() bool) *Pattern {
	upper := csr.BuildUnless(cancelled, n, n, func(add func(i, j int, v float64)) {
		for i := range n {
			add(i, i, 0)
		}
		for i, j := range entries {
			add(min(i, j), max(i, j), 0)
		}
	})
	if upper == nil || float64(len(upper.Index)) > most {
		return nil
	}
	g := order.FromUpper(upper.Start, upper.Index)
	nodes, _ := order.NewProblem(g, nil, cancelled).Greedy(order.Degree, math.Inf(1))
	if nodes == nil {
		return nil
	}
	elimination, count := order.NewTree(g, nodes), float64(n)
	for _, c := range elimination.Count {
		count += float64(c)
	}
	const bytesPerEntry = 50
	if count > most || memory.Check("", bytesPerEntry*count, 0) != nil {
		return nil
	}
	p := &Pattern{Tree: newTree(g, elimination), full: full, units: full.Units()}
	p.above = csr.Build(n, n, func(add func(i, j int, v float64)) {
		for k, c := range p.Cliques {
			for _, i := range c.Nodes {
				if int(p.owner[i]) != k {
					continue
				}
				for _, j := range c.Nodes {
					if int(p.owner[j]) != k || i < j {
						add(int(min(i, j)), int(max(i, j)), 0)
					}
				}
			}
		}
	})
	p.above.Value = nil
	return p
}

const (
	// LeastOrder is that below which a matrix is never worth decomposing.
	LeastOrder = 32
	// A pattern pays if it has at most the share sparse of the entries, and if
	// factoring each clique takes at most that share of factoring the whole.
	sparse = 0.25
)

// IfSparse is New, but returns nil unless working on the pattern is cheaper than on the whole.
func IfSparse(full Matrices, n int, entries Entries, cancelled func() bool) *Pattern {
	if n < LeastOrder {
		return nil
	}
	order := float64(n)
	p := New(full, n, entries, min(sparse*order*order/2, MostEntries), cancelled)
	if p == nil {
		return nil
	}
	cubes := 0.0
	for _, c := range p.Cliques {
		k := float64(len(c.Nodes))
		cubes += k * k * k
	}
	if cubes > sparse*order*order*order {
		return nil
	}
	return p
}

// MostEntries keeps the coordinates of a pattern within an int32.
const MostEntries = csr.MaxSize / 4

// Full returns the matrices of some order over the pattern's numbers.
func (p *Pattern) Full() Matrices { return p.full }

// Width is the number of coordinates of an entry off the diagonal.
func (p *Pattern) Width() int { return len(p.units) }

func (p *Pattern) diagonal(i int) int { return i + p.Width()*p.above.Start[i] }

// Index returns the first coordinate of entry (i, j), for i ≤ j, or −1 if there is none.
func (p *Pattern) Index(i, j int) int {
	if i == j {
		return p.diagonal(i)
	}
	k, found := slices.BinarySearch(p.columns(i), int32(j))
	if !found {
		return -1
	}
	return p.diagonal(i) + 1 + p.Width()*k
}

func (p *Pattern) columns(i int) []int32 { return p.above.Index[p.above.Start[i]:p.above.Start[i+1]] }

// FullIndex is Index for the full matrices of order n.
func (p *Pattern) FullIndex(n, i, j int) int {
	diagonal := i + p.Width()*(i*n-i*(i+1)/2)
	if i == j {
		return diagonal
	}
	return diagonal + 1 + p.Width()*(j-i-1)
}

// Parts returns the number of coordinates of entry (i, j).
func (p *Pattern) Parts(i, j int) int {
	if i == j {
		return 1
	}
	return p.Width()
}

// Entries yields each (i, j) with i ≤ j, in the order of the coordinates.
func (p *Pattern) Entries() Entries {
	return func(yield func(i, j int) bool) {
		for i := range p.Rank() {
			if !yield(i, i) {
				return
			}
			for _, j := range p.columns(i) {
				if !yield(i, int(j)) {
					return
				}
			}
		}
	}
}

// PeirceSpaces makes the pattern jordan.Framed.
func (p *Pattern) PeirceSpaces() iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for i, j := range p.Entries() {
			for range p.Parts(i, j) {
				if !yield(i, j) {
					return
				}
			}
		}
	}
}
