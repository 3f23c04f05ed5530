package cones

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

func newSymmetricKernel(order int, w jordan.Workers) jordan.Kernel {
	k := &symmetricKernel{order: order, packer: packer{engine: dense.EngineOf(w)}}
	k.sparseRowsJob, k.packJob = k.multiplySparseRows, k.packTask
	return k
}

type symmetricKernel struct {
	packer
	order         int
	squares       [3]dense.Matrix
	sparse        sparseSymmetric
	sparseJob     struct{ product, right dense.Matrix }
	lanczos       lanczos
	gramScratch   []gramScratch
	sparseRowsJob func(worker, task int) // bound once, so that running it does not allocate
}

// square returns one of the scratch matrices.
func (k *symmetricKernel) square(i int) dense.Matrix {
	if k.squares[i].Rows == 0 {
		k.squares[i] = dense.New(k.order, k.order)
	}
	return k.squares[i]
}

// unpack puts both triangles of x into scratch matrix i.
func (k *symmetricKernel) unpack(i int, x []float64) dense.Matrix {
	m := k.square(i)
	if k.order <= plainOrder {
		unpackPlain(m, x)
		return m
	}
	k.unpackUpper(m, x)
	k.engine.Mirror(m)
	return m
}

// gatherSparse loads x into k.sparse if that pays against dense arithmetic.
func (k *symmetricKernel) gatherSparse(x []float64) bool {
	const leastOrder, sparsity = 48, 10
	return k.order >= leastOrder && k.sparse.gather(k.order, x, len(x)/sparsity)
}

// multiply sets product to Y·right. A dense y is unpacked into scratch matrix spare.
func (k *symmetricKernel) multiply(product dense.Matrix, y []float64, right dense.Matrix, spare int) dense.Matrix {
	if k.gatherSparse(y) {
		k.sparseJob.product, k.sparseJob.right = product, right
		k.engine.Run((k.order+sparseRowsPerTask-1)/sparseRowsPerTask, k.sparseRowsJob)
	} else {
		k.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, k.unpack(spare, y), right, 0, product)
	}
	return product
}

const sparseRowsPerTask = 64

func (k *symmetricKernel) multiplySparseRows(_, task int) {
	for i := task * sparseRowsPerTask; i < min(k.order, (task+1)*sparseRowsPerTask); i++ {
		values, columns := k.sparse.row(i)
		dense.Combine(k.sparseJob.product.Row(i), values, columns, k.sparseJob.right)
	}
}

// packSymmetricPart packs (m + mᵀ)/2 and spoils m.
func (k *symmetricKernel) packSymmetricPart(dst []float64, m dense.Matrix) {
	if k.order <= plainOrder {
		packSymmetricPlain(dst, m)
		return
	}
	k.engine.AddTranspose(m)
	k.packUpper(dst, 0.5, m)
}

func (k *symmetricKernel) Product(dst, x, y []float64) {
	k.packSymmetricPart(dst, k.multiply(k.square(1), y, k.unpack(0, x), 2))
}

func (k *symmetricKernel) Triple(dst, u, y, v []float64) {
	yv, result := k.multiply(k.square(1), y, k.unpack(0, v), 2), k.square(2)
	if &u[0] == &v[0] {
		k.engine.GemmUpper(dense.NoTrans, dense.NoTrans, 1, k.square(0), yv, 0, result)
		k.packUpper(dst, 1, result)
		return
	}
	k.packSymmetricPart(dst, k.multiply(result, u, yv, 0))
}

func (k *symmetricKernel) Eigenvalues(dst, x []float64) {
	k.unpackUpper(k.square(0), x)
	k.eigen(k.square(0), dst, false)
}

// eigen decomposes m, and leaves NaN in values if it cannot.
func (k *symmetricKernel) eigen(m dense.Matrix, values []float64, vectors bool) bool {
	if k.engine.Eigen(m, values, vectors) {
		return true
	}
	for i := range values {
		values[i] = math.NaN()
	}
	return false
}

func (k *symmetricKernel) NewFrame() jordan.Frame {
	return &eigenFrame{k, dense.New(k.order, k.order), make([]float64, k.order)}
}

// eigenFrame holds X = QᵀΛQ: the rows of Q are the eigenvectors.
type eigenFrame struct {
	kernel *symmetricKernel
	q      dense.Matrix
	values []float64
}

func (f *eigenFrame) Values() []float64 { return f.values }

func (f *eigenFrame) Decompose(x []float64) bool {
	f.kernel.unpackUpper(f.q, x)
	return f.kernel.eigen(f.q, f.values, true)
}

func (f *eigenFrame) Compose(dst, values []float64) {
	scaled := f.kernel.square(1)
	for i, v := range values {
		dense.ScaleTo(scaled.Row(i), v, f.q.Row(i))
	}
	f.packQt(dst, scaled)
}

// packQt packs Qᵀm, which must be symmetric.
func (f *eigenFrame) packQt(dst []float64, m dense.Matrix) {
	result := f.kernel.square(0)
	f.kernel.engine.GemmUpper(dense.Trans, dense.NoTrans, 1, f.q, m, 0, result)
	f.kernel.packUpper(dst, 1, result)
}

func (f *eigenFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	e, m, half := f.kernel.engine, f.kernel.unpack(0, y), f.kernel.square(1)
	e.Gemm(dense.NoTrans, dense.NoTrans, 1, f.q, m, 0, half)
	e.GemmUpper(dense.NoTrans, dense.Trans, 1, half, f.q, 0, m)
	for i, a := range f.values {
		row := m.Row(i)
		for j := i; j < len(row); j++ {
			row[j] *= weight(a, f.values[j])
		}
	}
	e.Mirror(m)
	e.Gemm(dense.NoTrans, dense.NoTrans, 1, m, f.q, 0, half)
	f.packQt(dst, half)
}

// Turn returns Y ↦ g⁻ᵀ(QᵀYQ) and its transpose, where a nil g is the identity. For a Cholesky
// factor U that is one congruence, by R = U⁻¹Qᵀ.
func (f *eigenFrame) Turn(g jordan.Factor) (out, in jordan.Operator) {
	own, isOwn := g.(*cholesky)
	if g != nil && !isOwn { // from a kernel that embeds this one
		turn, back := f.Turn(nil)
		return func(dst, y []float64) { turn(dst, y); g.SolveT(dst, dst) },
			func(dst, y []float64) { g.Solve(dst, y); back(dst, dst) }
	}
	k := f.kernel
	e, r := k.engine, dense.New(k.order, k.order)
	if e.Transpose(r, f.q); isOwn {
		e.Trsm(dense.Left, dense.NoTrans, own.upper(), r)
	}
	congruence := func(t dense.Op) jordan.Operator {
		return func(dst, y []float64) {
			m, half := k.unpack(0, y), k.square(1)
			e.Gemm(t, dense.NoTrans, 1, r, m, 0, half)
			e.GemmUpper(dense.NoTrans, !t, 1, half, r, 0, m)
			k.packUpper(dst, 1, m)
		}
	}
	return congruence(dense.NoTrans), congruence(dense.Trans)
}
