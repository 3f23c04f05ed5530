package main

import (
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestOutputIsCheckedBeforeTheSolve(t *testing.T) {
	workspace(t)
	original := get(t, "diet.mps")
	put(t, "start.svg", "")
	if err := os.Link("diet.mps", "alias"); err != nil {
		t.Fatal(err)
	}
	for flags, message := range map[string]string{
		"--output ./diet.mps": "it is an input", "--output alias": "it is an input", "--start start.svg --plot start.svg": "it is an input",
		"--output docs": "it is a directory", "--output nowhere/answer": "cannot write nowhere/answer", "--plot nowhere/a.svg": "cannot write",
	} {
		if o := expect(t, "solve diet.mps "+flags, 2, message); strings.Contains(o.err, "iter") {
			t.Errorf("%s was refused after the solve", flags)
		}
	}
	if get(t, "diet.mps") != original {
		t.Error("the input changed")
	}
}

func TestRedirectedInputIsNotOverwritten(t *testing.T) {
	workspace(t)
	in, err := os.Open("diet.mps")
	if err != nil {
		t.Fatal(err)
	}
	_, err = newTarget("diet.mps", []string{"-"}, console{in: in})
	if err := errors.Join(err, in.Close()); err == nil || !strings.Contains(err.Error(), "it is an input") {
		t.Errorf("got %v", err)
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	workspace(t)
	put(t, "answer", "old")
	answer, err := newTarget("answer", nil, console{})
	if err != nil {
		t.Fatal(err)
	}
	err = answer.write(func(w io.Writer) error {
		_, err := io.WriteString(w, "half")
		return errors.Join(err, io.ErrShortWrite)
	})
	if drafts, _ := filepath.Glob(".symcone*"); !errors.Is(err, io.ErrShortWrite) || get(t, "answer") != "old" || len(drafts) > 0 {
		t.Errorf("error %v, content %q, drafts %v", err, get(t, "answer"), drafts)
	}
}

func TestOutputFollowsALink(t *testing.T) {
	workspace(t)
	put(t, "answer", "old")
	if err := os.Symlink("answer", "link"); err != nil {
		t.Skip(err)
	}
	if expect(t, "solve diet.mps --output link", 0); !strings.Contains(get(t, "answer"), "column OATS") {
		t.Error("the link was replaced")
	}
}

func TestOutputFollowsADanglingLink(t *testing.T) {
	workspace(t)
	if err := errors.Join(os.Symlink("docs/link", "link"), os.Symlink("../answer", "docs/link"), os.Symlink("loop", "loop")); err != nil {
		t.Skip(err)
	}
	expect(t, "solve diet.mps --output link", 0)
	if _, err := os.Readlink("link"); err != nil || !strings.Contains(get(t, "answer"), "column OATS") {
		t.Error("the link was replaced")
	}
	expect(t, "solve diet.mps --output loop", 2, "cannot write loop")
}

func TestASolveResumesInPlace(t *testing.T) {
	workspace(t)
	whole := expect(t, "solve --json pentagon.dat-s", 0).report(t)
	expect(t, "solve pentagon.dat-s --max-iter 3 --output f", 1)
	if rest := expect(t, "solve --json pentagon.dat-s --start f --output f", 0).report(t); rest.Iterations >= whole.Iterations {
		t.Errorf("%d more iterations, where all take %d", rest.Iterations, whole.Iterations)
	}
	// A solve that cannot do better leaves what it was given.
	expect(t, "solve pentagon.dat-s --start f --output f --tol 1e-20 --max-iter 1", 1)
	expect(t, "verify --threads 1 --tol 1e-8 pentagon.dat-s f", 0)
}

func TestNamesStayText(t *testing.T) {
	workspace(t)
	const name = "caf\xe9\x1b<&>.mps"
	if os.WriteFile(name, []byte(strings.ReplaceAll(get(t, "diet.mps"), "OATS ", "\u00a0O\xe9\u00a0 ")), 0o600) != nil {
		t.Skip("this file system has no such names")
	}
	o := expect(t, "solve --plot a.svg --output \xe9.sol "+name, 0, `caf\xe9\x1b<&>.mps`, `\xe9.sol`)
	if text := o.out + o.err; !utf8.ValidString(text) || strings.Contains(text, "\x1b") {
		t.Errorf("it printed %q", text)
	}
	var drawing struct {
		Words []string `xml:"g>text"`
	}
	if err := xml.Unmarshal([]byte(get(t, "a.svg")), &drawing); err != nil || !strings.HasPrefix(drawing.Words[0], `caf\xe9\x1b<&>.mps`) {
		t.Errorf("the picture has %q, and the error %v", drawing.Words, err)
	}
	expect(t, "verify "+name+" \xe9.sol", 0)
}

func TestPictures(t *testing.T) {
	workspace(t)
	expect(t, "solve disc.cbf --plot a.svg --quiet", 0)
	var drawing struct {
		Words []string `xml:"g>text"`
	}
	if err := xml.Unmarshal([]byte(get(t, "a.svg")), &drawing); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"disc.cbf: solved", "gap", "primal residual", "dual residual", "iteration"} {
		if !strings.Contains(strings.Join(drawing.Words, "\n"), want) {
			t.Errorf("the picture has no %q", want)
		}
	}
	expect(t, "lcp "+contact+" --method mty --plot a.PNG", 0)
	if config, err := png.DecodeConfig(strings.NewReader(get(t, "a.PNG"))); err != nil || config.Width < 500 {
		t.Error(config, err)
	}
}
