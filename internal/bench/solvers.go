package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/cpu"
)

// The files of a run, within its folder.
const (
	problemFile  = "problem.dat-s"
	solutionFile = "solution.txt"
	logFile      = "log.txt"
)

// solver says how to run one program and how to read what it writes.
type solver struct {
	name, command string
	// arguments asks for the solutionFile if save is set.
	arguments func(threads string, save bool) []string
	// files are to lie in the folder of the run.
	files        map[string]string
	readSolution func(*problem, io.Reader) (solution, error)
	// iteration's last match in the log is the number of iterations.
	iteration *regexp.Regexp
	threads   []int
}

func when(condition bool, arguments ...string) []string {
	if condition {
		return arguments
	}
	return nil
}

var symcone = solver{
	name: "symcone",
	arguments: func(threads string, save bool) []string {
		return append([]string{"solve", "--quiet", "--json", "--threads", threads, problemFile}, when(save, "--output", solutionFile)...)
	},
	readSolution: readCSDPSolution,
	iteration:    regexp.MustCompile(`"iterations":\s*(\d+)`),
}

var peers = []solver{{
	name: "CSDP", command: "csdp",
	arguments: func(_ string, save bool) []string {
		return append([]string{problemFile}, when(save, solutionFile)...)
	},
	readSolution: readCSDPSolution,
	iteration:    regexp.MustCompile(`Iter:\s*(\d+)`),
}, {
	name: "SDPA", command: "sdpa",
	arguments: func(threads string, save bool) []string {
		parameters := "silent.sdpa"
		if save {
			parameters = "precise.sdpa"
		}
		return []string{"-ds", problemFile, "-o", solutionFile, "-p", parameters, "-numThreads", threads}
	},
	files:        map[string]string{"silent.sdpa": sdpaParameters("NOPRINT"), "precise.sdpa": sdpaParameters("%+.16e")},
	readSolution: readSDPASolution,
	iteration:    regexp.MustCompile(`Iteration = (\d+)`),
}, {
	name: "DSDP", command: "dsdp5",
	arguments: func(_ string, save bool) []string {
		return append([]string{problemFile}, when(save, "-save", solutionFile)...)
	},
	readSolution: readDSDPSolution,
	iteration:    regexp.MustCompile(`(?m)^(\d+) +[-\d]`),
}}

// sdpaParameters returns SDPA's default parameters with another format for the
// solution, of which it otherwise prints four digits.
func sdpaParameters(format string) string {
	const defaults = "100 1e-7 1e2 2 -1e5 1e5 0.1 0.2 0.9 1e-7"
	return strings.Join(append(strings.Fields(defaults), format, format, format, "%+.16e"), " value\n") + " value\n"
}

// findSolvers returns symcone and then the peers that are installed.
func findSolvers(ctx context.Context, o options, scratch string) ([]solver, error) {
	ours := symcone
	ours.command, ours.threads = o.symcone, []int{o.threads}
	var err error
	if ours.command == "" {
		if ours.command, err = buildSymcone(ctx, scratch); err != nil {
			return nil, err
		}
	}
	if ours.command, err = absoluteCommand(ours.command); err != nil {
		return nil, err
	}
	found := []solver{ours}
	for _, peer := range peers {
		if peer.command, err = absoluteCommand(peer.command); err == nil {
			peer.threads = slices.Compact([]int{1, o.threads})
			found = append(found, peer)
		}
	}
	return found, nil
}

func absoluteCommand(name string) (string, error) {
	path, err := exec.LookPath(name)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

func buildSymcone(ctx context.Context, folder string) (string, error) {
	path := filepath.Join(folder, "symcone")
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	out, err := exec.CommandContext(ctx, "go", "build", "-o", path, "github.com/symcone/symcone/cmd/symcone").CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("cannot build symcone; run from its checkout or give -symcone: %w\n%s", err, out)
	}
	return path, nil
}

// openBLASCore names the kernel that the peers' OpenBLAS is told to use, if any.
// Left alone, it falls back to a slow one on processors newer than itself.
func openBLASCore() string {
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512VL {
		return "SkylakeX"
	}
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		return "Haswell"
	}
	return ""
}

func environment(threads int) []string {
	env := append(os.Environ(), "OPENBLAS_NUM_THREADS="+strconv.Itoa(threads), "OMP_NUM_THREADS="+strconv.Itoa(threads))
	if core := openBLASCore(); core != "" {
		env = slices.DeleteFunc(env, func(v string) bool { return strings.HasPrefix(v, "OPENBLAS_L2_SIZE=") })
		env = append(env, "OPENBLAS_CORETYPE="+core)
	}
	return env
}
