package sparse

import "github.com/symcone/symcone/internal/sparse/order"

// shuffleWindow is how many short columns are reordered together: few enough to
// stay in cache.
const shuffleWindow = 2048

// arrange fixes the final numbering. Children still precede their parents, so
// the pivots are those of the tree.
func (a *Analysis) arrange(t order.Tree, g groups, s split) {
	heads := a.sortHeads(t, g, s)
	blockOf := make([]int32, len(t.Node)) // at heads
	for b, j := range heads {
		blockOf[j] = int32(b)
	}
	a.blocks = make([]block, len(heads))
	first := int32(0)
	for k, j := range heads {
		b := block{first: first, below: t.Count[j], parent: none}
		if p := t.Parent[j]; p >= 0 {
			b.parent = blockOf[g.head[p]]
			if b.bundle = g.bundle[j]; b.bundle {
				b.below = g.rows(t, g.head[p])
			}
		}
		a.blocks[k] = b
		first += g.width[j]
	}
	a.node = make([]int32, len(t.Node))
	for j, node := range t.Node {
		b := &a.blocks[blockOf[g.head[j]]]
		a.node[b.first+b.width] = node
		b.width++
	}
	for _, b := range a.blocks {
		for from, width := range b.panels {
			a.entries += width * int(b.width+b.below-from)
		}
	}
}

// sortHeads lists the groups by section, short columns first, and records the sections.
func (a *Analysis) sortHeads(t order.Tree, g groups, s split) []int32 {
	heads, key := make([]int32, 0, len(g.head)), make([]int32, len(g.head))
	for j, head := range g.head {
		if head == int32(j) {
			heads = append(heads, head)
			key[j] = 2 * int32(s.section[j])
			if !g.short[j] {
				key[j]++
			}
		}
	}
	sorted, end := make([]int32, len(heads)), make([]int32, 2*s.domains+3)
	sortByKey(sorted, heads, key, end)
	level := make([]int32, len(g.head))
	first := int32(0)
	for k := range s.domains + 1 {
		sec := section{first, end[2*k], end[2*k+1]}
		a.sections = append(a.sections, sec)
		shuffle(t, sorted[sec.first:sec.middle], level)
		first = sec.end
	}
	return sorted
}

// shuffle sorts each window of short columns by height in the tree, then by
// length. Successive columns are then independent, so the processor overlaps
// them, and equally long, so it predicts their loops. Level is zeroed scratch.
func shuffle(t order.Tree, columns, level []int32) {
	size := min(len(columns), shuffleWindow)
	byLength, end := make([]int32, size), make([]int32, max(size, maxShort)+2)
	for ; len(columns) > 0; columns = columns[size:] {
		size = min(size, len(columns))
		window := columns[:size]
		for _, j := range window {
			if p := t.Parent[j]; p >= 0 && p <= window[size-1] {
				level[p] = max(level[p], level[j]+1)
			}
		}
		sortByKey(byLength[:size], window, t.Count, end[:maxShort+2])
		sortByKey(window, byLength[:size], level, end[:size+1])
	}
}

// sortByKey is a stable counting sort for keys less than len(end)-1. It leaves
// in end[k] the place after the last item with key k.
func sortByKey(dst, src, key, end []int32) {
	clear(end)
	for _, j := range src {
		end[key[j]+1]++
	}
	for k := 1; k < len(end); k++ {
		end[k] += end[k-1]
	}
	for _, j := range src {
		dst[end[key[j]]] = j
		end[key[j]]++
	}
}

// panels yields the offset and width of the panels that b is cut into. Narrow
// panels waste less of the diagonal block and keep more threads busy; wide ones
// repay the packing in a matrix product.
func (b block) panels(yield func(from int32, width int) bool) {
	for from := int32(0); from < b.width; {
		width := int32(192)
		if rows := b.width + b.below - from; rows < 600 {
			width = 48
		} else if rows < 2000 {
			width = 96
		}
		if left := b.width - from; left < width+width/4 {
			width = left
		}
		if !yield(from, int(width)) {
			return
		}
		from += width
	}
}
