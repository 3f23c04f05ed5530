package cones

import "github.com/symcone/symcone/jordan"

// Product returns the direct product of any cones, products included. Its
// elements are theirs end to end.
func Product(factors ...jordan.Algebra) jordan.Algebra { return jordan.Sum(factors...) }
