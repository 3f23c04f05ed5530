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
func orthogonalMeansComplementary(c *Draw) {
	var x, s Vector
	x, s = jordantest.ComplementaryPair(c.Algebra, c.source())
	c.equal("⟨x,s⟩ = 0 for a complementary pair", x.Dot(s), 0)
	c.same("x∘s = 0 for a complementary pair", c.Mul(x, s), c.zero())

	other := c.zero()
	jordan.Project(c.Algebra, other, c.generic())
	s = s.step(c.Between("shift", 0, 1), other)
	product := c.Mul(x, s).Norm()
	c.atMost("0 ≤ ⟨x,s⟩", 0, x.Dot(s))
	c.atMost("⟨x,s⟩ ≤ √r‖x∘s‖", x.Dot(s), math.Sqrt(c.r)*product)
	c.atMost("‖x∘s‖² ≤ ‖x‖∞‖s‖∞⟨x,s⟩", square(product), c.normInf(x)*c.normInf(s)*x.Dot(s))
}

func ntPointMapsSToX(c *Draw) {
	x, s := c.interiorPair()
	w := c.ntPoint(x, s)
	c.holds("w ≻ 0", c.least(w) > 0)
	c.same("P(w)s = x", c.quad(w, s), x)
	c.same("w(s,x) = w(x,s)⁻¹", c.ntPoint(s, x), c.power(w, -1))
}

func eigenvaluesOfV(c *Draw) {
	x, s := c.interiorPair()
	c.same("λ(P(w^½)s) = √λ(z)", c.eigenvalues(c.v(x, s, 1)), c.eigenvalues(c.z(x, s)).each(math.Sqrt))
}

func eigenvaluesOfZAreInvariant(c *Draw) {
	x, s := c.interiorPair()
	u, inverse := c.withInverse(c.positive(10))
	want := c.eigenvalues(c.z(x, s))
	c.same("λ(z(x,s)) by Pair", Vector(c.pair(x, s).Eigenvalues()).sorted(), want)
	c.same("λ(z(s,x)) = λ(z(x,s))", Vector(c.pair(s, x).Eigenvalues()).sorted(), want)
	c.same("λ(z(P(u)x,P(u⁻¹)s)) = λ(z(x,s))", Vector(c.pair(c.quad(u, x), c.quad(inverse, s)).Eigenvalues()).sorted(), want)
}

func zIsNearerThanProduct(c *Draw) {
	x, s := c.interiorPair()
	c.sharp("‖z − e‖ ≤ ‖x∘s − e‖", c.pair(x, s).FrobeniusDistance(1), c.Mul(x, s).Minus(c.e).Norm())
}

func distanceToInverse(c *Draw) {
	x := c.Interior("x", 1e6)
	c.sharp("‖x − x⁻¹‖ ≤ ‖x² − e‖/λmin(x)", x.Minus(c.power(x, -1)).Norm(), c.Mul(x, x).Minus(c.e).Norm()/c.least(x))
}

// nearInverses returns x and s, often indefinite, with ‖x∘s − e‖∞ = radius.
func (c *Draw) nearInverses(radius float64) (x, s Vector) {
	x, s = c.withInverse(c.positive(100).each(func(v float64) float64 { return math.Copysign(v, c.source().NormFloat64()) }))
	d := c.unit()
	return x, s.step(radius/c.normInf(c.Mul(x, d)), d)
}

// distanceToSingular is the least magnitude of an eigenvalue. A positive lower bound
// on it is the form of det x ≠ 0 that rounding cannot fake.
func (c *Draw) distanceToSingular(x Vector) float64 {
	return slices.Min(c.eigenvalues(x).each(math.Abs))
}

func positiveProductHasInvertibleFactors(c *Draw) {
	x, s := c.nearInverses(c.Between("radius", 0, 0.999))
	least := c.least(c.Mul(x, s))
	c.holds("x∘s ≻ 0", least > 0)
	c.sharp("λmin(x∘s) ≤ min|λ(x)|·‖s‖∞", least, c.distanceToSingular(x)*c.normInf(s))

	values := c.pattern()
	values[c.Rank()-1] = 0
	c.atMost("λmin(x∘s) ≤ 0 for a singular x", c.least(c.Mul(c.frame().with(values), c.generic())), 0)
}

func productNearUnitHasInvertibleFactors(c *Draw) {
	x, s := c.nearInverses(c.Between("radius", 0, 0.999))
	margin := 1 - c.normInf(c.Mul(x, s).Minus(c.e))
	c.holds("‖x∘s − e‖∞ < 1", margin > 0)
	c.sharp("1 − ‖x∘s − e‖∞ ≤ min|λ(x)|·‖s‖∞", margin, c.distanceToSingular(x)*c.normInf(s))
	c.sharp("1 − ‖x∘s − e‖∞ ≤ min|λ(s)|·‖x‖∞", margin, c.distanceToSingular(s)*c.normInf(x))
}

func productEnclosesZ(c *Draw) {
	x, s := c.interiorPair()
	z, product := c.pair(x, s).Eigenvalues(), c.eigenvalues(c.Mul(x, s))
	c.sharp("λmin(x∘s) ≤ λmin(z)", slices.Min(product), slices.Min(z))
	c.sharp("λmax(z) ≤ λmax(x∘s)", slices.Max(z), slices.Max(product))
}

func productOfAcutePair(c *Draw) {
	x, s := c.Monotone(c.unit())
	c.atMost("0 ≤ ⟨x,s⟩", 0, x.Dot(s))
	c.sharpFrom(2, "‖x∘s‖ ≤ ‖x+s‖²/(2√2)", c.Mul(x, s).Norm(), square(x.Plus(s).Norm())/(2*math.Sqrt2))
}

func centralityIsInvariant(c *Draw) {
	offset := c.Between("‖z/μ − e‖", 0, 0.9)
	p := c.pointWith(c.pattern().Scale(offset).each(onePlus))
	u, inverse := c.withInverse(c.positive(10))
	for _, product := range []Vector{c.Mul(p.X, p.S), c.Mul(c.quad(u, p.X), c.quad(inverse, p.S))} {
		if c.given("a central pair", offset == 0) {
			c.same("x∘s = μe in both scalings", product.Scale(1/p.Mu), c.e)
		}
		if c.given("a pair that is not central", offset > 0) {
			c.atMost("x∘s ≠ μe in both scalings", offset, product.Scale(1/p.Mu).Minus(c.e).Norm())
		}
	}
}

func normOfNTPoint(c *Draw) {
	p := c.pointWith(c.positive(1e3))
	unit := p.Mu * square(c.least(c.v(p.X, p.S, p.Mu)))
	c.sharp("‖w‖² ≤ ‖x‖²/(μλmin(v)²)", square(c.ntPoint(p.X, p.S).Norm()), p.X.Dot(p.X)/unit)
	c.atMost("‖x‖ ≤ tr x", p.X.Norm(), c.Trace(p.X))
}

func proximityEnclosesV(c *Draw) {
	p := c.AtProximity(c.magnitude("δ", 1e-2, 10))
	v, bound := c.v(p.X, p.S, p.Mu), varrho(p.Proximity(p.Mu))
	c.equal("δ = ½‖v − v⁻¹‖", p.Proximity(p.Mu), v.Minus(c.power(v, -1)).Norm()/2)
	c.sharp("1/ϱ(δ) ≤ λmin(v)", 1/bound, c.least(v))
	c.sharp("λmax(v) ≤ ϱ(δ)", c.greatest(v), bound)
}

// feasibilityRight is a = (1−θ)v⁻¹ − v, the sum dx + ds of a feasibility step.
func (c *Draw) feasibilityRight(v Vector, theta float64) Vector {
	return c.power(v, -1).Scale(1 - theta).Minus(v)
}

// rightBound bounds ‖a‖.
func rightBound(r, theta, delta float64) float64 {
	return (2-theta)*delta + theta*math.Sqrt(r+square(delta))
}

func normOfV(c *Draw) {
	p := c.AtProximity(c.magnitude("δ", 1e-2, 10))
	v, delta, theta := c.v(p.X, p.S, p.Mu), p.Proximity(p.Mu), c.Between("θ", 0, 1)
	c.sharp("‖v‖ ≤ δ + √(r+δ²)", v.Norm(), delta+math.Sqrt(c.r+square(delta)))
	c.sharp("‖a‖ ≤ (2−θ)δ + θ√(r+δ²)", c.feasibilityRight(v, theta).Norm(), rightBound(c.r, theta, delta))
}

// M enters only through Mu, and the least ‖M‖ that gives an image is ‖Mu‖/‖u‖.
func scaledImage(c *Draw) {
	f, w := c.frame(), c.positive(1e4)
	u, image, root := c.unit(), c.unit(), f.with(w.each(math.Sqrt))
	c.sharp("‖P(w^½)Mu‖ ≤ cond(w)‖M‖‖P(w^½)u‖",
		c.quad(root, image).Norm(), w.cond()*image.Norm()/u.Norm()*c.quad(root, u).Norm())
}

func scaledNorm(c *Draw) {
	w, u := c.Interior("x", 1e6), c.unit()
	c.sharp("‖P(w^½)u‖ ≤ ‖u‖∞‖w‖", c.z(w, u).Norm(), c.normInf(u)*w.Norm())
}

func zIsNearerThanScaledProduct(c *Draw) {
	p := c.pointWith(c.positive(100))
	mu := c.Between("any μ", -2, 2)
	z := Vector(p.Eigenvalues()).each(func(v float64) float64 { return math.Abs(v/p.Mu - mu) })
	deviation := func(d scaling.Direction) Vector {
		return c.Mul(c.scaled(c.scalingAt(p.Pair, d), p.X, p.S)).Scale(1/p.Mu).step(-mu, c.e)
	}
	anyPoint := scaling.Custom(func(a jordan.Algebra, p, _, _ []float64) { copy(p, jordantest.Interior(a, c.source(), 10)) })
	for _, d := range []scaling.Direction{scaling.AHO, anyPoint} {
		product := deviation(d)
		c.atMost("‖z − μe‖ ≤ ‖x̂∘ŝ − μe‖", z.Norm(), product.Norm())
		c.atMost("‖z − μe‖∞ ≤ ‖x̂∘ŝ − μe‖∞", slices.Max(z), c.normInf(product))
	}
	c.equal("‖z − μe‖ = ‖x̂∘ŝ − μe‖ in the commutative class", z.Norm(), deviation(c.commutative()).Norm())
}
