package main

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// workspace moves to an empty folder with a copy of the examples.
func workspace(t *testing.T) {
	folder := t.TempDir()
	for _, copyAt := range []string{".", "docs/examples"} {
		if err := os.CopyFS(filepath.Join(folder, copyAt), os.DirFS("../../docs/examples")); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(folder)
}

func put(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func get(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

type outcome struct {
	code     int
	out, err string
}

func execute(ctx context.Context, line, stdin string) outcome {
	var out, err strings.Builder
	code := run(ctx, strings.Fields(line), console{strings.NewReader(stdin), &out, &err})
	return outcome{code, out.String(), err.String()}
}

// expect runs a command line, and looks for each piece in what it prints.
func expect(t *testing.T, line string, code int, pieces ...string) outcome {
	t.Helper()
	o := execute(t.Context(), line, "")
	if o.code != code {
		t.Errorf("%s: exit code %d, want %d\n%s%s", line, o.code, code, o.out, o.err)
	}
	for _, piece := range pieces {
		if !strings.Contains(o.out+o.err, piece) {
			t.Errorf("%s: no %q in\n%s%s", line, piece, o.out, o.err)
		}
	}
	return o
}

func (o outcome) report(t *testing.T) (r solveReport) {
	t.Helper()
	if err := json.Unmarshal([]byte(o.out), &r); err != nil {
		t.Fatalf("%v in %s%s", err, o.out, o.err)
	}
	return r
}

const (
	contact  = "--cone soc:3x2 contact-M.mtx contact-q.mtx"
	lyapunov = "--map lyapunov lyapunov-A.mtx lyapunov-Q.mtx"
)

var programs = map[string]float64{
	"pentagon.dat-s": math.Sqrt(5), "diet.mps": 14, "portfolio.qps": 4.4, "disc.cbf": 1.5 + 2*math.Sqrt(3),
}

func TestProgramsFromFilesAndStandardInput(t *testing.T) {
	workspace(t)
	for name, want := range programs {
		put(t, "UPPER."+strings.ToUpper(name), get(t, name))
		put(t, "unnamed", "\ufeff"+get(t, name))
		for _, file := range []string{name, "UPPER." + strings.ToUpper(name), "unnamed", "-"} {
			o := execute(t.Context(), "--json solve "+file+" -quiet --tol=1e-9", get(t, name))
			if r := o.report(t); o.code != 0 || o.err != "" || r.Status != "solved" || math.Abs(float64(*r.Objective)-want) > 1e-7 ||
				r.Iterations == 0 || r.Factorizations == 0 || r.Tolerance != 1e-9 {
				t.Errorf("%s as %s: %+v", name, file, o)
			}
		}
	}
	put(t, "misnamed.cbf", get(t, "diet.mps"))
	expect(t, "solve --format mps -- misnamed.cbf", 0, "iter", "mu", "step", "errors       primal", "solved")
}

func TestAnswersVerifyAndRestart(t *testing.T) {
	workspace(t)
	problems := [][2]string{{"lcp", contact}, {"sdlcp", lyapunov}}
	for name := range programs {
		problems = append(problems, [2]string{"solve", name})
	}
	for _, p := range problems {
		solveLine := p[0] + " " + p[1]
		expect(t, solveLine+" --tol 1e-9 --output answer.gz", 0, "output       answer.gz")
		expect(t, "verify --tol 1e-8 "+p[1]+" answer.gz", 0, "solved")
		expect(t, solveLine+" --start answer.gz", 0)
		put(t, "early", expect(t, solveLine+" --max-iter 1 --output -", 1, "iteration_limit", "--max-iter").out)
		expect(t, "verify --json "+p[1]+" early", 1, `"status":"not_verified"`)
		expect(t, solveLine+" --start early", 0)
	}
	put(t, "x", "3 1 0 1 0 1\n")
	expect(t, "verify "+contact+" x", 0)
	put(t, "X", "2 1 0\n1 1 0\n0 0 0\n")
	expect(t, "verify "+lyapunov+" X", 0)
	expect(t, "verify "+contact+" X", 2, "X: expected the columns x and s")
	expect(t, "verify "+lyapunov+" lyapunov-A.mtx", 2, "not symmetric")
}

func TestCertificates(t *testing.T) {
	workspace(t)
	put(t, "ray.dat-s", "1\n1\n-1\n-1\n1 1 1 1 1\n")
	put(t, "zero", "0\n")
	put(t, "minus", "-1\n")
	for _, c := range [][3]string{
		{"solve", "infeasible.mps", "primal_infeasible"}, {"solve", "ray.dat-s", "dual_infeasible"},
		{"lcp", "--cone orthant:1 zero minus", "infeasible"}, {"sdlcp", "--map congruence zero minus", "infeasible"},
	} {
		for _, line := range []string{c[0] + " --json --output proof " + c[1], "verify --json " + c[1] + " proof"} {
			if r := expect(t, line, 3).report(t); r.Status != c[2] || r.CertificateError == nil || r.Objective != nil {
				t.Errorf("%s: %+v", line, r)
			}
		}
	}
}

func TestEveryMethodAndDirection(t *testing.T) {
	workspace(t)
	for _, m := range methods {
		expect(t, "solve pentagon.dat-s --threads 1 --method "+m.name, 0, "objective    2.23606")
	}
	for _, d := range directions {
		expect(t, "lcp "+contact+" --direction "+d.name, 0)
	}
	if r := expect(t, "lcp --json --method full-nt "+contact, 0, "delta").report(t); r.Bound < r.Iterations {
		t.Errorf("%d iterations, with a bound of %d", r.Iterations, r.Bound)
	}
	expect(t, "lcp --method full-nt "+contact, 0, "theory allows")
	expect(t, "solve diet.mps --linear-algebra sparse-dual --time-limit 1m30s", 0, "with sparse")
}

func TestInterruptedSolves(t *testing.T) {
	workspace(t)
	ctx, cancel := context.WithCancel(t.Context())
	var out strings.Builder
	code := run(ctx, strings.Fields("solve disc.cbf --output best"), console{nil, &out, cancelOnWrite(cancel)})
	if code != 1 || !strings.Contains(out.String(), "cancelled") || !strings.Contains(get(t, "best"), "VAR 1") {
		t.Errorf("exit code %d after\n%s", code, &out)
	}
	if r := expect(t, "solve disc.cbf --json --time-limit 1e-9 --plot empty.png", 1).report(t); r.Status != "time_limit" || r.Hint == "" {
		t.Errorf("%+v", r)
	}
}

// cancelOnWrite cancels at the first iterate.
type cancelOnWrite context.CancelFunc

func (c cancelOnWrite) Write(p []byte) (int, error) {
	if strings.Contains(string(p), "phase") {
		c()
	}
	return len(p), nil
}

func TestJSONHasNullForWhatIsNotFinite(t *testing.T) {
	got, err := json.Marshal([]number{number(math.NaN()), number(math.Inf(-1)), 1.5})
	if err != nil || string(got) != "[null,null,1.5]" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestBadInput(t *testing.T) {
	workspace(t)
	put(t, "broken.mps", strings.Replace(get(t, "diet.mps"), "17.0", "17,0", 1))
	put(t, "concave.qps", strings.Replace(get(t, "portfolio.qps"), "bonds 8", "bonds -8", 1))
	put(t, "prose", "Dear reader\n")
	for line, message := range map[string]string{
		"":                                 "name a command",
		"diet.mps":                         "not one of solve, lcp, sdlcp, verify",
		"solve":                            "expected FILE but found 0 files",
		"verify diet.mps":                  "expected FILE SOLUTION but found 1 file",
		"solve diet.mps --fast":            "no flag --fast",
		"solve diet.mps --output":          "--output needs a value",
		"solve diet.mps --output --json":   "--output needs a value",
		"solve diet.mps --tol 0":           "between 0 and 1",
		"solve diet.mps --max-iter 1.5":    "whole number",
		"solve diet.mps --time-limit -3":   "positive number of seconds",
		"solve diet.mps --max-memory lots": "not a size",
		"solve diet.mps --json=maybe":      "neither true nor false",
		"solve diet.mps --method simplex":  "not one of auto, mehrotra",
		"solve diet.mps --cone soc:3":      "--cone does not apply to solve",
		"solve diet.mps --plot a.pdf":      ".svg or .png",
		"solve diet.mps --json --output -": "both need standard output",
		"solve diet.mps --max-line 10":     "diet.mps: line 1: the line is longer",
		"solve diet.mps --max-bytes 0.1K":  "limit of 102 bytes",
		"solve diet.mps --max-entries 3":   "limit of 3",
		"solve diet.mps --max-dimension 2": "limit of 2",
		"solve diet.mps --max-memory 1":    "Newton system needs",
		"solve missing.mps":                "missing.mps: ",
		"solve docs":                       "docs: ",
		"solve -":                          "standard input: the file is empty",
		"solve prose":                      "--format",
		"solve contact-M.mtx":              "symcone lcp",
		"solve broken.mps":                 `broken.mps: line 16: "17,0" is not a number`,
		"solve concave.qps":                "convex",
		"lcp contact-M.mtx contact-q.mtx":  "needs --cone",
		"sdlcp contact-M.mtx prose":        "needs --map",

		"lcp --cone cube:6 contact-M.mtx contact-q.mtx":    `unknown kind "cube"`,
		"lcp --cone soc:5 contact-M.mtx contact-q.mtx":     "M is 6×6, but the cone soc:5 has dimension 5",
		"lcp --cone soc:6 contact-q.mtx contact-M.mtx":     "contact-q.mtx: expected a square matrix",
		"lcp --cone soc:3 lyapunov-A.mtx contact-q.mtx":    "q has length 6, but M is 3×3",
		"sdlcp --map stein lyapunov-Q.mtx lyapunov-A.mtx":  "Q is not symmetric",
		"sdlcp --map stein contact-M.mtx lyapunov-Q.mtx":   "A is 6×6, but must be 3×3",
		"solve diet.mps --output same.svg --plot same.svg": "the same file",
	} {
		if o := expect(t, line, 2, message); o.out != "" {
			t.Errorf("%s printed %q", line, o.out)
		}
	}
	if o := execute(t.Context(), "lcp --cone orthant:1 - -", "1\n"); !strings.Contains(o.err, "only one file") {
		t.Errorf("%+v", o)
	}
}

func TestVerifyingMustFit(t *testing.T) {
	t.Setenv("GOGC", "100")
	huge := problem{coordinates: 1 << 50}
	if err := huge.makeRoom(&options{command: verifyCommand}); err == nil || !strings.Contains(err.Error(), "PiB of memory") {
		t.Errorf("got %v", err)
	}
}

func TestWarningsNameTheFile(t *testing.T) {
	workspace(t)
	put(t, "two.cbf", get(t, "disc.cbf")+"CHANGE\n")
	expect(t, "solve --quiet two.cbf", 0, "warning: two.cbf: line 43: CHANGE")
}

func TestManualExamplesRun(t *testing.T) {
	manual := get(t, "../../docs/command.md")
	for _, f := range new(options).flags() {
		if !strings.Contains(manual, "--"+f.name) {
			t.Errorf("the manual lacks --%s", f.name)
		}
	}
	workspace(t)
	for line := range strings.Lines(manual) {
		if rest, found := strings.CutPrefix(line, "symcone "); found {
			expect(t, rest, 0)
		}
	}
}

func TestHelpExamplesRun(t *testing.T) {
	workspace(t)
	expect(t, "--version", 0, "symcone ")
	_, examples, found := strings.Cut(expect(t, "solve -h", 0, "--time-limit TIME").out, "Examples:\n")
	if !found {
		t.Fatal("the help has no examples")
	}
	for line := range strings.Lines(examples) {
		expect(t, strings.TrimPrefix(line, "  symcone"), 0)
	}
}
