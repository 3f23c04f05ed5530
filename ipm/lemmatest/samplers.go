package lemmatest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

// share returns a number from 0 to 1.
func (c *Draw) share(corner func(Vector, *rand.Rand)) float64 {
	return (c.tape.read(1, corner)[0] + 1) / 2
}

// choice returns a number from 0 to options − 1.
func (c *Draw) choice(name string, options int) int {
	return int(c.note(name, min(math.Floor(c.share(anywhere)*float64(options)), float64(options-1))))
}

// Between returns a number from low to high, ends included. A report shows it by name.
func (c *Draw) Between(name string, low, high float64) float64 {
	c.require(low <= high && isFinite(high-low), "%s cannot be drawn between %g and %g", name, low, high)
	share := (c.tape.readRange() + 1) / 2
	return c.note(name, (1-share)*low+share*high)
}

// magnitude is Between on a logarithmic scale.
func (c *Draw) magnitude(name string, low, high float64) float64 {
	return c.note(name, low*math.Pow(high/low, c.share(atEitherEnd)))
}

// upTo is Between from 0, for a number whose extreme case is the limit.
func (c *Draw) upTo(name string, limit float64) float64 { return c.note(name, limit*c.share(atLast)) }

// source is for data that must be in general position, which no search should tune.
func (c *Draw) source() *rand.Rand {
	// Few enough that the nudge which tests for rounding seldom changes the seed.
	const seeds = 1 << 16
	if c.random == nil {
		c.random = rand.New(rand.NewPCG(uint64(math.Round(seeds*c.share(anywhere))), 0))
	}
	return c.random
}

func (c *Draw) generic() Vector { return jordantest.Element(c.Algebra, c.source()) }

// spike returns r eigenvalues, of which number i is 1 and the others are 0.
func (c *Draw) spike(i int) Vector {
	values := make(Vector, c.Rank())
	values[i] = 1
	return values
}

// pattern returns r eigenvalues of unit norm.
func (c *Draw) pattern() Vector {
	values := c.tape.read(c.Rank(), degenerate)
	if values.Norm() == 0 {
		return c.spike(0)
	}
	return values.withNorm(1)
}

// boxPattern returns r eigenvalues whose greatest magnitude is 1.
func (c *Draw) boxPattern() Vector {
	values := c.pattern()
	return values.Scale(1 / slices.Max(values.each(math.Abs)))
}

// frame is a Jordan frame.
type frame struct {
	jordan.Spectrum
	dim int
}

// frame returns any frame. The extreme case is always the same one, so that all which
// is drawn in it commutes.
func (c *Draw) frame() frame {
	if c.Dim() > c.Rank() {
		if tilt := c.tape.read(c.Dim(), atZero); tilt.Norm() > 0 {
			return frame{c.Spectral(c.regular.Plus(tilt)), c.Dim()}
		}
	}
	return c.standard
}

// with returns the element that has the given eigenvalues in the frame.
func (f frame) with(values Vector) Vector {
	x := make(Vector, f.dim)
	f.Compose(x, values)
	return x
}

// unit returns an element of norm 1.
func (c *Draw) unit() Vector { return c.frame().with(c.pattern()) }

// Element returns an element with eigenvalues from −1 to 1. A report shows it by name.
func (c *Draw) Element(name string) Vector {
	return c.noteVector(name, c.frame().with(c.tape.read(c.Rank(), degenerate)))
}

// positive returns r eigenvalues from 1/√spread to √spread.
func (c *Draw) positive(spread float64) Vector {
	values, spread := c.boxPattern(), math.Pow(spread, c.share(atEitherEnd))
	return values.each(func(v float64) float64 { return math.Pow(spread, v/2) })
}

// Interior returns an interior point with eigenvalues from 1/√cond to √cond. A report
// shows it by name.
func (c *Draw) Interior(name string, cond float64) Vector {
	c.require(cond >= 1 && isFinite(cond), "%s cannot have the condition number %g", name, cond)
	return c.noteVector(name, c.frame().with(c.positive(cond)))
}

// interiorPair returns two points, which may be far from central and near the boundary.
func (c *Draw) interiorPair() (x, s Vector) { return c.Interior("x", 1e4), c.Interior("s", 1e4) }

// Monotone returns any dx and ds with dx + ds = sum and ⟨dx,ds⟩ ≥ 0. These are the
// NT-scaled directions that some monotone problem gives for that right side.
func (c *Draw) Monotone(sum Vector) (dx, ds Vector) { return c.halves(sum, false) }

// Orthogonal is Monotone with ⟨dx,ds⟩ = 0, as in a program with a linear objective.
func (c *Draw) Orthogonal(sum Vector) (dx, ds Vector) { return c.halves(sum, true) }

func (c *Draw) halves(sum Vector, orthogonal bool) (dx, ds Vector) {
	c.requireElements(sum)
	line, share := c.split(sum, orthogonal)
	ds = line.Scale(share * sum.Dot(line))
	return c.noteVector("dx", sum.Minus(ds)), c.noteVector("ds", ds)
}

// split returns a unit line for ds, or zero, given dx + ds. The ds on it that are monotone
// form a segment from 0, whose two ends are orthogonal, and share says how far along it to
// go. The extreme splits are ds = 0, dx = ds, and dx ⊥ ds with equal norms.
func (c *Draw) split(sum Vector, orthogonal bool) (line Vector, share float64) {
	// A shorter part across the sum would be mostly rounding.
	const leastAcross = 1e-6
	sum, across := sum.withNorm(1), c.frame().with(c.tape.read(c.Rank(), atLast)).withNorm(1)
	if across = across.step(-across.Dot(sum), sum); across.Norm() < leastAcross {
		across = c.zero()
	}
	sin, cos := math.Sincos(c.share(atEndOrMiddle) * math.Pi / 2)
	if share = 1; !orthogonal {
		share = c.share(atEndOrMiddle)
	}
	if cos < leastAcross {
		return sum, 0
	}
	return sum.Scale(cos).step(sin, across.withNorm(1)).withNorm(1), share
}

func onePlus(v float64) float64 { return 1 + v }

// varrho is ϱ(δ) = δ + √(1+δ²).
func varrho(delta float64) float64 { return math.Exp(math.Asinh(delta)) }
