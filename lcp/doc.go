// Package lcp defines monotone linear complementarity problems and conic
// programs over any symmetric cone, checks their solutions and certificates,
// and provides their Newton systems. Package ipm solves them.
//
// The forms of a [Problem] are plain structs that the caller fills in. Their
// data are read, never changed, and must stay as they are during a call.
//
// Where a cone is [jordan.Isomorphic], as a friction cone is, x and a program's Slack lie
// in it, and s and the multipliers in its dual.
//
// [Check], [CheckInfeasible] and [CheckDualInfeasible] measure an answer from the
// problem's own data, wherever the answer came from.
//
// A [Model] is a problem as a method sees it: a monotone affine set, the
// [System], that reports its residual and solves its Newton equations.
package lcp
