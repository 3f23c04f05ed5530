package jordantest

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

var productLaws = []law{
	{"bilinearity", func(t *trial) {
		x, y, z := t.element("x"), t.element("y"), t.element("z")
		t.equal("x∘(y − 3z) = x∘y − 3x∘z", t.product(x, plus(y, -3, z)), plus(t.product(x, y), -3, t.product(x, z)), 1)
	}},
	{"commutativity", func(t *trial) {
		x, y := t.element("x"), t.element("y")
		t.equal("x∘y = y∘x", t.product(x, y), t.product(y, x), 1)
	}},
	{"unit", func(t *trial) {
		x := t.element("x")
		t.equal("e∘x = x", t.product(t.input("e", t.identity()), x), x, 1)
	}},
	{"Jordan identity", func(t *trial) {
		x, y := t.element("x"), t.element("y")
		square := t.product(x, x)
		t.equal("x²∘(x∘y) = x∘(x²∘y)", t.product(square, t.product(x, y)), t.product(x, t.product(square, y)), 1)
	}},
	{"orthonormal coordinates", checkCoordinates},
	{"aliasing", func(t *trial) {
		x, y := t.element("x"), t.element("y")
		t.inPlace("Product(x, x, y)", func(dst, x []float64) { t.a.Product(dst, x, y) }, x)
		t.inPlace("Product(y, x, y)", func(dst, y []float64) { t.a.Product(dst, x, y) }, y)
		t.inPlace("Product(x, x, x)", func(dst, x []float64) { t.a.Product(dst, x, x) }, x)
	}},
}

// checkCoordinates tells the dot product from other inner products. The law on
// Jordan frames completes it, by requiring primitive idempotents of norm 1.
func checkCoordinates(t *trial) {
	x, y, z := t.element("x"), t.element("y"), t.element("z")
	t.equalNumber("(x∘y)·z = y·(x∘z)", floats.Dot(t.product(x, y), z), floats.Dot(y, t.product(x, z)), 1)
	e := t.identity()
	rank := float64(t.a.Rank())
	if ratio := rank / floats.Dot(e, e); !(math.Abs(ratio-1) <= tolerance) {
		t.failf("the trace form is %.6g times the dot product, as e·e is not the rank; "+
			"if the rank is right, divide the product by √%.6[1]g and multiply e by it", ratio)
	}
}
