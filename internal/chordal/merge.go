package chordal

import (
	"cmp"
	"slices"
)

// What an iteration takes, in nanoseconds on one machine; only the ratios matter.
const (
	// A clique costs for itself, each of its rows and coordinates, and the cube of its order.
	costClique, costRow, costCoordinate, costCube = 8000, 3000, 30, 0.25
	// The Newton matrix costs for each flop, and each entry: less if it is dense, as that of a whole matrix is.
	costFlop, costSparseEntry, costDenseEntry = 0.1, 120, 12.0
	// advantage is the factor by which cliques must be cheaper than their whole. They keep
	// fewer digits, and a solve that runs out of those has to start over.
	advantage = 4
)

// front is what a clique costs by. Its part of the Newton matrix has a row for each
// coordinate that it shares, and for each variable that is open in it.
type front struct {
	// nodes and separator count nodes, and below the coordinates of its children's separators.
	nodes, separator, below float64
	// ending counts the variables that meet no later clique, and passing the others.
	ending, passing float64
}

func (p *Pattern) dimOf(order float64) float64 { return order + float64(p.Width())*order*(order-1)/2 }

func (p *Pattern) cost(f front) float64 {
	dim, width, left := p.dimOf(f.nodes), float64(p.Width()), p.dimOf(f.separator)+f.passing
	rows := left + min(f.below, dim) + f.ending
	costEntry := costDenseEntry
	if f.separator+f.below > 0 {
		costEntry = costSparseEntry
	}
	return costClique + costRow*width*f.nodes + costCoordinate*dim + costCube*width*width*f.nodes*f.nodes*f.nodes +
		costEntry*rows*rows/2 + costFlop*(rows*rows*rows-left*left*left)/3
}

func (p *Pattern) joined(child, parent front) front {
	parent.nodes += child.nodes - child.separator
	parent.below += child.below - p.dimOf(child.separator)
	parent.ending += child.ending
	return parent
}

// Merged returns a tree of fewer and larger cliques that should be the fastest to
// iterate on. Each variable of the program is given by the entries that it meets.
func (p *Pattern) Merged(variables [][][2]int32) Tree {
	fronts := p.fronts(variables)
	whole := slices.Clone(fronts)
	joins := p.joinGreedily(fronts)
	// Each component stays whole unless its cliques have the advantage.
	costs := make([]float64, len(fronts))
	for k, c := range p.Cliques {
		if !joins[k] {
			costs[k] += p.cost(fronts[k])
		}
		if c.Parent >= 0 {
			costs[c.Parent] += costs[k]
			whole[c.Parent] = p.joined(whole[k], whole[c.Parent])
		}
	}
	staysWhole := make([]bool, len(fronts))
	for k, c := range slices.Backward(p.Cliques) {
		if c.Parent < 0 {
			staysWhole[k] = advantage*costs[k] > p.cost(whole[k])
		} else {
			staysWhole[k] = staysWhole[c.Parent]
			joins[k] = joins[k] || staysWhole[k]
		}
	}
	return p.contract(joins)
}

func (p *Pattern) fronts(variables [][][2]int32) []front {
	fronts := make([]front, len(p.Cliques))
	for _, entries := range variables {
		first, last := len(fronts), 0
		p.Cover(entries, func(_, k int) { first, last = min(first, k), max(last, k) })
		fronts[first].passing++
		fronts[last].passing--
		fronts[last].ending++
	}
	open := 0.0
	for k, c := range p.Cliques {
		f := &fronts[k]
		_, own := p.parted(k)
		open += f.passing
		if f.nodes, f.separator, f.passing = float64(len(c.Nodes)), float64(len(c.Nodes)-own), open; c.Parent >= 0 {
			fronts[c.Parent].below += p.dimOf(f.separator)
		}
	}
	return fronts
}

// joinGreedily joins cliques to their parents while that saves time, the best first.
// A join waits for the next round if an earlier one has spoilt half its saving.
func (p *Pattern) joinGreedily(fronts []front) (joins []bool) {
	joins = make([]bool, len(fronts))
	parents := make([]int, len(fronts))
	for k, c := range p.Cliques {
		parents[k] = c.Parent
	}
	parent := func(k int) int {
		for joins[parents[k]] {
			parents[k] = parents[parents[k]]
		}
		return parents[k]
	}
	// saving is a share of the cost of the two.
	saving := func(k int) float64 {
		own, other := p.cost(fronts[k]), p.cost(fronts[parent(k)])
		return (own + other - p.cost(p.joined(fronts[k], fronts[parent(k)]))) / (own + other)
	}
	for savings := make([]float64, len(fronts)); ; {
		var round []int
		for k := len(fronts) - 1; k >= 0; k-- {
			if !joins[k] && parents[k] >= 0 {
				if savings[k] = saving(k); savings[k] > 0 {
					round = append(round, k)
				}
			}
		}
		if round == nil {
			return joins
		}
		slices.SortStableFunc(round, func(a, b int) int { return cmp.Compare(savings[b], savings[a]) })
		for _, k := range round {
			if saving(k) > savings[k]/2 {
				fronts[parent(k)], joins[k] = p.joined(fronts[k], fronts[parent(k)]), true
			}
		}
	}
}
