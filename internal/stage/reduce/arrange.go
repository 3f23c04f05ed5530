package reduce

import (
	"cmp"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// arrangement gives the LCP of a program other unknowns. A change claims some old ones
// and adds pieces, and the rest are kept.
type arrangement struct {
	old     *problem.LCP
	pieces  []*piece
	moved   Places
	claimed []bool
	// blocks, sides, dim and size describe the new unknowns.
	blocks    []jordan.Block
	sides     problem.Sides
	dim, size int
}

// piece is a summand, or free unknowns if its algebra is nil.
type piece struct {
	algebra    jordan.Algebra
	length, at int
	dual       bool
	// from is its old place if it is kept, else Absent.
	from int
}

func newArrangement(p *problem.LCP) *arrangement {
	return &arrangement{old: p, moved: NoPlaces(len(p.Q)), claimed: make([]bool, len(p.Q))}
}

func (a *arrangement) addCone(algebra jordan.Algebra, dual bool) *piece {
	a.pieces = append(a.pieces, &piece{algebra: algebra, length: algebra.Dim(), dual: dual, from: Absent})
	return a.pieces[len(a.pieces)-1]
}

func (a *arrangement) addFree(length int, dual bool) *piece {
	a.pieces = append(a.pieces, &piece{length: length, dual: dual, from: Absent})
	return a.pieces[len(a.pieces)-1]
}

func (a *arrangement) claim(at problem.Span) {
	for i := at.From; i < at.To; i++ {
		a.claimed[i] = true
	}
}

// place keeps what is not claimed, and orders the pieces as formulation does.
func (a *arrangement) place() {
	old := a.old
	for at, algebra := range problem.Summands(old.Cone) {
		if !a.claimed[at.From] {
			a.addCone(algebra, old.Dual(at.From)).from = at.From
		}
	}
	for i := old.Cone.Dim(); i < len(old.Q); i++ {
		if !a.claimed[i] {
			a.addFree(1, old.Dual(i)).from = i
		}
	}
	var groups [4][]*piece
	for _, p := range a.pieces {
		group := 0
		if p.algebra == nil {
			group = 2
		}
		if p.dual {
			group++
		}
		groups[group] = append(groups[group], p)
	}
	var ends [4]int
	for g, group := range groups {
		var parts []jordan.Algebra
		if g < 2 {
			slices.SortStableFunc(group, func(p, q *piece) int { return cmp.Compare(q.length, p.length) })
		}
		for _, p := range group {
			p.at, a.size = a.size, a.size+p.length
			for k := 0; k < p.length && p.from != Absent; k++ {
				a.moved[p.from+k] = int32(p.at + k)
			}
			if p.algebra != nil {
				parts = append(parts, p.algebra)
			}
		}
		a.blocks, ends[g] = append(a.blocks, jordan.Blocks(jordan.Sum(parts...))...), a.size
	}
	a.pieces, a.dim, a.sides = nil, ends[1], problem.Sides{Sided: true, Skew: old.Skew, Split: ends[0], FreeSplit: ends[2]}
	if b := old.Bounds; b.From < b.To {
		a.sides.Bounds = problem.Span{From: int(a.moved[b.From]), To: int(a.moved[b.To-1]) + 1}
	}
}

// build returns the new LCP. It takes the old constants q, and all the new entries.
func (a *arrangement) build(q []float64, entries csr.Entries) *problem.LCP {
	p := problem.Explicit(jordan.SumOfBlocks(a.blocks...), csr.Build(a.size, a.size, entries), a.forward(q))
	p.Sides = a.sides
	return p
}

// couple adds an entry between the two sides, with its mirror image.
func couple(add func(i, j int, v float64), i, j int, v float64) {
	add(i, j, v)
	add(j, i, -v)
}

// forward returns the old unknowns x in their new places.
func (a *arrangement) forward(x []float64) []float64 {
	return a.moved.Scatter(make([]float64, a.size), x)
}

// backSlack returns the old slacks from the new ones.
func (a *arrangement) backSlack(s []float64) []float64 { return a.moved[:a.old.Cone.Dim()].Gather(s) }

func (a *arrangement) forwardBoth(s problem.Solution) problem.Solution {
	return problem.Solution{X: a.forward(s.X), S: a.moved.Scatter(make([]float64, a.dim), s.S)}
}

func (a *arrangement) backBoth(s problem.Solution) problem.Solution {
	return problem.Solution{X: a.moved.Gather(s.X), S: a.backSlack(s.S)}
}
