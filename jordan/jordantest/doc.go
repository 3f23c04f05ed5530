// Package jordantest checks implementations of [jordan.Algebra], and generates
// random elements and problems for testing what is built on them.
//
// The generators need a valid algebra, and give the same results for the same
// state of the random source.
package jordantest
