package sparse

import (
	"sync/atomic"

	"github.com/symcone/symcone/internal/dense"
)

// LDL is the factorisation LDLᵀ of a quasidefinite matrix. It is not for
// concurrent use.
type LDL struct{ factor }

// NewLDL allocates a factorisation with the shape that a found.
func NewLDL(e *dense.Engine, a *Analysis) *LDL {
	f := new(LDL)
	f.allocate(e, a, false)
	return f
}

// Factor factors the matrix with the given values, parallel to Pattern.Index,
// and returns the number of pivots replaced. It fails on NaN, overflow or
// cancellation.
func (f *LDL) Factor(upper []float64, p Pivots) (replaced int, ok bool) {
	return f.run(upper, upper, p)
}

// LU is the factorisation LDU, with diagonal pivots, of a structurally
// symmetric matrix. It is not for concurrent use.
type LU struct{ factor }

// NewLU allocates a factorisation with the shape that a found.
func NewLU(e *dense.Engine, a *Analysis) *LU {
	f := new(LU)
	f.allocate(e, a, true)
	return f
}

// Factor is like LDL.Factor, with lower[k] the entry at the position transposed
// to that of upper[k]. The diagonal of lower is ignored.
func (f *LU) Factor(upper, lower []float64, p Pivots) (replaced int, ok bool) {
	return f.run(upper, lower, p)
}

// factor holds L, D and U, with unit diagonals in L and U. For a symmetric
// matrix, lower and upper are the same slice.
type factor struct {
	*layout
	engine       *dense.Engine
	general      bool
	lower, upper []float64
	diagonal     []pivot
	inverse      []float64 // the diagonal of the matrix, replaced by that of D⁻¹ as it is found
	mass         []float64 // what each panel and its updates add to the mass of each of its rows
	workers      []*worker
	vectors      [][]float64 // one for each domain, or one if there is none
	progress     progress

	// The state of the call under way.
	rule   Pivots
	failed atomic.Bool
	x      []float64
	input  struct{ upper, lower []float64 }

	// Tasks for Engine.Run, bound once so that calls do not allocate.
	clearTask, loadTask, domainTask, panelTask, forwardTask, backwardTask func(worker, task int)
}

const (
	clearChunk, loadChunk = 1 << 18, 1 << 17
	// minPipelineWork is the fewest multiply-adds, in all and for each panel,
	// for which threads share the top of the tree.
	minPipelineWork, minPipelinePanel = 5e6, 3e4
)

func (f *factor) allocate(e *dense.Engine, a *Analysis, general bool) {
	f.engine, f.general = e, general
	if f.layout = newLayout(a, e.Cancelled); f.layout == nil {
		return
	}
	n := len(f.node)
	f.upper = make([]float64, f.size+n)
	f.lower = f.upper
	if general {
		f.lower = make([]float64, f.size+n)
	}
	f.diagonal, f.inverse, f.mass = make([]pivot, n), f.upper[f.size:], make([]float64, f.masses)
	for i := range e.Count() {
		f.workers = append(f.workers, newWorker(f, e.Worker(i)))
	}
	for range max(1, f.domains()) {
		f.vectors = append(f.vectors, make([]float64, n))
	}
	f.progress.allocate(len(f.panels))
	f.clearTask, f.loadTask, f.domainTask, f.panelTask = f.clearValues, f.load, f.factorDomain, f.factorTopPanel
	f.forwardTask, f.backwardTask = f.forwardDomain, f.backwardDomain
}

func (l *layout) domains() int { return len(l.parts) - 1 }

func (l *layout) top() *part { return &l.parts[l.domains()] }

func (f *factor) run(upper, lower []float64, rule Pivots) (replaced int, ok bool) {
	if f.layout == nil {
		return 0, false
	}
	f.rule = rule
	f.failed.Store(false)
	f.progress.reset()
	f.engine.Run((f.size+clearChunk-1)/clearChunk, f.clearTask)
	clear(f.diagonal)
	f.input.upper, f.input.lower = upper, lower
	f.engine.Run((len(f.source)+loadChunk-1)/loadChunk, f.loadTask)
	f.input.upper, f.input.lower = nil, nil
	f.engine.Run(f.domains(), f.domainTask)
	f.factorTop()
	for _, w := range f.workers {
		replaced += w.replaced
		w.replaced = 0
	}
	return replaced, !f.stopped()
}

func (f *factor) stopped() bool { return f.failed.Load() || f.engine.Cancelled() }

func (f *factor) clearValues(_, chunk int) {
	if f.stopped() {
		return
	}
	from, to := chunk*clearChunk, min((chunk+1)*clearChunk, f.size)
	clear(f.upper[from:to])
	if f.general {
		clear(f.lower[from:to])
	}
}

// load scatters a part of the matrix into the cleared factor.
func (f *factor) load(_, chunk int) {
	if f.stopped() {
		return
	}
	from, to := chunk*loadChunk, min((chunk+1)*loadChunk, len(f.source))
	source, upper, lower := f.source[from:to], f.input.upper[from:to], f.input.lower[from:to]
	sides := [2][]float64{f.upper, f.lower}
	if !f.general {
		for k, at := range source {
			sides[0][at>>1] = upper[k]
		}
		return
	}
	for k, at := range source {
		sides[at&1][at>>1], sides[1-at&1][at>>1] = upper[k], lower[k]
	}
}

func (f *factor) factorDomain(worker, domain int) {
	w, p := f.workers[worker], &f.parts[domain]
	w.factorShort(p)
	for k := p.firstPanel; k < p.endPanel; k++ {
		w.factorPanel(k)
	}
}

func (f *factor) factorTop() {
	for k := range f.domains() {
		f.applyDeferred(&f.parts[k])
	}
	top := f.top()
	f.workers[0].factorShort(top)
	panels := top.endPanel - top.firstPanel
	if f.topWork > max(minPipelineWork, minPipelinePanel*float64(panels)) {
		f.engine.Run(panels, f.panelTask)
		return
	}
	for k := range panels {
		f.factorTopPanel(0, k)
	}
}

// factorTopPanel may run while earlier panels are unfinished: it waits for each
// as it needs it. Panels are handed out in order, so the earliest never waits.
func (f *factor) factorTopPanel(worker, k int) {
	f.workers[worker].factorPanel(f.top().firstPanel + k)
}
