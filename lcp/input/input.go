// Package input holds what the file readers share: the limits on what they
// accept, the error that names a line, and the decoding of their bytes.
package input

import (
	"fmt"
	"math"
)

// Limits bound what a reader accepts. A field that is not positive takes its
// default, and a nil *Limits takes them all. Whatever the limits, a reader
// refuses input that needs more memory than the process can get.
type Limits struct {
	// Bytes bounds the text after decompression. The default is 64 GiB.
	Bytes int64
	// Line bounds the bytes of one line. The default is 1 GiB.
	Line int
	// Dimension bounds the number of variables and the number of rows; a matrix
	// block counts as its triangle, or its pattern if it is read as sparse.
	// The default is 500 million.
	Dimension int
	// Entries bounds the stored entries of one matrix. The default is 2 billion.
	Entries int
}

// Effective returns the limits with the defaults filled in.
func (l *Limits) Effective() Limits {
	var given Limits
	if l != nil {
		given = *l
	}
	return Limits{
		Bytes:     positiveOr(given.Bytes, 64<<30),
		Line:      positiveOr(given.Line, 1<<30),
		Dimension: min(positiveOr(given.Dimension, 500_000_000), math.MaxInt32-1),
		Entries:   positiveOr(given.Entries, 2_000_000_000),
	}
}

func positiveOr[T int | int64](given, usual T) T {
	if given > 0 {
		return given
	}
	return usual
}

// Error is a fault, or a cause for a warning, in a file.
type Error struct {
	// Line counts from 1. It is 0 if the fault is in no one line.
	Line int
	Err  error
}

// Error returns the line and the cause.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Err.Error()
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }
