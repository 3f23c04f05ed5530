package jordan

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mat"
)

func (s *sum) NewKernel(w Workers) Kernel {
	var parts sumKernel
	var at span
	for _, b := range s.blocks {
		if batched, ok := b.Algebra.(Batched); ok {
			at = at.next(b.Algebra, b.Copies)
			parts = append(parts, located[Kernel]{at, batched.NewBatchKernel(b.Copies, w)})
			continue
		}
		// Copies take turns, so they can share one kernel's scratch memory.
		kernel := NewKernel(b.Algebra, w)
		for range b.Copies {
			at = at.next(b.Algebra, 1)
			parts = append(parts, located[Kernel]{at, kernel})
		}
	}
	if len(parts) == 1 {
		return parts[0].part
	}
	if len(s.blocks) == 1 && worthLanes(s.blocks[0], w) {
		return newLaneKernel(s.blocks[0], parts, w)
	}
	return parts
}

type sumKernel []located[Kernel]

func (k sumKernel) Product(dst, x, y []float64) {
	for _, p := range k {
		p.part.Product(p.of(dst), p.of(x), p.of(y))
	}
}

func (k sumKernel) Triple(dst, u, y, v []float64) {
	for _, p := range k {
		p.part.Triple(p.of(dst), p.of(u), p.of(y), p.of(v))
	}
}

func (k sumKernel) Eigenvalues(dst, x []float64) {
	for _, p := range k {
		p.part.Eigenvalues(p.valuesOf(dst), p.of(x))
	}
}

func (k sumKernel) NewFactor() Factor {
	f := make(sumFactor, len(k))
	for i, p := range k {
		f[i] = located[Factor]{p.span, p.part.NewFactor()}
	}
	return f
}

func (k sumKernel) NewFrame() Frame {
	f, rank := new(sumFrame), 0
	for _, p := range k {
		f.parts = append(f.parts, located[Frame]{p.span, p.part.NewFrame()})
		rank = p.lastValue
	}
	f.values = make([]float64, rank)
	return f
}

func (k sumKernel) NewGram(rows []Row) Gram {
	pieces := make([][]Row, len(k))
	for _, r := range rows {
		for index, value := r.Index, r.Value; len(index) > 0; {
			i := sort.Search(len(k), func(i int) bool { return k[i].to > index[0] })
			count := sort.SearchInts(index, k[i].to)
			local := index[:count]
			if k[i].from > 0 {
				local = slices.Clone(local)
				for j := range local {
					local[j] -= k[i].from
				}
			}
			pieces[i] = append(pieces[i], Row{r.Slot, local, value[:count]})
			index, value = index[count:], value[count:]
		}
	}
	var g sumGram
	for i, p := range k {
		if len(pieces[i]) > 0 {
			g = append(g, located[Gram]{p.span, p.part.NewGram(pieces[i])})
		}
	}
	return g
}

type sumGram []located[Gram]

func (g sumGram) AddTo(dst *mat.SymDense, u, v []float64) {
	for _, p := range g {
		p.part.AddTo(dst, p.of(u), p.of(v))
	}
}

type sumFactor []located[Factor]

func (f sumFactor) Factorize(x []float64) bool {
	for _, p := range f {
		if !p.part.Factorize(p.of(x)) {
			return false
		}
	}
	return true
}

func (f sumFactor) each(apply func(Factor, []float64, []float64), dst, y []float64) {
	for _, p := range f {
		apply(p.part, p.of(dst), p.of(y))
	}
}

func (f sumFactor) Apply(dst, y []float64)  { f.each(Factor.Apply, dst, y) }
func (f sumFactor) ApplyT(dst, y []float64) { f.each(Factor.ApplyT, dst, y) }
func (f sumFactor) Solve(dst, y []float64)  { f.each(Factor.Solve, dst, y) }
func (f sumFactor) SolveT(dst, y []float64) { f.each(Factor.SolveT, dst, y) }

func (f sumFactor) Inverse(dst []float64) {
	for _, p := range f {
		p.part.Inverse(p.of(dst))
	}
}

func (f sumFactor) LogDet() (total float64) {
	for _, p := range f {
		total += p.part.LogDet()
	}
	return total
}

// boundedLeast is a Factor that finds the lesser of Least and a bound faster than Least.
type boundedLeast interface {
	LeastBelow(d []float64, slack, bound float64) float64
}

func (f sumFactor) Least(d []float64, slack float64) float64 {
	low := math.Inf(1)
	for _, p := range f {
		if bounded, ok := p.part.(boundedLeast); ok {
			low = bounded.LeastBelow(p.of(d), slack, low)
		} else {
			low = min(low, p.part.Least(p.of(d), slack))
		}
	}
	return low
}

type sumFrame struct{ sumSpectrum[Frame] }

func (f *sumFrame) Decompose(x []float64) bool {
	for _, p := range f.parts {
		if !p.part.Decompose(p.of(x)) {
			return false
		}
		copy(p.valuesOf(f.values), p.part.Values())
	}
	return true
}

func (f *sumFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	for _, p := range f.parts {
		p.part.Peirce(p.of(dst), p.of(y), weight)
	}
}
