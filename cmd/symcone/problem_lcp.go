package main

import (
	"cmp"
	"fmt"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/mtx"
)

func loadLCP(o *options, s *source) (*problem, error) {
	if cmp.Or(o.cone, o.lower, o.upper) == "" {
		return nil, badUsage("lcp needs --cone, --lower or --upper; for the ordinary LCP of n unknowns it is --cone orthant:n")
	}
	items, dim, err := parseSpec(o.cone)
	if err != nil {
		return nil, badUsage("--cone: %w", err)
	}
	m, err := readSquare(s, o.files[0])
	if err != nil {
		return nil, err
	}
	n, _ := m.Dims()
	q, err := readVector(s, o.files[1], n, false)
	if err != nil {
		return nil, err
	}
	switch {
	case len(q) != n:
		return nil, inFile(o.files[1], fmt.Errorf("q has length %d, but M is %d×%d", len(q), n, n))
	case o.cone == "":
		items = []item{{kind: freeKind, cone: cones.Orthant(n)}}
	case dim != n:
		return nil, inFile(o.files[0], fmt.Errorf("the matrix M is %d×%d, but the cone %s has dimension %d", n, n, o.cone, dim))
	}
	d, err := readDomain(o, s, items, len(q))
	if err != nil {
		return nil, err
	}
	p := &problem{size: counted(len(q), "unknown"), coordinates: len(q), order: d.order()}
	p.solutionFormat = pairFormat{len(q), p.order}
	if cone := cones.Product(d.factors...); cone.Dim() == len(q) && d.lower == nil {
		p.Problem = lcp.Standard{Cone: cone, M: m, Q: q}
	} else {
		p.Problem = lcp.Bounded{Cone: cone, M: p.order.matrix(m), Q: p.order.forward(q), Lower: p.order.forward(d.lower), Upper: p.order.forward(d.upper)}
	}
	return p, nil
}

// pairFormat holds an LCP's solution of length n as the columns x and s.
type pairFormat struct {
	n     int
	order permutation
}

func (f pairFormat) WriteSolution(w io.Writer, s lcp.Solution) error {
	rows := make([]float64, 2*f.n)
	copy(rows, f.order.back(s.X))
	copy(rows[f.n:], f.order.back(s.S))
	return mtx.Write(w, mat.NewDense(2, f.n, rows).T())
}

// readSolution also takes x alone.
func (f pairFormat) readSolution(files *source, path string) (s lcp.Solution, err error) {
	m, err := readMatrix(files, path, func(rows, cols int) bool { return rows == f.n && cols <= 2 || rows == 1 && cols == f.n })
	if err != nil {
		return s, err
	}
	switch rows, cols := m.Dims(); {
	case rows == f.n && cols == 2:
		s.X, s.S = mat.Col(nil, 0, m), mat.Col(nil, 1, m)
	case rows == f.n && cols == 1:
		s.X = mat.Col(nil, 0, m)
	case rows == 1 && cols == f.n:
		s.X = mat.Row(nil, 0, m)
	default:
		err = inFile(path, fmt.Errorf("expected the columns x and s, or x alone, of length %d, but the matrix is %d×%d", f.n, rows, cols))
	}
	return lcp.Solution{X: f.order.forward(s.X), S: f.order.forward(s.S)}, err
}
