package lemmatest

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

func TestFaultyLemmasAreCaught(t *testing.T) {
	for name, test := range map[string]struct {
		check func(*trial)
		want  string
	}{
		"false at an end of a range": {func(c *trial) { c.atMost("t < 1", c.between("t", 0, 1), 1-1e-6) }, "t < 1 fails"},
		"not a number":               {func(c *trial) { c.atMost("NaN ≤ 1", math.NaN(), 1) }, "NaN ≤ 1 fails"},
		"infinite":                   {func(c *trial) { c.atMost("∞ ≤ 1", math.Inf(1), 1) }, "∞ ≤ 1 fails"},
		"unequal elements":           {func(c *trial) { c.same("e = 0", c.e, c.zero()) }, "e = 0 fails"},
		"vacuous":                    {func(c *trial) { c.given("t > 1", c.between("t", 0, 1) > 1) }, "0 samples met the hypothesis"},
		"not sharp":                  {func(c *trial) { c.sharp("t ≤ 2", c.between("t", 0, 1), 2) }, "0 samples violated the tightened bound"},
		"a panic in some samples":    {func(c *trial) { c.e[c.Dim()*c.choice("index", 2)] = 0 }, "panic: runtime error"},
		"the printed KM-3.12": {func(c *trial) {
			p := c.pointWith(c.withProximity(c.between("δ", 0, 1)))
			c.atMost("‖v‖² ≤ r + δ²", p.Gap()/p.mu, c.r+square(p.Proximity(p.mu)))
		}, "‖v‖² ≤ r + δ² fails"},
	} {
		t.Run(name, func(t *testing.T) {
			found, err := lemma{name, test.check}.sample(cones.Symmetric(2))
			if err == nil {
				err = found.loose()
			}
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Errorf("got %v, want an error with %q", err, test.want)
			}
		})
	}
}

func TestSamplesRepeatAndDiffer(t *testing.T) {
	draw := func() (drawn []float64) {
		l := lemma{"draws", func(c *trial) { drawn = append(drawn, c.element()[0]) }}
		if _, err := l.sample(cones.SecondOrder(3)); err != nil {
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

// linearP has L(x²) in place of P(x), which is right only where elements commute.
type linearP struct{ jordan.Algebra }

func (a linearP) P(x []float64) jordan.Operator {
	return a.L(space{Algebra: a.Algebra}.mul(x, x))
}

func TestFaultyAlgebraIsCaught(t *testing.T) {
	for _, l := range lemmas() {
		if _, err := l.sample(linearP{cones.Symmetric(3)}); err != nil {
			return
		}
	}
	t.Error("every lemma holds with a wrong P")
}
