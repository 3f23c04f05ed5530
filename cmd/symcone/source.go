package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/symcone/symcone/lcp/input"
)

// standardStream is the file name of standard input and output.
const standardStream = "-"

// source opens the input files.
type source struct {
	console
	limits    *input.Limits
	usedStdin bool
	// warnings are those printed so far.
	warnings []string
}

// warn prints a warning, and keeps it for the report.
func (s *source) warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	s.note("symcone: warning: %s", warning)
	s.warnings = append(s.warnings, warning)
}

func (s *source) warnOf(path string, doubts []error) {
	for _, doubt := range doubts {
		s.warn("%v", inFile(path, doubt))
	}
}

// readFile gives the named file to read, and puts its name on any error.
func readFile[T any](s *source, path string, read func(io.Reader, *input.Limits) (T, error)) (value T, err error) {
	r := s.in
	if path != standardStream {
		file, err := os.Open(path)
		if err != nil {
			return value, inFile(path, err)
		}
		defer func() { _ = file.Close() }() // it was only read
		r = file
	} else if s.usedStdin {
		return value, badUsage("only one file can be standard input")
	}
	s.usedStdin = s.usedStdin || path == standardStream
	if value, err = read(r, s.limits); err != nil {
		err = inFile(path, err)
	}
	return value, err
}

func displayName(path string) string {
	if path == standardStream {
		return "standard input"
	}
	return printable(path)
}

// printable escapes control characters and bytes that are not UTF-8, which would
// steer a terminal or spoil a drawing.
func printable(text string) string {
	var out strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if piece := text[:size]; unicode.IsGraphic(r) && utf8.ValidString(piece) {
			out.WriteString(piece)
		} else {
			out.WriteString(strings.Trim(strconv.Quote(piece), `"`))
		}
		text = text[size:]
	}
	return out.String()
}

// inFile words an error as "file: line n: cause".
func inFile(path string, err error) error {
	return fmt.Errorf("%s: %w", displayName(path), withoutPath(err))
}

func withoutPath(err error) error {
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		return inner.Err
	}
	return err
}
