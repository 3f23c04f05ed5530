package lemmatest

import (
	"math"
	"slices"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/scaling"
)

// algebraLemmas are about elements and pairs, with no Newton step.
func algebraLemmas() []lemma {
	return []lemma{
		{"KM-2.2", orthogonalMeansComplementary},
		{"KM-2.4", ntPointMapsSToX},
		{"KM-2.5", eigenvaluesOfV},
		{"KM-2.6", eigenvaluesOfZAreInvariant},
		{"KM-2.7", zIsNearerThanProduct},
		{"KM-2.8", distanceToInverse},
		{"KM-2.9", positiveProductHasInvertibleFactors},
		{"KM-2.10", productEnclosesZ},
		{"KM-2.11", productOfAcutePair},
		{"KM-2.12", centralityIsInvariant},
		{"KM-3.4", normOfNTPoint},
		{"KM-3.5", proximityEnclosesV},
		{"KM-3.12", normOfV},
		{"KM-3.15", scaledImage},
		{"KM-3.16", scaledNorm},
		{"CX-2.6", zIsNearerThanScaledProduct},
		{"CX-2.7", productNearUnitHasInvertibleFactors},
	}
}

// The two inequalities after the first make ⟨x,s⟩ and x∘s vanish together.
func orthogonalMeansComplementary(c *trial) {
	var x, s vec
	x, s = jordantest.ComplementaryPair(c.Algebra, c.random)
	c.equal("⟨x,s⟩ = 0 for a complementary pair", x.dot(s), 0)
	c.same("x∘s = 0 for a complementary pair", c.mul(x, s), c.zero())

	other := c.zero()
	jordan.Project(c.Algebra, other, c.element())
	s = s.step(c.between("shift", 0, 1), other)
	product := c.mul(x, s).norm()
	c.atMost("0 ≤ ⟨x,s⟩", 0, x.dot(s))
	c.atMost("⟨x,s⟩ ≤ √r‖x∘s‖", x.dot(s), math.Sqrt(c.r)*product)
	c.atMost("‖x∘s‖² ≤ ‖x‖∞‖s‖∞⟨x,s⟩", square(product), c.normInf(x)*c.normInf(s)*x.dot(s))
}

func ntPointMapsSToX(c *trial) {
	x, s := c.interiorPair()
	w := c.ntPoint(x, s)
	c.holds("w ≻ 0", c.least(w) > 0)
	c.same("P(w)s = x", c.quad(w, s), x)
	c.same("w(s,x) = w(x,s)⁻¹", c.ntPoint(s, x), c.power(w, -1))
}

func eigenvaluesOfV(c *trial) {
	x, s := c.interiorPair()
	c.same("λ(P(w^½)s) = √λ(z)", c.eigenvalues(c.v(x, s, 1)), c.eigenvalues(c.z(x, s)).each(math.Sqrt))
}

func eigenvaluesOfZAreInvariant(c *trial) {
	x, s := c.interiorPair()
	u, inverse := c.withInverse(c.positive(10))
	want := c.eigenvalues(c.z(x, s))
	c.same("λ(z(x,s)) by Pair", vec(c.pair(x, s).Eigenvalues()).sorted(), want)
	c.same("λ(z(s,x)) = λ(z(x,s))", vec(c.pair(s, x).Eigenvalues()).sorted(), want)
	c.same("λ(z(P(u)x,P(u⁻¹)s)) = λ(z(x,s))", vec(c.pair(c.quad(u, x), c.quad(inverse, s)).Eigenvalues()).sorted(), want)
}

func zIsNearerThanProduct(c *trial) {
	x, s := c.interiorPair()
	c.sharp("‖z − e‖ ≤ ‖x∘s − e‖", c.pair(x, s).FrobeniusDistance(1), c.mul(x, s).minus(c.e).norm())
}

func distanceToInverse(c *trial) {
	x := c.interior(1e6)
	c.sharp("‖x − x⁻¹‖ ≤ ‖x² − e‖/λmin(x)", x.minus(c.power(x, -1)).norm(), c.mul(x, x).minus(c.e).norm()/c.least(x))
}

// nearInverses returns x and s, often indefinite, with ‖x∘s − e‖∞ = radius.
func (c *trial) nearInverses(radius float64) (x, s vec) {
	x, s = c.withInverse(c.positive(100).each(func(v float64) float64 { return math.Copysign(v, c.random.NormFloat64()) }))
	d := c.element()
	if c.extreme {
		d = s.times(-1)
	}
	return x, s.step(radius/c.normInf(c.mul(x, d)), d)
}

// distanceToSingular is the least magnitude of an eigenvalue. A positive lower bound
// on it is the form of det x ≠ 0 that rounding cannot fake.
func (c *trial) distanceToSingular(x vec) float64 {
	return slices.Min(c.eigenvalues(x).each(math.Abs))
}

func positiveProductHasInvertibleFactors(c *trial) {
	x, s := c.nearInverses(c.between("radius", 0, 0.999))
	least := c.least(c.mul(x, s))
	c.holds("x∘s ≻ 0", least > 0)
	c.sharp("λmin(x∘s) ≤ min|λ(x)|·‖s‖∞", least, c.distanceToSingular(x)*c.normInf(s))

	values := c.pattern()
	values[c.Rank()-1] = 0
	c.atMost("λmin(x∘s) ≤ 0 for a singular x", c.least(c.mul(c.frame().with(values), c.element())), 0)
}

func productNearUnitHasInvertibleFactors(c *trial) {
	x, s := c.nearInverses(c.between("radius", 0, 0.999))
	margin := 1 - c.normInf(c.mul(x, s).minus(c.e))
	c.holds("‖x∘s − e‖∞ < 1", margin > 0)
	c.sharp("1 − ‖x∘s − e‖∞ ≤ min|λ(x)|·‖s‖∞", margin, c.distanceToSingular(x)*c.normInf(s))
	c.sharp("1 − ‖x∘s − e‖∞ ≤ min|λ(s)|·‖x‖∞", margin, c.distanceToSingular(s)*c.normInf(x))
}

func productEnclosesZ(c *trial) {
	x, s := c.interiorPair()
	z, product := c.pair(x, s).Eigenvalues(), c.eigenvalues(c.mul(x, s))
	c.sharp("λmin(x∘s) ≤ λmin(z)", slices.Min(product), slices.Min(z))
	c.sharp("λmax(z) ≤ λmax(x∘s)", slices.Max(z), slices.Max(product))
}

func productOfAcutePair(c *trial) {
	first, second := c.frames()
	values := c.pattern()
	sum := first.with(values)
	slices.Reverse(values)
	difference := second.with(values).times(c.upTo("‖x−s‖", 1))
	x, s := sum.plus(difference).times(0.5), sum.minus(difference).times(0.5)
	c.atMost("0 ≤ ⟨x,s⟩", 0, x.dot(s))
	c.sharpFrom(2, "‖x∘s‖ ≤ ‖x+s‖²/(2√2)", c.mul(x, s).norm(), square(x.plus(s).norm())/(2*math.Sqrt2))
}

func centralityIsInvariant(c *trial) {
	offset := c.between("‖z/μ − e‖", 0, 0.9)
	p := c.pointWith(c.pattern().times(offset).each(onePlus))
	u, inverse := c.withInverse(c.positive(10))
	for _, product := range []vec{c.mul(p.x, p.s), c.mul(c.quad(u, p.x), c.quad(inverse, p.s))} {
		if c.given("a central pair", offset == 0) {
			c.same("x∘s = μe in both scalings", product.times(1/p.mu), c.e)
		}
		if c.given("a pair that is not central", offset > 0) {
			c.atMost("x∘s ≠ μe in both scalings", offset, product.times(1/p.mu).minus(c.e).norm())
		}
	}
}

func normOfNTPoint(c *trial) {
	p := c.pointWith(c.positive(1e3))
	unit := p.mu * square(c.least(c.v(p.x, p.s, p.mu)))
	c.sharp("‖w‖² ≤ ‖x‖²/(μλmin(v)²)", square(c.ntPoint(p.x, p.s).norm()), p.x.dot(p.x)/unit)
	c.atMost("‖x‖ ≤ tr x", p.x.norm(), c.Trace(p.x))
}

func proximityEnclosesV(c *trial) {
	p := c.pointWith(c.withProximity(c.magnitude("δ", 1e-2, 10)))
	v, bound := c.v(p.x, p.s, p.mu), varrho(p.Proximity(p.mu))
	c.equal("δ = ½‖v − v⁻¹‖", p.Proximity(p.mu), v.minus(c.power(v, -1)).norm()/2)
	c.sharp("1/ϱ(δ) ≤ λmin(v)", 1/bound, c.least(v))
	c.sharp("λmax(v) ≤ ϱ(δ)", c.greatest(v), bound)
}

// feasibilityRight is a = (1−θ)v⁻¹ − v, the sum dx + ds of a feasibility step.
func (c *trial) feasibilityRight(v vec, theta float64) vec {
	return c.power(v, -1).times(1 - theta).minus(v)
}

// rightBound bounds ‖a‖.
func rightBound(r, theta, delta float64) float64 {
	return (2-theta)*delta + theta*math.Sqrt(r+square(delta))
}

func normOfV(c *trial) {
	p := c.pointWith(c.withProximity(c.magnitude("δ", 1e-2, 10)))
	v, delta, theta := c.v(p.x, p.s, p.mu), p.Proximity(p.mu), c.between("θ", 0, 1)
	c.sharp("‖v‖ ≤ δ + √(r+δ²)", v.norm(), delta+math.Sqrt(c.r+square(delta)))
	c.sharp("‖a‖ ≤ (2−θ)δ + θ√(r+δ²)", c.feasibilityRight(v, theta).norm(), rightBound(c.r, theta, delta))
}

// M enters only through Mu, and the least ‖M‖ that gives an image is ‖Mu‖/‖u‖.
func scaledImage(c *trial) {
	f, w := c.frame(), c.positive(1e4).sorted()
	u, image := c.element(), c.element()
	if c.extreme {
		u, image = f.with(c.spike(0)), f.with(c.spike(c.Rank()-1))
	}
	root := f.with(w.each(math.Sqrt))
	c.sharp("‖P(w^½)Mu‖ ≤ cond(w)‖M‖‖P(w^½)u‖",
		c.quad(root, image).norm(), w.cond()*image.norm()/u.norm()*c.quad(root, u).norm())
}

func scaledNorm(c *trial) {
	w, u := c.interior(1e6), c.frame().with(c.pattern())
	c.sharp("‖P(w^½)u‖ ≤ ‖u‖∞‖w‖", c.z(w, u).norm(), c.normInf(u)*w.norm())
}

func zIsNearerThanScaledProduct(c *trial) {
	p := c.pointWith(c.positive(100))
	mu := c.between("any μ", -2, 2)
	z := vec(p.Eigenvalues()).each(func(v float64) float64 { return math.Abs(v/p.mu - mu) })
	deviation := func(d scaling.Direction) vec {
		return c.mul(c.scaled(c.scalingAt(p.Pair, d), p.x, p.s)).times(1/p.mu).step(-mu, c.e)
	}
	anyPoint := scaling.Custom(func(a jordan.Algebra, p, _, _ []float64) { copy(p, jordantest.Interior(a, c.random, 10)) })
	for _, d := range []scaling.Direction{scaling.AHO, anyPoint} {
		product := deviation(d)
		c.atMost("‖z − μe‖ ≤ ‖x̂∘ŝ − μe‖", z.norm(), product.norm())
		c.atMost("‖z − μe‖∞ ≤ ‖x̂∘ŝ − μe‖∞", slices.Max(z), c.normInf(product))
	}
	c.equal("‖z − μe‖ = ‖x̂∘ŝ − μe‖ in the commutative class", z.norm(), deviation(c.commutative()).norm())
}
