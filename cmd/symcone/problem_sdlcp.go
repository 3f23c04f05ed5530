package main

import (
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/mtx"
	"github.com/symcone/symcone/lcp/sdlcp"
)

var matrixMaps = []choice[func(mat.Matrix) sdlcp.Map]{{"lyapunov", sdlcp.Lyapunov}, {"stein", sdlcp.Stein}, {"congruence", sdlcp.Congruence}}

func loadSDLCP(o *options, s *source) (*problem, error) {
	if o.mapName == "" {
		return nil, badUsage("sdlcp needs --map: %s", namesOf(matrixMaps))
	}
	mapOf, err := choose(matrixMaps, o.mapName)
	if err != nil {
		return nil, badUsage("--map: %w", err)
	}
	var matrices [2]mat.Matrix
	for k := range matrices {
		if matrices[k], err = readSquare(s, o.files[k]); err != nil {
			return nil, err
		}
	}
	p, err := sdlcp.Problem{Map: mapOf.value(matrices[0]), Q: matrices[1], Threads: o.settings.Threads}.LCP()
	if err != nil {
		return nil, fmt.Errorf("%s and %s: %w", displayName(o.files[0]), displayName(o.files[1]), err)
	}
	order := p.Cone.Rank()
	return &problem{
		Problem: p, solutionFormat: matrixFormat(order),
		size: fmt.Sprintf("order %d, %s", order, counted(len(p.Q), "unknown")), coordinates: len(p.Q),
	}, nil
}

// matrixFormat holds an SDLCP's solution of that order as the matrix X.
type matrixFormat int

func (matrixFormat) WriteSolution(w io.Writer, s lcp.Solution) error {
	return mtx.Write(w, cones.UnpackSymmetric(s.X))
}

func (n matrixFormat) readSolution(s *source, path string) (lcp.Solution, error) {
	x, err := readSquare(s, path)
	if err != nil {
		return lcp.Solution{}, err
	}
	if order, _ := x.Dims(); order != int(n) {
		return lcp.Solution{}, inFile(path, fmt.Errorf("the matrix has order %d, but X has order %d", order, n))
	}
	if !mat.EqualApprox(x, x.T(), defaultTolerance) {
		return lcp.Solution{}, inFile(path, errors.New("the matrix is not symmetric"))
	}
	return lcp.Solution{X: cones.PackSymmetric(x)}, nil
}
