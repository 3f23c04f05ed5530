package main

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/lcp"
)

// problem is what any subcommand has read.
type problem struct {
	lcp.Problem
	solutionFormat
	// name is that of its files, and size describes it.
	name, size string
	// coordinates counts the variables and the rows.
	coordinates int
	// sense turns the objective into the file's. It is 0 for an LCP, which has none.
	sense float64
	// order takes an LCP's unknowns from the files' order to its own.
	order permutation
}

type solutionFormat interface {
	WriteSolution(w io.Writer, s lcp.Solution) error
	readSolution(s *source, path string) (lcp.Solution, error)
}

// loadProblem reads the problem from all the files but those named by after.
func loadProblem(o *options, s *source, after ...string) (*problem, error) {
	want, load := []string{"FILE"}, loadProgram
	isLCP := cmp.Or(o.cone, o.lower, o.upper, o.friction) != ""
	switch {
	case isLCP && o.mapName != "":
		return nil, badUsage("--map and the flags of an LCP, such as --cone, exclude each other")
	case o.command == lcpCommand || isLCP:
		want, load = []string{"M.mtx", "q.mtx"}, loadLCP
	case o.command == sdlcpCommand || o.mapName != "":
		want, load = []string{"A.mtx", "Q.mtx"}, loadSDLCP
	}
	if len(o.files) != len(want)+len(after) {
		return nil, badUsage("expected %s but found %s", strings.Join(append(want, after...), " "), counted(len(o.files), "file"))
	}
	p, err := load(o, s)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(want))
	for k := range names {
		names[k] = displayName(o.files[k])
	}
	p.name = strings.Join(names, " and ")
	if err := p.makeRoom(o); err != nil {
		return nil, fmt.Errorf("%s: %w", p.name, err)
	}
	return p, nil
}

// makeRoom frees what reading left, and refuses a check that cannot fit.
func (p *problem) makeRoom(o *options) error {
	const (
		verifyBytes     = 100 // for each coordinate
		worthCollecting = 8 << 20
		// From this many coordinates, garbage costs more than collecting it often.
		large, thriftyPercent = 100_000, 25
	)
	var stats runtime.MemStats
	if runtime.ReadMemStats(&stats); stats.HeapAlloc > worthCollecting {
		runtime.GC()
	}
	if p.coordinates >= large && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(thriftyPercent)
	}
	if o.command == verifyCommand {
		return memory.Check("checking a solution", verifyBytes*float64(p.coordinates), 0)
	}
	return nil
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// inSense returns the file's objective for that of the Problem, and never −0.
func (p *problem) inSense(objective float64) float64 { return p.sense*objective + 0 }
