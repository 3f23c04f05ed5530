package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/symcone/symcone/lcp/input"
)

// standardStream is the file name of standard input and output.
const standardStream = "-"

// source opens the input files.
type source struct {
	console
	limits    *input.Limits
	usedStdin bool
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
	return path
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
