package lemmatest

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// Draw is one case of a lemma on one algebra. Its samplers meet their hypotheses by
// construction, and [Check] steers what they return. It lasts for one call of an
// [Inequality], on that call's goroutine.
//
// It embeds the cone as the field Algebra, so d.Rank() is r and d.Trace(x) is tr x.
type Draw struct {
	space
	tape   tape
	random *rand.Rand
	drawn  []drawn
	// claims and hypotheses are what a lemma of this package has stated so far.
	claims     []claim
	hypotheses []hypothesis
}

// drawn is a number or an element that a report shows.
type drawn struct {
	name  string
	value Vector
}

func (c *Draw) note(name string, value float64) float64 {
	return c.noteVector(name, Vector{value})[0]
}

func (c *Draw) noteVector(name string, value Vector) Vector {
	c.drawn = append(c.drawn, drawn{name, slices.Clone(value)})
	return value
}

func (c *Draw) describe() string {
	var text strings.Builder
	for _, d := range c.drawn {
		// Entries this far below the norm are rounding, and would hide the zeros of a small case.
		noise := 1e-14 * d.value.Norm()
		shown := fmt.Sprintf("%.6g", d.value.each(func(v float64) float64 {
			if math.Abs(v) <= noise {
				return 0
			}
			return v
		}))
		if len(d.value) == 1 {
			shown = strings.Trim(shown, "[]")
		}
		fmt.Fprintf(&text, "\n  %s = %s", d.name, shown)
	}
	return text.String()
}

// stop is the panic that ends a draw early. It never leaves the package.
type stop struct{ error }

var (
	errDiscarded = errors.New("the draw does not meet the hypotheses")
	errOutside   = errors.New("the step leaves the interior of the cone")
)

// Assume discards the draw unless ok, for a hypothesis that no sampler meets.
func (c *Draw) Assume(ok bool) {
	if !ok {
		panic(stop{errDiscarded})
	}
}

func (c *Draw) require(ok bool, complaint string, values ...any) {
	if !ok {
		panic(stop{fmt.Errorf(complaint, values...)})
	}
}

func (c *Draw) requireElements(elements ...Vector) {
	for _, x := range elements {
		if len(x) != c.Dim() {
			c.succeeds(fmt.Errorf("an element has the length %d, not %d", len(x), c.Dim()))
		}
	}
}

func (c *Draw) holds(claim string, ok bool) { c.require(ok, "%s fails", claim) }

func (c *Draw) succeeds(err error) {
	if err != nil {
		panic(stop{err})
	}
}
