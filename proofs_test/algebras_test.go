package proofs

import (
	"runtime/debug"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan"
)

// Draws allocate much and keep nothing, so by default the collector would run all the time.
func TestMain(m *testing.M) {
	debug.SetGCPercent(800)
	m.Run()
}

// onEveryAlgebra holds the one list. A new line gives a cone every lemma and every run.
func onEveryAlgebra(t *testing.T, test func(*testing.T, jordan.Algebra)) {
	for name, a := range map[string]jordan.Algebra{
		"half-line":    cones.Orthant(1),
		"orthant":      cones.Orthant(5),
		"second-order": cones.SecondOrder(4),
		"rotated":      cones.RotatedSecondOrder(3),
		"symmetric":    cones.Symmetric(4),
		"hermitian":    cones.Hermitian(3),
		"quaternion":   cones.Quaternion(3),
		"albert":       cones.Albert(),
		"derived":      derived(t, cones.Symmetric(3)),
		"contact":      cones.Power(cones.SecondOrder(3), 3),
		"mixed":        cones.Product(cones.Symmetric(3), cones.Orthant(2), cones.SecondOrder(4)),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, a)
		})
	}
}

// derived returns a with nothing kept but its product.
func derived(t *testing.T, a jordan.Algebra) jordan.Algebra {
	t.Helper()
	d, err := jordan.Derive(a.Dim(), a.Rank(), jordan.Identity(a), a.Product)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestLemmas(t *testing.T) {
	t.Parallel()
	onEveryAlgebra(t, lemmatest.Run)
}
