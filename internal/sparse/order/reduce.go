package order

import (
	"math"
	"slices"
)

// sets are connected sets of nodes, no two adjacent, that are to be eliminated.
type sets struct {
	of      []int32 // the set of each node, or none
	borders Graph   // the neighbours of each set
}

// findSets returns the components of the marked nodes that accept takes, given
// their nodes and the number of their neighbours. It clears the marks.
func (g Graph) findSets(marked []bool, accept func(nodes []int32, border int) bool) sets {
	s, seen := sets{of: filled(g.Len(), none)}, filled(g.Len(), none)
	count, size := 0, 0
	for i, m := range marked {
		if m {
			count, size = count+1, size+g.degree(int32(i))
		}
	}
	start, borders := make([]int, 1, count+1), make([]int32, size+1)
	mark := int32(0)
	for nodes := range g.components(marked) {
		mark++
		for _, i := range nodes {
			seen[i] = mark
		}
		set := len(start) - 1
		end := start[set]
		for _, i := range nodes {
			end = addUnseen(borders, end, g.Neighbours(i), seen, mark)
		}
		if accept(nodes, end-start[set]) {
			start = append(start, end)
			for _, i := range nodes {
				s.of[i] = int32(set)
			}
		}
	}
	s.borders = Graph{start, borders}
	return s
}

// eliminate returns the subgraph on the kept nodes, numbered in that order, with
// the neighbours of each set joined in a clique. It has no edges if cancelled.
func (g Graph) eliminate(s sets, kept []int32, cancelled func() bool) Graph {
	seen, number := filled(g.Len(), math.MaxInt32), make([]int32, g.Len())
	for k, i := range kept {
		seen[i], number[i] = none, int32(k)
	}
	start, reached := make([]int, len(kept)+1), make([]int32, len(kept))
	adjacent := make([]int32, 0, min(len(kept)*len(kept), len(g.Adjacent)))
	for k, i := range kept {
		if k%16 == 0 && cancelled() {
			return Graph{Start: make([]int, len(start))}
		}
		mark, row := int32(k), g.Neighbours(i)
		seen[i] = mark
		count := addUnseen(reached, 0, row, seen, mark)
		for _, j := range row {
			if set := s.of[j]; set != none && count < len(kept)-1 {
				count = addUnseen(reached, count, s.borders.Neighbours(set), seen, mark)
			}
		}
		if len(adjacent)+count > cap(adjacent) {
			adjacent = slices.Grow(adjacent, len(adjacent)+count)
		}
		for _, j := range reached[:count] {
			adjacent = append(adjacent, number[j])
		}
		start[k+1] = len(adjacent)
	}
	return Graph{start, adjacent}
}

// addUnseen adds to list[:count] the nodes whose marks are lower than mark, raises
// those and returns the new count. To avoid an unpredictable branch, it may write
// one place beyond them.
func addUnseen(list []int32, count int, nodes, seen []int32, mark int32) int {
	for _, i := range nodes {
		old := seen[i]
		list[count], seen[i] = i, max(old, mark)
		if old < mark {
			count++
		}
	}
	return count
}
