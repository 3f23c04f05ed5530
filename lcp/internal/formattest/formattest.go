// Package formattest holds the checks that every file reader must pass.
package formattest

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/input"
)

// Reader is the function under test.
type Reader[T any] func(io.Reader, *input.Limits) (T, error)

// Must returns what the text reads as.
func Must[T any](t testing.TB, read Reader[T], text string) T {
	t.Helper()
	value, err := read(strings.NewReader(text), nil)
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return value
}

// Edit replaces each of a list of pieces of text, all of which must be there, by
// the string after it.
func Edit(t testing.TB, text string, pairs ...string) string {
	t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("there is no %q to replace", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return text
}

// Gzip compresses the text.
func Gzip(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // a Buffer takes everything
	_ = w.Close()
	return packed.String()
}

func wide(text string, order binary.AppendByteOrder) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

// Encodings checks that the text reads the same however it is stored. It must be
// free to change its spaces, and comment starts a line that is ignored.
func Encodings[T any](t *testing.T, read Reader[T], text, comment string) {
	want, half := Must(t, read, text), len(text)/2
	for name, stored := range map[string]string{
		"gzip":             Gzip(text),
		"two gzip members": Gzip(text[:half]) + Gzip(text[half:]),
		"CRLF":             strings.ReplaceAll(text, "\n", "\r\n"),
		"CR":               strings.ReplaceAll(text, "\n", "\r"),
		"mark":             "\ufeff" + text,
		"UTF-16LE":         wide("\ufeff"+text, binary.LittleEndian),
		"UTF-16BE":         wide("\ufeff"+text, binary.BigEndian),
		"bare UTF-16":      wide(text, binary.LittleEndian),
		"gzipped UTF-16":   Gzip(wide("\ufeff"+text, binary.LittleEndian)),
		"tabs":             strings.ReplaceAll(text, " ", "\t"),
		"blank lines":      "\n" + strings.ReplaceAll(text, "\n", " \n\n \t\n"),
		"no final newline": strings.TrimSuffix(text, "\n"),
		"DOS end mark":     text + "\x1a",
		"Latin-1 comments": strings.ReplaceAll(text, "\n", "\n"+comment+" M\xe9sz\xe1ros \xff\n"),
	} {
		for _, r := range []io.Reader{strings.NewReader(stored), iotest.OneByteReader(strings.NewReader(stored))} {
			if got, err := read(r, nil); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %v and %v, want %v", name, got, err, want)
			}
		}
	}
	packed := Gzip(text)
	for cut := 2; cut < len(packed); cut++ {
		if _, err := read(strings.NewReader(packed[:cut]), nil); err == nil || !strings.Contains(err.Error(), "gzip data are cut short") {
			t.Errorf("gzip cut to %d of %d bytes: %v", cut, len(packed), err)
		}
	}
}

// Fault is a piece of a good file, what replaces it, and the message for [Refused].
type Fault [3]string

// Faults checks that each change to the text is refused.
func Faults[T any](t *testing.T, read Reader[T], text string, faults []Fault) {
	t.Helper()
	for _, f := range faults {
		Refused(t, read, Edit(t, text, f[0], f[1]), nil, f[2])
	}
}

// Refused checks that the text gets an error with the pieces of the message, which
// are parted by "...".
func Refused[T any](t *testing.T, read Reader[T], text string, limits *input.Limits, message string) {
	t.Helper()
	_, err := read(strings.NewReader(text), limits)
	if _, ok := errors.AsType[*input.Error](err); !ok {
		t.Errorf("got %v, want an input.Error with %q", err, message)
		return
	}
	says(t, err, message)
}

// Warned checks that there is one warning, with the pieces of the message.
func Warned(t *testing.T, warnings []error, message string) {
	t.Helper()
	if len(warnings) != 1 {
		t.Errorf("the warnings are %v, want one with %q", warnings, message)
		return
	}
	says(t, warnings[0], message)
}

func says(t *testing.T, err error, message string) {
	t.Helper()
	for piece := range strings.SplitSeq(message, "...") {
		if !strings.Contains(err.Error(), piece) {
			t.Errorf("got %q, want %q", err, message)
		}
	}
}

// Equal checks the named numbers to within 1e-4, which is what a solve fixes.
func Equal(t testing.TB, name string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("%s is %v, want %v", name, got, want)
	}
}

// Solutions writes and reads those of one problem.
type Solutions interface {
	WriteSolution(io.Writer, lcp.Solution) error
	ReadSolution(io.Reader, *input.Limits) (lcp.Solution, error)
}

// Solve checks the status of p, and that its answer still holds after a trip
// through a file, which it returns too.
func Solve(t *testing.T, p lcp.Program, format Solutions, want ipm.Status) (*ipm.Result, string) {
	t.Helper()
	result, err := ipm.Solve(t.Context(), p, &ipm.Settings{Tolerance: 1e-9})
	if err != nil || result.Status != want {
		t.Fatalf("got %+v and %v, want %v", result, err, want)
	}
	var file strings.Builder
	if err := format.WriteSolution(&file, result.Solution); err != nil {
		t.Fatal(err)
	}
	back := Must(t, format.ReadSolution, file.String())
	errs, err := lcp.Check(p, back)
	worst := errs.Max()
	switch want {
	case ipm.PrimalInfeasible:
		worst, err = lcp.CheckInfeasible(p, back)
	case ipm.DualInfeasible:
		worst, err = lcp.CheckDualInfeasible(p, back)
	}
	if err != nil || worst > 1e-8 {
		t.Errorf("the answer has error %v (%v) when read from\n%s", worst, err, &file)
	}
	return result, file.String()
}

// Fuzz checks that any bytes are either refused with a line or pass the check.
func Fuzz[T any](f *testing.F, read Reader[T], check func(*testing.T, T), seeds ...string) {
	for _, seed := range append(seeds, Gzip(seeds[0]), wide(seeds[0], binary.BigEndian)) {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		value, err := read(bytes.NewReader(data), &input.Limits{Bytes: 1 << 20, Dimension: 2000, Entries: 20000})
		if err == nil {
			check(t, value)
		} else if _, ok := errors.AsType[*input.Error](err); !ok {
			t.Errorf("%v is no input.Error", err)
		}
	})
}

// Usable checks that a program which was read is valid, if not convex, and that
// the file of a solution reads back.
func Usable(t *testing.T, p lcp.Program, format Solutions) {
	if err := lcp.Validate(p); err != nil {
		if p.Q == nil || !strings.Contains(err.Error(), "convex") {
			t.Fatal(err)
		}
		return
	}
	var file strings.Builder
	if err := format.WriteSolution(&file, lcp.Solution{X: make([]float64, len(p.C)), Y: make([]float64, len(p.B))}); err != nil {
		t.Fatal(err)
	}
	if _, err := lcp.Check(p, Must(t, format.ReadSolution, file.String())); err != nil {
		t.Error(err)
	}
}

// Benchmark reads a file of about the size of the largest public test problem,
// and one of ten times that. Equal rates show that reading is linear.
func Benchmark[T any](b *testing.B, read Reader[T], size int, write func(w *strings.Builder, size int)) {
	for _, times := range []int{1, 10} {
		b.Run(fmt.Sprintf("%dx", times), func(b *testing.B) {
			var file strings.Builder
			write(&file, times*size)
			b.SetBytes(int64(file.Len()))
			b.ReportAllocs()
			for b.Loop() {
				Must(b, read, file.String())
			}
			b.ReportMetric(float64(file.Len())/1e6, "MB")
		})
	}
}

// Fits returns the check that a solution has the sizes of p.
func Fits(p lcp.Program) func(*testing.T, lcp.Solution) {
	return func(t *testing.T, s lcp.Solution) {
		if _, err := lcp.Check(p, s); err != nil {
			t.Error(err)
		}
	}
}
