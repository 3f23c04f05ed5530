// Package scaling measures an interior pair (x, s) against the central path and
// scales it for a Newton step, in any Jordan algebra.
//
// A [Pair] gives the proximity δ(v), the neighbourhoods and the potentials. All
// depend only on the eigenvalues of z = P(x^½)s, which play the part of the
// products xᵢsᵢ. A [Scaling] is a member of the Monteiro-Zhang family at a pair.
//
// Slices have the algebra's dimension, as in package jordan. A Pair and its
// scalings belong to one goroutine.
package scaling

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// Pair is a factored pair of interior points. Its other methods need a
// successful Set first.
type Pair struct {
	engine *dense.Engine
	rank   int
	x, s   []float64
	runs   []run
	z      []float64
	zKnown bool
	// scratch is shared by all runs, which take turns.
	scratch [2][]float64
	longest int
}

// run is the part of a pair in one jordan.Block.
type run struct {
	algebra    jordan.Algebra
	blockRank  int
	from, to   int
	firstValue int
	kernel     jordan.Kernel
	x, s       jordan.Factor
}

func (r *run) of(x []float64) []float64 { return x[r.from:r.to] }

// NewPair returns an empty pair that computes on w, which may be nil.
func NewPair(a jordan.Algebra, w jordan.Workers) *Pair {
	p, at := &Pair{engine: dense.EngineOf(w)}, 0
	for _, b := range jordan.Blocks(a) {
		part := jordan.SumOfBlocks(b)
		if part.Dim() == 0 {
			continue
		}
		kernel := jordan.NewKernel(part, w)
		p.runs = append(p.runs, run{
			part, b.Algebra.Rank(), at, at + part.Dim(), p.rank, kernel, kernel.NewFactor(), kernel.NewFactor(),
		})
		at, p.rank, p.longest = at+part.Dim(), p.rank+part.Rank(), max(p.longest, part.Dim())
	}
	return p
}

// temporary returns scratch vector i, cut to the length of r.
func (p *Pair) temporary(i int, r *run) []float64 {
	if p.scratch[i] == nil {
		p.scratch[i] = make([]float64, p.longest)
	}
	return p.scratch[i][:r.to-r.from]
}

// Set factors x and s and reports whether both are interior. The pair refers to
// them until the next Set, and they must not change meanwhile.
func (p *Pair) Set(x, s []float64) bool {
	p.x, p.s, p.zKnown = x, s, false
	for i := range p.runs {
		if r := &p.runs[i]; !r.x.Factorize(r.of(x)) || !r.s.Factorize(r.of(s)) {
			return false
		}
	}
	return true
}

// Gap returns ⟨x,s⟩.
func (p *Pair) Gap() float64 { return dense.Dot(p.x, p.s) }

// Eigenvalues returns those of z = P(x^½)s, in no particular order. They belong
// to the pair and last until the next Set.
func (p *Pair) Eigenvalues() []float64 {
	if p.zKnown {
		return p.z
	}
	if p.z == nil {
		p.z = make([]float64, p.rank)
	}
	for i := range p.runs {
		r := &p.runs[i]
		z := p.temporary(0, r)
		r.x.ApplyT(z, r.of(p.s))
		r.kernel.Eigenvalues(p.z[r.firstValue:][:r.algebra.Rank()], z)
	}
	p.zKnown = true
	return p.z
}

// MaxStep returns the greatest α that keeps x + α·dx and s + α·ds in the cone,
// or +Inf.
func (p *Pair) MaxStep(dx, ds []float64) float64 { return min(p.MaxSteps(dx, ds, 0, 0)) }

// MaxSteps is MaxStep for the two sides of a linear program. The primal side
// is x before coordinate split, where a block must end, and s from there on. A
// positive slack allows estimates of that relative accuracy; confirm them by Set.
func (p *Pair) MaxSteps(dx, ds []float64, split int, slack float64) (primal, dual float64) {
	for i := range p.runs {
		r := &p.runs[i]
		first, second := r.x.Least(r.of(dx), slack), r.s.Least(r.of(ds), slack)
		if r.from >= split {
			first, second = second, first
		}
		primal, dual = max(primal, -first), max(dual, -second)
	}
	return 1 / math.Abs(primal), 1 / math.Abs(dual)
}
