package scaling

import (
	"errors"
	"fmt"
	"math"

	"github.com/symcone/symcone/jordan"
)

// SpectralTarget sets r to the right side that stands for dx + ds = √μ·f(v) in the NT
// scaling, where f acts on the eigenvalues of v. That is P(x^½)(f(u)/u) for
// u = (z/μ)^½, whatever the scaling, and f(v) = 1/v − v gives Target(r, μ).
func (sc *Scaling) SpectralTarget(r []float64, f func(v float64) float64, mu float64) error {
	if f == nil {
		return errors.New("the direction's function is nil")
	}
	if !(mu > 0) || math.IsInf(mu, 1) {
		return fmt.Errorf("a spectral direction needs a positive, finite μ, not %g", mu)
	}
	for i := range sc.blocks {
		b := &sc.blocks[i]
		z, ok := b.spectrumOfZ()
		if !ok {
			return errors.New("the pair is not finite")
		}
		values := sc.pair.temporary(0, b.run)[:b.algebra.Rank()]
		for j, product := range z.Values() {
			// Next to the boundary, rounding can change the sign of the least eigenvalue.
			v := math.Sqrt(math.Abs(product) / mu)
			value := f(v)
			if values[j] = value / v; math.IsNaN(values[j]) || math.IsInf(values[j], 0) {
				return fmt.Errorf("the direction's function is %g at v = %g", value, v)
			}
		}
		z.Compose(b.of(r), values)
		b.x.Apply(b.of(r), b.of(r))
	}
	return nil
}

// spectrumOfZ decomposes z as the factor of x gives it. The v of [V] would not do: its
// frame differs from this one by a rotation.
func (b *Block) spectrumOfZ() (jordan.Spectrum, bool) {
	if b.rule == NT || b.rule == DualHKM {
		return b.frame, true
	}
	if b.zFrame == nil {
		b.zFrame = b.kernel.NewFrame()
	}
	z := b.pair.temporary(0, b.run)
	b.x.ApplyT(z, b.of(b.pair.s))
	return b.zFrame, b.zFrame.Decompose(z)
}
