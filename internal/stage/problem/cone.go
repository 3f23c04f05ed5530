package problem

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/jordan"
)

// readCone checks the named cone, where nil stands for the product of nothing.
func readCone(name string, a jordan.Algebra) (jordan.Algebra, error) {
	if a == nil {
		return jordan.Sum(), nil
	}
	if IsNil(reflect.ValueOf(a)) {
		return nil, fmt.Errorf("the %s is a nil pointer", name)
	}
	if err := jordan.Validate(a); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if a.Dim() > csr.MaxSize {
		return nil, fmt.Errorf("%s has dimension %d, above the limit of %d", name, a.Dim(), csr.MaxSize)
	}
	for _, b := range jordan.Blocks(a) {
		switch b.Algebra.(type) {
		case jordan.Accelerated, jordan.Batched, jordan.Isomorphic, *chordal.Pattern:
		default: // beside the generic kernel, two products cost nothing
			if err := axioms.Metric(b.Algebra.Dim(), b.Algebra.Product); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return a, nil
}

// readAlgebra is readCone for an LCP, whose x and s share one cone.
func readAlgebra(a jordan.Algebra) (jordan.Algebra, error) {
	a, err := readCone("Cone", a)
	if err == nil && slices.ContainsFunc(jordan.Blocks(a), func(b jordan.Block) bool { _, ok := b.Algebra.(*chordal.Pattern); return ok }) {
		return nil, errors.New("the Cone has a sparse matrix, which only a program can have")
	}
	return a, err
}
