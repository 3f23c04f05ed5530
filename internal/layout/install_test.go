package layout

import (
	"encoding/json"
	"math"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const version = "v0.0.1"

func fileURL(name string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(name), "/")}).String()
}

// publish tags a copy of the working tree in a new git repository. It returns
// the variables under which the go command takes the module from there and its
// dependencies from the local cache, with no network and a cache of its own.
func publish(t *testing.T) []string {
	readSources(t)
	repository := filepath.Join(t.TempDir(), "symcone.git")
	settings := writeFile(t, t.TempDir(), "gitconfig",
		"[user]\nname = test\nemail = test@example.com\n[url \""+fileURL(repository)+"\"]\ninsteadOf = https://"+module+"\n")
	git := []string{"GIT_CONFIG_GLOBAL=" + settings, "GIT_CONFIG_NOSYSTEM=1", "GIT_ALLOW_PROTOCOL=file"}
	execute(t, root, git, "git", "init", "--bare", repository)
	for _, step := range [][]string{{"add", "--all"}, {"commit", "--message", version}, {"tag", version}} {
		execute(t, root, git, "git", append([]string{"--git-dir", repository, "--work-tree", "."}, step...)...)
	}
	execute(t, root, nil, "go", "mod", "download")
	downloads := filepath.Join(execute(t, root, nil, "go", "env", "GOMODCACHE"), "cache", "download")
	return append(git, "GOPROXY="+fileURL(downloads), "GOSUMDB=off", "GONOPROXY="+module, "GOWORK=off",
		"GOMODCACHE="+t.TempDir(), "GOFLAGS=-modcacherw -trimpath", "CGO_ENABLED=0")
}

func TestFromOutsideTheCheckout(t *testing.T) {
	if os.Getenv("SYMCONE_INSTALL") == "" {
		t.Skip("set SYMCONE_INSTALL=1 to build the module from a git repository")
	}
	env := publish(t)

	t.Run("another module", func(t *testing.T) {
		folder := t.TempDir()
		if err := os.CopyFS(folder, os.DirFS("testdata/consumer")); err != nil {
			t.Fatal(err)
		}
		execute(t, folder, env, "go", "mod", "init", "example.com/consumer")
		execute(t, folder, env, "go", "mod", "edit", "-require", module+"@"+version)
		if got, want := execute(t, folder, env, "go", "run", "-mod=mod", "."), "solved 5.0000"; got != want {
			t.Errorf("it printed %q, want %q", got, want)
		}
	})

	t.Run("go install", func(t *testing.T) {
		folder := t.TempDir()
		execute(t, folder, append(env, "GOBIN="+folder), "go", "install", module+"/cmd/symcone@"+version)
		// Minimise x₁ + 4x₂ with [x₁ 1; 1 x₂] ⪰ 0.
		problem := writeFile(t, folder, "tiny.dat-s", "2\n1\n2\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n")
		out := execute(t, folder, nil, filepath.Join(folder, "symcone"), "solve", "--json", problem)
		var report struct {
			Status    string
			Objective float64
		}
		if err := json.Unmarshal([]byte(out), &report); err != nil || report.Status != "solved" || math.Abs(report.Objective-4) > 1e-6 {
			t.Errorf("it printed %s (error: %v), want the objective 4", out, err)
		}
	})
}
