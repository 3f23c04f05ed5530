package cones

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// A complex or quaternion matrix is held in a wide form: a real matrix with the
// parts of each entry side by side. Its regular form R has in place of each
// entry q the square block with rows 1·q, i·q, and so on. Then
//
//	wide(AB) = wide(A)·R(B)   and   R(Aᴴ) = R(A)ᵀ,
//
// so one real product does just the arithmetic of a complex one: half that of
// R(A)·R(B). This file converts between the packed, wide and regular forms.

// expandRow writes a row of a wide matrix, which may be the first row of dst, as
// the rows of dst.
func expandRow(dst dense.Matrix, row []float64) {
	copy(dst.Row(0), row)
	if dst.Rows == complexWidth {
		out := dst.Row(1)[:len(row)]
		for j := 1; j < len(row); j += 2 {
			out[j-1], out[j] = -row[j], row[j-1]
		}
		return
	}
	for a := 1; a < dst.Rows; a++ {
		out, sign, lastPart := dst.Row(a), &unitSign[a], dst.Rows-1
		for j, v := range row {
			out[j^a] = sign[j&lastPart] * v
		}
	}
}

// block returns rows i0 to i1−1 of a regular matrix, from column j on, all counted in entries.
func (m matrices) block(regular dense.Matrix, i0, i1, j int) dense.Matrix {
	return regular.Slice(m.width*i0, m.width*i1, m.width*j, regular.Cols)
}

// adjointTile is the number of rows read across together, to stay in cache.
const adjointTile = 16

// adjoint sets dst to srcᴴ. If they are one matrix, it fills the lower triangle from the upper.
func (m matrices) adjoint(dst, src dense.Matrix) {
	w, same := m.width, &dst.Data[0] == &src.Data[0]
	for i0 := 0; i0 < m.order; i0 += adjointTile {
		for j := range m.order {
			i1 := min(i0+adjointTile, m.order)
			if same {
				i1 = min(i1, j)
			}
			out := dst.Row(j)
			for i, from := i0, i0*src.Stride+w*j; i < i1; i, from = i+1, from+src.Stride {
				out[w*i], out[w*i+1] = src.Data[from], -src.Data[from+1]
				for part := 2; part < w; part++ {
					out[w*i+part] = -src.Data[from+part]
				}
			}
		}
	}
}

// widenUpper fills the upper triangle of the wide dst.
func (m matrices) widenUpper(dst dense.Matrix, x []float64) {
	for i := range m.order {
		row, packed := dst.Row(i)[m.width*i:], x[m.diagonal(i):m.diagonal(i+1)]
		clear(row[:m.width])
		row[0] = packed[0]
		dense.ScaleTo(row[m.width:], halfRoot, packed[1:])
	}
}

// widen fills all of the wide dst, and returns it.
func (m matrices) widen(dst dense.Matrix, x []float64) dense.Matrix {
	m.widenUpper(dst, x)
	m.adjoint(dst, dst)
	return dst
}

// packWideUpper packs the upper triangle of a wide matrix.
func (m matrices) packWideUpper(dst []float64, wide dense.Matrix) {
	for i := range m.order {
		row, packed := wide.Row(i)[m.width*i:], dst[m.diagonal(i):m.diagonal(i+1)]
		packed[0] = row[0]
		dense.ScaleTo(packed[1:], math.Sqrt2, row[m.width:])
	}
}

// packWideMean packs (A + Aᴴ)/2 for a wide A.
func (m matrices) packWideMean(dst []float64, wide dense.Matrix) {
	w := m.width
	for i := range m.order {
		row, packed := wide.Row(i)[w*i:], dst[m.diagonal(i):m.diagonal(i+1)]
		packed[0], packed, row = row[0], packed[1:], row[w:]
		for at, from := 0, (i+1)*wide.Stride+w*i; at < len(row); at, from = at+w, from+wide.Stride {
			packed[at] = (row[at] + wide.Data[from]) * halfRoot
			packed[at+1] = (row[at+1] - wide.Data[from+1]) * halfRoot
			for part := 2; part < w; part++ {
				packed[at+part] = (row[at+part] - wide.Data[from+part]) * halfRoot
			}
		}
	}
}

// appendRegular appends what the coordinate at offset in row i of an element
// puts in the upper triangle of its regular form.
func (m matrices) appendRegular(upper []entry, i, offset int, value float64) []entry {
	j, part := i, 0
	if offset > 0 {
		j, part, value = i+1+(offset-1)/m.width, (offset-1)%m.width, value*halfRoot
	}
	for a := range m.width {
		upper = append(upper, entry{int32(m.width*i + a), int32(m.width*j + (a ^ part)), unitSign[a][part] * value})
	}
	return upper
}
