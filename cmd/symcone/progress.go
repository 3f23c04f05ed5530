package main

import (
	"fmt"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

// progress prints a line for each iterate, and keeps them for a picture.
type progress struct {
	console
	problem *problem
	quiet   bool
	// showsProximity is off for Mehrotra's method, which has no other use for δ.
	showsProximity bool
	linearAlgebra  lcp.LinearAlgebra
	started        bool
	keeps          bool
	samples        []sample
}

func newProgress(o *options, p *problem, c console) *progress {
	return &progress{console: c, problem: p, quiet: o.quiet, keeps: o.plot != "", showsProximity: !o.usesMehrotra()}
}

func (p *progress) observe(it ipm.Iteration) {
	if !p.quiet {
		p.print(it)
	}
	if e := it.Errors; p.keeps {
		p.samples = append(p.samples, sample{it.Number, e.Gap, e.Primal, e.Dual, it.Proximity()})
	}
}

func (p *progress) print(it ipm.Iteration) {
	head, line := "", ""
	column := func(name string, width int, format string, value float64) {
		head += fmt.Sprintf(" %*s", width, name)
		line += fmt.Sprintf(" %*s", width, fmt.Sprintf(format, value))
	}
	column("iter", 4, "%.0f", float64(it.Number))
	column("mu", 9, "%.2e", it.Mu)
	column("step", 6, "%.3f", it.Length)
	if p.showsProximity {
		column("delta", 8, "%.3g", it.Proximity())
	}
	if p.problem.sense == 0 {
		column("residual", 8, "%.1e", it.Errors.Primal)
		column("gap", 8, "%.1e", it.Errors.Gap)
	} else {
		column("primal", 8, "%.1e", it.Errors.Primal)
		column("dual", 8, "%.1e", it.Errors.Dual)
		column("gap", 8, "%.1e", it.Errors.Gap)
		column("objective", 16, "%.8e", p.problem.inSense(it.Objective))
	}
	column("seconds", 8, "%.2f", it.Elapsed.Seconds())
	if !p.started {
		p.note("%s: %s\n%s  phase", p.problem.name, p.problem.size, head)
		p.started = true
	}
	if now := it.Work.LinearAlgebra; now != p.linearAlgebra {
		p.linearAlgebra, it.Phase = now, it.Phase+", with "+chosen(now.String(), it.Work.Cliques)
	}
	p.note("%s  %s", line, it.Phase)
}

func chosen(linearAlgebra string, cliques int) string {
	if cliques > 0 {
		return fmt.Sprintf("%s linear algebra on %d cliques", linearAlgebra, cliques)
	}
	return linearAlgebra + " linear algebra"
}
