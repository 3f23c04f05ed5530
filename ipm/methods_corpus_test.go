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

func TestTheDefaultMethodOnSDPLIB(t *testing.T) {
	for name, c := range map[string]struct {
		optimum        float64
		mostIterations int
	}{
		"arch0": {0.566517, 28}, "control1": {17.78463, 24}, "control2": {8.3, 26}, "gpp100": {-44.9435, 26}, "mcp100": {226.1574, 10},
		"qap5": {-436, 26}, "theta1": {23, 12}, "truss1": {-8.999996, 26}, "truss2": {-123.3804, 18}, "truss4": {-9.009996, 14},
	} {
		r := mustEnd(t, sdplibProblem(t, name), nil, ipm.Solved)
		if math.Abs(r.Objective-c.optimum) > 2e-6*math.Abs(c.optimum) || r.Iterations > c.mostIterations {
			t.Errorf("%s: %v in %d iterations, want %+v", name, r.Objective, r.Iterations, c)
		}
	}
	for name, want := range map[string]ipm.Status{"infp1": ipm.PrimalInfeasible, "infd1": ipm.DualInfeasible} {
		p := sdplibProblem(t, name)
		mustHaveRay(t, p, mustEnd(t, p, nil, want))
	}
}
