package sparse

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse/order"
)

// layout says where each entry of a triangular factor is stored. Column j of L
// is stored like row j of U: contiguously, so a panel is a row-major matrix with
// a row for each pivot. The short columns of all sections come first.
type layout struct {
	node   []int32
	parts  []part  // one for each section
	rows   []int32 // of the short columns, parallel to their values; then of the supernodes
	panels []panel
	size   int
	masses int // one for each row of each panel
	// topWork is the multiply-adds spent on updating the panels of the top.
	topWork float64
	// source has, for each entry of the pattern, twice its position, plus one if
	// the ordering moved it across the diagonal. The diagonal goes after the factor.
	source []int
}

// part is the layout of a section.
type part struct {
	first, end int32 // columns
	// Short column first+k has the entries start[k] to start[k+1]-1.
	start []int
	// targets has, for each short column and each pair a < b of its entries, the
	// position that their product updates.
	targets []uint32
	// deferred lists the short columns with entries beyond end.
	deferred             []deferredColumn
	firstPanel, endPanel int
}

type deferredColumn struct {
	column  int32 // counted from the first of its part
	inside  int32 // entries within the part
	targets int   // where those of the other entries begin
}

// panel is a dense block of consecutive pivots.
type panel struct {
	first, width int
	offset, mass int     // where its values and its masses begin
	below        []int32 // rows under the diagonal block
	updates      []update
}

// update says that below[from:to] of an earlier panel are pivots of this one.
type update struct{ panel, from, to int32 }

func (p *panel) matrix(values []float64) dense.Matrix {
	cols := p.width + len(p.below)
	return dense.Matrix{Rows: p.width, Cols: cols, Stride: cols, Data: values[p.offset : p.offset+p.width*cols]}
}

// builder finds the rows of all blocks by sweeping down the rows of the factor,
// so that each list comes out sorted and the place of the newest row is known.
type builder struct {
	*layout
	columns []columnPlace
	blocks  []blockPlace
	reached []int32 // short columns with an entry in the current row
}

// columnPlace puts the entry of a column in the k-th row of its block at base+k.
type columnPlace struct {
	base  int
	block int32
}

type blockPlace struct {
	rows    int // where its list begins
	targets int // where those of a short column begin
	length  int32
	below   int32
	row     int32 // the last one added
	parent  int32
	part    int32 // of a short column, otherwise none
	bundled int32 // the width of a bundle, otherwise zero
}

// newLayout returns nil if cancelled.
func newLayout(a *Analysis, cancelled func() bool) *layout {
	b := builder{
		layout:  &layout{node: a.node, parts: make([]part, len(a.sections))},
		columns: make([]columnPlace, len(a.node)),
		blocks:  make([]blockPlace, len(a.blocks)),
	}
	b.placeBlocks(a)
	if cancelled() || !b.sweep(a.pattern, cancelled) {
		return nil
	}
	b.linkPanels()
	b.measureTop()
	for k := range len(b.parts) - 1 {
		b.parts[k].findDeferred(b.rows)
	}
	return b.layout
}

func (b *builder) placeBlocks(a *Analysis) {
	first, rows := int32(0), 0
	for k, s := range a.sections {
		p := &b.parts[k]
		p.first = first
		b.placeShort(a, k)
		first += s.middle - s.first
		for _, blk := range a.blocks[s.middle:s.end] {
			first += blk.width
			rows += int(blk.listed())
		}
		p.end = first
	}
	b.rows = make([]int32, b.size, b.size+rows)
	for k, s := range a.sections {
		b.parts[k].firstPanel = len(b.panels)
		for i := s.middle; i < s.end; i++ {
			b.placeSupernode(i, a.blocks[i])
		}
		b.parts[k].endPanel = len(b.panels)
	}
	for k := range b.panels {
		p := &b.panels[k]
		if blk := a.blocks[b.columns[p.first].block]; blk.bundle {
			p.below = b.rows[b.blocks[blk.parent].rows:][:blk.below]
		}
	}
}

// listed returns the number of rows in the list of a supernode. A bundle lists
// only its own columns, and borrows the rest from its parent.
func (b block) listed() int32 {
	if b.bundle {
		return b.width
	}
	return b.width + b.below
}

func (b *builder) placeShort(a *Analysis, k int) {
	s, p := a.sections[k], &b.parts[k]
	p.start = append(make([]int, 0, s.middle-s.first+1), b.size)
	targets := 0
	for i := s.first; i < s.middle; i++ {
		blk := a.blocks[i]
		b.columns[blk.first] = columnPlace{b.size, i}
		b.blocks[i] = blockPlace{
			rows: b.size, targets: targets, below: blk.below, row: none, parent: blk.parent, part: int32(k),
		}
		b.size += int(blk.below)
		targets += pairs(int(blk.below))
		p.start = append(p.start, b.size)
	}
	p.targets = make([]uint32, targets)
}

func pairs(n int) int { return n * (n - 1) / 2 }

// placeSupernode lays out the panels of a supernode. They share its list of
// rows, which begins with its own columns.
func (b *builder) placeSupernode(i int32, blk block) {
	start := len(b.rows)
	b.blocks[i] = blockPlace{rows: start, row: none, parent: blk.parent, part: none}
	if blk.bundle {
		b.blocks[i].bundled = blk.width
	}
	b.rows = b.rows[:start+int(blk.listed())]
	for from, width := range blk.panels {
		p := panel{first: int(blk.first + from), width: width, offset: b.size, mass: b.masses}
		p.below = b.rows[start+int(from)+width:]
		b.panels = append(b.panels, p)
		length := int(blk.width + blk.below - from)
		b.masses += length
		for j := range width {
			b.columns[p.first+j] = columnPlace{b.size - int(from), i}
			b.size += length
		}
	}
}

// sweep fills in the rows, the sources and the targets. Row i of the factor
// meets the blocks on the paths from the entries of the matrix up to i.
func (b *builder) sweep(p Pattern, cancelled func() bool) bool {
	start, entries := b.lowerRows(p)
	for i := range int32(len(b.node)) {
		if i%256 == 0 && cancelled() {
			return false
		}
		if own := &b.blocks[b.columns[i].block]; own.part == none {
			b.addRow(own, i)
		} else {
			own.row = i
		}
		b.reached = b.reached[:0]
		for _, k := range entries[start[i]:start[i+1]] {
			j := b.source[k] >> 1
			b.climb(b.columns[j].block, i)
			b.source[k] = 2*b.newest(int32(j)) + b.source[k]&1
		}
		for _, c := range b.reached {
			b.addTargets(&b.blocks[c])
		}
	}
	return true
}

// lowerRows groups the off-diagonal entries of p by the later of their two
// columns, and puts the earlier one in source in place of a position.
func (b *builder) lowerRows(p Pattern) (start, entries []int) {
	column := order.Inverse(b.node)
	start, b.source = make([]int, len(column)+2), make([]int, len(p.Index))
	for i, ci := range column {
		for _, j := range p.Index[p.Start[i]+1 : p.Start[i+1]] {
			start[max(ci, column[j])+2]++
		}
	}
	for i := range column {
		start[i+2] += start[i+1]
	}
	entries = make([]int, len(p.Index)-len(column))
	for i, ci := range column {
		b.source[p.Start[i]] = 2 * (b.size + int(ci))
		for k := p.Start[i] + 1; k < p.Start[i+1]; k++ {
			earlier, later, crossed := ci, column[p.Index[k]], 0
			if later < earlier {
				earlier, later, crossed = later, earlier, 1
			}
			b.source[k] = 2*int(earlier) + crossed
			entries[start[later+1]] = k
			start[later+1]++
		}
	}
	return start, entries
}

// climb adds row i to block c and to its ancestors that lack it.
func (b *builder) climb(c, i int32) {
	for blk := &b.blocks[c]; blk.row != i; blk = &b.blocks[c] {
		if blk.bundled > 0 {
			b.climb(blk.parent, i)
			blk.row, blk.length = i, blk.bundled+b.blocks[blk.parent].length
			return
		}
		b.addRow(blk, i)
		if blk.part != none && blk.length > 1 {
			b.reached = append(b.reached, c)
		}
		c = blk.parent
	}
}

func (b *builder) addRow(blk *blockPlace, i int32) {
	b.rows[blk.rows+int(blk.length)] = i
	blk.length++
	blk.row = i
}

// newest returns the position of the entry of column j in the current row.
func (b *builder) newest(j int32) int {
	c := b.columns[j]
	return c.base + int(b.blocks[c.block].length) - 1
}

// addTargets pairs the newest entry of a short column with each earlier one.
func (b *builder) addTargets(blk *blockPlace) {
	targets, last := b.parts[blk.part].targets, int(blk.length)-1
	at := blk.targets + last - 1
	for k, j := range b.rows[blk.rows : blk.rows+last] {
		targets[at] = uint32(b.newest(j))
		at += int(blk.below) - k - 2
	}
}

// linkPanels tells each panel which earlier ones update it.
func (l *layout) linkPanels() {
	owner := make([]int32, len(l.node))
	for k, p := range l.panels {
		for j := range p.width {
			owner[p.first+j] = int32(k)
		}
	}
	each := func(visit func(target int32, u update)) {
		for k, p := range l.panels {
			for from, to := 0, 0; from < len(p.below); from = to {
				target := owner[p.below[from]]
				for to < len(p.below) && owner[p.below[to]] == target {
					to++
				}
				visit(target, update{int32(k), int32(from), int32(to)})
			}
		}
	}
	count, total := make([]int, len(l.panels)), 0
	each(func(target int32, _ update) { count[target]++; total++ })
	all := make([]update, total)
	for k, c := range count {
		l.panels[k].updates, all = all[:0:c], all[c:]
	}
	each(func(target int32, u update) { l.panels[target].updates = append(l.panels[target].updates, u) })
}

func (l *layout) measureTop() {
	for _, p := range l.panels[l.top().firstPanel:] {
		for _, u := range p.updates {
			source := &l.panels[u.panel]
			l.topWork += float64(source.width) * float64(u.to-u.from) * float64(len(source.below)-int(u.from))
		}
	}
}

func (p *part) findDeferred(rows []int32) {
	targets := 0
	for k := range len(p.start) - 1 {
		column := rows[p.start[k]:p.start[k+1]]
		targets += pairs(len(column))
		inside := len(column)
		for inside > 0 && column[inside-1] >= p.end {
			inside--
		}
		if outside := len(column) - inside; outside > 0 {
			p.deferred = append(p.deferred, deferredColumn{int32(k), int32(inside), targets - pairs(outside)})
		}
	}
}
