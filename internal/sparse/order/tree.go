package order

// Tree is the elimination tree of an ordered graph. Its columns are numbered in
// postorder, which changes neither the fill nor the value of any pivot.
type Tree struct {
	Node   []int32 // the node of the graph eliminated in each column
	Parent []int32 // negative at a root
	Count  []int32 // entries of the factor below the diagonal
}

// NewTree returns the tree of eliminating the nodes of g in the given order,
// in time almost linear in the size of g.
func NewTree(g Graph, order []int32) Tree {
	parent := parents(g, order)
	number := postorder(parent)
	t := Tree{Node: make([]int32, len(order)), Parent: filled(len(order), none)}
	for j, k := range number {
		t.Node[k] = order[j]
		if parent[j] != none {
			t.Parent[k] = number[parent[j]]
		}
	}
	t.Count = t.columnCounts(g)
	return t
}

// Flops returns the floating-point operations of a symmetric factorisation.
func (t Tree) Flops() float64 {
	flops := 0.0
	for _, c := range t.Count {
		flops += float64(c+1) * float64(c+1)
	}
	return flops
}

// Entries returns those of the factor below the diagonal.
func (t Tree) Entries() (entries int) {
	for _, c := range t.Count {
		entries += int(c)
	}
	return entries
}

// Inverse returns the inverse of a permutation.
func Inverse(permutation []int32) []int32 {
	inverse := make([]int32, len(permutation))
	for k, i := range permutation {
		inverse[i] = int32(k)
	}
	return inverse
}

// forest is a union-find structure in which a root points to itself.
type forest []int32

func (f forest) root(i int32) int32 {
	for f[i] != i {
		f[i] = f[f[i]]
		i = f[i]
	}
	return i
}

// parents makes each column the parent of the earlier subtrees it touches.
func parents(g Graph, order []int32) []int32 {
	column := Inverse(order)
	parent, subtrees := filled(len(order), none), make(forest, len(order))
	for j := range int32(len(order)) {
		subtrees[j] = j
		for _, i := range g.Neighbours(order[j]) {
			if k := column[i]; k < j {
				if r := subtrees.root(k); r != j {
					parent[r], subtrees[r] = j, j
				}
			}
		}
	}
	return parent
}

// postorder numbers a forest whose parents follow their children so that each
// subtree is a range ending at its root.
func postorder(parent []int32) []int32 {
	size := filled(len(parent), 1)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
		}
	}
	// Each node hands out its range from the top; end is what it has left.
	number, end := make([]int32, len(parent)), make([]int32, len(parent))
	rootEnd := int32(len(parent))
	for j := len(parent) - 1; j >= 0; j-- {
		from := &rootEnd
		if parent[j] != none {
			from = &end[parent[j]]
		}
		number[j], end[j] = *from-1, *from-1
		*from -= size[j]
	}
	return number
}

// columnCounts uses that row i of the factor is the union of the paths from the
// entries of row i of the matrix up to i. Put +1 on each entry, and −1 on i and
// on the common ancestor of each two successive entries: the sum over the
// subtree of a column is then 1 if the row has an entry there, and otherwise 0.
func (t Tree) columnCounts(g Graph) []int32 {
	n := len(t.Node)
	column, count := Inverse(t.Node), make([]int32, n)
	previous, finished := filled(n, none), make(forest, n)
	for j := range finished {
		finished[j] = int32(j)
	}
	for j := range int32(n) {
		for _, node := range g.Neighbours(t.Node[j]) {
			i := column[node]
			if i < j {
				continue
			}
			count[j]++
			if previous[i] == none {
				count[i]--
			} else {
				count[finished.root(previous[i])]--
			}
			previous[i] = j
		}
		if p := t.Parent[j]; p != none {
			count[p] += count[j]
			finished[j] = p
		}
	}
	return count
}
