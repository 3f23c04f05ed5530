package order

import "math/rand/v2"

// weighted is a graph whose nodes and edges stand for several of a finer one.
// Nil weights and strengths are all one.
type weighted struct {
	Graph
	weight   []int32
	strength []int32 // parallel to Adjacent
}

// matchWindow is how many nodes are visited in random order: few enough for
// their lists to stay in cache.
const matchWindow = 64

// coarsen merges pairs of nodes, preferring strong edges to light nodes, and
// returns the class of each node.
func (g weighted) coarsen(random *rand.Rand) (coarse weighted, class []int32) {
	visits, mate := make([]int32, g.Len()), filled(g.Len(), none)
	for i := range visits {
		k := i - random.IntN(i%matchWindow+1)
		visits[i], visits[k] = visits[k], int32(i)
	}
	for _, i := range visits {
		if mate[i] == none {
			j := g.bestMate(i, mate)
			mate[i], mate[j] = j, i
		}
	}
	class, classes := visits, 0
	for i, j := range mate {
		if int(j) >= i {
			class[i], class[j] = int32(classes), int32(classes)
			classes++
		}
	}
	return g.contract(class, classes), class
}

// bestMate returns a neighbour of i that has no mate yet, or else i.
func (g weighted) bestMate(i int32, mate []int32) int32 {
	best, strongest, weight := i, float32(0), float32(1)
	for k := g.Start[i]; k < g.Start[i+1]; k++ {
		j := g.Adjacent[k]
		if mate[j] != none {
			continue
		}
		if s, w := float32(g.strengthAt(k)), float32(g.weight[j]); s*weight > strongest*w {
			best, strongest, weight = j, s, w
		}
	}
	return best
}

func (g weighted) strengthAt(k int) int32 {
	if g.strength == nil {
		return 1
	}
	return g.strength[k]
}

// contract returns the graph of the classes.
func (g weighted) contract(class []int32, classes int) weighted {
	first, next := filled(classes, none), make([]int32, len(class))
	weight := make([]int32, classes)
	for i, c := range class {
		first[c], next[i] = int32(i), first[c]
		if g.weight == nil {
			weight[c]++
		} else {
			weight[c] += g.weight[i]
		}
	}
	start, place := make([]int, classes+1), make([]int, classes) // one past the last edge to each class
	adjacent, strength, size := make([]int32, len(g.Adjacent)), make([]int32, len(g.Adjacent)), 0
	for c, i := range first {
		for begin := size; i != none; i = next[i] {
			for k, end := g.Start[i], g.Start[i+1]; k < end; k++ {
				d := class[g.Adjacent[k]]
				if int(d) == c {
					continue
				}
				at := place[d]
				if at <= begin {
					size++
					at = size
				}
				place[d], adjacent[at-1] = at, d
				strength[at-1] += g.strengthAt(k)
			}
		}
		start[c+1] = size
	}
	return weighted{Graph{start, adjacent[:size]}, weight, strength[:size]}
}
