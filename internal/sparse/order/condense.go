package order

import "slices"

// maxCheapCount bounds the columns that are eliminated before dissecting. Longer
// ones would hide the best separators.
const maxCheapCount = 6

// dearestStage returns the stage whose columns take the most work.
func (p *Problem) dearestStage(t Tree) int32 {
	var flops [256]float64
	for j, c := range t.Count {
		flops[p.stage[t.Node[j]]] += float64(c) * float64(c)
	}
	return int32(slices.Index(flops[:], slices.Max(flops[:])))
}

// cheapNodes marks the nodes of the core that come before the main stage, and
// those in it whose subtrees have only short columns.
func (p *Problem) cheapNodes(t Tree, main int32) []bool {
	dear, column := make([]bool, len(t.Node)), Inverse(t.Node)
	for j, c := range t.Count {
		dear[j] = dear[j] || c > maxCheapCount
		if parent := t.Parent[j]; dear[j] && parent != none {
			dear[parent] = true
		}
	}
	cheap := make([]bool, len(p.original))
	for k, i := range p.original {
		cheap[k] = p.coreStage[k] < main || p.coreStage[k] == main && !dear[column[i]]
	}
	return cheap
}

// condense returns the graph that eliminating the cheap nodes leaves among the
// other nodes of the main stage, and those nodes. It fails if that would take
// more work than the budget.
func (p *Problem) condense(cheap []bool, main int32, budget float64) (g Graph, kept []int32, ok bool) {
	for i, s := range p.coreStage {
		if s == main && !cheap[i] {
			kept = append(kept, int32(i))
		}
	}
	eliminated := p.core.findSets(cheap, func(_ []int32, border int) bool {
		budget -= float64(border) * float64(border)
		return true
	})
	if budget < 0 {
		return Graph{}, nil, false
	}
	return p.core.eliminate(eliminated, kept, p.cancelled), kept, !p.cancelled()
}

// compress merges adjacent nodes that have the same other neighbours, and
// returns the class of each node. It trusts a 64-bit hash, since a wrong merge
// could only make the order worse.
func compress(g Graph) (merged weighted, class []int32) {
	hash := make([]uint64, g.Len())
	for i := range int32(g.Len()) {
		hash[i] = scramble(i)
		for _, j := range g.Neighbours(i) {
			hash[i] += scramble(j)
		}
	}
	class, classes := filled(g.Len(), none), 0
	for i := range int32(g.Len()) {
		if class[i] != none {
			continue
		}
		class[i] = int32(classes)
		for _, j := range g.Neighbours(i) {
			if hash[j] == hash[i] {
				class[j] = class[i]
			}
		}
		classes++
	}
	return weighted{Graph: g}.contract(class, classes), class
}

func scramble(i int32) uint64 {
	const odd = 0x9e3779b97f4a7c15
	x := uint64(i+1) * odd
	x = (x ^ x>>32) * odd
	return x ^ x>>29
}
