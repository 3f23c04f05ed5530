// Package cones provides the symmetric cones, each as the [jordan.Algebra]
// whose squares it is.
//
// Constructors never fail: an impossible size gives a value that
// [jordan.Validate], and so every solver, refuses with an error.
package cones
