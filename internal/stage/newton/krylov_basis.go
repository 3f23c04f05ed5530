package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// basis is an automorphism R of one run, in whose coordinates M is about the identity
// and H is P(ŵ). It takes M for P(a), and R for g⁻ᵀ, where g is the factor of a.
type basis struct {
	*run
	kernel jordan.Kernel
	// metric is g, or nil for the identity.
	metric jordan.Factor
	// frame is that of ŵ, and out and in are R and its transpose.
	frame   jordan.Frame
	out, in jordan.Operator
	// root is ŵ^½. If the frame has turned, it is the diagonal of P(ŵ^½) instead.
	root   []float64
	turned bool
}

// turner is a frame of a jordan.Framed algebra that can add to R the rotation which
// makes ŵ diagonal, at no cost to its use. That halves the work of a step.
type turner interface {
	// Turn returns g⁻ᵀk and its transpose, where the orthogonal automorphism k takes
	// the algebra's own frame to this one. g is nil, or of the same kernel.
	Turn(g jordan.Factor) (out, in jordan.Operator)
}

func identity(dst, x []float64) { copy(dst, x) }

func newBasis(r *run, kernel jordan.Kernel, metric jordan.Factor) basis {
	b := basis{run: r, kernel: kernel, metric: metric, frame: kernel.NewFrame(), out: identity, in: identity, root: make([]float64, r.length())}
	if metric != nil {
		b.out, b.in = metric.SolveT, metric.Solve
	}
	return b
}

// update reports whether w is interior.
func (b *basis) update(w []float64) bool {
	if copy(b.root, w); b.metric != nil {
		b.metric.ApplyT(b.root, w)
	}
	if !b.frame.Decompose(b.root) || !(slices.Min(b.frame.Values()) > 0) {
		return false
	}
	t, canTurn := b.frame.(turner)
	framed, isFramed := b.Algebra.(jordan.Framed)
	if b.turned = canTurn && isFramed; !b.turned {
		return composeWith(b.root, b.frame, math.Sqrt)
	}
	b.out, b.in = t.Turn(b.metric)
	k, values := 0, b.frame.Values()
	for i, j := range framed.PeirceSpaces() {
		b.root[k], k = math.Sqrt(values[i]*values[j]), k+1
	}
	return true
}

// weigh applies a function of G = P(ŵ^½).
func (b *basis) weigh(dst, u []float64, f func(g float64) float64) {
	if !b.turned {
		b.frame.Peirce(dst, u, func(a, b float64) float64 { return f(math.Sqrt(a * b)) })
		return
	}
	for k, g := range b.root {
		dst[k] = f(g) * u[k]
	}
}

func (b *basis) timesRoot(u []float64) {
	if b.turned {
		dense.MulTo(u, u, b.root)
	} else {
		b.kernel.Triple(u, b.root, u, b.root)
	}
}

// compose sets dst to R times a function of ŵ.
func (b *basis) compose(dst []float64, f func(float64) float64) {
	if composeWith(dst, b.frame, f); b.metric != nil {
		b.metric.SolveT(dst, dst)
	}
}

// diagonalBlock returns the part of a map of the whole that takes the run to itself.
func (f *Form) diagonalBlock(r *run, apply func(dst, z []float64)) func(x []float64) []float64 {
	return func(x []float64) []float64 {
		z, image := make([]float64, f.Dim+f.Free), make([]float64, f.Dim+f.Free)
		copy(r.of(z), x)
		apply(image, z)
		return r.of(image)
	}
}

// leastGain is the share of the largest eigenvalue of Me that the others keep where M is singular.
const leastGain = 1e-12

// fitMetric returns the factor of the a with P(a)e = Me, or nil. A small eigenvalue of
// Me may come from terms that cancel, so none is taken below the gain of M on the
// idempotent of the least. A random vector sets the size.
func (f *Form) fitMetric(r *run, kernel jordan.Kernel) jordan.Factor {
	apply, e := f.diagonalBlock(r, f.Times), jordan.Identity(jordan.SumOfBlocks(r.Block))
	a, frame, g := apply(e), kernel.NewFrame(), kernel.NewFactor()
	if f.Transposed != nil {
		dense.Axpy(1, f.diagonalBlock(r, f.Transposed)(e), a)
		dense.ScaleTo(a, 0.5, a)
	}
	if !frame.Decompose(a) {
		return nil
	}
	dim, rank, values := r.Algebra.Dim(), r.Algebra.Rank(), make([]float64, len(frame.Values()))
	for at := 0; at < len(values); at += rank {
		values[at+floats.MinIdx(frame.Values()[at:at+rank])] = 1
	}
	frame.Compose(a, values)
	z, image, least := dense.FixedRandom(r.length()), apply(a), leastGain*dense.MaxAbs(frame.Values())
	for c := range r.Copies {
		gain := norm(image[c*dim:][:dim])
		for i := c * rank; i < (c+1)*rank; i++ {
			values[i] = math.Sqrt(max(frame.Values()[i], gain, least))
		}
	}
	if frame.Compose(a, values); !g.Factorize(a) {
		return nil
	}
	g.SolveT(image, z)
	g.Solve(image, apply(image))
	if dense.ScaleTo(a, math.Sqrt(norm(image)/norm(z)), a); !g.Factorize(a) {
		return nil
	}
	return g
}
