package lemmatest

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

func spaceOn(t *testing.T, a jordan.Algebra) space {
	t.Helper()
	v, err := newSpace(a)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestFaultyLemmasAreCaught(t *testing.T) {
	v := spaceOn(t, cones.Symmetric(2))
	for name, test := range map[string]struct {
		check func(*Draw)
		want  string
	}{
		"false at an end of a range": {func(c *Draw) { c.atMost("t < 1", c.Between("t", 0, 1), 1-1e-6) }, "t < 1 fails"},
		"not a number":               {func(c *Draw) { c.atMost("NaN ≤ 1", math.NaN(), 1) }, "NaN ≤ 1 fails"},
		"infinite":                   {func(c *Draw) { c.atMost("∞ ≤ 1", math.Inf(1), 1) }, "∞ ≤ 1 fails"},
		"unequal elements":           {func(c *Draw) { c.same("e = 0", c.e, c.zero()) }, "e = 0 fails"},
		"vacuous":                    {func(c *Draw) { c.given("t > 1", c.Between("t", 0, 1) > 1) }, "0 samples met the hypothesis"},
		"not sharp":                  {func(c *Draw) { c.sharp("sharp", c.Between("t", 0, 1), 1.02) }, "survives tightening"},
		"a panic in some samples":    {func(c *Draw) { c.e[c.Dim()*c.choice("index", 2)] += 0 }, "panic: runtime error"},
	} {
		t.Run(name, func(t *testing.T) {
			l := lemma{name, test.check}
			sharp, err := l.sample(v)
			if sharp["sharp"] {
				err = l.tighten(v, "sharp")
			}
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want an error with %q", err, test.want)
			}
		})
	}
}

func TestSamplesRepeatAndDiffer(t *testing.T) {
	draw := func() (drawn []float64) {
		l := lemma{"draws", func(c *Draw) { drawn = append(drawn, c.generic()[0]) }}
		if _, err := l.sample(spaceOn(t, cones.SecondOrder(3))); err != nil {
			t.Fatal(err)
		}
		return drawn
	}
	first := draw()
	if !slices.Equal(first, draw()) {
		t.Error("two runs drew different samples")
	}
	if slices.Sort(first); len(slices.Compact(first)) < samples*9/10 {
		t.Error("the samples repeat one another")
	}
}

var thorough = flag.Bool("thorough", false, "search every true lemma with full effort, on more cones")

// Most of these bounds are attained, so a search ends where only rounding could refute them.
func TestTrueLemmasAreNotRefuted(t *testing.T) {
	effort, algebras := fullEffort/8, []jordan.Algebra{cones.SecondOrder(3)}
	if *thorough {
		effort, algebras = fullEffort, append(algebras, cones.Orthant(1), cones.Orthant(3), cones.Symmetric(3))
	}
	for _, a := range algebras {
		v := spaceOn(t, a)
		for _, l := range lemmas() {
			claims, err := l.sample(v)
			if err != nil {
				t.Fatal(err)
			}
			for name := range claims {
				s := newSearch(l.inequality(name, 0), v)
				if s.run(effort); s.err != nil {
					t.Errorf("%s, %s: %v", l.ids, name, s.err)
				} else if s.worst.refutes() {
					t.Errorf("%s, %s: %v", l.ids, name, s.worst.result(s.worst.ratio()))
				}
			}
		}
	}
}

// linearP has L(x²) in place of P(x), which is right only where elements commute.
type linearP struct{ jordan.Algebra }

func (a linearP) P(x []float64) jordan.Operator {
	square := make([]float64, len(x))
	a.Product(square, x, x)
	return a.L(square)
}

func TestFaultyAlgebraIsCaught(t *testing.T) {
	for _, l := range lemmas() {
		if _, err := l.sample(spaceOn(t, linearP{cones.Symmetric(3)})); err != nil {
			return
		}
	}
	t.Error("every lemma holds with a wrong P")
}
