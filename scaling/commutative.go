package scaling

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

// Product sets dst to dx∘ds, the second-order term of the step (Δx, Δs) in the
// scaled space.
func (sc *Scaling) Product(dst, deltaX, deltaS []float64) {
	for i := range sc.blocks {
		b := &sc.blocks[i]
		ds := sc.pair.temporary(1, b.run)
		b.g.ApplyT(ds, b.of(deltaS))
		b.g.Solve(b.of(dst), b.of(deltaX))
		b.kernel.Product(b.of(dst), b.of(dst), ds)
	}
}

// Commutator measures how far x̂ and ŝ are from sharing a Jordan frame; for
// matrices it is ‖x̂ŝ − ŝx̂‖/⟨x,s⟩. Up to rounding it is 0 exactly in the
// commutative class.
func (sc *Scaling) Commutator() (norm float64) {
	for i := range sc.blocks {
		if b := &sc.blocks[i]; b.general != nil {
			defect := sc.pair.temporary(0, b.run)
			b.frame.Peirce(defect, b.general.xHat, func(a, b float64) float64 { return math.Abs(a - b) })
			norm = math.Hypot(norm, jordan.Norm(defect)/sc.pair.Gap())
		}
	}
	return norm
}

// Condition returns κ, the greatest λᵢ(x̂)/λᵢ(ŝ) over the least, for a scaling of
// the commutative class. It is 1 for NT, and λmax(z)/λmin(z) for both HKM scalings.
func (sc *Scaling) Condition() float64 {
	least, greatest := math.Inf(1), 0.0
	for i := range sc.blocks {
		for _, ratio := range sc.blocks[i].ratios() {
			least, greatest = min(least, ratio), max(greatest, ratio)
		}
	}
	return max(1, greatest/least)
}

// ratios returns the values that λᵢ(x̂)/λᵢ(ŝ) takes.
func (b *Block) ratios() []float64 {
	if b.rule == NT {
		return []float64{1}
	}
	ratios := make([]float64, b.algebra.Rank())
	if b.general != nil {
		quotient := b.pair.temporary(0, b.run)
		b.frame.Peirce(quotient, b.general.xHat, func(a, b float64) float64 { return 1 / math.Sqrt(a*b) })
		b.kernel.Eigenvalues(ratios, quotient)
		return ratios
	}
	copy(ratios, b.pair.Eigenvalues()[b.firstValue:])
	if b.rule == DualHKM {
		for i, z := range ratios {
			ratios[i] = 1 / z
		}
	}
	return ratios
}
