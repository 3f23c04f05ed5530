package newton

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// banded is a symmetric LCP on the orthant of order n.
func banded(n, width int) *Form {
	m := csr.Build(n, n, func(add func(i, j int, v float64)) {
		for i := range n {
			add(i, i, 1)
			for j := max(0, i-width); j < min(n, i+width+1); j++ {
				add(i, j, 0.1/float64(width))
			}
		}
	})
	return &Form{Blocks: jordan.Blocks(jordan.Reals(n)), Dim: n, M: m, apply: m.MulVec, Symmetric: true, Split: n, FreeSplit: n, Iterated: []bool{false}}
}

func factorAtIdentity(s *Solver) error {
	e, pair := slices.Repeat([]float64{1}, s.form.Dim), scaling.NewPair(jordan.Reals(s.form.Dim), nil)
	sc := scaling.New(pair, scaling.NT)
	if !pair.Set(e, e) || !sc.Update() {
		return errors.New("the identity is not interior")
	}
	return s.Factor(e, e, sc)
}

func TestThePlanFollowsCostAndMemory(t *testing.T) {
	function := banded(2000, 2)
	function.M = nil
	for want, f := range map[Strategy]*Form{Dense: banded(100, 100), Sparse: banded(2000, 2), Krylov: function} {
		s := New(f, dense.NewEngine(1), Automatic, 0)
		if err := factorAtIdentity(s); err != nil || s.Strategy() != want {
			t.Errorf("strategy %d, want %d (%v)", s.Strategy(), want, err)
		}
		if err := factorAtIdentity(New(f, dense.NewEngine(1), Automatic, 1000)); err == nil || !strings.Contains(err.Error(), "needs about") {
			t.Errorf("strategy %d in 1000 bytes: error %v", want, err)
		}
	}
}

func TestACancelledOrderingDoesNotFallBackOnDense(t *testing.T) {
	engine, done := dense.NewEngine(1), make(chan struct{})
	close(done)
	engine.Watch(done)
	s := New(banded(2000, 2), engine, Automatic, 0)
	if err := factorAtIdentity(s); !errors.Is(err, ErrBreakdown) || s.Strategy() == Dense {
		t.Errorf("strategy %d and error %v", s.Strategy(), err)
	}
}
