package main

import (
	"fmt"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/mtx"
)

func loadLCP(o *options, s *source) (*problem, error) {
	if o.cone == "" {
		return nil, badUsage("lcp needs --cone; for the ordinary LCP of n unknowns it is --cone orthant:n")
	}
	cone, err := cones.Parse(o.cone)
	if err != nil {
		return nil, badUsage("--cone: %w", err)
	}
	m, err := readFile(s, o.files[0], readSquare)
	if err != nil {
		return nil, err
	}
	q, err := readFile(s, o.files[1], mtx.ReadVector)
	if err != nil {
		return nil, err
	}
	switch n, _ := m.Dims(); {
	case len(q) != n:
		return nil, inFile(o.files[1], fmt.Errorf("q has length %d, but M is %d×%d", len(q), n, n))
	case cone.Dim() != n:
		return nil, inFile(o.files[0], fmt.Errorf("the matrix M is %d×%d, but the cone %s has dimension %d", n, n, o.cone, cone.Dim()))
	}
	return &problem{
		Problem: lcp.Standard{Cone: cone, M: m, Q: q}, solutionFormat: pairFormat(len(q)),
		size: counted(len(q), "unknown"), coordinates: len(q),
	}, nil
}

func readSquare(r io.Reader, limits *input.Limits) (mat.Matrix, error) {
	m, err := mtx.Read(r, limits)
	if err != nil {
		return nil, err
	}
	if rows, cols := m.Dims(); rows != cols || rows == 0 {
		return nil, fmt.Errorf("expected a square matrix with entries, but it is %d×%d", rows, cols)
	}
	return m, nil
}

// pairFormat holds an LCP's solution of that length as the columns x and s.
type pairFormat int

func (n pairFormat) WriteSolution(w io.Writer, s lcp.Solution) error {
	rows := make([]float64, 2*n)
	copy(rows, s.X)
	copy(rows[n:], s.S)
	return mtx.Write(w, mat.NewDense(2, int(n), rows).T())
}

// ReadSolution also takes x alone.
func (n pairFormat) ReadSolution(r io.Reader, limits *input.Limits) (s lcp.Solution, err error) {
	m, err := mtx.Read(r, limits)
	if err != nil {
		return s, err
	}
	switch rows, cols := m.Dims(); {
	case rows == int(n) && cols == 2:
		s.X, s.S = mat.Col(nil, 0, m), mat.Col(nil, 1, m)
	case rows == int(n) && cols == 1:
		s.X = mat.Col(nil, 0, m)
	case rows == 1 && cols == int(n):
		s.X = mat.Row(nil, 0, m)
	default:
		err = fmt.Errorf("expected the columns x and s, or x alone, of length %d, but the matrix is %d×%d", n, rows, cols)
	}
	return s, err
}
