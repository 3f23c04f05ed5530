package text

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/symcone/symcone/lcp/input"
)

func ExampleScanner() {
	s := NewScanner(strings.NewReader("1.0D+01\r\n\r\n1,5\r\n"), nil)
	for s.Next() {
		fmt.Println(s.Float(s.Fields(Blanks)[0]))
	}
	fmt.Println(s.Err())
	// Output:
	// 10
	// 0
	// line 3: "1,5" is not a number; write numbers with a decimal point, not a decimal comma, and do not group digits
}

// checkFloat compares with the standard library, which also takes hexadecimal.
func checkFloat(t *testing.T, field string) {
	got, ok := ParseFloat([]byte(field))
	want, err := strconv.ParseFloat(strings.NewReplacer("d", "e", "D", "e").Replace(field), 64)
	valid := !errors.Is(err, strconv.ErrSyntax) && !strings.ContainsAny(field, "xX_")
	if ok && math.IsNaN(got) {
		return
	}
	if ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
		t.Errorf("%q gives %v, %v; want %v, %v", field, got, ok, want, valid)
	}
}

func FuzzParseFloat(f *testing.F) {
	for seed := range strings.FieldsSeq(`+1. -.1e+01 1.0D+01 1.2345678901234567d-300 -0 0e999 100 0.001 1e22 1e23 1e999 1e-999
		9007199254740993 1.000000000000000000e+00 00000000000000000001 1e99999999999999999999 -Inf infinity NaN
		. - e5 1e 1e+ 1.2.3 1,5 0x10 1_0 1.0+100 --1 1f`) {
		f.Add(seed)
	}
	f.Fuzz(checkFloat)
}

func TestParseFloatRoundsCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50000 {
		v := random.NormFloat64() * math.Pow(10, float64(random.IntN(70)-35))
		checkFloat(t, strconv.FormatFloat(v, "efg"[random.IntN(3)], random.IntN(24)-1, 64))
	}
}

func TestLineEndsAcrossBuffers(t *testing.T) {
	for _, end := range []string{"\n", "\r\n", "\r"} {
		for _, length := range []int{firstBufferSize - 2, firstBufferSize - 1, firstBufferSize, 5 * firstBufferSize} {
			s := NewScanner(strings.NewReader(strings.Repeat("x", length)+end+end+"yz"+end), nil)
			var got []int
			for s.Next() {
				got = append(got, s.Number(), len(s.Line()))
			}
			if want := []int{1, length, 3, 2}; fmt.Sprint(got) != fmt.Sprint(want) || s.Err() != nil {
				t.Errorf("with %q the numbers and lengths are %v (%v), want %v", end, got, s.Err(), want)
			}
		}
	}
}

// endless repeats one byte.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

func TestLimitsStopEndlessInput(t *testing.T) {
	for want, r := range map[string]io.Reader{
		"line 1: the line is longer than the limit of 100000 bytes": endless('x'),
		"the text is longer than the limit of 1000000 bytes":        endless('\n'),
		"line 2: timeout": io.MultiReader(strings.NewReader("a whole line\nand a part"), iotest.ErrReader(iotest.ErrTimeout)),
	} {
		s := NewScanner(r, &input.Limits{Line: 1e5, Bytes: 1e6})
		if s.Drain(); s.Err() == nil || !strings.HasSuffix(s.Err().Error(), want) {
			t.Errorf("got %v, want %q", s.Err(), want)
		}
	}
}

func TestLinesCostNoAllocation(t *testing.T) {
	s := NewScanner(strings.NewReader(strings.Repeat("12 -1.2345678901234567e-05\n", 20000)), nil)
	if n := testing.AllocsPerRun(10000, func() {
		s.Next()
		fields := s.Fields(Blanks)
		s.Int(fields[0], "row", 1, 20)
		s.Float(fields[1])
	}); n > 0 || s.Err() != nil {
		t.Errorf("%v allocations a line, and error %v", n, s.Err())
	}
}

func TestWriterReportsAFailure(t *testing.T) {
	r, w := io.Pipe()
	if err := r.Close(); err != nil {
		t.Fatal(err)
	}
	out := NewWriter(w)
	out.Floats(make([]float64, firstBufferSize)...).End()
	if err := out.Flush(); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
