package ipm_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/sdpa"
)

func sdplibProblem(t *testing.T, name string) lcp.Program {
	t.Helper()
	corpus := os.Getenv("SYMCONE_CORPUS")
	if corpus == "" {
		t.Skip("set SYMCONE_CORPUS to a folder that holds sdplib")
	}
	in, err := os.Open(filepath.Join(corpus, "sdplib", name+".dat-s.gz"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = in.Close() }()
	file, err := sdpa.Read(in, nil)
	if err != nil {
		t.Fatal(err)
	}
	return file.Program
}

// The optimal values are those published with SDPLIB.
func TestPublishedMethodsOnSDPLIB(t *testing.T) {
	for name, optimum := range map[string]float64{"truss4": -9.009996, "theta1": 23, "mcp100": 226.1574} {
		t.Run(name, func(t *testing.T) {
			program := sdplibProblem(t, name)
			for _, m := range slices.Concat(published, forLinearPrograms) {
				result := endsAs(t, ipm.Solved, program, ipm.Settings{Method: m, Tolerance: 1e-7})
				if math.Abs(result.Objective-optimum) > 1e-6*math.Abs(optimum) {
					t.Errorf("%s: the objective is %v, want %v", nameOf(m), result.Objective, optimum)
				}
				t.Logf("%-40s %4d iterations of %6d in %v", nameOf(m), result.Iterations, result.Bound, result.Elapsed)
			}
		})
	}
}
