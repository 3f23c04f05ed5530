package ipm_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/mps"
)

// The sets are known to be feasible, or infeasible, so any other claim is false.
func TestCorpusOfLinearAndQuadraticPrograms(t *testing.T) {
	corpus := os.Getenv("SYMCONE_CORPUS")
	if corpus == "" {
		t.Skip("set SYMCONE_CORPUS to a folder that holds netlib, netlib-infeas and maros")
	}
	for set, c := range map[string]struct {
		want     ipm.Status
		mostOpen int
	}{"netlib": {ipm.Solved, 0}, "netlib-infeas": {ipm.PrimalInfeasible, 1}, "maros": {ipm.Solved, 6}} {
		paths, err := filepath.Glob(filepath.Join(corpus, set, "*.gz"))
		if err != nil || len(paths) == 0 {
			t.Fatalf("%s has no problems (%v)", set, err)
		}
		var open []string
		for _, path := range paths {
			switch status := solve(t, readMPS(t, path), nil).Status; {
			case status == c.want:
			case status == ipm.Solved || status.ProvesInfeasible():
				t.Errorf("%s: %v, want %v", path, status, c.want)
			default:
				open = append(open, filepath.Base(path))
			}
		}
		if len(open) > c.mostOpen {
			t.Errorf("%s: no claim on %v", set, open)
		}
	}
}

func readMPS(t *testing.T, path string) lcp.Program {
	t.Helper()
	in, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = in.Close() }()
	file, err := mps.Read(in, nil)
	if err != nil {
		t.Fatal(path, err)
	}
	return file.Program
}
