package jordantest

import (
	"slices"

	"github.com/symcone/symcone/jordan"
)

var structureLaws = []law{{"Reducible", checkBlocks}, {"Restrictable", checkRestrict}, {"Framed", checkFramed}}

func checkBlocks(t *trial) {
	for i, b := range jordan.Blocks(t.a) {
		if inner := jordan.Blocks(b.Algebra); len(inner) != 1 || inner[0].Copies != 1 {
			t.failf("block %d is itself a sum", i)
		}
	}
	index := make([]int, t.a.Dim())
	for i := range index {
		index[i] = i
	}
	t.checkSubalgebra("the sum of the blocks", jordan.Sum(t.a), index)
}

func checkRestrict(t *trial) {
	r, ok := t.a.(jordan.Restrictable)
	if !ok {
		return
	}
	for _, count := range []int{0, 1, 1 + t.a.Rank()/2, 1 + t.a.Dim()/2} {
		pattern := t.input("used", t.sparse(count))
		used := make([]bool, len(pattern))
		for i, v := range pattern {
			used[i] = v != 0
		}
		sub, index := r.Restrict(slices.Clone(used))
		if sub == nil {
			continue
		}
		t.checkSubalgebra("the restriction", sub, index)
		for _, i := range index {
			used[i] = false
		}
		if missing := slices.Index(used, true); missing >= 0 {
			t.failf("the restriction lacks the used coordinate %d", missing)
		}
	}
}

func checkIsomorphic(t *trial) {
	own, ok := t.a.(jordan.Isomorphic)
	if !ok {
		return
	}
	// Coordinates that are nearly dependent cost digits.
	const slack = 100
	onto, to, from := own.Isomorphism()
	x, y := t.element("x"), t.element("y")
	t.equal("to·from·x = x", times(to, times(from, x)), x, slack)
	t.equal("to·e = e", times(to, t.identity()), jordan.Identity(onto), slack)
	t.equal("to·(from·x ∘ from·y) = x∘y", times(to, t.product(times(from, x), times(from, y))), t.result(func(dst []float64) { onto.Product(dst, x, y) }), slack)
	t.equal("from·x has the eigenvalues of x", sorted(t.a.Spectral(times(from, x)).Values()), sorted(onto.Spectral(x).Values()), slack)
}

// checkFramed compares P(d), for d = Σ dᵢcᵢ, with the factors dᵢdⱼ on the coordinates.
func checkFramed(t *trial) {
	framed, ok := t.a.(jordan.Framed)
	if !ok {
		return
	}
	d, x := jordan.Identity(t.a), t.element("x")
	want, numbers, k := slices.Clone(x), normal(t.a.Rank(), t.random), 0
	for i, j := range framed.PeirceSpaces() {
		if k == len(x) || i < 0 || i > j || j >= len(numbers) {
			t.failf("coordinate %d is said to lie in the Peirce space (%d,%d)", k, i, j)
		}
		d[k], want[k] = d[k]*numbers[i], want[k]*numbers[i]*numbers[j]
		k++
	}
	if k < len(x) {
		t.failf("PeirceSpaces yields %d of %d coordinates", k, len(x))
	}
	t.equal("P(d)x for a diagonal d", t.apply(t.a.P(d), x), want, 1)
}

// checkSubalgebra checks that placing coordinate i of sub at index[i] keeps the
// unit, the product and the eigenvalues.
func (t *trial) checkSubalgebra(name string, sub jordan.Algebra, index []int) {
	if err := jordan.Validate(sub); err != nil {
		t.failf("%s: %v", name, err)
	}
	if sub.Dim() != len(index) || sub.Rank() != t.a.Rank() {
		t.failf("%s has dimension %d and rank %d, want %d and %d", name, sub.Dim(), sub.Rank(), len(index), t.a.Rank())
	}
	taken := make([]bool, t.a.Dim())
	for _, i := range index {
		if i < 0 || i >= len(taken) || taken[i] {
			t.failf("the index of %s repeats coordinate %d, or has it out of range", name, i)
		}
		taken[i] = true
	}
	lift := func(x []float64) []float64 {
		whole := make([]float64, t.a.Dim())
		for from, to := range index {
			whole[to] = x[from]
		}
		return whole
	}
	x, y, product := unit(Element(sub, t.random)), unit(Element(sub, t.random)), make([]float64, sub.Dim())
	sub.Product(product, x, y)
	t.equal("x∘y in "+name, lift(product), t.product(t.input("x", lift(x)), t.input("y", lift(y))), 1)
	t.equal("e in "+name, lift(jordan.Identity(sub)), t.identity(), 1)
	t.equal("λ(x) in "+name, sorted(jordan.Eigenvalues(sub, x)), sorted(t.a.Spectral(lift(x)).Values()), 1)
}
