package main

import (
	"errors"
	"io"
	"slices"
)

// blockMatrix holds, for each block of a problem, its diagonal or else all its
// entries row by row.
type blockMatrix [][]float64

func (p *problem) newMatrix() blockMatrix {
	m := make(blockMatrix, len(p.blocks))
	for k, b := range p.blocks {
		m[k] = make([]float64, b.length())
	}
	return m
}

func (b block) length() int {
	if b.diagonal {
		return b.order
	}
	return b.order * b.order
}

// places returns where an entry and its mirror image are in their block.
func (p *problem) places(e entry) []int {
	b := p.blocks[e.block]
	switch {
	case b.diagonal:
		return []int{e.i}
	case e.i == e.j:
		return []int{e.i*b.order + e.i}
	}
	return []int{e.i*b.order + e.j, e.j*b.order + e.i}
}

func (p *problem) add(m blockMatrix, weight float64, e entry) {
	for _, at := range p.places(e) {
		m[e.block][at] += weight * e.value
	}
}

// slack returns Σ xᵢFᵢ − F₀.
func (p *problem) slack(x []float64) blockMatrix {
	z, weights := p.newMatrix(), append([]float64{-1}, x...)
	for _, e := range p.entries {
		p.add(z, weights[e.matrix], e)
	}
	return z
}

type solution struct {
	x    []float64
	z, y blockMatrix
}

// readCSDPSolution reads x, and then the entries of Z and Y as matrices 1 and 2.
func readCSDPSolution(p *problem, r io.Reader) (solution, error) {
	w := newWords(r)
	s := solution{w.numbers(len(p.c)), p.newMatrix(), p.newMatrix()}
	matrices := [...]blockMatrix{1: s.z, 2: s.y}
	p.readEntries(w, 1, 2, func(e entry) { p.add(matrices[e.matrix], 1, e) })
	return s, w.err
}

// readDSDPSolution reads CSDP's format, but takes Z from x, as DSDP's method
// does: the Z that it writes for a diagonal block lags behind x.
func readDSDPSolution(p *problem, r io.Reader) (solution, error) {
	if slices.ContainsFunc(p.blocks[:len(p.blocks)-1], func(b block) bool { return b.diagonal }) {
		return solution{}, errors.New("DSDP misnumbers a diagonal block that is not the last")
	}
	s, err := readCSDPSolution(p, r)
	if err == nil {
		s.z = p.slack(s.x)
	}
	return s, err
}

// readSDPASolution reads the full matrices in SDPA's output file.
func readSDPASolution(p *problem, r io.Reader) (solution, error) {
	w := newWords(r)
	matrix := func(name string) (m blockMatrix) {
		w.skipPast(name)
		for _, b := range p.blocks {
			m = append(m, w.numbers(b.length()))
		}
		return m
	}
	w.skipPast("xVec")
	s := solution{w.numbers(len(p.c)), matrix("xMat"), matrix("yMat")}
	return s, w.err
}
