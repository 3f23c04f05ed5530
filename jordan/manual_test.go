package jordan_test

import (
	"os"
	"strings"
	"testing"

	"github.com/symcone/symcone/ipm/lemmatest"
)

func TestManualQuotesTheExample(t *testing.T) {
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.Join(strings.Fields(string(text)), " ")
	}
	example, blocks := read("example_newcone_test.go"), strings.Split(read("../docs/writing-a-cone.md"), "```go ")[1:]
	if len(blocks) == 0 {
		t.Fatal("the page has no code")
	}
	for _, block := range blocks {
		if code, _, _ := strings.Cut(block, " ```"); !strings.Contains(example, code) {
			t.Errorf("the example lacks: %s", code)
		}
	}
}

func TestManualsConeKeepsTheLemmas(t *testing.T) {
	n := []float64{0.6, 0, 0.8}
	cone, err := tiltedCone(n)
	if err != nil {
		t.Fatal(err)
	}
	lemmatest.Run(t, tilted{cone, n})
}
