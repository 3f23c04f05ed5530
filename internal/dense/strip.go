package dense

import "unsafe"

const (
	narrowLanes = 4
	wideLanes   = 8
	// tileUnit is a whole number of register tiles, across or down, for every kernel.
	tileUnit = 24
)

// lanes returns the number of words in a vector, which is also the number of
// rows in a strip or a band.
func lanes() int {
	if avx512 {
		return wideLanes
	}
	return narrowLanes
}

// A strip is one call of the micro-kernel behind every O(n³) routine. It sets
// c = alpha a b + beta c for at most lanes() rows of c, where
//
//	a(r, k) is at a + r aRow + k aStep,
//	b(k, j) is at b + k bStep + (j / lanes) bGroup + j % lanes,
//	c(r, j) is at c + r cRow + j.
//
// Strides count words and may be negative, so one kernel serves packed,
// unpacked, transposed and reversed operands.
type strip struct {
	a, b, c           *float64
	aRow, aStep       int
	bStep, bGroup     int
	cRow              int
	rows, cols, depth int
	alpha, beta       float64

	// upper leaves c(r, j) alone for j < r.
	upper bool
	// With solve or multiply, a lower triangle l follows column depth-1 of a,
	// and c becomes l⁻¹(c - a b) or l c + a b. With unit, solve takes the
	// diagonal of l to be ones.
	solve, multiply, unit bool
}

func (s *strip) run() {
	if x86 {
		stripX86(avx512, s)
		return
	}
	s.runPortable()
}

// shift returns the address that lies the given number of words after p.
func shift(p *float64, words int) *float64 {
	return (*float64)(unsafe.Add(unsafe.Pointer(p), words*8))
}

func words(p *float64, n int) []float64 { return unsafe.Slice(p, n) }
