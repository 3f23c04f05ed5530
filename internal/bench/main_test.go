package main

import (
	"bytes"
	"compress/gzip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// TestMain lets the test binary stand in for the launcher and, under their
// names, for the solvers.
func TestMain(m *testing.M) {
	switch name := filepath.Base(os.Args[0]); {
	case slices.Contains(os.Args, launchArgument):
		main()
	case mocks[name] != nil:
		if solution := mocks[name](); solution != "" && slices.Contains(os.Args, solutionFile) {
			if err := os.WriteFile(solutionFile, []byte(solution), 0o600); err != nil {
				panic(err)
			}
		}
	default:
		m.Run()
	}
}

// mocks print a log and return a solution.
var mocks = map[string]func() string{
	"symcone": func() string {
		fmt.Println(`{"status": "solved", "iterations": 7}`)
		return tinyCSDP
	},
	"csdp": func() string { // it claims a success that it does not have
		fmt.Println("Iter:  1 Ap: 1\nIter: 12 Ap: 1\nSuccess: SDP solved")
		return strings.Replace(tinyCSDP, "2 0.5", "2.01 0.5", 1)
	},
	"sdpa": func() string { // it is right only on two threads
		fmt.Println("   Iteration = 13")
		if os.Getenv("OMP_NUM_THREADS") != "2" {
			return ""
		}
		return tinySDPA
	},
	"dsdp5": func() string { return "" },
	"asleep": func() string {
		time.Sleep(time.Minute)
		return ""
	},
}

// install makes the named mocks the whole PATH, and returns a folder of problems.
func install(t *testing.T, names ...string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the mock solvers are symbolic links")
	}
	self, err := os.Executable()
	bin, problems := t.TempDir(), t.TempDir()
	for _, name := range names {
		err = errors.Join(err, os.Symlink(self, filepath.Join(bin, name)))
	}
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	_, zipErr := io.WriteString(zip, tinyProblem)
	err = errors.Join(err, zipErr, zip.Close(),
		os.WriteFile(filepath.Join(problems, "packed.dat-s.gz"), packed.Bytes(), 0o600),
		os.WriteFile(filepath.Join(problems, "plain.dat-s"), []byte(tinyProblem), 0o600),
		os.WriteFile(filepath.Join(problems, "notes.txt"), nil, 0o600))
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin)
	return problems
}

func bench(t *testing.T, args ...string) string {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), args, &out, t.Output()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAnswersAreCheckedNotBelieved(t *testing.T) {
	folder := install(t, "symcone", "csdp", "sdpa", "dsdp5")
	plot := filepath.Join(t.TempDir(), "times.svg")
	text := bench(t, "-symcone", "symcone", "-threads", "2", "-runs", "1", "-only", "packed", "-plot", plot, folder)
	var drawing struct {
		Words []string `xml:"g>text"`
	}
	if svg, err := os.ReadFile(plot); err != nil || xml.Unmarshal(svg, &drawing) != nil ||
		!slices.Contains(drawing.Words, "packed") || !slices.Contains(drawing.Words, "CSDP") || !slices.Contains(drawing.Words, "0.1 s") {
		t.Errorf("the plot has %q, and the error %v", drawing.Words, err)
	}
	for _, line := range []string{
		`\| packed \| 2 \| 4 \| \S+ \(2\) \| \S+ \(1\) † \| \S+ \(2\) \| no answer \| [\d.]+ \|`,
		`\| packed \| \d+ / 7 / \S+ \| \d+ / 12 / 1e-02 \| \d+ / 13 / \S+ \| – \|`,
		`on 1 of 1 problems`,
	} {
		if !regexp.MustCompile(line).MatchString(text) {
			t.Errorf("no line matches %s in:\n%s", line, text)
		}
	}
}

func TestTimeoutWithoutPeers(t *testing.T) {
	text := bench(t, "-symcone", "asleep", "-timeout", "100ms", install(t, "asleep"))
	expectLines(t, text, "| Order | symcone | Ratio |", "| plain | 2 | 4 | timeout | – |", "no peer is accurate: packed, plain.")
}

func TestBadUsage(t *testing.T) {
	folder := install(t)
	for want, args := range map[string][]string{
		"give one folder":          {},
		"must be positive":         {"-runs", "0", folder},
		`no problem named "notes"`: {"-only", "plain,notes", folder},
		"holds no file":            {t.TempDir()},
		"missing":                  {"-symcone", "missing", folder},
		"cannot build symcone":     {folder},
	} {
		if err := run(t.Context(), args, io.Discard, io.Discard); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want %q", args, err, want)
		}
	}
}
