package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
)

// problem is what any subcommand has read.
type problem struct {
	lcp.Problem
	solutionFormat
	// name is that of its files, and size describes it.
	name, size string
	// sense turns the objective into the file's. It is 0 for an LCP, which has none.
	sense float64
}

type solutionFormat interface {
	WriteSolution(w io.Writer, s lcp.Solution) error
	ReadSolution(r io.Reader, limits *input.Limits) (lcp.Solution, error)
}

// loadProblem reads the problem from all the files but those named by after.
func loadProblem(o *options, s *source, after ...string) (*problem, error) {
	want, load := []string{"FILE"}, loadProgram
	switch {
	case o.cone != "" && o.mapName != "":
		return nil, badUsage("--cone and --map exclude each other")
	case o.command == lcpCommand || o.cone != "":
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
	releaseGarbage()
	return p, nil
}

// releaseGarbage lets the solve use the memory that reading is done with.
func releaseGarbage() {
	const worthCollecting = 8 << 20
	var stats runtime.MemStats
	if runtime.ReadMemStats(&stats); stats.HeapAlloc > worthCollecting {
		runtime.GC()
	}
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// inSense returns the file's objective for that of the Problem, and never −0.
func (p *problem) inSense(objective float64) float64 { return p.sense*objective + 0 }
