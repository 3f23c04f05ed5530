package text

import (
	"io"
	"strconv"
)

// Writer writes lines of fields with a space between them. It keeps the first error.
type Writer struct {
	target  io.Writer
	buffer  []byte
	midLine bool
	err     error
}

// NewWriter returns a writer to w, which must be flushed.
func NewWriter(w io.Writer) *Writer {
	return &Writer{target: w, buffer: make([]byte, 0, firstBufferSize)}
}

func (w *Writer) separate() {
	if len(w.buffer) > firstBufferSize-64 {
		w.err = w.Flush()
	}
	if w.midLine {
		w.buffer = append(w.buffer, ' ')
	}
	w.midLine = true
}

// Word adds a field.
func (w *Writer) Word(word string) *Writer {
	w.separate()
	w.buffer = append(w.buffer, word...)
	return w
}

// Ints adds whole numbers.
func (w *Writer) Ints(values ...int) *Writer {
	for _, n := range values {
		w.separate()
		w.buffer = strconv.AppendInt(w.buffer, int64(n), 10)
	}
	return w
}

// Floats adds numbers, each with the fewest digits that read back exactly.
func (w *Writer) Floats(values ...float64) *Writer {
	for _, v := range values {
		if v == 0 {
			v = 0 // not −0
		}
		w.separate()
		w.buffer = strconv.AppendFloat(w.buffer, v, 'g', -1, 64)
	}
	return w
}

// End ends the line.
func (w *Writer) End() {
	w.buffer, w.midLine = append(w.buffer, '\n'), false
}

// Flush writes what is buffered and returns the first error.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.target.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}
