package scaling

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

// Block is a [Scaling] on one run of equal summands, with what a linear system
// can exploit there. Its slices have the length of the run.
type Block struct {
	*run
	pair *Pair
	rule Named
	// g is the automorphism with x = g x̂ and ŝ = gᵀs, so H = g L(ŝ)⁻¹L(x̂) gᵀ.
	g        automorphism
	sInverse []float64
	// frame holds z for NT and DualHKM, ŝ for AHO, and x̂ for the root of HKM.
	frame      jordan.Frame
	frameKnown bool
	// zFrame holds z for a spectral target where frame does not.
	zFrame  jordan.Frame
	nt      *nesterovTodd
	general *generalPoint
}

type automorphism interface {
	Apply(dst, y []float64)
	ApplyT(dst, y []float64)
	Solve(dst, y []float64)
}

// inverseAdjoint is g⁻ᵀ.
type inverseAdjoint struct{ g jordan.Factor }

func (a inverseAdjoint) Apply(dst, y []float64)  { a.g.SolveT(dst, y) }
func (a inverseAdjoint) ApplyT(dst, y []float64) { a.g.Solve(dst, y) }
func (a inverseAdjoint) Solve(dst, y []float64)  { a.g.ApplyT(dst, y) }

func (b *Block) prepare(p *Pair, r *run, rule Named, custom Custom) {
	*b = Block{run: r, pair: p, rule: rule, sInverse: make([]float64, r.to-r.from)}
	switch rule {
	case HKM:
		b.g = inverseAdjoint{r.s}
		return
	case NT:
		b.nt = newNesterovTodd(r)
		b.g = b.nt
	case DualHKM:
		b.g = r.x
	default:
		b.general = newGeneralPoint(r, custom)
		b.g = b.general
	}
	b.frame = r.kernel.NewFrame()
}

func (b *Block) update() bool {
	b.s.Inverse(b.sInverse)
	if b.rule == HKM {
		b.frameKnown = false
		return true
	}
	x, s, element := b.of(b.pair.x), b.of(b.pair.s), b.pair.temporary(0, b.run)
	if b.general == nil {
		b.x.ApplyT(element, s)
	} else if !b.general.update(element, x, s) {
		return false
	}
	if !b.frame.Decompose(element) {
		return false
	}
	for _, v := range b.frame.Values() {
		if !(v > 0) {
			return false
		}
	}
	if b.nt != nil {
		b.nt.update(b.frame)
	}
	return true
}

// Kernel returns the kernel that the block computes with.
func (b *Block) Kernel() jordan.Kernel { return b.kernel }

// Symmetric reports whether H is known to be symmetric and positive definite.
func (b *Block) Symmetric() bool { return b.general == nil }

// Quadratic returns u and v with H = P(u,v), or nil if H has no such form. For
// NT both are the same slice, the point w. The caller must not change them.
func (b *Block) Quadratic() (u, v []float64) {
	switch b.rule {
	case NT:
		return b.nt.w, b.nt.w
	case HKM:
		return b.of(b.pair.x), b.sInverse
	}
	return nil, nil
}

// Apply sets dst to Hy.
func (b *Block) Apply(dst, y []float64) {
	switch b.rule {
	case NT:
		b.kernel.Triple(dst, b.nt.w, y, b.nt.w)
		return
	case HKM:
		b.tripleOverS(dst, b.of(b.pair.x), y)
		return
	}
	b.g.ApplyT(dst, y)
	if b.general != nil {
		b.kernel.Product(dst, b.general.xHat, dst)
	}
	b.lift(dst, dst)
}

// tripleOverS sets dst to P(u, s⁻¹)y.
func (b *Block) tripleOverS(dst, u, y []float64) {
	if divider, ok := b.s.(jordan.Divider); !ok || !divider.TripleInverse(dst, u, y) {
		b.kernel.Triple(dst, u, y, b.sInverse)
	}
}

// Root sets dst to Gy, where H = GGᵀ. The block must be Symmetric.
func (b *Block) Root(dst, y []float64) {
	b.innerRoot(dst, y)
	b.g.Apply(dst, dst)
}

// innerRoot applies the root of L(ŝ)⁻¹L(x̂).
func (b *Block) innerRoot(dst, y []float64) {
	switch b.rule {
	case HKM:
		if !b.frameKnown {
			xHat := b.pair.temporary(0, b.run)
			b.g.Solve(xHat, b.of(b.pair.x))
			if b.frameKnown = b.lazyFrame().Decompose(xHat); !b.frameKnown {
				copy(dst, xHat) // not finite, which the linear system reports
				return
			}
		}
		b.frame.Peirce(dst, y, rootOfMean)
	case DualHKM:
		b.frame.Peirce(dst, y, inverseRootOfMean)
	default:
		copy(dst, y)
	}
}

// lazyFrame spares HKM the memory of a frame unless a root is asked for.
func (b *Block) lazyFrame() jordan.Frame {
	if b.frame == nil {
		b.frame = b.kernel.NewFrame()
	}
	return b.frame
}

// lift applies g L(ŝ)⁻¹.
func (b *Block) lift(dst, c []float64) {
	switch b.rule {
	case HKM:
		copy(dst, c)
	case NT:
		b.frame.Peirce(dst, c, inverseMeanOfRoots)
	default:
		b.frame.Peirce(dst, c, inverseMean)
	}
	b.g.Apply(dst, dst)
}

// secondOrder returns the lift of dx∘ds, in scratch memory.
func (b *Block) secondOrder(deltaX, deltaS []float64) []float64 {
	term := b.pair.temporary(0, b.run)
	if b.rule == HKM {
		b.tripleOverS(term, deltaX, deltaS)
		return term
	}
	ds := b.pair.temporary(1, b.run)
	b.g.Solve(term, deltaX)
	b.g.ApplyT(ds, deltaS)
	b.kernel.Product(term, term, ds)
	b.lift(term, term)
	return term
}

func rootOfMean(a, b float64) float64         { return math.Sqrt((a + b) / 2) }
func inverseRootOfMean(a, b float64) float64  { return math.Sqrt(2 / (a + b)) }
func inverseMean(a, b float64) float64        { return 2 / (a + b) }
func inverseMeanOfRoots(a, b float64) float64 { return 2 / (math.Sqrt(a) + math.Sqrt(b)) }
