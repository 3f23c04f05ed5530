package jordan

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Isomorphic is an algebra in coordinates that are not orthonormal, such as a friction
// cone. Its methods work in those coordinates.
//
// A problem over it keeps them too: s, and a multiplier, then lie in the dual cone for
// their dot product. Packages lcp and ipm compute in the orthonormal algebra, and so
// must a caller of package scaling or of a [Kernel].
type Isomorphic interface {
	// Isomorphism returns the algebra in orthonormal coordinates, with the matrix that
	// takes an element there and its inverse. The caller must not change them.
	Isomorphism() (onto Algebra, to, from mat.Matrix)
}

// Orthonormal returns a with each [Isomorphic] summand replaced by the algebra that it maps onto.
func Orthonormal(a Algebra) Algebra {
	if !slices.ContainsFunc(Blocks(a), func(b Block) bool { _, ok := b.Algebra.(Isomorphic); return ok }) {
		return a
	}
	whole := new(sum)
	for _, b := range Blocks(a) {
		own, ok := b.Algebra.(Isomorphic)
		if !ok {
			whole.add(b)
			continue
		}
		onto, _, _ := own.Isomorphism()
		parts := Blocks(onto)
		if len(parts) == 1 { // one run, however many the copies
			whole.add(Block{parts[0].Algebra, parts[0].Copies * b.Copies})
			continue
		}
		for range b.Copies {
			for _, part := range parts {
				whole.add(part)
			}
		}
	}
	return whole
}
