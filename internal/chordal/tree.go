package chordal

import (
	"slices"

	"github.com/symcone/symcone/internal/sparse/order"
)

// Tree is a forest of cliques in postorder, in which those that hold a node form a
// subtree. The top of that subtree owns the node. The nodes that a clique does not own
// are its separator, which it shares with its parent.
type Tree struct {
	Cliques []Clique
	owner   []int32
}

// Clique has its nodes in ascending order. The Parent of a root is negative.
type Clique struct {
	Nodes  []int32
	Parent int
}

// newTree finds the maximal cliques of an elimination.
func newTree(g order.Graph, t order.Tree) Tree {
	n, column := len(t.Node), order.Inverse(t.Node)
	children, structure, isTop := make([][]int32, n), make([][]int32, n), slices.Repeat([]bool{true}, n)
	for j := range int32(n) {
		// A column's clique is that of a child that has it all, or else a new one.
		if at := slices.IndexFunc(children[j], func(c int32) bool { return t.Count[c] == t.Count[j]+1 }); at >= 0 {
			structure[j], isTop[children[j][at]] = structure[children[j][at]], false
		} else {
			nodes := append([]int32{t.Node[j]}, g.Neighbours(t.Node[j])...)
			for _, c := range children[j] {
				nodes = append(nodes, structure[c]...)
			}
			nodes = slices.DeleteFunc(nodes, func(i int32) bool { return column[i] < j })
			slices.Sort(nodes)
			structure[j] = slices.Clone(slices.Compact(nodes))
		}
		if t.Parent[j] >= 0 {
			children[t.Parent[j]] = append(children[t.Parent[j]], j)
		}
	}
	tree, count := Tree{owner: make([]int32, n)}, 0
	for j := range n {
		if isTop[j] {
			tree.Cliques = append(tree.Cliques, Clique{structure[j], -1})
		}
	}
	for j := n - 1; j >= 0; j-- {
		if !isTop[j] {
			tree.owner[t.Node[j]] = tree.owner[t.Node[t.Parent[j]]]
			continue
		}
		count++
		k := len(tree.Cliques) - count
		if tree.owner[t.Node[j]] = int32(k); t.Parent[j] >= 0 {
			tree.Cliques[k].Parent = int(tree.owner[t.Node[t.Parent[j]]])
		}
	}
	tree.chainSiblings()
	return tree
}

// chainSiblings hangs a clique under its next sibling where that holds its separator. A
// star, as an arrow matrix has, then becomes a path, whose cliques can be merged in groups.
func (t *Tree) chainSiblings() {
	next := slices.Repeat([]int{-1}, len(t.Cliques))
	for k, c := range slices.Backward(t.Cliques) {
		if c.Parent < 0 {
			continue
		}
		sibling := next[c.Parent]
		lacks := func(i int32) bool {
			_, found := t.Cliques[sibling].Find(int(i))
			return !found && int(t.owner[i]) != k
		}
		if next[c.Parent] = k; sibling >= 0 && !slices.ContainsFunc(c.Nodes, lacks) {
			t.Cliques[k].Parent = sibling
		}
	}
}

// Owner returns the top clique that holds entry (i, j) of the pattern.
func (t *Tree) Owner(i, j int) int { return int(min(t.owner[i], t.owner[j])) }

// Find returns the place of a node in the clique, if it is there.
func (c *Clique) Find(node int) (int, bool) { return slices.BinarySearch(c.Nodes, int32(node)) }

// Cover gives each entry a clique that holds it, and uses few.
func (t *Tree) Cover(entries [][2]int32, visit func(entry, clique int)) {
	owner := func(e int) int { return t.Owner(int(entries[e][0]), int(entries[e][1])) }
	deepestFirst := make([]int, len(entries))
	for e := range entries {
		deepestFirst[e] = e
	}
	slices.SortStableFunc(deepestFirst, func(a, b int) int { return owner(a) - owner(b) })
	current := 0
	for at, e := range deepestFirst {
		_, hasRow := t.Cliques[current].Find(int(entries[e][0]))
		if _, hasColumn := t.Cliques[current].Find(int(entries[e][1])); at == 0 || !hasRow || !hasColumn {
			current = owner(e)
		}
		visit(e, current)
	}
}

// Separator returns the nodes that clique k shares with its parent.
func (t *Tree) Separator(k int) []int32 {
	return slices.DeleteFunc(slices.Clone(t.Cliques[k].Nodes), func(i int32) bool { return int(t.owner[i]) == k })
}

// parted returns the nodes of clique k with its own first, and their number.
func (t *Tree) parted(k int) (nodes []int32, own int) {
	nodes = slices.DeleteFunc(slices.Clone(t.Cliques[k].Nodes), func(i int32) bool { return int(t.owner[i]) != k })
	return append(nodes, t.Separator(k)...), len(nodes)
}

// Components returns the tree with one clique for each connected component.
func (t *Tree) Components() Tree {
	joins := make([]bool, len(t.Cliques))
	for k, c := range t.Cliques {
		joins[k] = c.Parent >= 0
	}
	return t.contract(joins)
}

// contract returns the tree in which each marked clique has joined its parent.
func (t *Tree) contract(joins []bool) Tree {
	out, number := Tree{owner: make([]int32, len(t.owner))}, make([]int, len(t.Cliques))
	for k, c := range t.Cliques {
		if !joins[k] {
			number[k], out.Cliques = len(out.Cliques), append(out.Cliques, Clique{slices.Clone(c.Nodes), -1})
		}
	}
	for k, c := range slices.Backward(t.Cliques) {
		if joins[k] {
			number[k] = number[c.Parent]
		} else if c.Parent >= 0 {
			out.Cliques[number[k]].Parent = number[c.Parent]
		}
	}
	for i, k := range t.owner {
		if out.owner[i] = int32(number[k]); joins[k] {
			out.Cliques[number[k]].Nodes = append(out.Cliques[number[k]].Nodes, int32(i))
		}
	}
	for _, c := range out.Cliques {
		slices.Sort(c.Nodes)
	}
	return out
}
