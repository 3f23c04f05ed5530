package newton

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// errKrylovStalled reports that the Krylov method does not converge and that no direct
// one fits in memory.
var errKrylovStalled = errors.New("the Krylov solver stalled")

const (
	// leastKrylovOrder is where iterating starts to beat forming a matrix-free M.
	leastKrylovOrder = 300
	// leastBudget is the steps of an iteration where the preconditioner is all but exact.
	leastBudget = 12
	// A step takes stepProducts products of matrices, and costStepEntry for each coordinate.
	stepProducts, costStepEntry = 4, 40.0
	// A direct method takes costGramEntry for each entry of H⁻¹, or costRootFlop for each
	// cube of the dimension where it uses the root of H.
	costGramEntry, costRootFlop = 3.0, 1.0
)

// iteratedRuns marks the large matrices that M couples to themselves. They cannot be
// eliminated, so a direct method pays the sixth power of their order.
func (f *Form) iteratedRuns() []bool {
	l, iterated := wholeLayout(f), make([]bool, len(f.Blocks))
	for i := range l.runs {
		switch r := &l.runs[i]; {
		case !isLargeMatrix(r):
		case f.M == nil:
			iterated[i] = dense.MaxAbs(f.diagonalBlock(r, f.Times)(dense.FixedRandom(r.length()))) > 0
		default:
			iterated[i] = slices.ContainsFunc(f.M.Index[f.M.Start[r.from]:f.M.Start[r.to]], func(j int32) bool { return r.has(int(j)) })
		}
	}
	return iterated
}

// krylovBudget estimates how many steps take as long as a direct factorisation.
// No estimate of the steps that are needed is worth much, so the solver iterates until
// one factorisation has taken that many. At worst that wastes the time of one.
func (s *Solver) krylovBudget(l *layout) float64 {
	f := s.form
	step, direct := costStepEntry*float64(l.order), 0.0
	for i := range l.runs {
		if r := &l.runs[i]; f.Iterated[i] {
			dim, rank := float64(r.Algebra.Dim()), float64(r.Algebra.Rank())
			width := 2 * dim / rank / rank
			step += float64(r.Copies) * stepProducts * 2 * costDenseFlop * width * width * rank * rank * rank
			if dim < leastInverted {
				direct += float64(r.Copies) * costRootFlop * dim * dim * dim
			}
		}
	}
	sides := 2.0
	if f.Symmetric && f.Free == 0 {
		sides = 1
	}
	factorisation := func(n float64) float64 { return sides*costDenseFlop*n*n*n/3 + (costGramEntry+costDenseEntry)*n*n }
	if f.M == nil {
		return factorisation(float64(l.order)) / step
	}
	blocks, order, border := l.coupling()
	direct += blocks * (factorisation((order+border)/blocks) - factorisation(border/blocks))
	return direct / (step + float64(len(f.M.Index)) + costDenseEntry*border*border/blocks)
}

// coupling counts the separate blocks of M on the iterated runs, their coordinates, and the others that they meet.
func (l *layout) coupling() (blocks, order, border float64) {
	f, joined := l.form, false
	met := make([]bool, l.order)
	for i := range l.runs {
		r := &l.runs[i]
		for k, dim := r.from, r.Algebra.Dim(); k < r.to && f.Iterated[i]; k++ {
			index, _ := f.M.Row(k)
			first := k - (k-r.from)%dim
			for _, j := range index {
				switch j := int(j); {
				case j >= first && j < first+dim || met[j]:
				case j < f.Dim && f.Iterated[l.runOf(j).index]:
					joined, met[j] = true, true
				default:
					border, met[j] = border+1, true
				}
			}
		}
		if f.Iterated[i] {
			blocks, order = blocks+float64(r.Copies), order+float64(r.length())
		}
	}
	if joined || blocks == 0 {
		blocks = 1
	}
	return blocks, order, border
}

// planKrylov reports whether it has adopted the Krylov backend.
func (s *Solver) planKrylov() (bool, error) {
	f := s.form
	isNT := !slices.ContainsFunc(s.offers, func(o offer) bool { return !o.square })
	if s.request == Krylov && !isNT {
		return false, errors.New("the Krylov solver needs the NT direction")
	}
	if s.request != Krylov && (s.request != Automatic || !isNT || f.Dim+f.Free < leastKrylovOrder || f.M != nil && !f.HasIterated()) {
		return false, nil
	}
	l, budget := wholeLayout(f), float64(math.MaxInt32)
	if s.request == Automatic && f.HasIterated() {
		if budget = min(budget, s.krylovBudget(l)); budget < leastBudget {
			return false, nil
		}
	}
	if err := s.fits("Krylov", float64(l.order)*float64(krylovRestart(l.order))); err != nil {
		return false, err
	}
	s.adopt(plan{layout: l, backend: newKrylovBackend(l, s.engine, s.newBorder(l), &s.KrylovSteps, int(budget)), strategy: Krylov})
	return true, nil
}

// abandonKrylov moves to a direct method. If none fits, it can only lift the budget.
func (s *Solver) abandonKrylov(k *krylovBackend) error {
	err := s.planDirect()
	switch {
	case err == nil:
		s.setTolerances()
		return s.factor()
	case k.allowed > 0 || s.engine.Cancelled():
		return fmt.Errorf("%w, and %w", errKrylovStalled, err)
	}
	k.budget, k.allowed = math.MaxInt32, math.MaxInt32
	return nil
}
