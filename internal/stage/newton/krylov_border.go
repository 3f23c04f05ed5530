package newton

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// border preconditions what lies beside the iterated runs, such as equations. It
// factors their Schur complement, with a stand-in for (M + H⁻¹)⁻¹ on those runs.
type border struct {
	Solver
	iterated  []*run
	standIns  []standIn
	h, dz, ds []float64
}

// mostProbed is the most columns of a matrix-free M that are found for a border.
const mostProbed = 4096

// newBorder returns nil if there is no border, or none that can be had.
func (s *Solver) newBorder(l *layout) *border {
	f, b := s.form, new(border)
	iterated, rest := make([]bool, l.order), l.order
	for i := range l.runs {
		if r := &l.runs[i]; f.Iterated[i] {
			b.iterated, rest = append(b.iterated, r), rest-r.length()
			b.standIns = append(b.standIns, standIn{u: make([]float64, r.length()), v: make([]float64, r.length())})
			for k := r.from; k < r.to; k++ {
				iterated[k] = true
			}
		}
	}
	if b.iterated == nil || rest == 0 || f.Preconditioner != nil || f.M == nil && rest > mostProbed {
		return nil
	}
	m, share := f.M, 0.5
	if m == nil { // the rows are taken to mirror the columns
		const numbersPerEntry = 12 // in all the copies that a border makes
		if m, share = s.probe(iterated, numbersPerEntry), 1; m == nil {
			return nil
		}
	}
	// Between the two parts it keeps the skew part of M, which is all that can be eliminated.
	p := problem.Explicit(jordan.SumOfBlocks(f.Blocks...), csr.Build(l.order, l.order, func(add func(i, j int, v float64)) {
		m.Each(func(i, j int, v float64) {
			if iterated[i] != iterated[j] {
				add(i, j, share*v)
				add(j, i, -share*v)
			} else if !iterated[i] {
				add(i, j, v)
			}
		})
	}), make([]float64, l.order))
	if f.Monotone {
		p.Sides = problem.Sides{Sided: true, Split: f.Split, FreeSplit: f.FreeSplit}
	}
	form := FormOf(p)
	form.first = f.Iterated
	b.Solver = *New(&form, s.engine, Automatic, s.maxMemory)
	b.enough = tolerances{math.Inf(1), math.Inf(1)} // refinement would not be linear
	b.h, b.dz, b.ds = make([]float64, l.order), make([]float64, l.order), make([]float64, f.Dim)
	return b
}

// at factors the border and returns its solve, or nil.
//
// In a run's basis, (M + H⁻¹)⁻¹ is λᵢλⱼ/(1 + λᵢλⱼ) on the Peirce spaces of ŵ. The P(u,v)
// that stands in for it agrees where i = j, and within a small factor between the
// large and the small eigenvalues that the central path leads to.
func (b *border) at(bases []basis, sc scalings) jordan.Operator {
	b.scalings = append(b.scalings[:0], sc...)
	for k, r := range b.iterated {
		p, in := &bases[r.index], &b.standIns[k]
		least := 1 / slices.Max(p.frame.Values())
		root := func(v float64) float64 { return v / math.Hypot(1, v) }
		p.compose(in.u, func(v float64) float64 { return root(v) * min(1, v+least) })
		p.compose(in.v, func(v float64) float64 { return root(v) / min(1, v+least) })
		in.blockScaling, b.scalings[r.index] = sc[r.index], in
	}
	if b.prepare() != nil || b.factor() != nil {
		return nil
	}
	return b.solve
}

// solve completes a step that is given on the iterated runs, for the residual r on the others.
func (b *border) solve(step, r []float64) {
	clear(b.dz)
	for _, run := range b.iterated {
		copy(run.of(b.dz), run.of(step))
	}
	b.form.Times(b.h, b.dz)
	dense.Axpy(-1, r, b.h)
	for _, run := range b.iterated {
		clear(run.of(b.h))
	}
	_ = b.Solve(b.dz, b.ds, nil, b.h) // it fails only on NaN or cancellation, which GMRES sees too
	for _, run := range b.iterated {
		copy(run.of(b.dz), run.of(step))
	}
	copy(step, b.dz)
}
