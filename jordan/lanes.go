package jordan

import "slices"

const (
	// leastShared multiplications, in an operation on all the copies, pay for waking the threads.
	leastShared = 1 << 16
	// A summand of threadedRank or more can use the threads itself.
	threadedRank = 128
)

// worthLanes reports a run of many small summands.
func worthLanes(b Block, w Workers) bool {
	rank := b.Algebra.Rank()
	return w != nil && w.Count() > 1 && b.Copies >= 2*w.Count() && rank < threadedRank && float64(b.Copies)*float64(b.Algebra.Dim()*rank) >= leastShared
}

// laneKernel gives each thread a lane: its share of the copies of a run, with a serial kernel.
// Gram matrices, whose terms meet in one matrix, come from the kernel of the whole.
type laneKernel struct {
	Kernel
	lanes   sumKernel
	workers Workers
}

func newLaneKernel(b Block, whole Kernel, w Workers) laneKernel {
	k := laneKernel{Kernel: whole, workers: w}
	var at span
	for lane, count := 0, w.Count(); lane < count; lane++ {
		copies := b.Copies*(lane+1)/count - b.Copies*lane/count
		at = at.next(b.Algebra, copies)
		k.lanes = append(k.lanes, located[Kernel]{at, NewKernel(SumOfBlocks(Block{b.Algebra, copies}), nil)})
	}
	return k
}

// inLanes calls f for each at once, and returns what it gives.
func inLanes[T any, R bool | float64](w Workers, lanes []located[T], f func(located[T]) R) []R {
	results := make([]R, len(lanes))
	w.Run(len(lanes), func(_, lane int) { results[lane] = f(lanes[lane]) })
	return results
}

func eachLane[T any](w Workers, lanes []located[T], f func(located[T])) {
	w.Run(len(lanes), func(_, lane int) { f(lanes[lane]) })
}

func (k laneKernel) Product(dst, x, y []float64) {
	eachLane(k.workers, k.lanes, func(p located[Kernel]) { p.part.Product(p.of(dst), p.of(x), p.of(y)) })
}

func (k laneKernel) Triple(dst, u, y, v []float64) {
	eachLane(k.workers, k.lanes, func(p located[Kernel]) { p.part.Triple(p.of(dst), p.of(u), p.of(y), p.of(v)) })
}

func (k laneKernel) NewFactor() Factor { return laneFactor{k.lanes.NewFactor().(sumFactor), k.workers} }

func (k laneKernel) NewFrame() Frame { return laneFrame{k.lanes.NewFrame().(*sumFrame), k.workers} }

type laneFactor struct {
	sumFactor
	workers Workers
}

func (f laneFactor) Factorize(x []float64) bool {
	return !slices.Contains(inLanes(f.workers, f.sumFactor, func(p located[Factor]) bool { return p.part.Factorize(p.of(x)) }), false)
}

func (f laneFactor) each(apply func(Factor, []float64, []float64), dst, y []float64) {
	eachLane(f.workers, f.sumFactor, func(p located[Factor]) { apply(p.part, p.of(dst), p.of(y)) })
}

func (f laneFactor) Apply(dst, y []float64)  { f.each(Factor.Apply, dst, y) }
func (f laneFactor) ApplyT(dst, y []float64) { f.each(Factor.ApplyT, dst, y) }
func (f laneFactor) Solve(dst, y []float64)  { f.each(Factor.Solve, dst, y) }
func (f laneFactor) SolveT(dst, y []float64) { f.each(Factor.SolveT, dst, y) }

func (f laneFactor) Inverse(dst []float64) {
	eachLane(f.workers, f.sumFactor, func(p located[Factor]) { p.part.Inverse(p.of(dst)) })
}

func (f laneFactor) Least(d []float64, slack float64) float64 {
	return slices.Min(inLanes(f.workers, f.sumFactor, func(p located[Factor]) float64 { return p.part.Least(p.of(d), slack) }))
}

// laneFrame leaves Peirce on one thread, since its weights are the caller's function.
type laneFrame struct {
	*sumFrame
	workers Workers
}

func (f laneFrame) Decompose(x []float64) bool {
	return !slices.Contains(inLanes(f.workers, f.parts, func(p located[Frame]) bool {
		ok := p.part.Decompose(p.of(x))
		copy(p.valuesOf(f.values), p.part.Values())
		return ok
	}), false)
}
