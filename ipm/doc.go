// Package ipm solves the problems of package lcp by interior-point methods, each
// written once for every symmetric cone.
//
// [Solve] is the whole of ordinary use, and a [Solver] repeats it with the same
// memory. No method makes a claim: each reports its iterates to a [Run], which
// calls a problem solved or infeasible only after a check on the caller's data.
// A new [Method] needs only a Run and a [Path].
package ipm
