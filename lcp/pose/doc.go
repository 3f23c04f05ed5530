// Package pose states a problem of package lcp in named blocks, so that no
// caller counts coordinates.
//
// A [Builder] declares blocks of variables, each an [Expr]. Affine expressions
// of them form the constraints and objective of an [lcp.Program], or the two
// sides of an [lcp.Standard]. [Builder.Read] gives a solution back by block and
// by constraint. Nothing is reformulated: the problem has the variables and
// rows that were stated, and no others.
//
// A mistake travels with the expression that holds it. [Builder.Program] and
// [Builder.LCP] report the first, with the name of its block or constraint.
package pose
