package main

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/mtx"
)

// readMatrix reads one of a size that fits, which tells a table's labels from its numbers.
func readMatrix(s *source, path string, fits func(rows, cols int) bool) (mat.Matrix, error) {
	reader := mtx.Reader{Fits: fits}
	m, err := readFile(s, path, reader.Read)
	s.warnOf(path, reader.Warnings)
	return m, err
}

func readSquare(s *source, path string) (mat.Matrix, error) {
	m, err := readMatrix(s, path, func(rows, cols int) bool { return rows == cols })
	if err != nil {
		return nil, err
	}
	if rows, cols := m.Dims(); rows != cols || rows == 0 {
		return nil, inFile(path, fmt.Errorf("expected a square matrix with entries, but it is %d×%d", rows, cols))
	}
	return m, nil
}

// readVector reads one that should have length n, and may be infinite if it holds bounds.
func readVector(s *source, path string, n int, infinite bool) ([]float64, error) {
	reader := mtx.Reader{Infinite: infinite, Fits: func(rows, cols int) bool { return min(rows, cols) == 1 && rows*cols == n }}
	v, err := readFile(s, path, reader.ReadVector)
	s.warnOf(path, reader.Warnings)
	return v, err
}
