// Package formulate states any form of problem as one mixed LCP.
package formulate

import (
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
)

// Mixed returns the LCP of p, with the way there and back. Unless asGiven, it
// may reorder a program's summands.
func Mixed(p problem.Problem, asGiven bool) (*problem.LCP, reduce.Change) {
	switch p := p.(type) {
	case *problem.Program:
		return ofProgram(p, asGiven)
	case *problem.Horizontal:
		return ofHorizontal(p)
	}
	return p.(*problem.LCP), reduce.Chain{}
}
