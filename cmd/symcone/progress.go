package main

import (
	"fmt"
	"time"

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
	// endWait is nil once the first iterate has come.
	endWait func()
	keeps   bool
	samples []sample
}

// newProgress names the problem, and reports the wait for the first iterate until that or stopWaiting.
func newProgress(o *options, p *problem, c console) *progress {
	watcher := &progress{console: c, problem: p, quiet: o.quiet, keeps: o.plot != "", showsProximity: !o.usesMehrotra()}
	if !o.quiet {
		c.note("%s: %s", p.name, p.size)
		watcher.endWait = c.reportWait(firstNotice)
	}
	return watcher
}

// The notices of a long analysis come after firstNotice, and then twice as far apart, up to longestSilence.
const firstNotice, longestSilence = time.Second, 10 * time.Second

// reportWait prints until the function that it returns is called.
func (c console) reportWait(pause time.Duration) (end func()) {
	ended, began := make(chan struct{}), time.Now()
	go func() {
		for ; ; pause = min(2*pause, longestSilence) {
			select {
			case ended <- struct{}{}:
				return
			case <-time.After(pause):
				c.note("analysing the problem and finding a start: %.0f s so far", time.Since(began).Seconds())
			}
		}
	}()
	return func() { <-ended }
}

func (p *progress) stopWaiting() {
	if p.endWait != nil {
		p.endWait()
		p.endWait = nil
	}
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
	if p.endWait != nil {
		p.stopWaiting()
		p.note("%s  phase", head)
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
