// Package reduce changes a problem into an easier one with the same answers.
// Each reduction returns the new problem with its [Change].
package reduce

import (
	"slices"

	"github.com/symcone/symcone/internal/stage/problem"
)

// Change passes answers between a problem and the one that it was changed into.
// Its methods take answers that have all their parts, and may overwrite them.
type Change interface {
	// Forward carries a point to the new problem.
	Forward(s problem.Solution) problem.Solution
	// Back carries a solution of the new problem to one of the old.
	Back(s problem.Solution) problem.Solution
	// BackRay does the same for a ray. That of a program has both X and Y.
	BackRay(ray problem.Solution) problem.Solution
}

// Chain is one change after another. The empty chain changes nothing.
type Chain []Change

// Forward implements [Change].
func (c Chain) Forward(s problem.Solution) problem.Solution {
	for _, change := range c {
		s = change.Forward(s)
	}
	return s
}

// Back implements [Change].
func (c Chain) Back(s problem.Solution) problem.Solution {
	for _, change := range slices.Backward(c) {
		s = change.Back(s)
	}
	return s
}

// BackRay implements [Change].
func (c Chain) BackRay(ray problem.Solution) problem.Solution {
	for _, change := range slices.Backward(c) {
		ray = change.BackRay(ray)
	}
	return ray
}
