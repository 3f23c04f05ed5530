// Command bench times symcone against whichever of csdp, sdpa and dsdp5 are on
// the PATH, on a folder of SDPA sparse files, and prints Markdown tables.
//
//	go run ./internal/bench [flags] FOLDER
//
// Solvers run one at a time with their default settings. Each first writes a
// solution, whose DIMACS errors are computed here, with no code of symcone's.
// Then it is timed without writing one. A peer runs on one thread and on all,
// and keeps its better result.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"time"
)

type options struct {
	folder, symcone, plot string
	only                  []string
	runs, threads         int
	timeout               time.Duration
	accuracy              float64
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if len(os.Args) == 2 && os.Args[1] == launchArgument {
		err = launch(ctx, os.Stdin, os.Stdout)
	} else {
		err = run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	}
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func parseOptions(args []string, usage io.Writer) (o options, err error) {
	flags := flag.NewFlagSet("bench [flags] FOLDER", flag.ContinueOnError)
	flags.SetOutput(usage)
	only := flags.String("only", "", "comma-separated `names` of problems, such as truss1,theta1 (default all)")
	flags.StringVar(&o.symcone, "symcone", "", "the `command` to measure (default: build it from this checkout)")
	flags.StringVar(&o.plot, "plot", "", "draw the times in this SVG `file`")
	flags.IntVar(&o.runs, "runs", 2, "timed runs, of which the fastest counts")
	flags.IntVar(&o.threads, "threads", runtime.GOMAXPROCS(0), "threads for symcone, and for a peer's second try")
	flags.DurationVar(&o.timeout, "timeout", 5*time.Minute, "limit for one run")
	flags.Float64Var(&o.accuracy, "accuracy", 1e-6, "greatest DIMACS error of an accurate answer")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	switch {
	case flags.NArg() != 1:
		return o, errors.New("give one folder, after the flags")
	case o.runs < 1 || o.threads < 1 || o.timeout <= 0 || !(o.accuracy > 0):
		return o, errors.New("-runs, -threads, -timeout and -accuracy must be positive")
	}
	o.folder, o.only = flags.Arg(0), strings.FieldsFunc(*only, func(r rune) bool { return r == ',' })
	return o, nil
}

func run(ctx context.Context, args []string, out, progress io.Writer) (err error) {
	o, err := parseOptions(args, progress)
	if err != nil {
		return err
	}
	files, err := findProblems(o.folder, o.only)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	solvers, err := findSolvers(ctx, o, scratch)
	if err != nil {
		return err
	}
	c := contest{options: o, solvers: solvers, scratch: scratch, progress: log.New(progress, "", 0)}
	var rows []row
	for _, file := range files {
		var r row
		if r, err = c.hold(ctx, file); err != nil {
			err = fmt.Errorf("%s: %w", file, err)
			break // what was measured so far is still worth printing
		}
		rows = append(rows, r)
	}
	if len(rows) == 0 {
		return err
	}
	if o.plot != "" {
		err = errors.Join(err, writePlot(o.plot, solvers, rows))
	}
	_, printErr := io.WriteString(out, report(o, solvers, rows))
	return errors.Join(err, printErr)
}
