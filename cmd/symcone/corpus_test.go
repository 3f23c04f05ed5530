package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/symcone/symcone/lcp"
)

// TestCorpusReads reads every problem under the folder that SYMCONE_CORPUS names.
// Those in a folder called "unsupported" must be refused by the feature's name. So must
// those that a cases.tsv lists as refused.
func TestCorpusReads(t *testing.T) {
	root := os.Getenv("SYMCONE_CORPUS")
	if root == "" {
		t.Skip("SYMCONE_CORPUS is not set")
	}
	isProgram, isMatrix := regexp.MustCompile(`(?i)\.(dat-s|mps|qps|cbf)(\.gz)?$`), regexp.MustCompile(`^M\.mtx`)
	feature := regexp.MustCompile(`(integer variables|exponential cones|power cones) .* not supported`)
	count := 0
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		o, folder := &options{files: []string{path}}, filepath.Dir(path)
		if isMatrix.MatchString(filepath.Base(path)) {
			o.files, o.cone = append(o.files, filepath.Join(folder, "q.mtx")), strings.TrimSpace(get(t, filepath.Join(folder, "cone.txt")))
		} else if !isProgram.MatchString(path) {
			return err
		}
		count++
		p, err := loadProblem(o, &source{console: console{err: t.Output()}})
		if err == nil {
			err = lcp.Validate(p.Problem)
		}
		cases, _ := os.ReadFile(filepath.Join(folder, "cases.tsv")) // most folders have none
		if strings.Contains(string(cases), " "+filepath.Base(path)+"\trefused\t") {
			if err == nil {
				t.Errorf("%s was accepted", path)
			}
		} else if refused := filepath.Base(folder) == "unsupported"; refused != (err != nil) || refused && !feature.MatchString(err.Error()) {
			t.Errorf("%s: %v", path, err)
		}
		return nil
	})
	if t.Logf("%d problems", count); err != nil || count == 0 {
		t.Fatal("no corpus was read:", err)
	}
}
