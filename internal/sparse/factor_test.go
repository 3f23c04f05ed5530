package sparse

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

// solver drives an LDL or an LU alike.
type solver struct {
	*factor
	refactor func() (int, bool)
}

func newSolver(t testing.TB, e *dense.Engine, m *system, stage []uint8, general bool) solver {
	t.Helper()
	t.Cleanup(e.Close)
	a, err := Analyze(e, m.Pattern, stage)
	if err != nil {
		t.Fatal(err)
	}
	if general {
		f := NewLU(e, a)
		return solver{&f.factor, func() (int, bool) { return f.Factor(m.upper, m.lower, m.pivots) }}
	}
	f := NewLDL(e, a)
	if stored := f.size + len(f.node); a.Entries() < f.size || a.Entries() > stored {
		t.Errorf("predicted %d entries, stored %d", a.Entries(), stored)
	}
	return solver{&f.factor, func() (int, bool) { return f.Factor(m.upper, m.pivots) }}
}

// solve factors, expecting so many pivots to be replaced, and solves for b.
func (s solver) solve(t testing.TB, b []float64, replaced int) []float64 {
	t.Helper()
	if got, ok := s.refactor(); !ok || got != replaced {
		t.Fatalf("Factor = %d, %v; want %d, true", got, ok, replaced)
	}
	x := slices.Clone(b)
	s.Solve(x)
	return x
}

func bothKinds(t *testing.T, test func(t *testing.T, general bool)) {
	t.Run("LDL", func(t *testing.T) { test(t, false) })
	t.Run("LU", func(t *testing.T) { test(t, true) })
}

func requireClose(t *testing.T, got, want []float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-10) {
		t.Fatalf("off by %g", floats.Distance(got, want, 2))
	}
}

func randomStages(n, stages int) []uint8 {
	stage, r := make([]uint8, n), rand.New(rand.NewPCG(5, 5))
	for i := range stage {
		stage[i] = uint8(r.IntN(stages))
	}
	return stage
}

func TestSmallAgainstGonum(t *testing.T) {
	bothKinds(t, func(t *testing.T, general bool) {
		for n := 1; n <= 130; n++ {
			m := newSystem(scattered(n, n*(n%11), uint64(n)), general)
			b := randomVector(n)
			var want mat.VecDense
			if err := want.SolveVec(m.dense(), mat.NewVecDense(n, b)); err != nil {
				t.Fatal(err)
			}
			s := newSolver(t, dense.NewEngine(1), &m, randomStages(n, 1+n%3), general)
			requireClose(t, s.solve(t, b, 0), want.RawVector().Data)
		}
	})
}

func TestShapes(t *testing.T) {
	shapes := map[string]shape{
		"empty":     {},
		"diagonal":  banded(9000, 0),
		"chain":     banded(9000, 1),
		"band":      banded(1500, 30),
		"full":      banded(410, 410),
		"arrow":     arrow(6000, 3),
		"plane":     grid(90, 80, 1),
		"cube":      grid(13, 14, 12),
		"blocks":    grid(20, 20, 1).blown(3),
		"cliques":   banded(6, 1).blown(70),
		"forest":    scattered(8000, 4500, 1),
		"scattered": scattered(1200, 5000, 2),
		"tall":      tall(150, 700, 1, 0.6),
		"cones":     tall(70, 900, 3, 0.3),
		"program":   program(500, 5000, 6),
	}
	for name, s := range shapes {
		t.Run(name, func(t *testing.T) {
			bothKinds(t, func(t *testing.T, general bool) {
				m, want := newSystem(s, general), randomVector(len(s))
				b := m.times(want)
				for threads := 1; threads <= 3; threads++ {
					s := newSolver(t, dense.NewEngine(threads), &m, nil, general)
					x := s.solve(t, b, 0)
					requireClose(t, x, want)
					if !slices.Equal(x, s.solve(t, b, 0)) {
						t.Errorf("%d threads: a second run gave other bits", threads)
					}
				}
			})
		})
	}
}

// These shapes have every kind of block, both in domains and above them.
func TestThreadsOnMixedShapes(t *testing.T) {
	bothKinds(t, func(t *testing.T, general bool) {
		r := rand.New(rand.NewPCG(8, 8))
		for seed := range 6 {
			s := grid(30+r.IntN(40), 30+r.IntN(20), 1+r.IntN(3))
			for range 1 + r.IntN(5) {
				s = s.attach(tall(20+r.IntN(120), 100+r.IntN(900), 1+r.IntN(4), r.Float64()), r)
			}
			m, want := newSystem(s, general), randomVector(len(s))
			stage := make([]uint8, len(s))
			for i := range stage {
				stage[i] = uint8(min(r.IntN(8), seed%3))
			}
			requireClose(t, newSolver(t, dense.NewEngine(2+seed%4), &m, stage, general).solve(t, m.times(want), 0), want)
		}
	})
}

// With a zero block, the factorisation only exists if the stages are kept.
func TestStagesKeepZeroPivotsLast(t *testing.T) {
	const rows, columns = 300, 900
	s := program(rows, columns, 3)
	for i := range rows {
		s.join(i, columns+i)
		s.join(2*i, 2*i+1)
	}
	m, stage := newSystem(s, false), make([]uint8, len(s))
	for i := range s {
		d := &m.upper[m.Start[i]]
		*d, m.pivots.Sign[i] = math.Abs(*d), 1
		if i >= columns {
			*d, m.pivots.Sign[i], stage[i] = 0, -1, 1
		}
	}
	want := randomVector(len(s))
	requireClose(t, newSolver(t, dense.NewEngine(2), &m, stage, false).solve(t, m.times(want), 0), want)
}

func TestHugeReplacementDropsRows(t *testing.T) {
	bothKinds(t, func(t *testing.T, general bool) {
		m, want := newSystem(grid(12, 12, 6), general), randomVector(12*12*6)
		dropped := 0
		for i := 0; i < len(want); i += 7 {
			m.pivots.Sign[i], m.pivots.Replacement[i], want[i] = -m.pivots.Sign[i], 1e128, 0
			dropped++
		}
		requireClose(t, newSolver(t, dense.NewEngine(2), &m, nil, general).solve(t, m.times(want), dropped), want)
	})
}

// The pivots are compared with those of plain elimination in the same order.
func TestRelativeRule(t *testing.T) {
	bothKinds(t, func(t *testing.T, general bool) {
		for _, s := range []shape{scattered(260, 1500, 7), tall(60, 200, 2, 0.7)} {
			m := newSystem(s, general)
			for i := 0; i < m.size(); i += 2 {
				m.upper[m.Start[i]] /= 50
			}
			m.pivots.Relative, m.pivots.Boost = 0.4, 3
			s := newSolver(t, dense.NewEngine(2), &m, nil, general)
			want, replaced := eliminate(m, s.node)
			if replaced == 0 {
				t.Fatal("the matrix has no bad pivot")
			}
			s.solve(t, make([]float64, m.size()), replaced)
			requireClose(t, s.inverse, want)
		}
	})
}

func eliminate(m system, nodes []int32) (inverses []float64, replaced int) {
	a, mass := m.dense(), make([]float64, m.size())
	for k, node := range nodes {
		p := int(node)
		d, sign := a.At(p, p), float64(m.pivots.Sign[p])
		mass[p] += math.Abs(m.upper[m.Start[p]])
		if sign*d <= m.pivots.Relative*mass[p] {
			d = sign * max(m.pivots.Replacement[p], m.pivots.Boost*mass[p])
			replaced++
		}
		inverses = append(inverses, 1/d)
		for _, i := range nodes[k+1:] {
			l := a.At(int(i), p) / d
			mass[i] += math.Abs(l * a.At(p, int(i)))
			floats.AddScaled(a.RawRowView(int(i)), -l, a.RawRowView(p))
		}
	}
	return inverses, replaced
}

func TestNonFiniteValuesFail(t *testing.T) {
	bothKinds(t, func(t *testing.T, general bool) {
		m, want := newSystem(grid(7, 7, 7), general), randomVector(343)
		s := newSolver(t, dense.NewEngine(2), &m, nil, general)
		for k := 0; k < len(m.upper); k += 41 {
			kept := m.upper[k]
			for _, m.upper[k] = range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
				if _, ok := s.refactor(); ok {
					t.Fatalf("accepted %v as entry %d", m.upper[k], k)
				}
			}
			m.upper[k] = kept
		}
		requireClose(t, s.solve(t, m.times(want), 0), want)
	})
}

func TestCancellation(t *testing.T) {
	e, done := dense.NewEngine(2), make(chan struct{})
	e.Watch(done)
	m := newSystem(grid(10, 10, 10), false)
	a, err := Analyze(e, m.Pattern, nil)
	if err != nil {
		t.Fatal(err)
	}
	early := NewLDL(e, a)
	close(done)
	for _, f := range []*LDL{early, NewLDL(e, a)} {
		if _, ok := f.Factor(m.upper, m.pivots); ok {
			t.Error("Factor succeeded")
		}
		f.Solve(make([]float64, m.size()))
	}
	if _, err := Analyze(e, m.Pattern, nil); !errors.Is(err, ErrCancelled) {
		t.Errorf("Analyze returned %v", err)
	}
}

func TestNoAllocation(t *testing.T) {
	bothKinds(t, func(t *testing.T, general bool) {
		m, x := newSystem(grid(20, 20, 20), general), make([]float64, 8000)
		s := newSolver(t, dense.NewEngine(2), &m, nil, general)
		if n := testing.AllocsPerRun(20, func() { s.refactor(); s.Solve(x) }); n > 0 {
			t.Errorf("%v allocations", n)
		}
	})
}
