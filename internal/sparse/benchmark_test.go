package sparse

import (
	"fmt"
	"testing"

	"github.com/symcone/symcone/internal/dense"
)

func BenchmarkLDL(b *testing.B) { benchmarkShapes(b, false) }

func BenchmarkLU(b *testing.B) { benchmarkShapes(b, true) }

func benchmarkShapes(b *testing.B, general bool) {
	for _, c := range []struct {
		name  string
		build func() shape
	}{
		{"band-100k", func() shape { return banded(100_000, 5) }},
		{"band-1M", func() shape { return banded(1_000_000, 5) }},
		{"wide-band", func() shape { return banded(100_000, 20) }},
		{"arrow", func() shape { return arrow(300_000, 4) }},
		{"plane", func() shape { return grid(400, 400, 1) }},
		{"cube", func() shape { return grid(35, 35, 35) }},
		{"contacts", func() shape { return grid(30, 30, 3).blown(3) }},
		{"program", func() shape { return program(2000, 10_000, 4) }},
		{"small-program", func() shape { return program(150, 400, 4) }},
		{"tall", func() shape { return tall(500, 4000, 1, 1) }},
		{"cliques", func() shape { return banded(12, 1).blown(300) }},
		{"full", func() shape { return banded(2000, 2000) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			m := newSystem(c.build(), general)
			for _, threads := range []int{1, 2} {
				b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) { benchmarkSteps(b, &m, threads, general) })
			}
		})
	}
}

func benchmarkSteps(b *testing.B, m *system, threads int, general bool) {
	e := dense.NewEngine(threads)
	s, rhs, x := newSolver(b, e, m, nil, general), randomVector(m.size()), make([]float64, m.size())
	s.solve(b, rhs, 0)
	b.Run("setup", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			newSolver(b, e, m, nil, general)
		}
	})
	b.Run("factor", func(b *testing.B) {
		for b.Loop() {
			s.refactor()
		}
	})
	b.Run("solve", func(b *testing.B) {
		for b.Loop() {
			copy(x, rhs)
			s.Solve(x)
		}
	})
}
