package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"strconv"
)

// contest runs every solver on one problem after another.
type contest struct {
	options
	solvers  []solver
	scratch  string
	progress *log.Logger
}

// row is one problem, with a result for each solver.
type row struct {
	name               string
	constraints, order int
	results            []result
}

type result struct {
	usage
	threads    int
	iterations string
	// worst is the worst DIMACS error, and +Inf if there is no answer.
	worst    float64
	accurate bool
	// failure says why there is no answer.
	failure string
}

// beats prefers an accurate answer, then the faster of two accurate ones, and
// otherwise the smaller error.
func (r result) beats(other result) bool {
	if r.accurate && other.accurate {
		return r.Elapsed < other.Elapsed
	}
	return r.worst < other.worst
}

func (c *contest) path(name string) string { return filepath.Join(c.scratch, name) }

func (c *contest) hold(ctx context.Context, file string) (row, error) {
	p := new(problem)
	if err := copyPlain(c.path(problemFile), file); err != nil {
		return row{}, err
	}
	if err := withFile(c.path(problemFile), p.read); err != nil {
		return row{}, err
	}
	name, _ := problemName(file)
	out := row{name: name, constraints: len(p.c), order: p.order()}
	for _, s := range c.solvers {
		var best result
		for i, threads := range s.threads {
			r, err := c.try(ctx, s, threads, p)
			if err != nil {
				return row{}, fmt.Errorf("%s: %w", s.name, err)
			}
			c.progress.Printf("%-12s %-8s %12s  %s", name, s.name, timeCell(r), detailCell(r))
			if i == 0 || r.beats(best) {
				best = r
			}
		}
		out.results = append(out.results, best)
	}
	return out, nil
}

// try checks a solver's answer, and then times it.
func (c *contest) try(ctx context.Context, s solver, threads int, p *problem) (result, error) {
	r, err := c.check(ctx, s, threads, p)
	if err != nil || r.failure != "" {
		return r, err
	}
	debug.FreeOSMemory() // now, and not beside a timed run
	for run := range c.runs {
		u, err := c.execute(ctx, s, threads, false)
		switch {
		case err != nil:
			return r, err
		case u.TimedOut || u.ExitCode != r.ExitCode:
			return failure(threads, "unsteady"), nil
		case run == 0 || u.Elapsed < r.Elapsed:
			r.usage = u
		}
	}
	return r, nil
}

func failure(threads int, why string) result {
	return result{threads: threads, worst: math.Inf(1), failure: why}
}

func (c *contest) check(ctx context.Context, s solver, threads int, p *problem) (result, error) {
	u, err := c.execute(ctx, s, threads, true)
	if err != nil || u.TimedOut {
		return failure(threads, "timeout"), err
	}
	var answer solution
	err = withFile(c.path(solutionFile), func(r io.Reader) (err error) {
		answer, err = s.readSolution(p, r)
		return err
	})
	if err != nil {
		c.progress.Printf("%s ended with code %d: %v", s.name, u.ExitCode, err)
		if errors.Is(err, fs.ErrNotExist) {
			return failure(threads, "no answer"), nil
		}
		return failure(threads, "unreadable"), nil
	}
	output, err := os.ReadFile(c.path(logFile))
	r := result{usage: u, threads: threads, iterations: absent, worst: p.errors(answer).worst()}
	r.accurate = r.worst <= c.accuracy
	for _, match := range s.iteration.FindAllSubmatch(output, -1) {
		r.iterations = string(match[1])
	}
	return r, err
}

func (c *contest) execute(ctx context.Context, s solver, threads int, save bool) (usage, error) {
	if err := os.Remove(c.path(solutionFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return usage{}, err
	}
	for name, text := range s.files {
		if err := os.WriteFile(c.path(name), []byte(text), 0o600); err != nil {
			return usage{}, err
		}
	}
	return measure(ctx, job{s.command, c.scratch, s.arguments(strconv.Itoa(threads), save), c.timeout}, environment(threads))
}
