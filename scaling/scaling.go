package scaling

// Scaling is a direction at a pair. With x̂ = P(p)x, ŝ = P(p⁻¹)s and likewise dx
// and ds, it turns the Newton equation
//
//	ŝ∘dx + x̂∘ds = t·e − x̂∘ŝ    into    Δx + HΔs = r,
//
// the form that a linear system takes. The scaled space is P(p)'s up to an
// orthogonal automorphism, which changes no eigenvalue, norm or product.
// The other methods need a successful Update since the pair was last set.
type Scaling struct {
	pair   *Pair
	blocks []Block
}

// New returns the scaling of p in direction d, or in Auto if d is nil.
func New(p *Pair, d Direction) *Scaling {
	if d == nil {
		d = Auto
	}
	custom, _ := d.(Custom)
	sc := &Scaling{p, make([]Block, len(p.runs))}
	for i := range p.runs {
		sc.blocks[i].prepare(p, &p.runs[i], d.on(p.runs[i].blockRank), custom)
	}
	return sc
}

// Update follows the pair to its present point. It fails if that is too near
// the boundary to scale, or if a custom scaling point is not interior.
func (sc *Scaling) Update() bool {
	for i := range sc.blocks {
		if !sc.blocks[i].update() {
			return false
		}
	}
	return true
}

// Block returns the part that acts on block i of the algebra's jordan.Blocks.
func (sc *Scaling) Block(i int) *Block { return &sc.blocks[i] }

// Apply sets dst to Hy.
func (sc *Scaling) Apply(dst, y []float64) {
	for i := range sc.blocks {
		b := &sc.blocks[i]
		b.Apply(b.of(dst), b.of(y))
	}
}

// Target sets r to t·s⁻¹ − x, the right side that aims at x∘s = t·e.
func (sc *Scaling) Target(r []float64, t float64) {
	for i := range sc.blocks {
		b := &sc.blocks[i]
		sc.pair.engine.ScaleTo(b.of(r), -1, b.of(sc.pair.x))
		if t != 0 {
			sc.pair.engine.Axpy(t, b.sInverse, b.of(r))
		}
	}
}

// Correct moves the second-order term weight·dx∘ds of a predicted step (Δx, Δs)
// to the right side r, as Mehrotra's corrector does.
func (sc *Scaling) Correct(r []float64, weight float64, deltaX, deltaS []float64) {
	for i := range sc.blocks {
		b := &sc.blocks[i]
		sc.pair.engine.Axpy(-weight, b.secondOrder(b.of(deltaX), b.of(deltaS)), b.of(r))
	}
}

// Scale sets dx and ds to the images of Δx and Δs in the scaled space. Those of
// x and s are x̂ and ŝ.
func (sc *Scaling) Scale(dx, ds, deltaX, deltaS []float64) {
	for i := range sc.blocks {
		b := &sc.blocks[i]
		b.g.Solve(b.of(dx), b.of(deltaX))
		b.g.ApplyT(b.of(ds), b.of(deltaS))
	}
}

// Lift sets r to the right side that stands for ŝ∘dx + x̂∘ds = c.
func (sc *Scaling) Lift(r, c []float64) {
	for i := range sc.blocks {
		b := &sc.blocks[i]
		b.lift(b.of(r), b.of(c))
	}
}
