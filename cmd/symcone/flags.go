package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/scaling"
)

// commands is a set of subcommands.
type commands int

const (
	solveCommand commands = 1 << iota
	lcpCommand
	sdlcpCommand
	verifyCommand

	solvers  = solveCommand | lcpCommand | sdlcpCommand
	everyone = solvers | verifyCommand
)

// options is a parsed command line.
type options struct {
	command commands
	files   []string

	cone, format, mapName  string
	lower, upper, friction string
	method                 choice[ipm.Method]
	settings               ipm.Settings
	limits                 input.Limits
	output, start, plot    string

	json, quiet, help, version bool
}

var (
	subcommands = []choice[commands]{{"solve", solveCommand}, {"lcp", lcpCommand}, {"sdlcp", sdlcpCommand}, {"verify", verifyCommand}}
	methods     = []choice[ipm.Method]{
		{"auto", ipm.Mehrotra{}}, {"mehrotra", ipm.Mehrotra{}}, {"full-nt", ipm.FullNT{}}, {"short-step", ipm.ShortStep{}},
		{"mty", ipm.MTY{}}, {"long-step", ipm.LongStep{}}, {"potential", ipm.Potential{}},
		{"dual-scaling", ipm.DualScaling{}}, {"hsd", ipm.HSD{}},
	}
	directions     = named(scaling.Auto, scaling.AHO)
	linearAlgebras = named(lcp.Automatic, lcp.Krylov)
)

// flag is an option. It is a switch if it has no placeholder for a value.
type flag struct {
	name, placeholder string
	of                commands
	meaning           string
	set               func(value string) error
}

func (o *options) flags() []flag {
	s := &o.settings
	return []flag{
		{"cone", "SPEC", lcpCommand | verifyCommand, "the cone of an LCP", setText(&o.cone)},
		{"lower", "FILE", lcpCommand | verifyCommand, "lower bounds on x, or one for all; -inf is none", setText(&o.lower)},
		{"upper", "FILE", lcpCommand | verifyCommand, "upper bounds on x, or one for all; inf is none", setText(&o.upper)},
		{"friction", "FILE", lcpCommand | verifyCommand, "mu for each soc, or one for all: |u| <= mu t, and s is in the dual cone", setText(&o.friction)},
		{"map", "MAP", sdlcpCommand | verifyCommand, "the map of an SDLCP", setText(&o.mapName)},
		{"format", "NAME", solveCommand | verifyCommand, namesOf(formats) + " (default: by the name or the content)", setText(&o.format)},
		{"method", "NAME", solvers, namesOf(methods), func(v string) (err error) {
			o.method, err = choose(methods, v)
			return err
		}},
		{"direction", "NAME", solvers, namesOf(directions) + " (default: the method's own)", func(v string) error {
			c, err := choose(directions, v)
			if s.Direction = nil; c.value != scaling.Auto {
				s.Direction = c.value
			}
			return err
		}},
		{"linear-algebra", "NAME", solvers, namesOf(linearAlgebras), func(v string) error {
			c, err := choose(linearAlgebras, v)
			s.LinearAlgebra = c.value
			return err
		}},
		{"tol", "NUMBER", everyone, "bound on the relative errors (default 1e-8; for verify 1e-6)", setTolerance(&s.Tolerance)},
		{"max-iter", "N", solvers, "iteration limit (default: to suit the method)", setCount(&s.MaxIterations, 1)},
		{"time-limit", "TIME", solvers, "seconds, or a duration such as 1m30s", setDuration(&s.TimeLimit)},
		{"threads", "N", everyone, "threads to use (default: all)", setCount(&s.Threads, 0)},
		{"start", "FILE", solvers, "start from this solution", setText(&o.start)},
		{"output", "FILE", solvers, "write the solution or the certificate", setText(&o.output)},
		{"plot", "FILE", solvers, "draw the convergence, as .svg or .png", setText(&o.plot)},
		{"json", "", everyone, "print one JSON object in place of the summary", setSwitch(&o.json)},
		{"quiet", "", everyone, "print no progress", setSwitch(&o.quiet)},
		{"max-memory", "SIZE", solvers, "limit on the Newton system (default: what is free)", setSize(&s.MaxMemory)},
		{"max-bytes", "SIZE", everyone, "limit on a file after decompression (default 64G)", setSize(&o.limits.Bytes)},
		{"max-line", "SIZE", everyone, "limit on a line (default 1G)", setSize(&o.limits.Line)},
		{"max-dimension", "N", everyone, "limit on variables and on rows (default 5e8)", setCount(&o.limits.Dimension, 1)},
		{"max-entries", "N", everyone, "limit on the entries of a matrix (default 2e9)", setCount(&o.limits.Entries, 1)},
		{"help", "", everyone, "print this text", setSwitch(&o.help)},
		{"version", "", everyone, "print the version", setSwitch(&o.version)},
	}
}

// usageError is a fault in the command line itself.
type usageError struct{ error }

func badUsage(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// parseArguments takes flags anywhere before a "--", with one dash or two.
func parseArguments(args []string) (*options, error) {
	o := &options{method: methods[0]}
	flags := o.flags()
	var given []flag
	for ; len(args) > 0 && args[0] != "--"; args = args[1:] {
		if len(args[0]) < 2 || args[0][0] != '-' {
			o.files = append(o.files, args[0])
			continue
		}
		name, value, hasValue := strings.Cut(strings.TrimPrefix(args[0][1:], "-"), "=")
		at := slices.IndexFunc(flags, func(f flag) bool { return f.name == name || name == "h" && f.name == "help" })
		switch {
		case at < 0:
			return nil, badUsage("there is no flag --%s", printable(name))
		case hasValue:
		case flags[at].placeholder == "":
			value = "true"
		case len(args) == 1 || strings.HasPrefix(args[1], "--"):
			return nil, badUsage("--%s needs a value: %s", name, flags[at].meaning)
		default:
			value, args = args[1], args[1:]
		}
		if err := flags[at].set(value); err != nil {
			return nil, badUsage("--%s: %w", name, err)
		}
		given = append(given, flags[at])
	}
	if len(args) > 0 {
		o.files = append(o.files, args[1:]...)
	}
	return o, o.takeCommand(given)
}

func (o *options) takeCommand(given []flag) error {
	if len(o.files) == 0 && !o.help && !o.version {
		return badUsage("name a command: %s", namesOf(subcommands))
	}
	if o.help || o.version {
		return nil
	}
	name := o.files[0]
	if o.help, o.version = name == "help", name == "version"; o.help || o.version {
		return nil
	}
	command, err := choose(subcommands, name)
	if err != nil {
		return badUsage("the command %w", err)
	}
	o.command, o.files = command.value, o.files[1:]
	for _, f := range given {
		if f.of&o.command == 0 {
			return badUsage("--%s does not apply to %s", f.name, command.name)
		}
	}
	return nil
}
