// Package proofs holds the property tests of the mathematics, which use the library
// only through its public API. docs/lemmas.md states what each ID claims.
package proofs
