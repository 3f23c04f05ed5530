package layout

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"
)

const (
	module = "github.com/symcone/symcone"
	root   = "../.."
)

// source is the files of one package, for every system and build tag.
type source struct{ files, tests []*ast.File }

// readSources returns the packages by their folder. Reading them here, and not
// through the go command, also tells the test cache what a result depends on.
func readSources(t *testing.T) map[string]source {
	t.Helper()
	sources, positions := map[string]source{}, token.NewFileSet()
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && isOutsideModule(name):
			return fs.SkipDir
		case entry.IsDir() || path.Ext(name) != ".go":
			return nil
		}
		file, err := parser.ParseFile(positions, filepath.Join(root, name), nil, parser.ParseComments|parser.SkipObjectResolution)
		s := sources[path.Dir(name)]
		if strings.HasSuffix(name, "_test.go") {
			s.tests = append(s.tests, file)
		} else {
			s.files = append(s.files, file)
		}
		sources[path.Dir(name)] = s
		return err
	})
	if err != nil || len(sources["ipm"].files) == 0 {
		t.Fatalf("the sources were not found: %v", err)
	}
	return sources
}

func isOutsideModule(folder string) bool {
	_, err := os.Stat(filepath.Join(root, folder, "go.mod"))
	return err == nil || path.Base(folder) == "testdata" || strings.HasPrefix(path.Base(folder), ".")
}

// execute runs a command in a folder, with more variables, and returns its
// standard output.
func execute(t *testing.T, folder string, env []string, command string, args ...string) string {
	t.Helper()
	var complaint strings.Builder
	cmd := exec.CommandContext(t.Context(), command, args...)
	cmd.Dir, cmd.Stderr = folder, &complaint
	cmd.Env = append(cmd.Environ(), env...)
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s%s", cmd, err, out, &complaint)
	}
	return strings.TrimSpace(string(out))
}

func writeFile(t *testing.T, folder, name, text string) string {
	t.Helper()
	name = filepath.Join(folder, name)
	if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return name
}
