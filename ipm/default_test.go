package ipm_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// randomLP is in standard form, with a planted solution and columns of unlike sizes.
func randomLP(random *rand.Rand, m, n int) lcp.Program {
	a, x, s := mat.NewDense(m, n, nil), make(vec, n), make(vec, n)
	for j := range n {
		for k := range 3 {
			a.Set([]int{j % m, random.IntN(m), random.IntN(m)}[k], j, random.NormFloat64())
		}
		[]vec{x, s}[random.IntN(2)][j] = math.Exp(2 * random.NormFloat64())
	}
	return lcp.Program{Cone: cones.Orthant(n), A: a, B: times(a, x), C: floats.AddTo(s, s, times(a.T(), normal(random, m)))}
}

func TestOneSmallMatrixLeavesTheRulesOfTheRest(t *testing.T) {
	var iterations [2]int
	for seed := range uint64(10) {
		for k, spec := range []string{"orthant:106", "orthant:100,psd:3"} {
			cone := mustParse(t, spec)
			m, q, _, _ := jordantest.MonotoneLCP(cone, rand.New(rand.NewPCG(seed, 2)), 106)
			p, _ := plantedProgram(cone, cones.Product(), 50, false, rand.New(rand.NewPCG(seed, 3)))
			iterations[k] += mustEnd(t, lcp.Standard{Cone: cone, M: m, Q: q}, nil, ipm.Solved).Iterations + mustEnd(t, p, nil, ipm.Solved).Iterations
		}
	}
	if t.Log("iterations without and with the matrix:", iterations); iterations[1] > iterations[0]+iterations[0]/3 {
		t.Error("the matrix costs more than a third")
	}
}
