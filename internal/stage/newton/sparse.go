package newton

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse"
	"github.com/symcone/symcone/internal/stage/problem"
)

const (
	// freeShift is the diagonal of a free variable that is eliminated early. It
	// and its reciprocal each cost about half the digits, which refinement restores.
	freeShift = 1e-8
	// exactShift is that of one which comes after its neighbours.
	exactShift          = 1e-18
	greatestSparseShift = 1e-12
	// A pivot below noisePivot times the terms it was summed from becomes boostPivot times them.
	noisePivot, boostPivot = 2e-16, 1e-10
)

// sparseBackend factors T without pivoting: as LDLᵀ, after negating the dual
// rows, if that makes it symmetric, and otherwise as LU.
type sparseBackend struct {
	*structure
	engine *dense.Engine
	roots  *roots
	ldl    *sparse.LDL
	lu     *sparse.LU
	pivots sparse.Pivots
	shifts []float64
	// negated has the rows that make an LDL symmetric.
	negated []problem.Span
	// constant holds M, and values T; [0] is the upper triangle and [1], for LU,
	// the lower one transposed.
	constant, values [2][]float64
	scaler           blockScaler
	lanes            []cliqueLane
	// vector has room for the extra nodes in a solve.
	vector []float64
}

func newSparseBackend(s *structure, o ordering, e *dense.Engine, offers []offer) *sparseBackend {
	symmetricScaling := allSymmetric(offers)
	b := &sparseBackend{
		structure: s, engine: e,
		roots: newRoots(s.layout, symmetricScaling, func(r *run) bool { return !expands(r, offers[r.index]) }),
	}
	b.scaler = newBlockScaler(s, b.roots, e)
	b.setPivots(o.exact)
	sides := 1
	if s.form.Symmetric && symmetricScaling {
		b.ldl = sparse.NewLDL(e, o.Analysis)
		for i, sign := range s.signs {
			if last := len(b.negated) - 1; sign < 0 && last >= 0 && b.negated[last].To == i {
				b.negated[last].To++
			} else if sign < 0 {
				b.negated = append(b.negated, problem.Span{From: i, To: i + 1})
			}
		}
	} else {
		b.lu, sides = sparse.NewLU(e, o.Analysis), 2
		b.pivots.Sign = slices.Repeat([]int8{1}, s.nodes)
	}
	for side := range sides {
		b.constant[side], b.values[side] = make([]float64, len(s.pattern.Index)), make([]float64, len(s.pattern.Index))
	}
	b.placeValues()
	return b
}

func (b *sparseBackend) setPivots(exact int8) {
	b.shifts = make([]float64, b.nodes)
	b.eachIdentity(func(i int) { b.shifts[i] = 1 })
	b.pivots = sparse.Pivots{
		Sign: b.signs, Replacement: slices.Repeat([]float64{1}, b.nodes),
		Relative: noisePivot, Boost: boostPivot, Shift: leastShift,
	}
	for i := b.keptDim; i < b.nodes; i++ {
		b.pivots.Replacement[i], b.shifts[i] = emptyDiagonal, 1
		if i < b.order {
			if b.shifts[i] = freeShift; b.signs[i] == exact && b.form.Symmetric {
				b.shifts[i] = exactShift
			}
		}
	}
}

func (b *sparseBackend) reload() {
	b.load()
	b.placeValues()
}

func (b *sparseBackend) restart() { b.pivots.Shift, b.pivots.AnySign = leastShift, false }

func (b *sparseBackend) placeValues() {
	clear(b.constant[0])
	clear(b.constant[1])
	for i := 0; i < b.order && !b.engine.Cancelled(); i++ {
		index, value := b.reduced.Row(i)
		at := b.pattern.Start[i]
		for k, j := range index {
			if int32(i) <= j {
				for b.pattern.Index[at] < j {
					at++
				}
				b.constant[0][at] = value[k]
			} else if b.lu != nil {
				b.constant[1][b.place(j, int32(i))] = value[k]
			}
		}
	}
	for k := range b.cliques {
		c := &b.cliques[k]
		for a, i := range c.slots {
			if b.engine.Cancelled() {
				return
			}
			for _, j := range c.slots[a:] {
				c.places = append(c.places, int32(b.place(i, j)))
			}
		}
	}
	b.planLanes()
}

func (b *sparseBackend) factor(sc scalings) bool {
	b.roots.update(sc, b.engine)
	for i := range b.expanded {
		if !b.expanded[i].update(sc) {
			return false
		}
	}
	copy(b.values[0], b.constant[0])
	copy(b.values[1], b.constant[1])
	if !b.addCliques(sc) {
		return false
	}
	upper, lower := b.values[0], b.values[1]
	b.scaler.scale(upper, lower)
	b.addExtraNodes(upper, lower)
	for i, shift := range b.shifts {
		upper[b.pattern.Start[i]] += shift
	}
	for _, rows := range b.negated {
		entries := upper[b.pattern.Start[rows.From]:b.pattern.Start[rows.To]]
		dense.ScaleTo(entries, -1, entries)
	}
	return b.factorValues()
}

// factorValues raises the shift until no pivot is lost in rounding, since
// replacing one can spoil all after it. A wrong sign that no shift cures is real
// if the matrix need not be monotone.
func (b *sparseBackend) factorValues() bool {
	p := &b.pivots
	for {
		var replaced int
		var ok bool
		if b.ldl != nil {
			replaced, ok = b.ldl.Factor(b.values[0], *p)
		} else {
			replaced, ok = b.lu.Factor(b.values[0], b.values[1], *p)
		}
		switch {
		case ok && replaced == 0 || b.engine.Cancelled():
			return ok
		case p.Shift*shiftGrowth <= greatestSparseShift:
			p.Shift *= shiftGrowth
		case !p.AnySign && (!b.form.Monotone || !b.roots.symmetric):
			p.Shift, p.AnySign = leastShift, true
		default:
			return ok
		}
	}
}

// addExtraNodes fills the last two entries of each row of an expanded run.
func (b *sparseBackend) addExtraNodes(upper, lower []float64) {
	for _, r := range b.expanded {
		for i, added := range r.added {
			end := b.pattern.Start[r.at+i+1]
			upper[end-2], upper[end-1] = added, r.removed[i]
			if lower != nil {
				lower[end-2], lower[end-1] = -added, r.removed[i]
			}
		}
	}
}

func (b *sparseBackend) cancel(u, dz []float64) {
	b.roots.cancel(u, dz)
	for i := range b.expanded {
		b.expanded[i].cancel(u, dz)
	}
}

func (b *sparseBackend) left(u []float64) {
	b.roots.applyLeft(u)
	for i := range b.expanded {
		b.expanded[i].root(u)
	}
}

func (b *sparseBackend) right(u []float64) {
	b.roots.applyRight(u)
	for i := range b.expanded {
		b.expanded[i].root(u)
	}
}

func (b *sparseBackend) solve(u []float64, _ tolerances) bool {
	x := u
	if b.nodes > len(u) {
		b.vector = slices.Grow(b.vector[:0], b.nodes)[:b.nodes]
		x = b.vector
		clear(x[copy(x, u):])
	}
	for i := range b.expanded {
		b.expanded[i].convert(x)
	}
	if b.ldl != nil {
		for _, rows := range b.negated {
			dense.ScaleTo(rows.Of(x), -1, rows.Of(x))
		}
		b.ldl.Solve(x)
	} else {
		b.lu.Solve(x)
	}
	for i := range b.expanded {
		b.expanded[i].convert(x)
	}
	copy(u, x)
	return true
}
