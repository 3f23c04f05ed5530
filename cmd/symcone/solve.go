package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"syscall"

	"github.com/symcone/symcone/ipm"
)

// solve runs the subcommands solve, lcp and sdlcp.
func solve(ctx context.Context, o *options, c console) (int, error) {
	output, figure, err := prepareTargets(o, c)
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
		start, err := p.readSolution(files, o.start)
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
	if watcher.stopWaiting(); err != nil {
		return 0, p.blame(err)
	}

	r := newSolveReport(o, p, result)
	var failures []error
	switch {
	case output == nil:
	case !hasPoint(result) && result.Status != ipm.Solved:
		files.warn("the solve ended before its first iterate, so %s was not written", printable(output.name))
	default:
		err := output.write(func(w io.Writer) error { return p.WriteSolution(w, result.Solution) })
		if failures = append(failures, err); err == nil {
			r.Output = output.name
		}
	}
	if figure != nil {
		drawing := picture{
			title:   fmt.Sprintf("%s: %s after %s of %s", filepath.Base(displayName(o.files[0])), r.Status, counted(r.Iterations, "iteration"), r.Method),
			samples: watcher.samples, isProgram: p.sense != 0, tolerance: r.Tolerance,
		}
		failures = append(failures, figure.write(func(w io.Writer) error { return drawing.write(w, canvasFor(o.plot)()) }))
	}
	r.Warnings = files.warnings
	if output != nil && output.stdout != nil {
		c.out = c.err
	}
	return exitCode(result.Status), errors.Join(append(failures, printReport(c.out, r, o.json))...)
}

// prepareTargets returns nil for a file that is not asked for.
func prepareTargets(o *options, c console) (output, figure *target, err error) {
	switch {
	case o.output == standardStream && o.json:
		return nil, nil, badUsage("--json and --output - both need standard output")
	case o.plot != "" && canvasFor(o.plot) == nil:
		return nil, nil, badUsage("--plot: the name must end in .svg or .png")
	case o.plot != "" && filepath.Clean(o.plot) == filepath.Clean(o.output):
		return nil, nil, badUsage("--plot and --output name the same file")
	}
	inputs := append(slices.Clone(o.files), o.lower, o.upper, o.friction)
	if o.output != "" { // it may replace the start, which is how a solve resumes
		output, err = newTarget(o.output, inputs, c)
	}
	if o.plot != "" && err == nil {
		figure, err = newTarget(o.plot, append(inputs, o.start), c)
	}
	return output, figure, err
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
