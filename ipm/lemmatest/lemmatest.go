// Package lemmatest checks, on any Jordan algebra, the lemmas that the methods of
// package ipm rest on. docs/lemmas.md states each under the ID that names its
// subtest.
//
// The checks compute with the library's own scalings, measures and Newton steps,
// so they test an algebra's fast paths along with the mathematics. Run
// jordantest.TestAlgebra first: it names the axiom that a faulty algebra breaks.
package lemmatest

import (
	"flag"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/symcone/symcone/jordan"
)

// Run checks every lemma on a, each in a subtest named by its ID. A statement that
// is false in its source is checked in its corrected form. Where a bound is sharp,
// the subtest "tightened" lowers it by 2% and fails unless a sample then violates it.
//
// The samples are the same on every run. The flag -rapid.seed=N adds others, as many
// as -rapid.checks says, and shrinks one that fails. Every sample holds a dense
// matrix of order a.Dim(), so pass a small member of a family of cones.
func Run(t *testing.T, a jordan.Algebra) {
	t.Helper()
	if err := jordan.Validate(a); err != nil {
		t.Fatal(err)
	}
	if a.Rank() == 0 {
		t.Fatal("the lemmas need an algebra of rank 1 or more")
	}
	for _, l := range lemmas() {
		t.Run(l.ids, func(t *testing.T) { l.run(t, a) })
	}
}

// lemma is one statement, with the IDs that its sources give it.
type lemma struct {
	ids   string
	check func(*trial)
}

func lemmas() []lemma {
	return slices.Concat(algebraLemmas(), fullStepLemmas(), boxLemmas(), shortStepLemmas(),
		longStepLemmas(), potentialLemmas(), dualScalingLemmas(), embeddingLemmas())
}

func (l lemma) run(t *testing.T, a jordan.Algebra) {
	found, err := l.sample(a)
	if err != nil {
		t.Fatal(err)
	}
	if len(found.tightened) > 0 {
		t.Run("tightened", func(t *testing.T) {
			if err := found.loose(); err != nil {
				t.Error(err)
			}
		})
	}
	if seed := flag.Lookup("rapid.seed"); seed != nil && seed.Value.String() != "0" {
		rapid.Check(t, func(t *rapid.T) {
			if err := l.try(t, a, found); err != nil {
				t.Fatal(err)
			}
		})
	}
}
