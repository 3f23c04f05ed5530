package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/symcone/symcone/ipm"
)

// solve runs the subcommands solve, lcp and sdlcp.
func solve(ctx context.Context, o *options, c console) (int, error) {
	output, err := prepareTargets(o, c)
	if err != nil {
		return 0, err
	}
	files := &source{console: c, limits: &o.limits}
	p, err := loadProblem(o, files)
	if err != nil {
		return 0, err
	}
	settings := o.settings
	settings.Method = o.method.value
	if o.start != "" {
		start, err := readFile(files, o.start, p.ReadSolution)
		if err != nil {
			return 0, err
		}
		settings.Start = &start
	}
	watcher := newProgress(o, p, c)
	settings.Observer = watcher.observe

	// The first interrupt ends the solve with its best iterate, and the next the process.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	result, err := ipm.Solve(ctx, p.Problem, &settings)
	if err != nil {
		return 0, p.blame(err)
	}

	r := newSolveReport(o, p, result)
	var failures []error
	if output != nil && (len(result.X)+len(result.Y) > 0 || result.Status == ipm.Solved) {
		err := output.write(func(w io.Writer) error { return p.WriteSolution(w, result.Solution) })
		if failures = append(failures, err); err == nil {
			r.Output = output.name
		}
	}
	if o.output == standardStream {
		c.out = c.err
	}
	return exitCode(result.Status), errors.Join(append(failures, printReport(c.out, r, o.json))...)
}

func prepareTargets(o *options, c console) (output *target, err error) {
	inputs := append(slices.Clone(o.files), o.start)
	if o.output == standardStream && o.json {
		return nil, badUsage("--json and --output - both need standard output")
	}
	if o.output != "" {
		output, err = newTarget(o.output, inputs, c)
	}
	return output, err
}

func exitCode(s ipm.Status) int {
	switch {
	case s == ipm.Solved:
		return exitSolved
	case s.ProvesInfeasible():
		return exitInfeasible
	}
	return exitNoAnswer
}

// blame names the problem in an error that the library found in it.
func (p *problem) blame(err error) error {
	if p.sense < 0 {
		return fmt.Errorf("%s, as a minimisation: %w", p.name, err)
	}
	return fmt.Errorf("%s: %w", p.name, err)
}
