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
}

func newBlockScaler(s *structure, g *roots, e *dense.Engine) blockScaler {
	b, largest := blockScaler{structure: s, roots: g, engine: e}, 1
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
		largest = max(largest, r.size)
	}
	b.square, b.scratch = make([]float64, largest*largest), make([]float64, 2*largest)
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
	k := 0
	for i, end := range start[1:] {
		for weight := rows.scalar[i]; k < end; k++ {
			values[k] *= weight * scalar[index[k]]
		}
	}
	for i := 0; i < b.keptDim && b.offset != nil; i++ {
		at, end := start[i]+int(b.first[b.groupOf[i]+1])-i, start[i+1]
		for at < end && int(index[at]) < b.keptDim {
			g := b.groupOf[index[at]]
			n := b.sizeOf(g)
			if n > 1 && !b.cancelled(n) {
				timesBlock(values[at:at+n], columns.blocks[b.offset[g]:], b.scratch)
			}
			at += n
		}
	}
	for g := range int32(len(b.offset)) {
		n := b.sizeOf(g)
		if n == 1 {
			continue
		}
		ends, column, root := start[b.first[g]+1:][:n], b.scratch[:n], rows.blocks[b.offset[g]:]
		for back := ends[n-1] - ends[n-2] - 1; back > 0 && !b.cancelled(n); back-- {
			for a, end := range ends {
				column[a] = values[end-back]
			}
			timesBlock(column, root, b.scratch[n:])
			for a, end := range ends {
				values[end-back] = column[a]
			}
		}
	}
}

func (b *blockScaler) scaleDiagonal(g int32, upper, lower []float64) {
	n, start := b.sizeOf(g), b.pattern.Start[b.first[g]:]
	m, below := b.square[:n*n], lower
	if below == nil {
		below = upper
	}
	for i := range n {
		for j := i; j < n; j++ {
			m[j*n+i] = below[start[i]+j-i]
			m[i*n+j] = upper[start[i]+j-i]
		}
	}
	// Multiplying the rows, transposing and multiplying again leaves the transpose of the result.
	for i := 0; i < n && !b.cancelled(n); i++ {
		timesBlock(m[i*n:][:n], b.roots.left[b.offset[g]:], b.scratch)
	}
	for i := range n {
		for j := range i {
			m[i*n+j], m[j*n+i] = m[j*n+i], m[i*n+j]
		}
	}
	for i := 0; i < n && !b.cancelled(n); i++ {
		timesBlock(m[i*n:][:n], b.roots.right[b.offset[g]:], b.scratch)
	}
	for i := range n {
		for j := i; j < n; j++ {
			below[start[i]+j-i] = m[i*n+j]
			upper[start[i]+j-i] = m[j*n+i]
		}
	}
}

// cancelled is asked only in groups of size n that take long.
func (b *blockScaler) cancelled(n int) bool { return n > maxGraded && b.engine.Cancelled() }
