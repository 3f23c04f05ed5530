// Package formulate states any form of problem as one mixed LCP.
package formulate

import (
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
)

// Mixed returns the LCP of p and the units that its data suggest, with the way there
// and back. Unless asGiven, it may reorder a program's summands.
func Mixed(p problem.Problem, asGiven bool) (*problem.LCP, *reduce.Units, reduce.Change) {
	switch p := p.(type) {
	case *problem.Program:
		return ofProgram(p, true, asGiven)
	case problem.Bounded:
		return ofProgram(p.Program, false, asGiven)
	case *problem.Horizontal:
		mixed, change := ofHorizontal(p)
		return mixed, unitsOf(mixed), change
	}
	return p.(*problem.LCP), unitsOf(p.(*problem.LCP)), reduce.Chain{}
}

func unitsOf(p *problem.LCP) *reduce.Units {
	fit := p.AsProgram().Units()
	return &reduce.Units{X: fit.Variables.All(nil), Gap: fit.Objective}
}
