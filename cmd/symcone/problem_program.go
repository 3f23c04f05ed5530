package main

import (
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/cbf"
	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/mps"
	"github.com/symcone/symcone/lcp/sdpa"
)

// programFile is what the formats of programs have in common.
type programFile struct {
	solutionFile
	program  *lcp.Program
	maximize bool
	warnings []error
}

type solutionFile interface {
	WriteSolution(w io.Writer, s lcp.Solution) error
	ReadSolution(r io.Reader, limits *input.Limits) (lcp.Solution, error)
}

func (f programFile) readSolution(s *source, path string) (lcp.Solution, error) {
	return readFile(s, path, f.ReadSolution)
}

type programReader func(r io.Reader, limits *input.Limits, leastSparse int) (programFile, error)

var formats = []choice[programReader]{{"sdpa", readSDPA}, {"cbf", readCBF}, {"mps", readMPS}, {"qps", readMPS}}

func readSDPA(r io.Reader, limits *input.Limits, leastSparse int) (programFile, error) {
	f, err := sdpa.ReadSparse(r, limits, leastSparse)
	if err != nil {
		return programFile{}, err
	}
	return programFile{f, &f.Program, false, f.Warnings}, nil
}

func readCBF(r io.Reader, limits *input.Limits, leastSparse int) (programFile, error) {
	f, err := cbf.ReadSparse(r, limits, leastSparse)
	if err != nil {
		return programFile{}, err
	}
	return programFile{f, &f.Program, f.Maximize, f.Warnings}, nil
}

func readMPS(r io.Reader, limits *input.Limits, _ int) (programFile, error) {
	f, err := mps.Read(r, limits)
	if err != nil {
		return programFile{}, err
	}
	return programFile{f, &f.Program, f.Maximize, f.Warnings}, nil
}

func loadProgram(o *options, s *source) (*problem, error) {
	path := o.files[0]
	read := readerByName(path)
	if o.format != "" {
		format, err := choose(formats, o.format)
		if err != nil {
			return nil, badUsage("--format: %w", err)
		}
		read = format.value
	}
	leastSparse := 0
	if o.command == verifyCommand {
		leastSparse = mostVerifiedInFull + 1
	}
	f, err := readFile(s, path, func(r io.Reader, limits *input.Limits) (programFile, error) { return read(r, limits, leastSparse) })
	if err != nil {
		return nil, err
	}
	s.warnOf(path, f.warnings)
	p := &problem{Problem: f.program, solutionFormat: f, sense: 1, coordinates: len(f.program.C) + len(f.program.B)}
	if f.maximize {
		p.sense = -1
	}
	p.size = counted(len(f.program.C), "variable") + ", " + counted(len(f.program.B), "row")
	return p, nil
}

func readerByName(path string) programReader {
	switch filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")) {
	case ".dat-s", ".sdpa":
		return readSDPA
	case ".cbf":
		return readCBF
	case ".mps", ".qps":
		return readMPS
	}
	return readByContent
}

// readByContent goes by the first word outside the comments.
func readByContent(r io.Reader, limits *input.Limits, leastSparse int) (programFile, error) {
	const window = 1 << 20
	decoded, err := input.Decode(r)
	if err != nil {
		return programFile{}, err
	}
	head, err := io.ReadAll(io.LimitReader(decoded, window))
	if err != nil {
		return programFile{}, err
	}
	whole := io.MultiReader(bytes.NewReader(head), decoded)
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = bytes.ToUpper(bytes.TrimSpace(line))
		startsWith := func(words ...string) bool {
			return slices.ContainsFunc(words, func(w string) bool { return bytes.HasPrefix(line, []byte(w)) })
		}
		switch {
		case startsWith("%%MATRIXMARKET"):
			return programFile{}, errors.New("this is a matrix, which 'symcone lcp' or 'symcone sdlcp' takes")
		case len(line) == 0 || startsWith("*", `"`, "#", "%"):
			continue
		case startsWith("VER"):
			return readCBF(whole, limits, leastSparse)
		case startsWith("NAME", "ROWS", "OBJSENS", "OBJNAME"),
			startsWith(`\`, "/", "MIN", "MAX"): // the LP format, which that reader names
			return readMPS(whole, limits, leastSparse)
		case bytes.ContainsAny(line[:1], "0123456789+({"):
			return readSDPA(whole, limits, leastSparse)
		}
		break
	}
	if len(head) == 0 {
		return programFile{}, errors.New("the file is empty")
	}
	return programFile{}, errors.New("the file does not start like SDPA sparse, CBF or MPS; if it is one, name it with --format")
}
