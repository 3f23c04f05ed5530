package cones

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// hermitianKernel serves complex and quaternion matrices, in the forms that
// hermitian_wide.go describes.
type hermitianKernel struct {
	shape   matrices
	engine  *dense.Engine
	wides   [3]dense.Matrix
	regular dense.Matrix
	// sparse is the regular form of a sparse element.
	sparse        sparseSymmetric
	sparseUpper   []entry
	sparseRowsJob func(worker, task int)
	values        []float64
	lanczos       lanczos
	householder   householder
	gramScratch   []hermitianGramScratch
}

func newHermitianKernel(shape matrices, w jordan.Workers) jordan.Kernel {
	k := &hermitianKernel{shape: shape, engine: dense.EngineOf(w)}
	k.sparseRowsJob = k.multiplySparseRows
	return k
}

// wide returns one of the scratch matrices.
func (k *hermitianKernel) wide(i int) dense.Matrix {
	if k.wides[i].Rows == 0 {
		k.wides[i] = dense.New(k.shape.order, k.shape.width*k.shape.order)
	}
	return k.wides[i]
}

// expand puts the regular form of a wide matrix into k.regular.
func (k *hermitianKernel) expand(wide dense.Matrix) dense.Matrix {
	if k.regular.Rows == 0 {
		k.regular = dense.New(wide.Cols, wide.Cols)
	}
	for i := range wide.Rows {
		expandRow(k.shape.block(k.regular, i, i+1, 0), wide.Row(i))
	}
	return k.regular
}

// gatherSparse loads x into k.sparse if that pays against dense arithmetic.
func (k *hermitianKernel) gatherSparse(x []float64) bool {
	const leastColumns, sparsity = 48, 10
	m := k.shape
	if m.width*m.order < leastColumns {
		return false
	}
	k.sparseUpper = k.sparseUpper[:0]
	for i := range m.order {
		for offset, v := range x[m.diagonal(i):m.diagonal(i+1)] {
			if v != 0 {
				k.sparseUpper = m.appendRegular(k.sparseUpper, i, offset, v)
			}
		}
		if len(k.sparseUpper) > m.width*len(x)/sparsity {
			return false
		}
	}
	k.sparse.arrange(m.width*m.order, k.sparseUpper)
	return true
}

// multiply puts YV into scratch matrix 1 and V into scratch matrix 0.
func (k *hermitianKernel) multiply(y, v []float64) dense.Matrix {
	right, product := k.expand(k.shape.widen(k.wide(0), v)), k.wide(1)
	if k.gatherSparse(y) {
		k.engine.Run((k.shape.order+panelRows-1)/panelRows, k.sparseRowsJob)
	} else {
		k.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, k.shape.widen(k.wide(2), y), right, 0, product)
	}
	return product
}

func (k *hermitianKernel) multiplySparseRows(_, task int) {
	for i := task * panelRows; i < min(k.shape.order, (task+1)*panelRows); i++ {
		values, columns := k.sparse.row(k.shape.width * i)
		dense.Combine(k.wides[1].Row(i), values, columns, k.regular)
	}
}

// panelRows is how many rows of a wide matrix are taken together where only its
// upper triangle matters.
const panelRows = 48

// panel returns the rows of a wide matrix from i on, up to panelRows of them,
// without the columns before entry j.
func (m matrices) panel(wide dense.Matrix, i, j int) dense.Matrix {
	return wide.Slice(i, min(i+panelRows, m.order), m.width*j, wide.Cols)
}

// packProduct packs left·right, which must be Hermitian. It uses scratch matrix 2.
func (k *hermitianKernel) packProduct(dst []float64, left, right dense.Matrix) {
	m, regular, result := k.shape, k.expand(right), k.wide(2)
	for i := 0; i < m.order; i += panelRows {
		k.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, m.panel(left, i, 0), m.block(regular, 0, m.order, i), 0, m.panel(result, i, i))
	}
	m.packWideUpper(dst, result)
}

func (k *hermitianKernel) Product(dst, x, y []float64) { k.shape.packWideMean(dst, k.multiply(y, x)) }

func (k *hermitianKernel) Triple(dst, u, y, v []float64) {
	yv := k.multiply(y, v)
	if &u[0] == &v[0] {
		k.packProduct(dst, k.wide(0), yv)
		return
	}
	k.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, k.shape.widen(k.wide(0), u), k.expand(yv), 0, k.wide(2))
	k.shape.packWideMean(dst, k.wide(2))
}

func (k *hermitianKernel) Eigenvalues(dst, x []float64) {
	k.eigen(k.shape.widen(k.wide(0), x), dst, dense.Matrix{})
}

func (k *hermitianKernel) NewFrame() jordan.Frame {
	m := k.shape
	return &hermitianFrame{k, dense.New(m.order, m.width*m.order), make([]float64, m.order)}
}

// hermitianFrame holds X = QᴴΛQ: the rows of the wide Q are the eigenvectors.
type hermitianFrame struct {
	kernel *hermitianKernel
	q      dense.Matrix
	values []float64
}

func (f *hermitianFrame) Values() []float64 { return f.values }

func (f *hermitianFrame) Decompose(x []float64) bool {
	k := f.kernel
	return k.eigen(k.shape.widen(k.wide(0), x), f.values, f.q)
}

func (f *hermitianFrame) Compose(dst, values []float64) {
	scaled := f.kernel.wide(1)
	for i, v := range values {
		dense.ScaleTo(scaled.Row(i), v, f.q.Row(i))
	}
	f.packQh(dst, scaled)
}

// packQh packs Qᴴ times a wide matrix, which must give a Hermitian one.
func (f *hermitianFrame) packQh(dst []float64, wide dense.Matrix) {
	k := f.kernel
	k.shape.adjoint(k.wide(0), f.q)
	k.packProduct(dst, k.wide(0), wide)
}

func (f *hermitianFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	k, w := f.kernel, f.kernel.shape.width
	full, half := k.shape.widen(k.wide(0), y), k.wide(1)
	k.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, f.q, k.expand(full), 0, half)
	q := k.expand(f.q)
	k.engine.Gemm(dense.NoTrans, dense.Trans, 1, half, q, 0, full)
	for i, a := range f.values {
		row := full.Row(i)
		clear(row[w*i+1 : w*(i+1)])
		for j := i; j < len(f.values); j++ {
			factor := weight(a, f.values[j])
			for at := w * j; at < w*(j+1); at++ {
				row[at] *= factor
			}
		}
	}
	k.shape.adjoint(full, full)
	k.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, full, q, 0, half)
	f.packQh(dst, half)
}
