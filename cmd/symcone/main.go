// Symcone solves linear complementarity problems and conic programs from files.
// Run "symcone --help" for its use.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
)

// The exit codes.
const (
	exitSolved     = 0
	exitNoAnswer   = 1
	exitBadInput   = 2
	exitInfeasible = 3
)

// console is the three standard streams.
type console struct {
	in       io.Reader
	out, err io.Writer
}

// note prints a line on standard error, whose failure there is no way to report.
func (c console) note(format string, args ...any) { _, _ = fmt.Fprintf(c.err, format+"\n", args...) }

func main() {
	deferFirstCollection()
	os.Exit(run(context.Background(), os.Args[1:], console{os.Stdin, os.Stdout, os.Stderr}))
}

func run(ctx context.Context, args []string, c console) int {
	code, err := dispatch(ctx, args, c)
	if err == nil {
		return code
	}
	c.note("symcone: %v", err)
	if errors.As(err, new(usageError)) {
		c.note("Run 'symcone --help' for the commands and flags.")
	}
	return exitBadInput
}

func dispatch(ctx context.Context, args []string, c console) (int, error) {
	o, err := parseArguments(args)
	switch {
	case err != nil:
	case o.help:
		_, err = io.WriteString(c.out, helpText())
	case o.version:
		_, err = fmt.Fprintln(c.out, "symcone", version())
	case o.command == verifyCommand:
		return verify(o, c)
	default:
		return solve(ctx, o, c)
	}
	return exitSolved, err
}
