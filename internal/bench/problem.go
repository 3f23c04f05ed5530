package main

import (
	"io"
	"math"
)

// problem is to minimise c·x with Z = Σ xᵢFᵢ − F₀ ⪰ 0. Its dual is to maximise
// tr(F₀Y) with tr(FᵢY) = cᵢ and Y ⪰ 0.
type problem struct {
	c       []float64
	blocks  []block
	entries []entry
}

type block struct {
	order    int
	diagonal bool
}

// entry is in the upper triangle of one block of a matrix, counted from 0.
type entry struct {
	matrix, block, i, j int
	value               float64
}

func (p *problem) order() (n int) {
	for _, b := range p.blocks {
		n += b.order
	}
	return n
}

func (p *problem) read(r io.Reader) error {
	w := newWords(r)
	m := w.integer(1, math.MaxInt32)
	w.endLine()
	count := w.integer(1, math.MaxInt32)
	w.endLine()
	for len(p.blocks) < count && w.err == nil {
		size := w.integer(-math.MaxInt32, math.MaxInt32)
		p.blocks = append(p.blocks, block{max(size, -size), size <= 0})
	}
	w.endLine()
	p.c = w.numbers(m)
	w.endLine()
	p.readEntries(w, 0, m, func(e entry) { p.entries = append(p.entries, e) })
	return w.err
}

// readEntries reads to the end the lines of the matrices numbered first to last.
func (p *problem) readEntries(w *words, first, last int, use func(entry)) {
	for w.more() {
		matrix, at := w.integer(first, last), w.integer(1, len(p.blocks))-1
		b := p.blocks[at]
		i := w.integer(1, b.order)
		least, greatest := 1, b.order
		if b.diagonal {
			least, greatest = i, i
		}
		j, value := w.integer(least, greatest), w.number()
		if w.endLine(); w.err == nil {
			use(entry{matrix, at, min(i, j) - 1, max(i, j) - 1, value})
		}
	}
}
