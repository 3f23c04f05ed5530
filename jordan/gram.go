package jordan

import (
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

// TripleGram returns the Gram builder that calls k.Triple once for each row, in
// an algebra of dimension dim. It suits a kernel with a fast Triple and no
// better plan for NewGram. w may be nil.
func TripleGram(k Kernel, dim int, rows []Row, w Workers) Gram {
	g := &tripleGram{kernel: k, rows: rows, engine: dense.EngineOf(w)}
	entries := 0
	for _, r := range rows {
		entries += len(r.Index)
	}
	// A matrix product does about this many terms in the time of one indexed term.
	const productSpeedup = 16
	if entries*productSpeedup < len(rows)*dim {
		g.images = dense.New(1, dim)
		return g
	}
	g.elements, g.images = dense.New(len(rows), dim), dense.New(len(rows), dim)
	g.products = dense.New(len(rows), len(rows))
	for i, r := range rows {
		dense.Scatter(g.elements.Row(i), r.Index, r.Value)
	}
	return g
}

type tripleGram struct {
	kernel Kernel
	engine *dense.Engine
	rows   []Row
	// elements and products are empty when the rows are too sparse to gain from them.
	elements, images, products dense.Matrix
}

func (g *tripleGram) AddTo(dst *mat.SymDense, u, v []float64) {
	out := dst.RawSymmetric()
	if g.elements.Rows > 0 {
		g.addDense(out.Data, out.Stride, u, v)
		return
	}
	for i, r := range g.rows {
		if g.engine.Cancelled() {
			return
		}
		image, line := g.images.Row(0), out.Data[r.Slot*out.Stride:]
		dense.Scatter(image, r.Index, r.Value)
		g.kernel.Triple(image, u, image, v)
		for _, other := range g.rows[i:] {
			line[other.Slot] += dense.SparseDot(image, other.Index, other.Value)
		}
	}
}

func (g *tripleGram) addDense(out []float64, stride int, u, v []float64) {
	for i := range g.rows {
		if g.engine.Cancelled() {
			return
		}
		g.kernel.Triple(g.images.Row(i), u, g.elements.Row(i), v)
	}
	g.engine.GemmUpper(dense.NoTrans, dense.Trans, 1, g.images, g.elements, 0, g.products)
	for i, r := range g.rows {
		line, products := out[r.Slot*stride:], g.products.Row(i)
		for j := i; j < len(g.rows); j++ {
			line[g.rows[j].Slot] += products[j]
		}
	}
}
