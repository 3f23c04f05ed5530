// Package jordantest checks implementations of [jordan.Algebra], and generates
// random elements and problems for testing what is built on them.
package jordantest
