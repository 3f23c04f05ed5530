// Package newton solves the Newton equations of a mixed LCP,
//
//	Δx + HΔs = r,    (Δs, 0) − MΔz = h,
//
// where z is x, in the cone, followed by the free variables.
//
// A run of blocks that M couples only to other variables, and skewly, can be
// eliminated: it adds a Gram matrix under H to the rest. On the kept blocks
// H = G·Gᵀ and Δx = r + Gu, which leaves the reduced matrix
//
//	T = I + Gᵀ(M + Gram matrices)G,
//
// with no I and no G on the free variables. This keeps the digits that M + H⁻¹
// would lose, since H has the square of G's condition number. Where H is not
// symmetric, it stands on the right of M and the identity on the left.
//
// A backend factors T. The solver refines its answers against the equations above.
package newton

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Form is the linear part of a mixed LCP.
type Form struct {
	// Blocks are the runs of the cone; none is empty.
	Blocks    []jordan.Block
	Dim, Free int
	// M is nil if only apply is known. Its entries are of order 1.
	M     *csr.Matrix
	apply func(dst, z []float64)
	// Transposed and Preconditioner may be nil.
	Transposed     func(dst, z []float64)
	Preconditioner problem.Preconditioner
	// Symmetric says that M is symmetric once the rows of the dual variables are
	// negated. These are the coordinates from Split to Dim and from FreeSplit on.
	Symmetric        bool
	Split, FreeSplit int
	// Monotone says that M is so by construction.
	Monotone bool
	// Iterated marks the runs for which a Krylov method may win, and first, unless it
	// is nil, those to eliminate before any other.
	Iterated, first []bool
	// rows has M's for each run, and then for the free variables, from the first product on.
	rows []csr.Sliced
}

// FormOf returns the linear part of p.
func FormOf(p *problem.LCP) Form {
	dim := p.Cone.Dim()
	f := Form{
		Blocks: jordan.Blocks(p.Cone), Dim: dim, Free: len(p.Q) - dim, M: p.M, apply: p.Apply, Transposed: p.Transposed, Preconditioner: p.Preconditioner,
		Split: p.Split, FreeSplit: p.FreeSplit, Symmetric: p.Sided, Monotone: p.Sided,
	}
	if p.M != nil && !p.Sided {
		if p.Bounds.From < p.Bounds.To {
			f.Split = p.Bounds.From
		}
		// The caller may have stated optimality conditions, with the multipliers free.
		if f.Symmetric = f.isSymmetric(); !f.Symmetric && f.Free > 0 {
			f.FreeSplit = dim
			f.Symmetric = f.isSymmetric()
		}
		if !f.Symmetric {
			f.Split, f.FreeSplit = p.Split, p.FreeSplit
		}
	}
	f.Iterated = f.iteratedRuns()
	return f
}

// rowsOf returns those of run i, where the free variables come last.
func (f *Form) rowsOf(i int) *csr.Sliced {
	if f.rows == nil {
		f.rows = make([]csr.Sliced, 0, len(f.Blocks)+1)
		for at := range problem.Runs(f.Blocks) {
			f.rows = append(f.rows, f.M.Slice(at.From, at.To))
		}
		f.rows = append(f.rows, f.M.Slice(f.Dim, f.M.Rows))
	}
	return &f.rows[i]
}

// Times sets dst to Mz.
func (f *Form) Times(dst, z []float64) {
	if f.M == nil {
		f.apply(dst, z)
		return
	}
	clear(dst)
	for i, b := range f.Blocks {
		f.rowsOf(i).AddMulVec(dst, z)
		dst = dst[b.Copies*b.Algebra.Dim():]
	}
	f.rowsOf(len(f.Blocks)).AddMulVec(dst, z)
}

// KeepProducts takes the copies that old has made of the same M.
func (f *Form) KeepProducts(old *Form) { f.rows = old.rows }

// Reload takes the values of p, which has the form's shape.
func (f *Form) Reload(p *problem.LCP) {
	f.M, f.apply, f.Transposed, f.rows = p.M, p.Apply, p.Transposed, nil
}

// HasIterated reports a large matrix that M couples to itself, which needs the NT direction to be fast.
func (f *Form) HasIterated() bool { return slices.Contains(f.Iterated, true) }

// isSymmetric reports that M, with the dual rows negated, is symmetric
// in pattern and, up to rounding, in value.
func (f *Form) isSymmetric() bool {
	m := f.M
	next := slices.Clone(m.Start[:m.Rows])
	for i := range m.Rows {
		index, value := m.Row(i)
		for k, j := range index {
			at := next[j]
			if at == m.Start[j+1] || int(m.Index[at]) != i {
				return false
			}
			next[j]++
			mirror := m.Value[at]
			if f.Dual(i) != f.Dual(int(j)) {
				mirror = -mirror
			}
			if math.Abs(value[k]-mirror) > 4*problem.Epsilon*math.Abs(mirror) {
				return false
			}
		}
	}
	return true
}

// SameShape reports that the analysis of f serves g too.
func (f *Form) SameShape(g *Form) bool {
	return f.Free == g.Free && f.Split == g.Split && f.FreeSplit == g.FreeSplit &&
		f.Symmetric == g.Symmetric && f.Monotone == g.Monotone && problem.SameBlocks(f.Blocks, g.Blocks) &&
		(g.M == nil || f.M != nil && f.M.SamePattern(g.M))
}

// Dual reports whether coordinate i belongs to a dual variable.
func (f *Form) Dual(i int) bool { return i >= f.FreeSplit || (i >= f.Split && i < f.Dim) }
