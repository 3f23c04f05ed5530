// Package order finds elimination orders that keep the factor of a sparse
// symmetric matrix sparse.
package order

import "iter"

// none marks the absence of a node.
const none = -1

// Graph is an undirected graph without loops. The neighbours of node i are
// Adjacent[Start[i]:Start[i+1]], distinct and in any order.
type Graph struct {
	Start    []int
	Adjacent []int32
}

// FromUpper returns the graph of a symmetric matrix, given the rows of its
// upper triangle with the diagonal first in each.
func FromUpper(start []int, index []int32) Graph {
	n := max(len(start)-1, 0)
	// Row i is filled through cursor[i+1], which ends as the start of row i+1.
	cursor := make([]int, n+2)
	for i := range n {
		cursor[i+2] += start[i+1] - start[i] - 1
		for _, j := range index[start[i]+1 : start[i+1]] {
			cursor[j+2]++
		}
	}
	for i := range n {
		cursor[i+2] += cursor[i+1]
	}
	adjacent := make([]int32, cursor[n+1])
	for i := range n {
		row := index[start[i]+1 : start[i+1]]
		cursor[i+1] += copy(adjacent[cursor[i+1]:], row)
		for _, j := range row {
			adjacent[cursor[j+1]] = int32(i)
			cursor[j+1]++
		}
	}
	return Graph{cursor[:n+1], adjacent}
}

// Len returns the number of nodes.
func (g Graph) Len() int { return len(g.Start) - 1 }

// Neighbours returns the nodes adjacent to i.
func (g Graph) Neighbours(i int32) []int32 { return g.Adjacent[g.Start[i]:g.Start[i+1]] }

func (g Graph) degree(i int32) int { return g.Start[i+1] - g.Start[i] }

// induced returns the subgraph on the given nodes, numbered in that order.
// Number is scratch memory that holds none for every neighbour not among them.
func (g Graph) induced(nodes, number []int32) Graph {
	size := 0
	for k, i := range nodes {
		number[i] = int32(k)
		size += g.degree(i)
	}
	start, adjacent := make([]int, len(nodes)+1), make([]int32, 0, size)
	for k, i := range nodes {
		for _, j := range g.Neighbours(i) {
			if number[j] != none {
				adjacent = append(adjacent, number[j])
			}
		}
		start[k+1] = len(adjacent)
	}
	return Graph{start, adjacent}
}

// components yields the connected sets of the marked nodes, and clears the marks.
func (g Graph) components(marked []bool) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		nodes := make([]int32, 0, len(marked))
		for root := range marked {
			if !marked[root] {
				continue
			}
			nodes, marked[root] = append(nodes[:0], int32(root)), false
			for k := 0; k < len(nodes); k++ {
				for _, j := range g.Neighbours(nodes[k]) {
					if marked[j] {
						nodes, marked[j] = append(nodes, j), false
					}
				}
			}
			if !yield(nodes) {
				return
			}
		}
	}
}

// pick returns the items at the given places.
func pick[T side | int32](items []T, at []int32) []T {
	picked := make([]T, len(at))
	for k, i := range at {
		picked[k] = items[i]
	}
	return picked
}

func identity(n int) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// filled returns n copies of v.
func filled(n int, v int32) []int32 {
	s := make([]int32, n)
	for i := range s {
		s[i] = v
	}
	return s
}
