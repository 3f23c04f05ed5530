package proofs

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The module in testdata/owncone writes a cone, tests a lemma and a direction, and poses
// problems in their own terms. Here it is tested from outside the checkout, with no network.
func TestOwnConeInAnotherModule(t *testing.T) {
	t.Parallel()
	const library = "github.com/symcone/symcone"
	checkout, err := filepath.Abs("..")
	must(t, err)
	folder := t.TempDir()
	must(t, os.CopyFS(folder, os.DirFS("testdata/owncone")))
	// The library's own requirements are the ones that the module cache is sure to hold.
	for _, name := range []string{"go.mod", "go.sum"} {
		text, err := os.ReadFile(filepath.Join(checkout, name))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(folder, name), text, 0o600))
	}
	execute(t, folder, "go", "mod", "edit", "-module=example.com/owncone", "-require="+library+"@v0.0.0", "-replace="+library+"="+checkout)

	out := execute(t, folder, "go", "test", "-vet=off", "-count=1", "-v", ".")
	for _, name := range []string{"Stress/kit", "Stress/lemmas/KM-2.15", "Stress/full-nt", "Stress/hsd", "Cone", "Lemma", "Direction", "Problem"} {
		if !strings.Contains(out, "--- PASS: Test"+name+" ") {
			t.Errorf("the subtest %s did not pass:\n%s", name, out)
		}
	}
}

// execute runs a command offline and returns what it prints.
func execute(t *testing.T, folder, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), program, args...)
	command.Dir, command.Env = folder, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off")
	out, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, out)
	}
	return string(out)
}
