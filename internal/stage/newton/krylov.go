package newton

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/krylov"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

const (
	// krylovMemory is the numbers that the basis takes, within the limits on its length.
	krylovMemory                       = 60 << 20
	leastRestart, mostRestart, maxStep = 30, 300, 1500
	// stalled is the share of the residual above which a solve has failed.
	stalled = 0.05
)

// krylovBackend needs M only as a function, and H = P(w). With G = P(w^½) it
// preconditions T = I + GMG by (I + H)⁻¹, which is T⁻¹ for M = I and diagonal in
// the Peirce basis of w. The product is I + G(M − I)G(I + H)⁻¹.
type krylovBackend struct {
	*layout
	gmres          *krylov.GMRES
	parts          []krylovRun
	step, solution []float64
	steps          *int
}

type krylovRun struct {
	*run
	kernel       jordan.Kernel
	frame        jordan.Frame
	root, values []float64
}

func krylovRestart(order int) int {
	return min(max(krylovMemory/max(1, order), leastRestart), mostRestart)
}

func newKrylovBackend(l *layout, e *dense.Engine, steps *int) *krylovBackend {
	return &krylovBackend{
		layout: l, gmres: krylov.NewGMRES(e, l.order, krylovRestart(l.order)), steps: steps,
		parts: make([]krylovRun, len(l.runs)), step: make([]float64, l.order), solution: make([]float64, l.order),
	}
}

func (*krylovBackend) reload()  {}
func (*krylovBackend) restart() {}

func (b *krylovBackend) factor(sc *scaling.Scaling) bool {
	for i := range b.parts {
		p, block := &b.parts[i], sc.Block(i)
		if r := &b.runs[i]; p.run == nil {
			*p = krylovRun{r, block.Kernel(), block.Kernel().NewFrame(),
				make([]float64, r.length()), make([]float64, r.Copies*r.Algebra.Rank())}
		}
		if w, _ := block.Quadratic(); !p.frame.Decompose(w) {
			return false
		}
		for k, v := range p.frame.Values() {
			if p.values[k] = math.Sqrt(v); !(v > 0) {
				return false
			}
		}
		p.frame.Compose(p.root, p.values)
	}
	return true
}

func (b *krylovBackend) left(u []float64) {
	for _, p := range b.parts {
		p.kernel.Triple(p.of(u), p.root, p.of(u), p.root)
	}
}

func (b *krylovBackend) right(u []float64) { b.left(u) }

func (b *krylovBackend) peirce(dst, u []float64, weight func(a, b float64) float64) {
	for _, p := range b.parts {
		p.frame.Peirce(p.of(dst), p.of(u), weight)
	}
	copy(dst[b.keptDim:], u[b.keptDim:])
}

// cancel sets u so that Δx = r + Gu is 0, where dz holds r. That start leaves a
// residual of order √μ, where u = 0 leaves one of order 1/√μ.
func (b *krylovBackend) cancel(u, dz []float64) {
	b.peirce(u, dz, func(a, b float64) float64 { return -1 / math.Sqrt(a*b) })
	clear(dz)
}

// Apply is the preconditioned T.
func (b *krylovBackend) Apply(dst, t []float64) {
	b.peirce(b.step, t, func(a, b float64) float64 { return math.Sqrt(a*b) / (1 + a*b) })
	b.form.Apply(dst, b.step)
	dense.Axpy(-1, b.step, dst)
	b.left(dst)
	dense.Axpy(1, t, dst)
}

// Precondition does nothing: Apply has the preconditioner folded in.
func (*krylovBackend) Precondition(dst, t []float64) { copy(dst, t) }

func (b *krylovBackend) solve(u []float64, enough float64) bool {
	size := norm(u)
	steps, residual := b.gmres.Solve(b, b.solution, u, max(0.9*enough, 1e-10*size), maxStep)
	*b.steps += steps
	b.peirce(u, b.solution, func(a, b float64) float64 { return 1 / (1 + a*b) })
	return residual <= max(enough, stalled*size)
}
