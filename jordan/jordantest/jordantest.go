package jordantest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/symcone/symcone/jordan"
)

// TestAlgebra checks that a is a Euclidean Jordan algebra in orthonormal
// coordinates and keeps the contracts of package jordan. It returns nil, or a
// [Failure] for each broken law, joined. A panic in a counts as a failure.
//
// It checks in stages, and stops after the first that fails, because later
// ones rely on it:
//
//  1. the product: its axioms, the coordinates, aliasing;
//  2. L, P, the fundamental formula, trace, determinant, and Jordan frames, with
//     eigenvalues that are repeated, clustered, close to zero or not finite;
//  3. the kernel and the optional interfaces, against their generic versions;
//  4. concurrent use;
//  5. all of these again, with copies of a inside a product of cones.
//
// A [jordan.Isomorphic] summand must agree with its map, and is then checked in orthonormal coordinates.
//
// The inputs are random but the same on every run. Shared scratch memory shows
// only by chance unless the test runs with the race detector. Typical use is
//
//	if err := jordantest.TestAlgebra(myCone); err != nil {
//		t.Fatal(err)
//	}
func TestAlgebra(a jordan.Algebra) error {
	sizes := law{"sizes", func(t *trial) {
		if err := jordan.Validate(a); err != nil {
			t.failf("%v", err)
		}
	}}
	if failure := sizes.try(a, 0); failure != nil {
		return failure
	}
	for _, b := range jordan.Blocks(a) {
		if failure := (law{"isomorphism", checkIsomorphic}).try(b.Algebra, 0); failure != nil {
			return failure
		}
	}
	a = jordan.Orthonormal(a)
	if err := testStages(a, false); err != nil {
		return err
	}
	return testStages(jordan.Sum(jordan.Reals(2), a, a, jordan.Reals(1), a), true)
}

func testStages(a jordan.Algebra, inProduct bool) error {
	trials := 1
	switch dim := a.Dim(); {
	case dim == 0:
		return nil
	case dim < 100 && !inProduct:
		trials = 4
	}
	for _, stage := range [][]law{productLaws, spectralLaws, slices.Concat(kernelLaws, structureLaws), concurrencyLaws} {
		var failures []error
		for _, l := range stage {
			for seed := range trials {
				if failure := l.try(a, seed); failure != nil {
					failure.InProduct = inProduct
					failures = append(failures, failure)
					break
				}
			}
		}
		if len(failures) > 0 {
			return errors.Join(failures...)
		}
	}
	return nil
}

// Failure is a law that an algebra breaks.
type Failure struct {
	Law    string  // such as "commutativity"
	Detail string  // what was computed, and what it should have been
	Inputs []Input // the vectors that Detail names
	// InProduct says that the algebra passed alone, and that the inputs belong
	// to R² × a × a × R × a.
	InProduct bool
}

// Input is a named vector on which a law failed.
type Input struct {
	Name  string
	Value []float64
}

// Error gives the law, the detail and a line for each input. It shortens inputs
// of more than 100 numbers.
func (f *Failure) Error() string {
	var b strings.Builder
	b.WriteString(f.Law)
	if f.InProduct {
		b.WriteString(", inside the product R² × a × a × R × a")
	}
	fmt.Fprintf(&b, ": %s", f.Detail)
	for _, in := range f.Inputs {
		fmt.Fprintf(&b, "\n\t%s = %s", in.Name, listed("%v", in.Value, 100))
	}
	return b.String()
}

// listed formats at most limit numbers of x.
func listed(verb string, x []float64, limit int) string {
	var items []string
	for _, v := range x[:min(len(x), limit)] {
		items = append(items, fmt.Sprintf(verb, v))
	}
	if len(x) > limit {
		items = append(items, fmt.Sprintf("… %d more", len(x)-limit))
	}
	return "{" + strings.Join(items, ", ") + "}"
}
