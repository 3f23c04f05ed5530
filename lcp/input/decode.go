package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// Decode returns the text in r: out of gzip, from UTF-16 into UTF-8, and without
// a byte-order mark. Other bytes pass as they are. The readers call it
// themselves; it serves a caller who wants to look at a file first.
func Decode(r io.Reader) (io.Reader, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	source, head, err := peek(r)
	if err == nil && bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var inflated *gzip.Reader
		if inflated, err = gzip.NewReader(bufio.NewReaderSize(source, 32<<10)); err != nil {
			return nil, gzipError(err)
		}
		source, head, err = peek(gunzipped{inflated})
	}
	if err != nil {
		return nil, err
	}
	for _, other := range otherKinds {
		if bytes.HasPrefix(head, []byte(other.magic)) {
			return nil, fmt.Errorf("the file is %s; only text and gzipped text are read", other.name)
		}
	}
	mark, order := encodingOf(head)
	if _, err := source.Discard(mark); err != nil {
		return nil, err
	}
	if order != nil {
		return &wideReader{source: source, order: order}, nil
	}
	return source, nil
}

var otherKinds = []struct{ magic, name string }{
	{"PK\x03\x04", "a zip archive or a workbook"},
	{"BZh91AY", "compressed with bzip2"},
	{"\xfd7zXZ", "compressed with xz"},
	{"\x28\xb5\x2f\xfd", "compressed with zstd"},
	{"\x93NUMPY", "a binary NumPy array"},
	{"MATLAB 5", "a binary MATLAB file"},
	{"\x89HDF", "in HDF5"},
	{"\xff\xfe\x00\x00", "in UTF-32"},
	{"\x00\x00\xfe\xff", "in UTF-32"},
}

func peek(r io.Reader) (*bufio.Reader, []byte, error) {
	source := bufio.NewReader(r)
	head, err := source.Peek(8)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return source, head, err
}

// encodingOf returns the length of the byte-order mark, and the order of UTF-16.
// Every format starts with an ASCII character, which shows UTF-16 without a mark.
func encodingOf(head []byte) (mark int, order binary.ByteOrder) {
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		return 3, nil
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return 2, binary.LittleEndian
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return 2, binary.BigEndian
	case len(head) >= 2 && head[0] != 0 && head[1] == 0:
		return 0, binary.LittleEndian
	case len(head) >= 2 && head[0] == 0 && head[1] != 0:
		return 0, binary.BigEndian
	}
	return 0, nil
}

type gunzipped struct{ *gzip.Reader }

func (g gunzipped) Read(p []byte) (int, error) {
	n, err := g.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = gzipError(err)
	}
	return n, err
}

func gzipError(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip data are cut short")
	}
	return fmt.Errorf("the gzip data cannot be read: %w", err)
}

// wideReader turns UTF-16 into UTF-8.
type wideReader struct {
	source *bufio.Reader
	order  binary.ByteOrder
	high   rune // the first half of a surrogate pair
	ready  bytes.Buffer
}

func (w *wideReader) Read(p []byte) (int, error) {
	for w.ready.Len() == 0 {
		units, err := w.source.Peek(w.source.Size())
		if len(units) == 1 && errors.Is(err, io.EOF) {
			return 0, errors.New("the UTF-16 text is cut short")
		}
		if len(units) < 2 || err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		units = units[:len(units)&^1]
		for i := 0; i < len(units); i += 2 {
			w.put(rune(w.order.Uint16(units[i:])))
		}
		if _, err := w.source.Discard(len(units)); err != nil {
			return 0, err
		}
	}
	return w.ready.Read(p)
}

func (w *wideReader) put(unit rune) {
	if high := w.high; high != 0 {
		pair := utf16.DecodeRune(high, unit)
		w.high = 0
		if w.ready.WriteRune(pair); pair != utf8.RuneError {
			return
		}
	}
	if utf16.IsSurrogate(unit) {
		w.high = unit
		return
	}
	w.ready.WriteRune(unit)
}
