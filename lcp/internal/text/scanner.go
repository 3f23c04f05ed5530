// Package text reads and writes the lines, fields and numbers that every file
// format is made of, without allocating for each.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/lcp/input"
)

const (
	firstBufferSize = 64 << 10
	maxWarnings     = 20
)

// Scanner reads lines. It keeps the first error, after which Next reports false
// and the parsers return harmless values, so a reader need only ask Err before it
// uses a value as an index.
type Scanner struct {
	Limits input.Limits
	// Warnings are the first few given to Warn.
	Warnings []error
	// Unbounded lets Float read infinities.
	Unbounded bool

	memory memory.Budget
	source io.Reader
	total  int64
	// ended is io.EOF, or the failure to report once the whole lines are used up.
	ended error
	// buffer is unread from at; lf and cr are the next of each, or its length.
	buffer     []byte
	at, lf, cr int

	line   []byte
	number int
	fields [][]byte
	err    error
}

// NewScanner returns a scanner before the first line of r.
func NewScanner(r io.Reader, limits *input.Limits) *Scanner {
	s := &Scanner{Limits: limits.Effective()}
	var err error
	if s.source, err = input.Decode(r); err != nil {
		s.FailAt(0, "%w", err)
	}
	return s
}

// Next moves to the next line that is not blank.
func (s *Scanner) Next() bool {
	for s.err == nil && s.advance() {
		for _, c := range s.line {
			if !Blanks[c] {
				return true
			}
		}
	}
	s.line = nil
	return false
}

// Drain reads to the end, which is where gzip keeps its checksum.
func (s *Scanner) Drain() {
	for s.Next() {
	}
}

// Line returns the line, without its end. It lasts until Next.
func (s *Scanner) Line() []byte { return s.line }

// Number returns the number of the line, from 1.
func (s *Scanner) Number() int { return s.number }

// Start returns the first byte of the line that is not blank.
func (s *Scanner) Start() byte {
	for _, c := range s.line {
		if !Blanks[c] {
			return c
		}
	}
	return 0
}

func (s *Scanner) advance() bool {
	for {
		end := min(s.lf, s.cr)
		if end-s.at > s.Limits.Line {
			s.FailAt(s.number+1, "the line is longer than the limit of %d bytes", s.Limits.Line)
			return false
		}
		// A CR at the end of the buffer may be half of a CRLF.
		whole := end < len(s.buffer) && (end == s.lf || end+1 < len(s.buffer))
		atEnd := !whole && errors.Is(s.ended, io.EOF)
		switch {
		case whole || atEnd && s.at < len(s.buffer):
			s.take(end)
			return true
		case atEnd:
			return false
		case s.ended != nil:
			s.FailAt(s.number+1, "%w", s.ended)
			return false
		}
		s.fill()
	}
}

func (s *Scanner) take(end int) {
	s.line, s.at = s.buffer[s.at:end], min(end+1, len(s.buffer))
	s.number++
	if end == s.cr && s.lf == s.at && s.lf < len(s.buffer) {
		s.at++
	}
	if s.lf < s.at {
		s.lf = s.find('\n')
	}
	if s.cr < s.at {
		s.cr = s.find('\r')
	}
}

func (s *Scanner) find(c byte) int {
	if i := bytes.IndexByte(s.buffer[s.at:], c); i >= 0 {
		return s.at + i
	}
	return len(s.buffer)
}

// fill reads until the buffer is full, so that a long line is searched only once
// for each doubling.
func (s *Scanner) fill() {
	unread := s.buffer[s.at:]
	if 2*len(unread) >= cap(s.buffer) {
		size := max(2*cap(s.buffer), firstBufferSize)
		if s.ended = s.memory.Take("the line", float64(size)); s.ended != nil {
			return
		}
		s.buffer = make([]byte, size)
	}
	room := s.buffer[:cap(s.buffer)]
	filled := copy(room, unread)
	for filled < len(room) && s.ended == nil {
		var n int
		n, s.ended = s.source.Read(room[filled:])
		filled += n
		if s.total += int64(n); s.total > s.Limits.Bytes {
			s.ended = fmt.Errorf("the text is longer than the limit of %d bytes", s.Limits.Bytes)
		}
	}
	s.buffer, s.at = room[:filled], 0
	s.lf, s.cr = s.find('\n'), s.find('\r')
}

// Err returns the first error, an [*input.Error].
func (s *Scanner) Err() error { return s.err }

// Fail records an error in the present line.
func (s *Scanner) Fail(format string, args ...any) { s.FailAt(s.number, format, args...) }

// FailAt records an error in the given line, or in none if that is 0.
func (s *Scanner) FailAt(line int, format string, args ...any) {
	if s.err == nil {
		s.err = &input.Error{Line: line, Err: fmt.Errorf(format, args...)}
	}
}

// Warn records a warning about the given line.
func (s *Scanner) Warn(line int, format string, args ...any) {
	if len(s.Warnings) < maxWarnings {
		s.Warnings = append(s.Warnings, &input.Error{Line: line, Err: fmt.Errorf(format, args...)})
	}
}

// Reserve reports whether all is well and what may take that many bytes.
func (s *Scanner) Reserve(what string, bytes float64) bool {
	if err := s.memory.Take(what, bytes); err != nil {
		s.Fail("%w", err)
	}
	return s.err == nil
}

// ReserveDimension is Reserve for a number of rows or variables, which must also
// be within the limit.
func (s *Scanner) ReserveDimension(what string, count float64) bool {
	const bytesEach = 48 // a few vectors and an index
	s.LimitDimension(what, count)
	return s.Reserve("holding the "+what, count*bytesEach)
}

// LimitDimension fails if there are more rows or variables than the limit.
func (s *Scanner) LimitDimension(what string, count float64) {
	if count > float64(s.Limits.Dimension) {
		s.Fail("%.0f %s are more than the limit of %d on a dimension", count, what, s.Limits.Dimension)
	}
}

// ReserveEntries is Reserve for entries of a matrix, which must also be within
// the limit.
func (s *Scanner) ReserveEntries(count, bytesEach float64) bool {
	if count > float64(s.Limits.Entries) {
		s.Fail("%.0f entries are more than the limit of %d", count, s.Limits.Entries)
	}
	return s.Reserve("holding the entries", count*bytesEach)
}
