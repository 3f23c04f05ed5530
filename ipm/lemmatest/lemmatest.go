// Package lemmatest tests lemmas on any Jordan algebra. [Check] searches for a
// counterexample to an inequality of your own. [Run] checks the lemmas that the methods
// of package ipm rest on, which docs/lemmas.md states under the IDs that name its subtests.
//
// Both compute with the library's own scalings, measures and Newton steps, so they test
// an algebra's fast paths along with the mathematics. On an algebra of your own, run
// jordantest.TestAlgebra first: it names the axiom that a faulty algebra breaks.
// A [jordan.Isomorphic] algebra is taken in its orthonormal coordinates.
package lemmatest

import (
	"flag"
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symcone/symcone/jordan"
)

// Run checks every lemma on a, each in a subtest named by its ID. A statement that
// is false in its source is checked in its corrected form. Where a bound is sharp,
// the subtest "tightened" lowers it by 1% and fails unless the search of [Check] refutes that.
//
// The samples are the same on every run. The flag -rapid.seed=N adds others, as many
// as -rapid.checks says. Every sample holds a dense matrix of order a.Dim(), so pass
// a small member of a family of cones.
func Run(t *testing.T, a jordan.Algebra) {
	t.Helper()
	v, err := newSpace(a)
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range lemmas() {
		t.Run(l.ids, func(t *testing.T) { l.run(t, v) })
	}
}

// lemma is one statement, with the IDs that its sources give it.
type lemma struct {
	ids   string
	check func(*Draw)
}

func lemmas() []lemma {
	return slices.Concat(algebraLemmas(), fullStepLemmas(), boxLemmas(), shortStepLemmas(),
		longStepLemmas(), potentialLemmas(), dualScalingLemmas(), embeddingLemmas())
}

func (l lemma) run(t *testing.T, v space) {
	sharp, err := l.sample(v)
	if err != nil {
		t.Fatal(err)
	}
	if maps.DeleteFunc(sharp, func(_ string, is bool) bool { return !is }); len(sharp) > 0 {
		t.Run("tightened", func(t *testing.T) {
			for _, name := range slices.Sorted(maps.Keys(sharp)) {
				if err := l.tighten(v, name); err != nil {
					t.Error(err)
				}
			}
		})
	}
	if seed := flag.Lookup("rapid.seed"); seed != nil && seed.Value.String() != "0" {
		rapid.Check(t, func(t *rapid.T) {
			if further := l.try(v, rapid.Uint64().Draw(t, "seed")); further.err != nil {
				t.Fatal(further.failure())
			}
		})
	}
}
