package main

import (
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
)

// permutation lists, for each of the library's unknowns, that of the files. Nil changes nothing.
type permutation []int

func (p permutation) forward(x []float64) []float64 {
	if p == nil || x == nil {
		return x
	}
	out := make([]float64, len(p))
	for k, from := range p {
		out[k] = x[from]
	}
	return out
}

func (p permutation) back(x []float64) []float64 { return p.inverse().forward(x) }

func (p permutation) inverse() permutation {
	if p == nil {
		return nil
	}
	inverse := make(permutation, len(p))
	for k, from := range p {
		inverse[from] = k
	}
	return inverse
}

func (p permutation) matrix(m mat.Matrix) mat.Matrix {
	if p == nil {
		return m
	}
	to, entries := p.inverse(), csr.EntriesOf(m)
	return csr.Build(len(p), len(p), func(add func(i, j int, v float64)) {
		entries(func(i, j int, v float64) { add(to[i], to[j], v) })
	})
}
