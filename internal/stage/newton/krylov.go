package newton

import (
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/krylov"
	"github.com/symcone/symcone/jordan"
)

const (
	// krylovMemory is the numbers that the basis takes, within the limits on its length.
	krylovMemory                       = 24 << 20
	leastRestart, mostRestart, maxStep = 30, 300, 1500
	// stalled is the share of the residual above which a solve has failed.
	stalled = 0.05
	// A solve aims at the share aim of what is enough, so that refinement finds nothing to do,
	// but at no less than the share attainable of its right side.
	aim, attainable = 0.9, 1e-10
)

// krylovBackend needs M only as a function, and H = P(w).
//
// In a run's basis, T = I + GRᵀMRG is near I + G², which the Peirce decomposition of ŵ
// inverts. An approximate inverse of M + H⁻¹ may serve the other runs and the free
// variables: a border, or the caller's, which serves them all.
type krylovBackend struct {
	*layout
	gmres *krylov.GMRES
	// own says which runs their basis serves, and other is nil if that is all.
	own    []bool
	bases  []basis
	border *border
	other  jordan.Operator
	// freeWeight brings the residuals of the free rows to the scale of the others.
	freeWeight              float64
	step, inBasis, solution []float64
	// steps counts them. One factorisation may take budget, of which allowed are left.
	steps           *int
	budget, allowed int
}

func krylovRestart(order int) int {
	return min(max(krylovMemory/max(1, order), leastRestart), mostRestart)
}

func newKrylovBackend(l *layout, e *dense.Engine, border *border, steps *int, budget int) *krylovBackend {
	b := &krylovBackend{
		layout: l, border: border, gmres: krylov.NewGMRES(e, l.order, krylovRestart(l.order)), steps: steps, budget: budget,
		step: make([]float64, l.order), inBasis: make([]float64, l.keptDim), solution: make([]float64, l.order),
	}
	for i := range l.runs {
		b.own = append(b.own, l.form.Preconditioner == nil && (border == nil || l.form.Iterated[i]))
	}
	return b
}

// reload is not needed, since new values of M get a new plan.
func (*krylovBackend) reload() {}

func (b *krylovBackend) restart() {
	if b.border != nil && b.border.backend != nil {
		b.border.backend.restart()
	}
}

func (b *krylovBackend) factor(sc scalings) bool {
	for i := len(b.bases); i < len(b.runs); i++ {
		var metric jordan.Factor
		if b.own[i] && b.form.Iterated[i] {
			metric = b.form.fitMetric(&b.runs[i], sc[i].Kernel())
		}
		b.bases = append(b.bases, newBasis(&b.runs[i], sc[i].Kernel(), metric))
	}
	for i := range b.bases {
		if w, _ := sc[i].Quadratic(); !b.bases[i].update(w) {
			return false
		}
	}
	switch b.allowed = b.budget; {
	case b.form.Preconditioner != nil:
		point := make([]float64, 0, b.keptDim)
		for i := range b.bases {
			w, _ := sc[i].Quadratic()
			point = append(point, w...)
		}
		b.other = b.form.Preconditioner.At(point)
	case b.border != nil:
		b.other = b.border.at(b.bases, sc)
	default:
		return true
	}
	return b.other != nil
}

func (b *krylovBackend) left(u []float64) {
	for _, p := range b.bases {
		p.timesRoot(p.of(u))
		p.out(p.of(u), p.of(u))
	}
}

func (b *krylovBackend) right(u []float64) {
	for _, p := range b.bases {
		p.in(p.of(u), p.of(u))
		p.timesRoot(p.of(u))
	}
}

func reciprocal(g float64) float64 { return 1 / g }

func (b *krylovBackend) cancel(u, dz []float64) {
	for _, p := range b.bases {
		if copy(p.of(u), p.of(dz)); p.metric != nil { // R⁻¹ = Rᵀggᵀ
			p.metric.ApplyT(p.of(u), p.of(u))
			p.metric.Apply(p.of(u), p.of(u))
		}
		p.in(p.of(u), p.of(u))
		p.weigh(p.of(u), p.of(u), func(g float64) float64 { return -1 / g })
	}
	clear(dz)
}

// precondition sets step to the Δz that the preconditioners make of t. It leaves in
// inBasis that step in a run's own basis, or the unknown u where the other serves.
func (b *krylovBackend) precondition(t, scratch []float64) {
	dense.ScaleTo(scratch[b.keptDim:], 1/b.freeWeight, t[b.keptDim:])
	for i, p := range b.bases {
		if b.own[i] {
			p.weigh(p.of(b.inBasis), p.of(t), func(g float64) float64 { return g / (1 + g*g) })
			p.out(p.of(b.step), p.of(b.inBasis))
		} else {
			p.weigh(p.of(scratch), p.of(t), reciprocal)
			p.out(p.of(scratch), p.of(scratch))
		}
	}
	if b.other == nil {
		copy(b.step[b.keptDim:], scratch[b.keptDim:])
		return
	}
	b.other(b.step, scratch)
	for i, p := range b.bases {
		if !b.own[i] {
			p.in(p.of(b.inBasis), p.of(b.step))
			p.weigh(p.of(b.inBasis), p.of(b.inBasis), reciprocal)
		}
	}
}

// apply is the preconditioned T. In a run's own basis that is I + G(RᵀMR − I)G(I + G²)⁻¹.
func (b *krylovBackend) apply(dst, t []float64) {
	b.precondition(t, dst)
	b.form.Times(dst, b.step)
	for i, p := range b.bases {
		image, rest := p.of(dst), p.of(b.inBasis)
		if p.in(image, image); b.own[i] {
			dense.Axpy(-1, rest, image)
			rest = p.of(t)
		}
		p.timesRoot(image)
		dense.Axpy(1, rest, image)
	}
	dense.ScaleTo(dst[b.keptDim:], b.freeWeight, dst[b.keptDim:])
}

func (b *krylovBackend) solve(u []float64, enough tolerances) bool {
	b.freeWeight = enough.cone / enough.free
	dense.ScaleTo(u[b.keptDim:], b.freeWeight, u[b.keptDim:])
	size := norm(u)
	steps, residual := b.gmres.Solve(b.apply, b.solution, u, max(aim*enough.cone, attainable*size), min(maxStep, b.allowed))
	*b.steps, b.allowed = *b.steps+steps, b.allowed-steps
	if b.other != nil || b.form.Free > 0 {
		b.precondition(b.solution, u)
		copy(u[copy(u, b.inBasis):], b.step[b.keptDim:])
	}
	for i, p := range b.bases {
		if b.own[i] {
			p.weigh(p.of(u), p.of(b.solution), func(g float64) float64 { return 1 / (1 + g*g) })
		}
	}
	return residual <= enough.cone || residual <= stalled*size && b.allowed > 0
}
