package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// words reads the words of SDPA's formats. It keeps its first error, and gives
// zeros from then on.
type words struct {
	lines *bufio.Scanner
	line  int
	rest  []string
	err   error
}

func newWords(r io.Reader) *words {
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, math.MaxInt32)
	return &words{lines: lines}
}

func (w *words) refuse(word, want string) {
	w.err = cmp.Or(w.err, fmt.Errorf("line %d: %q is not %s", w.line, word, want))
}

// more reports whether there is another word outside comments.
func (w *words) more() bool {
	for w.err == nil && len(w.rest) == 0 && w.lines.Scan() {
		w.line++
		if text := strings.TrimSpace(w.lines.Text()); text != "" && text[0] != '"' && text[0] != '*' {
			w.rest = strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t,(){}=", r) })
		}
	}
	w.err = cmp.Or(w.err, w.lines.Err())
	return w.err == nil && len(w.rest) > 0
}

func (w *words) next() (word string) {
	if !w.more() {
		w.err = cmp.Or(w.err, io.ErrUnexpectedEOF)
		return ""
	}
	word, w.rest = w.rest[0], w.rest[1:]
	return word
}

func (w *words) endLine() { w.rest = nil }

func (w *words) skipPast(word string) {
	for w.err == nil && w.next() != word {
		w.endLine()
	}
}

func (w *words) number() float64 {
	word := w.next()
	v, err := strconv.ParseFloat(word, 64)
	if err != nil {
		w.refuse(word, "a number")
	}
	return v
}

func (w *words) numbers(count int) (out []float64) {
	for len(out) < count && w.err == nil {
		out = append(out, w.number())
	}
	return out
}

func (w *words) integer(least, greatest int) int {
	word := w.next()
	v, err := strconv.Atoi(word)
	if err != nil || v < least || v > greatest {
		w.refuse(word, fmt.Sprintf("an integer from %d to %d", least, greatest))
		return least
	}
	return v
}
