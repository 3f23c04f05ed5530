package input_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/mtx"
)

func Example() {
	file := "%%MatrixMarket matrix coordinate real general\n5000 5000 0\n"
	_, err := mtx.Read(strings.NewReader(file), &input.Limits{Dimension: 1000})
	if fault, ok := errors.AsType[*input.Error](err); ok {
		fmt.Println(fault.Line, fault.Err)
	}
	// Output: 2 5000 rows are more than the limit of 1000 on a dimension
}

func decoded(stored string) string {
	r, err := input.Decode(strings.NewReader(stored))
	if err != nil {
		return err.Error()
	}
	text, err := io.ReadAll(r)
	if err != nil {
		return err.Error()
	}
	return string(text)
}

func TestDecode(t *testing.T) {
	const tail = "; only text and gzipped text are read"
	for stored, want := range map[string]string{
		"":                                "",
		"1":                               "1",
		"\xef\xbb\xbf":                    "",
		"\xff\xfea\x00\x3d\xd8\x00\xde":   "a😀",
		"\xfe\xff\xd8\x3d\x00a":           "\ufffda",
		"\xff\xfea\x00b":                  "the UTF-16 text is cut short",
		"\x1f\x8b\x07 and no gzip at all": "the gzip data cannot be read: gzip: invalid header",
		"PK\x03\x04":                      "the file is a zip archive or a workbook" + tail,
		"\xff\xfe\x00\x001\x00\x00\x00":   "the file is in UTF-32" + tail,
		strings.Repeat("\x00x", 10000):    strings.Repeat("x", 10000),
	} {
		if got := decoded(stored); got != want {
			t.Errorf("%.20q gives %.60q, want %.60q", stored, got, want)
		}
	}
	if _, err := input.Decode(nil); err == nil {
		t.Error("a nil reader was accepted")
	}
}
