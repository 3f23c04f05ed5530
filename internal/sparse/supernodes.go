package sparse

import "github.com/symcone/symcone/internal/sparse/order"

// Costs in rough processor cycles, over one factorisation and its solves.
const (
	entryCost     = 4.0  // a stored entry
	multiplyCost  = 0.08 // a multiply-add in a dense kernel
	scatterCost   = 1.0  // an update of an entry found through an index
	indexCost     = 12.0 // a row in the list of a supernode
	supernodeCost = 1000 // the bookkeeping of a supernode
)

const (
	// maxShort is the most entries below the diagonal of a short column.
	maxShort = 24
	// Short columns keep a table with an item for each pair of their entries.
	// It may have this many items, and so many more for each entry of the factor.
	tableAllowance, tablePerEntry = 1 << 20, 3
	// maxTableEntries keeps positions in the factor within 32 bits.
	maxTableEntries = 1 << 28
)

// groups partitions the columns of a tree into connected sets, each known by
// its last column, its head.
type groups struct {
	short []bool  // a group by itself, and so are all its descendants
	head  []int32 // of the group of each column
	width []int32 // columns in the group, at its head
	// bundle marks the heads of groups that are not connected: see bundleSiblings.
	bundle []bool
}

// rows returns the length of the list of rows of a connected group.
func (g groups) rows(t order.Tree, head int32) int32 { return g.width[head] + t.Count[head] }

func findGroups(t order.Tree) groups {
	n := len(t.Parent)
	g := groups{findShort(t), make([]int32, n), make([]int32, n), make([]bool, n)}
	g.amalgamate(t)
	g.resolveHeads()
	return g
}

// resolveHeads follows the merges recorded in head, which all lead to later columns.
func (g groups) resolveHeads() {
	for j := len(g.head) - 1; j >= 0; j-- {
		g.head[j] = g.head[g.head[j]]
	}
}

// findShort marks the subtrees whose columns are all short, with the length
// limit as high as the room for their table allows.
func findShort(t order.Tree) []bool {
	longest := make([]int32, len(t.Count)) // in the subtree
	var pairs [maxShort + 1]int
	entries := 0
	for j, c := range t.Count {
		entries += int(c)
		longest[j] = max(longest[j], c)
		if p := t.Parent[j]; p >= 0 {
			longest[p] = max(longest[p], longest[j])
		}
		if longest[j] <= maxShort {
			pairs[longest[j]] += int(c * (c - 1) / 2)
		}
	}
	limit, room := int32(1), tableAllowance+tablePerEntry*entries
	for entries <= maxTableEntries && limit < maxShort && pairs[limit+1] <= room {
		limit++
		room -= pairs[limit]
	}
	short := make([]bool, len(longest))
	for j := range short {
		short[j] = longest[j] <= limit
	}
	return short
}

// amalgamate merges groups into their parents, from the leaves up, when the
// zeros this stores cost less than a separate update would. It leaves in head
// the column that each column was merged into, or the column itself.
func (g groups) amalgamate(t order.Tree) {
	child, sibling := g.children(t)
	// Charging a chain for all its zeros, not only the newest, stops it at the
	// width where zeros and updates cost the same, which is the cheapest.
	zeros := make([]float64, len(child))
	for j := range int32(len(child)) {
		g.head[j], g.width[j] = j, 1
		room := bundleWidth(t.Count[j]) // beyond this, narrow siblings are better off in bundles
		for c := child[j]; c != none; c = sibling[c] {
			rows, own := float64(g.width[j]+t.Count[j]), float64(t.Count[c])
			added := float64(g.width[c]) * (rows - own)
			cost := (zeros[c] + added) * (entryCost + multiplyCost*rows)
			if added > 0 && cost > supernodeCost+scatterCost*own*own/2 {
				continue
			}
			if c == child[j] {
				zeros[j] = zeros[c] + added
			} else if g.width[c] <= maxBundled {
				if room -= g.width[c]; room < 0 {
					continue
				}
			}
			g.head[c] = j
			g.width[j] += g.width[c]
		}
	}
}

// children links the children of each column that are not short, the longest first.
func (g groups) children(t order.Tree) (child, sibling []int32) {
	child, sibling = make([]int32, len(t.Parent)), make([]int32, len(t.Parent))
	for j := range child {
		child[j] = none
	}
	for j, p := range t.Parent {
		if p < 0 || g.short[j] {
			continue
		}
		link := &child[p]
		if *link != none && t.Count[*link] > t.Count[j] {
			link = &sibling[*link]
		}
		sibling[j], *link = *link, int32(j)
	}
	return child, sibling
}
