package owncone

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

func TestStress(t *testing.T) {
	stress, err := Stress()
	if err != nil {
		t.Fatal(err)
	}
	t.Run("kit", func(t *testing.T) {
		if err := jordantest.TestAlgebra(stress); err != nil {
			t.Fatal(err)
		}
	})
	t.Run("lemmas", func(t *testing.T) { lemmatest.Run(t, stress) })

	cone := cones.Product(cones.Orthant(2), stress, cones.SecondOrder(3), cones.Symmetric(2))
	m, q, want, _ := jordantest.MonotoneLCP(cone, rand.New(rand.NewPCG(1, 2)), cone.Dim())
	problem := lcp.Standard{Cone: cone, M: m, Q: q}
	for name, method := range map[string]ipm.Method{
		"mehrotra": ipm.Mehrotra{}, "full-nt": ipm.FullNT{}, "short-step": ipm.ShortStep{}, "mty": ipm.MTY{},
		"long-step": ipm.LongStep{}, "potential": ipm.Potential{}, "hsd": ipm.HSD{},
	} {
		t.Run(name, func(t *testing.T) {
			result, err := ipm.Solve(t.Context(), problem, &ipm.Settings{Method: method})
			if err != nil {
				t.Fatal(err)
			}
			// M is strongly monotone, so x is within about √gap of the one solution.
			if result.Status != ipm.Solved || !floats.EqualApprox(result.X, want, 1e-3) {
				t.Errorf("%v at %v, want the solution %v", result.Status, result.X, want)
			}
		})
	}
	t.Run("dual-scaling", func(t *testing.T) {
		if _, err := ipm.Solve(t.Context(), problem, &ipm.Settings{Method: ipm.DualScaling{}}); err == nil {
			t.Error("it is for programs alone, yet took an LCP")
		}
	})
}
