package embed

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/newton"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Rebased is a linear program with all its cone variables on one side,
//
//	s = Aᵀy + c,    Ax = b,
//
// held as dense data in coordinates that follow the iterate. Each rebase maps x
// to e by an automorphism, makes the rows of A orthonormal and moves the origin
// of y. Its Newton matrix then stays near the identity where that of the original
// is singular to rounding, and small eigenvalues keep their digits.
type Rebased struct {
	inner  lcp.System
	engine *dense.Engine
	work   *newton.Counts
	kernel jordan.Kernel
	a      dense.Matrix
	b, c   []float64
	// The inner x is the factors applied, last first, to x. The inner y is origin + basisᵀy.
	factors []jordan.Factor
	basis   dense.Matrix
	origin  []float64

	scaling       *scaling.Scaling
	gram, images  dense.Matrix
	residual, row []float64
}

// A Gram matrix has its diagonal raised by a share of itself, to stay definite: by more
// for rows that may depend on each other than for those that have been made orthonormal.
const rowShift, newtonShift = 1e-13, 1e-15

// RebasedCost returns the flops of an iteration and the bytes that it holds. They
// are infinite unless the system has the form of Rebased.
func RebasedCost(sys lcp.System) (flops, bytes float64) {
	st, dim := sys.Structure(), sys.Algebra().Dim()
	oneSided := st.Split == 0 && st.FreeSplit == dim+st.Free || st.Split == dim && st.FreeSplit == dim
	if !st.Skew || !oneSided || dim == 0 || st.Free == 0 {
		return math.Inf(1), math.Inf(1)
	}
	// Each row meets every other, and goes through an automorphism and through H.
	m := float64(st.Free)
	for _, b := range jordan.Blocks(sys.Algebra()) {
		flops += 2 * m * float64(b.Copies*b.Algebra.Dim()) * (m + 4*float64(b.Algebra.Rank()))
	}
	return flops, 8 * m * (2*float64(dim) + 2*m)
}

// NewRebased copies the data of a system whose [RebasedCost] is finite. It adds its work to the counts.
func NewRebased(inner lcp.System, e *dense.Engine, work *newton.Counts) *Rebased {
	const batch = 48 // rows that go through H together, for one matrix product
	dim, m := inner.Algebra().Dim(), inner.Structure().Free
	r := &Rebased{
		inner: inner, engine: e, work: work, kernel: jordan.NewKernel(inner.Algebra(), e),
		a: dense.New(m, dim), basis: dense.New(m, m), gram: dense.New(m, m), images: dense.New(min(m, batch), dim),
		origin: make([]float64, m), residual: make([]float64, dim+m), row: make([]float64, m),
	}
	probe, q := lcp.NewPoint(inner), make([]float64, dim+m)
	inner.Residual(q, probe)
	for i := range m {
		const far = 0x1p80 // so that q is lost in rounding
		probe.X[dim+i] = far
		inner.Residual(r.residual, probe)
		probe.X[dim+i] = 0
		dense.AddScaledTo(r.residual, r.residual, -1, q)
		dense.ScaleTo(r.a.Row(i), -1/far, r.residual[:dim])
		r.basis.Row(i)[i] = 1
	}
	dense.ScaleTo(q, -1, q)
	r.c, r.b = q[:dim], q[dim:]
	return r
}

func (r *Rebased) Algebra() jordan.Algebra  { return r.inner.Algebra() }
func (r *Rebased) Structure() lcp.Structure { return r.inner.Structure() }

func (r *Rebased) Residual(dst []float64, p lcp.Point) {
	dim := len(r.c)
	dense.AddScaledTo(dst[:dim], p.S, -1, r.c)
	r.engine.Gemv(dense.Trans, -1, r.a, p.X[dim:], 1, dst[:dim])
	copy(dst[dim:], r.b)
	r.engine.Gemv(dense.NoTrans, 1, r.a, p.X[:dim], -1, dst[dim:])
}

// Rebase changes the coordinates, and p with them.
func (r *Rebased) Rebase(p lcp.Point) bool {
	dim := len(r.c)
	x, y, g := p.X[:dim], p.X[dim:], r.kernel.NewFactor()
	if !g.Factorize(x) {
		return false
	}
	// The residual is carried over, since the old constants would cancel to noise.
	r.Residual(r.residual, p)
	r.factors = append(r.factors, g)
	r.engine.Gemv(dense.Trans, 1, r.basis, y, 1, r.origin)
	clear(y)
	r.Algebra().Identity(x)
	g.ApplyT(p.S, p.S)
	g.ApplyT(r.c, r.residual[:dim])
	dense.AddScaledTo(r.c, p.S, -1, r.c)
	for i := 0; i < r.a.Rows && !r.engine.Cancelled(); i++ {
		g.ApplyT(r.a.Row(i), r.a.Row(i))
	}
	// Each pass of Cholesky QR gains the root of its shift; later rebases need only one.
	for pass := 0; pass == 0 || pass < 3 && len(r.factors) == 1; pass++ {
		if !r.orthonormalise(r.residual[dim:]) {
			return false
		}
	}
	copy(r.b, r.residual[dim:])
	r.engine.Gemv(dense.NoTrans, 1, r.a, x, -1, r.b)
	return true
}

func (r *Rebased) orthonormalise(residual []float64) bool {
	r.engine.Syrk(dense.NoTrans, 1, r.a, 0, r.gram)
	if !r.factorGram(rowShift) {
		return false
	}
	r.engine.Trsm(dense.Left, dense.Trans, r.gram, r.a)
	r.engine.Trsm(dense.Left, dense.Trans, r.gram, r.basis)
	r.engine.Trsv(dense.Trans, r.gram, residual)
	return true
}

func (r *Rebased) factorGram(shift float64) bool {
	for i := range r.gram.Rows {
		diagonal := &r.gram.Row(i)[i]
		*diagonal = cmp.Or(*diagonal*(1+shift), 1) // an empty row stays empty
	}
	return r.engine.Cholesky(r.gram)
}

// Project sets dst to p in the inner coordinates.
func (r *Rebased) Project(dst, p lcp.Point) float64 {
	dim := len(r.c)
	dst.CopyFrom(p)
	copy(dst.X[dim:], r.origin)
	r.engine.Gemv(dense.Trans, 1, r.basis, p.X[dim:], 1, dst.X[dim:])
	for k := len(r.factors) - 1; k >= 0; k-- {
		r.factors[k].Apply(dst.X[:dim], dst.X[:dim])
		r.factors[k].SolveT(dst.S, dst.S)
	}
	return 1
}

// Factor needs a scaling with a symmetric H.
func (r *Rebased) Factor(_ lcp.Point, sc *scaling.Scaling) error {
	r.scaling = sc
	r.work.Factorizations++
	m, dim := r.a.Rows, r.a.Cols
	for from := 0; from < m && !r.engine.Cancelled(); from += r.images.Rows {
		to := min(m, from+r.images.Rows)
		for i := from; i < to; i++ {
			sc.Apply(r.images.Row(i-from), r.a.Row(i))
		}
		r.engine.Gemm(dense.NoTrans, dense.Trans, 1, r.images.Slice(0, to-from, 0, dim), r.a.Slice(from, m, 0, dim),
			0, r.gram.Slice(from, to, from, m))
	}
	if !r.factorGram(newtonShift) {
		return lcp.ErrBreakdown
	}
	return nil
}

func (r *Rebased) Solve(d lcp.Point, target, h []float64) error {
	r.work.Solves++
	dim := len(r.c)
	dx, dy, term := d.X[:dim], d.X[dim:], r.residual[:dim]
	clear(d.X[copy(d.X, target):])
	clear(d.S)
	if h != nil {
		copy(d.S, h)
		r.scaling.Apply(term, d.S)
		dense.Axpy(-1, term, dx)
	}
	for range 2 { // the second pass refines
		if clear(r.row); h != nil {
			copy(r.row, h[dim:])
		}
		r.engine.Gemv(dense.NoTrans, 1, r.a, dx, -1, r.row)
		r.engine.Trsv(dense.Trans, r.gram, r.row)
		r.engine.Trsv(dense.NoTrans, r.gram, r.row)
		dense.Axpy(1, r.row, dy)
		r.engine.Gemv(dense.Trans, 1, r.a, r.row, 0, term)
		dense.Axpy(1, term, d.S)
		r.scaling.Apply(term, term)
		dense.Axpy(-1, term, dx)
	}
	return nil
}
