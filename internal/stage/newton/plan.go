package newton

import (
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Strategy is a kind of linear algebra. Package lcp documents the values.
type Strategy int

// The strategies.
const (
	Automatic Strategy = iota
	Dense
	Schur
	Sparse
	SparsePrimal
	SparseDual
	Krylov
)

// plan is a backend with the layout that it works in.
type plan struct {
	*layout
	backend  backend
	strategy Strategy
	// cost is that of a factorisation, and entries the size of the factors.
	cost, entries float64
	// schur is the dense backend, if it is in use.
	schur *denseBackend
}

// FactorCost estimates how many solves, with their step lengths, take as long as
// one factorisation.
func (s *Solver) FactorCost() float64 {
	const costCall, costCoordinate, costMatrixCoordinate = 1000, 40, 100
	if s.backend == nil || s.form.M == nil {
		return 0
	}
	solve := costCall + s.entries + float64(len(s.form.M.Index)) + costCoordinate*float64(s.form.Dim+s.form.Free)
	for _, r := range s.runs {
		if rank := r.Algebra.Rank(); rank > 2 {
			solve += float64(r.length()) * float64(costMatrixCoordinate+rank)
		}
	}
	return s.cost / solve
}

// prepare makes a plan, unless it has one for scalings of this kind.
func (s *Solver) prepare() error {
	changed := s.backend == nil
	s.offers = slices.Grow(s.offers[:0], len(s.scalings))[:len(s.scalings)]
	for i, block := range s.scalings {
		now := offerOf(block)
		changed, s.offers[i] = changed || now != s.offers[i], now
	}
	if !changed {
		return nil
	}
	s.plan = plan{} // frees its memory, and leaves none stale if this fails
	if adopted, err := s.planKrylov(); adopted || err != nil {
		return err
	}
	return s.planDirect()
}

func allSymmetric(offers []offer) bool {
	return !slices.ContainsFunc(offers, func(o offer) bool { return !o.symmetric })
}

func (s *Solver) symmetricScaling() bool { return allSymmetric(s.offers) }

func (s *Solver) adopt(p plan) {
	s.plan, s.corrections, s.kept = p, nil, 0
	s.residual, s.unknowns = make([]float64, p.order), make([]float64, p.order)
}

// fits refuses a matrix of more numbers than memory holds.
func (s *Solver) fits(kind string, numbers float64) error {
	return memory.Check("the "+kind+" Newton system", 8*numbers, s.maxMemory)
}

// pivotingPreference favours the dense backend where H is not symmetric, since
// such a matrix is less safe to factor without pivoting.
const pivotingPreference = 100

// leastPlanned is the cost of a dense factorisation below which the search for a sparse one costs more than it can save.
const leastPlanned = 1500

func (s *Solver) planDirect() error {
	if err := s.materialise(); err != nil {
		return err
	}
	l := newLayout(s.form, func(*run) bool { return s.request != Dense }, s.offers)
	denseCost, denseErr := s.denseCost(l), s.fits("dense", denseSize(l))
	if !s.symmetricScaling() {
		denseCost /= pivotingPreference
	}
	if denseErr != nil || s.request >= Sparse && s.request != Krylov {
		denseCost = math.Inf(1)
	}
	if s.request != Dense && s.request != Schur && l.order > 0 && denseCost > leastPlanned {
		p, err := s.planSparse(denseCost)
		if p.backend != nil {
			s.adopt(p)
			return nil
		}
		if math.IsInf(denseCost, 1) {
			return err
		}
	}
	if s.engine.Cancelled() {
		return ErrBreakdown // an interrupted ordering is no reason to allocate a dense matrix
	}
	if denseErr != nil {
		return denseErr
	}
	strategy := Dense
	if l.keptDim < s.form.Dim {
		strategy = Schur
	}
	b := newDenseBackend(l, s.engine, s.symmetricScaling())
	s.adopt(plan{l, withInverted(b, l), strategy, s.denseCost(l), denseSize(l) / 2, b})
	return nil
}

// materialise forms a matrix-free M, by applying it to each unit vector.
func (s *Solver) materialise() error {
	f := s.form
	if f.M != nil {
		return nil
	}
	n := f.Dim + f.Free
	// M, its transpose, T and a root of H may all be full.
	if err := s.fits("dense", 6*float64(n)*float64(n)); err != nil {
		return err
	}
	if f.M = s.probe(make([]bool, n), 0); f.M == nil {
		return ErrBreakdown
	}
	return nil
}

// probe forms the columns of a matrix-free M that are not skipped. It returns nil if it is
// cancelled, or if memory does not hold that many numbers for each entry.
func (s *Solver) probe(skipped []bool, numbersPerEntry float64) *csr.Matrix {
	n := len(skipped)
	columns, unit, image := &csr.Matrix{Rows: n, Cols: n, Start: []int{0}}, make([]float64, n), make([]float64, n)
	for j := range n {
		if !skipped[j] {
			unit[j] = 1
			s.form.Times(image, unit)
			unit[j] = 0
			for i, v := range image {
				if v != 0 {
					columns.Index, columns.Value = append(columns.Index, int32(i)), append(columns.Value, v)
				}
			}
			if s.engine.Cancelled() || s.fits("", numbersPerEntry*float64(len(columns.Index))) != nil {
				return nil
			}
		}
		columns.Start = append(columns.Start, len(columns.Index))
	}
	return columns.Transpose()
}

func denseSize(l *layout) float64 {
	n := float64(l.order)
	size := n * n
	for _, r := range l.runs {
		if !r.eliminated && !r.inverted {
			size += float64(r.Algebra.Dim()) * (float64(r.length()) + n)
		}
	}
	return size
}

// denseCost estimates one factorisation. It leaves out the Gram matrices of
// large summands, which cost the sparse backend the same.
func (s *Solver) denseCost(l *layout) float64 {
	n, m := float64(l.order), s.form.M
	cost := costDenseFlop*n*n*n/3 + costDenseEntry*n*n
	if !l.definite() || !s.symmetricScaling() {
		cost *= 2
	}
	for _, r := range l.runs {
		length, entries := float64(r.length()), float64(m.Start[r.to]-m.Start[r.from])
		switch {
		case r.inverted:
		case !r.eliminated:
			cost += length * n * min(2+4*costDenseFlop*float64(r.Algebra.Dim()), 2*float64(r.Algebra.Dim()))
		case r.Algebra.Rank() == 1:
			cost += min(entries*entries/length/2, costDenseFlop*n*n*length+2*n*length)
		case !isLargeMatrix(&r):
			rows := min(n, entries)
			cost += 3*rows*length + min(rows*entries/2, costDenseFlop*rows*rows*length)
		}
	}
	return cost
}

func isLargeMatrix(r *run) bool { return problem.IsLargeMatrix(r.Algebra) }

// planSparse returns no backend if it would cost more than limit.
func (s *Solver) planSparse(limit float64) (plan, error) {
	l := newLayout(s.form, func(r *run) bool { return isLargeMatrix(r) && s.offers[r.index].quadratic }, s.offers)
	sides := 2.0
	if s.form.Symmetric && s.symmetricScaling() {
		sides = 1
	}
	st := newStructure(l, s.offers)
	roots := st.rootCost()
	limit -= roots
	entries, flops, visits := st.leastSize()
	if sides*(costSparseEntry*entries+costSparseFlop*flops)+visits >= limit {
		return plan{}, nil
	}
	if err := s.fits("sparse", 2*visits+4*sides*entries); err != nil {
		return plan{}, err
	}
	groups := st.groupPattern(s.engine)
	if groups == nil {
		return plan{}, ErrBreakdown
	}
	entries = float64(st.patternSize(groups))
	if sides*costSparseEntry*entries >= limit {
		return plan{}, nil
	}
	if err := s.fits("sparse", (2+3*sides)*entries); err != nil {
		return plan{}, err
	}
	if entries > csr.MaxSize {
		return plan{}, fmt.Errorf("the sparse Newton system has %.3g entries, more than can be indexed", entries)
	}
	st.expand(groups)
	fitsFactor := func(factor float64) error { return s.fits("sparse", sides*(factor+2*entries)) }
	o, err := st.chooseOrder(s.engine, s.request, func(factor float64) bool { return fitsFactor(factor) == nil })
	if err != nil {
		return plan{}, ErrBreakdown
	}
	if sides*o.cost() >= limit {
		return plan{}, nil
	}
	if err := fitsFactor(float64(o.Entries())); err != nil {
		return plan{}, err
	}
	b := newSparseBackend(st, o, s.engine, s.offers)
	return plan{l, withInverted(b, l), o.strategy, sides*o.cost() + roots, 2 * float64(o.Entries()), nil}, nil
}
