package cones

import "github.com/symcone/symcone/jordan"

// Orthant returns the cone of vectors of length n with no negative entry.
func Orthant(n int) jordan.Algebra { return jordan.Reals(n) }
