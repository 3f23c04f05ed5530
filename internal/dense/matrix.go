// Package dense holds the dense linear algebra of the solver: blocked, threaded
// kernels over assembly micro-kernels chosen for the processor at start-up.
//
// Matrices are row-major. A symmetric or triangular matrix lives in the upper
// triangle; the strict lower one is neither read nor written. Empty matrices
// are legal. Mismatched shapes are programming errors and panic. The same input
// and thread count give the same bits, whatever the scheduling or alignment.
package dense

import "unsafe"

// lineWords is the number of float64 values in a cache line.
const lineWords = 8

// Matrix is a view of row-major storage: entry (i, j) is Data[i*Stride+j].
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// Op says whether an operand is transposed.
type Op bool

// The two forms of an operand.
const (
	NoTrans Op = false
	Trans   Op = true
)

// Side says on which side a triangular matrix acts.
type Side bool

// The two sides.
const (
	Left  Side = false
	Right Side = true
)

// New returns a zero matrix. Unless its rows are short, they start on cache
// lines, so Stride may exceed Cols.
func New(rows, cols int) Matrix {
	stride := paddedStride(cols)
	return Matrix{rows, cols, stride, aligned(rows * stride)}
}

// View wraps data as a matrix with no gap between rows.
func View(rows, cols int, data []float64) Matrix {
	return Matrix{rows, cols, cols, data[:rows*cols]}
}

// paddedStride rounds up to whole cache lines and avoids the strides that map
// a column onto a few cache sets.
func paddedStride(cols int) int {
	if cols < 3*lineWords {
		return cols
	}
	stride := roundUp(cols, lineWords)
	if stride%(8*lineWords) == 0 && stride > 8*lineWords {
		stride += lineWords
	}
	return stride
}

// aligned returns n zeros that start on a cache line.
func aligned(n int) []float64 {
	if n == 0 {
		return nil
	}
	data := make([]float64, roundUp(n, lineWords))
	if wordsToLine(data) != 0 {
		data = make([]float64, n+lineWords)
		data = data[wordsToLine(data):]
	}
	return data[:n:n]
}

func wordsToLine(data []float64) int {
	return int(-uintptr(unsafe.Pointer(&data[0])) / 8 % lineWords)
}

func ceilDiv(n, unit int) int { return (n + unit - 1) / unit }

func roundUp(n, unit int) int { return ceilDiv(n, unit) * unit }

// Row returns row i, sharing storage.
func (m Matrix) Row(i int) []float64 {
	if m.Cols == 0 {
		return nil
	}
	return m.Data[i*m.Stride : i*m.Stride+m.Cols]
}

// Slice returns rows i0 to i1-1 and columns j0 to j1-1, sharing storage.
func (m Matrix) Slice(i0, i1, j0, j1 int) Matrix {
	if i0 == i1 || j0 == j1 {
		return Matrix{i1 - i0, j1 - j0, m.Stride, nil}
	}
	return Matrix{i1 - i0, j1 - j0, m.Stride, m.Data[i0*m.Stride+j0 : (i1-1)*m.Stride+j1]}
}

// Zero sets every entry to zero.
func (m Matrix) Zero() {
	if m.Stride == m.Cols {
		clear(m.Data[:m.Rows*m.Cols])
		return
	}
	for i := range m.Rows {
		clear(m.Row(i))
	}
}

// CopyFrom copies every entry of src, which has the shape of m.
func (m Matrix) CopyFrom(src Matrix) {
	mustFit(m.Rows == src.Rows && m.Cols == src.Cols)
	if m.Stride == m.Cols && src.Stride == m.Cols {
		copy(m.Data[:m.Rows*m.Cols], src.Data)
		return
	}
	for i := range m.Rows {
		copy(m.Row(i), src.Row(i))
	}
}

func mustFit(ok bool) {
	if !ok {
		panic("dense: operands do not fit")
	}
}

// at returns the address of entry (i, j).
func (m *Matrix) at(i, j int) *float64 { return &m.Data[i*m.Stride+j] }

// steps returns the distances between the rows and the columns of op(m).
func (m *Matrix) steps(t Op) (row, col int) {
	if t {
		return 1, m.Stride
	}
	return m.Stride, 1
}

// shape returns the numbers of rows and columns of op(m).
func (m *Matrix) shape(t Op) (rows, cols int) {
	if t {
		return m.Cols, m.Rows
	}
	return m.Rows, m.Cols
}

func (m *Matrix) empty() bool { return m.Rows == 0 || m.Cols == 0 }

// backed reports whether Data holds every entry. Kernels check no bounds.
func (m *Matrix) backed() bool {
	return m.empty() || m.Stride >= 0 && (m.Rows-1)*m.Stride+m.Cols <= len(m.Data)
}

func (m *Matrix) square() bool { return m.Rows == m.Cols && m.backed() }

// quarters splits a square matrix after h rows and columns, and returns the
// parts that meet its upper triangle.
func (m *Matrix) quarters(h int) (top, corner, bottom Matrix) {
	n := m.Rows
	return m.Slice(0, h, 0, h), m.Slice(0, h, h, n), m.Slice(h, n, h, n)
}

// half returns where a recursion splits n > tileUnit: between tiles.
func half(n int) int { return (n + tileUnit) / (2 * tileUnit) * tileUnit }
