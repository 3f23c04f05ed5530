package newton

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// leastInverted is the dimension from which a kept matrix is inverted. Below it the
// root of H is cheap, and keeps more digits.
const leastInverted = 64

// inverting is a backend that holds M + H⁻¹ on its inverted runs. With H = P(w), that
// takes one Gram matrix of P(w⁻¹), where I + GᵀMG takes twelve times the factorisation.
type inverting struct {
	backend
	runs     []invertedRun
	scalings scalings
}

type invertedRun struct {
	*run
	standIn
	frame             jordan.Frame
	root, inverseRoot []float64
}

// withInverted returns b itself if no run is inverted.
func withInverted(b backend, l *layout) backend {
	outer := &inverting{backend: b}
	for i := range l.runs {
		if r := &l.runs[i]; r.inverted {
			inverse := make([]float64, r.length())
			outer.runs = append(outer.runs, invertedRun{
				run: r, standIn: standIn{u: inverse, v: inverse}, root: slices.Clone(inverse), inverseRoot: slices.Clone(inverse),
			})
		}
	}
	if outer.runs == nil {
		return b
	}
	return outer
}

// unitRows are those whose Gram matrix is the operator itself.
func (r *run) unitRows() []jordan.Row {
	rows, one := make([]jordan.Row, r.length()), []float64{1}
	for k := range rows {
		rows[k] = jordan.Row{Slot: r.at + k, Index: []int{k}, Value: one}
	}
	return rows
}

func (b *inverting) factor(sc scalings) bool {
	b.scalings = append(b.scalings[:0], sc...)
	for i := range b.runs {
		r := &b.runs[i]
		if r.blockScaling, b.scalings[r.index] = sc[r.index], &r.standIn; r.frame == nil {
			r.frame = r.Kernel().NewFrame()
		}
		if w, _ := sc[r.index].Quadratic(); !r.frame.Decompose(w) || !composeWith(r.root, r.frame, math.Sqrt) {
			return false
		}
		composeWith(r.inverseRoot, r.frame, func(v float64) float64 { return 1 / math.Sqrt(v) })
		composeWith(r.u, r.frame, func(v float64) float64 { return 1 / v })
	}
	return b.backend.factor(b.scalings)
}

func (b *inverting) solve(u []float64, enough tolerances) bool {
	b.overRoot(u)
	defer b.overRoot(u)
	return b.backend.solve(u, enough)
}

func (b *inverting) cancel(u, dz []float64) {
	b.backend.cancel(u, dz)
	for _, r := range b.runs {
		dense.ScaleTo(r.reduced(u), -1, r.of(dz))
		clear(r.of(dz))
	}
	b.overRoot(u)
}

func (b *inverting) left(u []float64) {
	b.backend.left(u)
	b.timesRoot(u)
}

func (b *inverting) right(u []float64) {
	b.backend.right(u)
	b.timesRoot(u)
}

func (b *inverting) timesRoot(u []float64) {
	for _, r := range b.runs {
		r.Kernel().Triple(r.reduced(u), r.root, r.reduced(u), r.root)
	}
}

func (b *inverting) overRoot(u []float64) {
	for _, r := range b.runs {
		r.Kernel().Triple(r.reduced(u), r.inverseRoot, r.reduced(u), r.inverseRoot)
	}
}
