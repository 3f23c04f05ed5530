package lemmatest

import (
	"fmt"
	"math"
	"math/rand/v2"

	"pgregory.net/rapid"

	"github.com/symcone/symcone/jordan"
)

const (
	// allowance is for rounding, since most bounds are attained. It is relative to
	// the larger side, or to 1, so claims are stated in units of μ.
	allowance = 1e-8
	// tightening is the share by which a sharp bound must not be improvable.
	tightening = 0.02
)

// trial is one sample of one lemma: it makes the draws and checks the claims.
type trial struct {
	space
	t      *rapid.T
	random *rand.Rand
	// extreme confines the draws to ends of ranges and to the patterns that attain
	// bounds. Independent draws would seldom be extreme all at once.
	extreme    bool
	parameters []parameter
	found      evidence
}

type parameter struct {
	name  string
	value float64
}

func (p parameter) String() string { return fmt.Sprintf("%s=%g", p.name, p.value) }

func newTrial(t *rapid.T, a jordan.Algebra, found evidence) *trial {
	seed := rapid.Uint64()
	return &trial{
		space: space{a, jordan.Identity(a), float64(a.Rank())}, t: t, found: found,
		random:  rand.New(rand.NewPCG(seed.Draw(t, "seed"), seed.Draw(t, "stream"))),
		extreme: rapid.Bool().Draw(t, "extreme"),
	}
}

// violation is the panic that ends a trial at its first false claim.
type violation string

func (c *trial) holds(claim string, ok bool) {
	if !ok {
		panic(violation(claim + " fails"))
	}
}

func (c *trial) succeeds(err error) {
	if err != nil {
		panic(violation(err.Error()))
	}
}

// exceeds is true of anything that is not finite.
func exceeds(value, bound float64) bool {
	return !((value-bound)/max(1, math.Abs(value), math.Abs(bound)) <= allowance)
}

func (c *trial) atMost(claim string, left, right float64) {
	if exceeds(left, right) {
		panic(violation(fmt.Sprintf("%s fails: the sides are %.12g and %.12g", claim, left, right)))
	}
}

// sharp is atMost for a bound that some sample must reach.
func (c *trial) sharp(claim string, left, right float64) { c.sharpFrom(1, claim, left, right) }

// sharpFrom is sharp for a bound that is reached only from the given rank on.
func (c *trial) sharpFrom(rank int, claim string, left, right float64) {
	c.atMost(claim, left, right)
	if c.Rank() >= rank {
		c.found.tightened.count(claim, exceeds(left, right-tightening*math.Abs(right)))
	}
}

func (c *trial) equal(claim string, left, right float64) {
	c.atMost(claim, left, right)
	c.atMost(claim, right, left)
}

func (c *trial) same(claim string, left, right vec) {
	if distance := left.minus(right).norm(); exceeds(distance/max(1, right.norm()), 0) {
		panic(violation(fmt.Sprintf("%s fails: the sides are %.12g and %.12g, %g apart", claim, left, right, distance)))
	}
}

// given counts a hypothesis that not every sample meets, and returns ok.
func (c *trial) given(hypothesis string, ok bool) bool {
	c.found.qualified.count(hypothesis, ok)
	return ok
}
