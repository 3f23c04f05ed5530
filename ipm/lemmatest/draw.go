package lemmatest

import (
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

func (c *trial) coin(name string) bool { return rapid.Bool().Draw(c.t, name) }

func (c *trial) choice(name string, options int) int {
	return rapid.IntRange(0, options-1).Draw(c.t, name)
}

// share returns a number from 0 to 1, and often one of those two.
func (c *trial) share(name string) float64 {
	switch {
	case !c.extreme && c.choice(name+" is inside", 4) < 3:
		return c.random.Float64()
	case c.coin(name + " is greatest"):
		return 1
	}
	return 0
}

func (c *trial) note(name string, value float64) float64 {
	c.parameters = append(c.parameters, parameter{name, value})
	return value
}

func (c *trial) between(name string, low, high float64) float64 {
	return c.note(name, low+(high-low)*c.share(name))
}

// magnitude is between on a logarithmic scale.
func (c *trial) magnitude(name string, low, high float64) float64 {
	return c.note(name, low*math.Pow(high/low, c.share(name)))
}

// upTo returns limit for an extreme trial, and otherwise anything from 0 to limit.
func (c *trial) upTo(name string, limit float64) float64 {
	if c.extreme {
		return c.note(name, limit)
	}
	return c.between(name, 0, limit)
}

// spike returns r eigenvalues, of which number i is 1 and the others are 0.
func (c *trial) spike(i int) vec {
	values := make(vec, c.Rank())
	values[i%len(values)] = 1
	return values
}

// pattern returns r eigenvalues of unit norm. The extreme ones are equal, or all
// zero but the first.
func (c *trial) pattern() vec {
	values := c.spike(0)
	switch {
	case !c.extreme:
		values = values.each(func(float64) float64 { return c.random.NormFloat64() })
	case c.coin("equal eigenvalues"):
		values = slices.Repeat(vec{1}, c.Rank())
	}
	if c.coin("negated") {
		return values.withNorm(-1)
	}
	return values.withNorm(1)
}

// frame is a Jordan frame in a random order.
type frame struct {
	spectrum jordan.Spectrum
	order    []int
	dim      int
}

func (c *trial) frame() frame {
	return frame{c.Spectral(c.element()), c.random.Perm(c.Rank()), c.Dim()}
}

// with returns the element that has the given eigenvalues in the frame.
func (f frame) with(values vec) vec {
	x, ordered := make(vec, f.dim), make(vec, len(values))
	for i, at := range f.order {
		ordered[at] = values[i]
	}
	f.spectrum.Compose(x, ordered)
	return x
}

// frames returns two frames, which are the same in an extreme trial.
func (c *trial) frames() (first, second frame) {
	if first = c.frame(); c.extreme {
		return first, first
	}
	return first, c.frame()
}

func (c *trial) element() vec { return jordantest.Element(c.Algebra, c.random) }

// positive returns r eigenvalues around 1, whose ratios are at most spread.
func (c *trial) positive(spread float64) vec {
	values, spread := c.pattern(), c.magnitude("spread", 1, spread)
	unit := 2 * slices.Max(values.each(math.Abs))
	return values.each(func(v float64) float64 { return math.Pow(spread, v/unit) })
}

func (c *trial) interior(spread float64) vec { return c.frame().with(c.positive(spread)) }

// interiorPair returns two points, which may be far from central and near the boundary.
func (c *trial) interiorPair() (x, s vec) {
	first, second := c.frames()
	return first.with(c.positive(1e4)), second.with(c.positive(1e4))
}

// The next four return the eigenvalues of z/μ for a point of a neighbourhood.

// withProximity gives δ(v) = delta.
func (c *trial) withProximity(delta float64) vec {
	return c.pattern().times(delta).each(func(d float64) float64 { return square(varrho(d)) })
}

func (c *trial) inFrobenius(gamma float64) vec {
	return c.pattern().times(c.upTo("distance", gamma)).each(onePlus)
}

func (c *trial) inOperator(gamma float64) vec {
	values := c.pattern()
	return values.times(c.upTo("distance", gamma) / slices.Max(values.each(math.Abs))).each(onePlus)
}

// inWide starts from the floor 1−γ and hands out part of what the gap may add.
func (c *trial) inWide(gamma, rho float64) vec {
	weights := c.pattern().each(square)
	if c.Rank() > 1 && c.coin("on the floor") {
		weights[c.Rank()-1] = 0
		weights = weights.each(math.Sqrt).withNorm(1).each(square)
	}
	surplus := c.between("surplus", 0, c.r*gamma*(1+rho))
	return weights.each(func(w float64) float64 { return 1 - gamma + surplus*w })
}

func onePlus(v float64) float64 { return 1 + v }

// varrho is ϱ(δ) = δ + √(1+δ²).
func varrho(delta float64) float64 { return math.Exp(math.Asinh(delta)) }
