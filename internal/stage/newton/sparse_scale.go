package newton

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// blockScaler multiplies a matrix in a structure's pattern by the roots of H.
type blockScaler struct {
	*structure
	roots  *roots
	engine *dense.Engine
	// scalar is the root of each node that is a group of its own, in the order
	// left, right. offset locates the root of each larger group.
	scalar          [2][]float64
	offset          []int
	square, scratch []float64
	rows            [][]float64
	// anyScalar says that some node is scaled by itself.
	anyScalar bool
}

func newBlockScaler(s *structure, g *roots, e *dense.Engine) blockScaler {
	b, largest := blockScaler{structure: s, roots: g, engine: e, anyScalar: s.expanded != nil}, 1
	b.scalar[0] = slices.Repeat([]float64{1}, s.nodes)
	if b.scalar[1] = b.scalar[0]; !g.symmetric {
		b.scalar[1] = slices.Clone(b.scalar[0])
	}
	if s.groups() < s.nodes {
		b.offset = make([]int, s.groups())
	}
	for _, r := range g.runs {
		for c := 0; c < r.Copies && r.size > 1; c++ {
			b.offset[s.groupOf[r.at+c*r.size]] = r.offset + c*r.size*r.size
		}
		largest, b.anyScalar = max(largest, r.size), b.anyScalar || r.size == 1
	}
	b.square, b.scratch = make([]float64, largest*largest), make([]float64, 2*largest)
	b.rows = make([][]float64, largest)
	return b
}

// factors is one of the two block diagonal factors of H.
type factors struct{ scalar, blocks []float64 }

// scale turns N into rightᵀ·N·left. lower is nil if that is symmetric up to signs.
func (b *blockScaler) scale(upper, lower []float64) {
	for _, r := range b.roots.runs {
		if r.size == 1 {
			copy(r.reduced(b.scalar[0]), b.roots.left[r.offset:])
		}
	}
	for _, r := range b.expanded {
		copy(r.reduced(b.scalar[0]), r.scale)
	}
	left, right := factors{b.scalar[0], b.roots.left}, factors{b.scalar[1], b.roots.right}
	b.scaleOffDiagonal(upper, right, left)
	if lower != nil {
		b.scaleOffDiagonal(lower, left, right)
	}
	for g := range int32(len(b.offset)) {
		if b.sizeOf(g) > 1 {
			b.scaleDiagonal(g, upper, lower)
		}
	}
}

// scaleOffDiagonal turns each block N, but the larger ones on the diagonal, into rowsᵀ·N·columns.
func (b *blockScaler) scaleOffDiagonal(values []float64, rows, columns factors) {
	start, index, scalar := b.pattern.Start, b.pattern.Index, columns.scalar
	// The scalar of a node in a larger group is 1.
	for i, k := 0, 0; i < b.nodes && b.anyScalar; i++ {
		for weight, end := rows.scalar[i], start[i+1]; k < end; k++ {
			values[k] *= weight * scalar[index[k]]
		}
	}
	for g := int32(0); b.offset != nil && int(b.first[g]) < b.keptDim; g++ {
		n, ends := b.sizeOf(g), start[b.first[g]+1:]
		tails, after := b.rows[:n], index[start[b.first[g]]+n:ends[0]]
		for a := range tails {
			tails[a] = values[ends[a]-len(after) : ends[a]]
		}
		for at := 0; at < len(after) && int(after[at]) < b.keptDim; {
			other := b.groupOf[after[at]]
			width := b.sizeOf(other)
			if width > 1 {
				b.mixColumns(tails, at, width, columns.blocks[b.offset[other]:])
			}
			at += width
		}
		if n > 1 {
			b.mixRows(tails, rows.blocks[b.offset[g]:])
		}
	}
}

func (b *blockScaler) scaleDiagonal(g int32, upper, lower []float64) {
	n, start := b.sizeOf(g), b.pattern.Start[b.first[g]:]
	m, rows, below := b.square[:n*n], b.rows[:n], lower
	if below == nil {
		below = upper
	}
	for i := range n {
		rows[i] = m[i*n:][:n]
		for j := i; j < n; j++ {
			m[j*n+i] = below[start[i]+j-i]
			m[i*n+j] = upper[start[i]+j-i]
		}
	}
	b.mixColumns(rows, 0, n, b.roots.left[b.offset[g]:])
	b.mixRows(rows, b.roots.right[b.offset[g]:])
	for i := range n {
		for j := i; j < n; j++ {
			below[start[i]+j-i] = m[j*n+i]
			upper[start[i]+j-i] = m[i*n+j]
		}
	}
}

// mixRows replaces the rows R, which are equally long, by mᵀR.
func (b *blockScaler) mixRows(rows [][]float64, m []float64) {
	switch n := len(rows); n {
	case 2:
		m, first, second := (*[4]float64)(m), rows[0], rows[1][:len(rows[0])]
		for k, a := range first {
			first[k], second[k] = a*m[0]+second[k]*m[2], a*m[1]+second[k]*m[3]
		}
	case 3:
		m, first, second, third := (*[9]float64)(m), rows[0], rows[1][:len(rows[0])], rows[2][:len(rows[0])]
		for k, a := range first {
			b, c := second[k], third[k]
			first[k], second[k], third[k] = a*m[0]+b*m[3]+c*m[6], a*m[1]+b*m[4]+c*m[7], a*m[2]+b*m[5]+c*m[8]
		}
	default:
		for k, column := 0, b.scratch[:n]; k < len(rows[0]) && !b.cancelled(n); k++ {
			for a, row := range rows {
				column[a] = row[k]
			}
			timesBlocks(column, m, n, b.scratch[n:])
			for a, row := range rows {
				row[k] = column[a]
			}
		}
	}
}

// mixColumns replaces the n columns C of the rows from that place on by Cm.
func (b *blockScaler) mixColumns(rows [][]float64, at, n int, m []float64) {
	switch n {
	case 2:
		m := (*[4]float64)(m)
		for _, row := range rows {
			u := (*[2]float64)(row[at:])
			u[0], u[1] = u[0]*m[0]+u[1]*m[2], u[0]*m[1]+u[1]*m[3]
		}
	case 3:
		m := (*[9]float64)(m)
		for _, row := range rows {
			u := (*[3]float64)(row[at:])
			a, b, c := u[0], u[1], u[2]
			u[0], u[1], u[2] = a*m[0]+b*m[3]+c*m[6], a*m[1]+b*m[4]+c*m[7], a*m[2]+b*m[5]+c*m[8]
		}
	default:
		for k := 0; k < len(rows) && !b.cancelled(n); k++ {
			timesBlocks(rows[k][at:at+n], m, n, b.scratch)
		}
	}
}

// cancelled is asked only in groups of size n that take long.
func (b *blockScaler) cancelled(n int) bool { return n > maxGraded && b.engine.Cancelled() }
