package reduce

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

const (
	// mostProjected is the greatest dimension of a summand whose data are made dense
	// by a face that does not follow its coordinates: a matrix of order 34.
	mostProjected = 600
	// mostRounds limits how often one face may reveal the next.
	mostRounds = 30
	// projectionNoise is what rounding leaves of data, of order 1, that a projection removes.
	projectionNoise = 1e-14
)

// Faces is facial reduction, for an LCP in working units whose rows show that it has
// no interior. Without one, the other side runs off and takes the digits with it.
//
// Where x or s is confined to the Peirce subalgebra of an idempotent c, the data are
// projected on that by P(c), and e − c is added to q. The cone stays the same, and the
// rest of the summand becomes a trivial problem with an interior. Where it is s that is
// confined, the rest of x goes on as free variables.
func Faces(p *problem.LCP) (*problem.LCP, Chain) {
	var chain Chain
	curved := slices.ContainsFunc(jordan.Blocks(p.Cone), func(b jordan.Block) bool { return b.Algebra.Rank() > 1 })
	for curved && p.M != nil && len(chain) < mostRounds {
		x := newExposer(p)
		found := x.find()
		if found == nil || !found.holdsIn(p) {
			break
		}
		f := newFace(x, found)
		p, chain = f.reduced(), append(chain, f)
	}
	return p, chain
}

// holdsIn confirms that the columns of M mirror the rows that were read, and that none has overflowed.
func (d *exposure) holdsIn(p *problem.LCP) bool {
	image := make([]float64, len(p.Q))
	p.Apply(image, d.dx)
	dense.Axpy(-1, d.ds, image[:len(d.ds)])
	size := max(dense.MaxAbs(d.dx), dense.MaxAbs(d.ds))
	return problem.IsFinite(size) && dense.MaxAbs(image) <= zeroEigenvalue*size
}

// face is one round. The old unknowns are t times the new.
type face struct {
	old *problem.LCP
	*exposure
	t *csr.Matrix
	// changed are the summands on a face, and rest is e − c on them.
	changed []summand
	rest    []float64
	// added counts the new free variables, and the new free multipliers.
	added [2]int
}

func newFace(x *exposer, d *exposure) *face {
	f := &face{old: x.LCP, exposure: d, rest: make([]float64, len(x.e))}
	type entry struct {
		i, j int
		v    float64
	}
	var entries []entry
	var freed [2][]entry
	for _, s := range x.summands {
		a, onSlack := s.Of(d.ds), dense.MaxAbs(s.Of(d.dx)) > 0 && s.Rank() > 1
		if onSlack {
			a = floats.AddTo(make([]float64, len(a)), a, s.Of(d.dx))
		}
		if dense.MaxAbs(a) == 0 {
			for i := s.From; i < s.To; i++ {
				entries = append(entries, entry{i, i, 1})
			}
			continue
		}
		f.changed = append(f.changed, s)
		p := projector(s.Algebra, a)
		p.Each(func(i, j int, v float64) { entries = append(entries, entry{s.From + i, s.From + j, v}) })
		copy(s.Of(f.rest), s.Of(x.e))
		p.AddMulVecT(s.Of(f.rest), -1, s.Of(x.e))
		if side := sideOf(s.From, x.Split); onSlack {
			for _, u := range complement(p) {
				for i, v := range u {
					freed[side] = append(freed[side], entry{s.From + i, f.added[side], v})
				}
				f.added[side]++
			}
		}
	}
	n := len(x.Q)
	f.t = csr.Build(n, n+f.added[0]+f.added[1], func(add func(i, j int, v float64)) {
		for k, list := range [3][]entry{entries, freed[0], freed[1]} {
			for _, e := range list {
				if math.Abs(e.v) > projectionNoise {
					add(e.i, e.j+[3]int{0, x.FreeSplit, x.FreeSplit + f.added[0]}[k], e.v)
				}
			}
		}
		for i := len(x.e); i < n; i++ {
			add(i, i+sideOf(i, x.FreeSplit)*(f.added[0]+f.added[1]), 1)
		}
	})
	return f
}

// sideOf is 0 for a variable and 1 for a multiplier.
func sideOf(i, split int) int { return min(1, max(0, i-split+1)) }

// projector returns the matrix of P(c), for the idempotent c on which a vanishes.
func projector(algebra jordan.Algebra, a []float64) *csr.Matrix {
	n, e := len(a), jordan.Identity(algebra)
	c, diagonal := make([]float64, n), true
	for k, v := range a {
		diagonal = diagonal && (v == 0 || e[k] != 0)
	}
	if diagonal {
		g := problem.NewGrading(algebra, n)
		roots := g.Roots(a)
		return csr.Build(n, n, func(add func(i, j int, v float64)) {
			for k, pair := range g.Pairs {
				if roots[pair[0]] == 0 && roots[pair[1]] == 0 {
					add(k, k, 1)
				}
			}
		})
	}
	least := zeroEigenvalue * algebra.Trace(a)
	jordan.Map(algebra, c, a, func(v float64) float64 { return max(0, math.Copysign(1, least-v)) })
	p, kernel := dense.New(n, n), jordan.NewKernel(algebra, nil)
	for j, column := range problem.Columns(n, func(dst, x []float64) { kernel.Triple(dst, c, x, c) }, dense.EngineOf(nil)) {
		copy(p.Row(j), column)
	}
	return csr.FromDense(p)
}

// complement returns an orthonormal basis of what the projector removes, by pivoted
// Cholesky of I − P, whose columns are orthonormal since it is a projector too.
func complement(p *csr.Matrix) (basis [][]float64) {
	left := make([]float64, p.Rows)
	for i := range left {
		left[i] = 1 - p.At(i, i)
	}
	for floats.Sum(left) > 0.5 {
		pivot, u := floats.MaxIdx(left), make([]float64, p.Rows)
		index, value := p.Row(pivot)
		u[pivot] = 1
		for k, j := range index {
			u[j] -= value[k]
		}
		for _, earlier := range basis {
			dense.Axpy(-earlier[pivot], earlier, u)
		}
		dense.ScaleTo(u, 1/jordan.Norm(u), u)
		dense.MulAdd(left, -1, u, u)
		basis = append(basis, u)
	}
	return basis
}

func (f *face) reduced() *problem.LCP {
	e := dense.NewEngine(1)
	m := f.t.Transpose().Times(f.old.M, projectionNoise, e).Times(f.t, projectionNoise, e)
	// A program's entries must mirror each other, and rounding may have dropped one of a pair.
	if f.old.Sided {
		split := f.old.FreeSplit + f.added[0]
		dual := func(i int) bool { return i >= split || i >= f.old.Split && i < len(f.rest) }
		half := m
		m = csr.Build(m.Rows, m.Rows, func(add func(i, j int, v float64)) {
			half.Each(func(i, j int, v float64) {
				if add(i, j, v/2); dual(i) == dual(j) {
					add(j, i, v/2)
				} else {
					add(j, i, -v/2)
				}
			})
		})
	}
	q := make([]float64, m.Rows)
	copy(q, f.rest)
	f.t.AddMulVecT(q, 1, f.old.Q)
	p := problem.Explicit(f.old.Cone, m, q)
	p.Sides = f.old.Sides
	p.FreeSplit += f.added[0]
	return p
}

// project applies P(c) to a vector of the cone.
func (f *face) project(s []float64) []float64 {
	out := make([]float64, f.t.Cols)
	f.t.AddMulVecT(out, 1, append(slices.Clone(s), make([]float64, f.t.Rows-len(s))...))
	return out[:len(s):len(s)]
}

func (f *face) Forward(s problem.Solution) problem.Solution {
	x, slack := make([]float64, f.t.Cols), f.project(s.S)
	f.t.AddMulVecT(x, 1, s.X)
	dense.Axpy(1, f.rest, slack)
	return problem.Solution{X: x, S: slack}
}

func (f *face) Back(s problem.Solution) problem.Solution { return f.back(s, 1) }

func (f *face) BackRay(ray problem.Solution) problem.Solution {
	return problem.Solution{X: f.back(problem.Solution{X: ray.X}, 0).X}
}

// back takes the part of s off the face from the equations, and then moves along the
// exposing direction until both sides are in the cone.
func (f *face) back(s problem.Solution, tau float64) problem.Solution {
	x, image := make([]float64, f.t.Rows), make([]float64, f.t.Rows)
	f.t.MulVec(x, s.X)
	f.old.Apply(image, x)
	dense.Axpy(tau, f.old.Q, image)
	slack := image[:len(f.ds):len(f.ds)]
	if s.S != nil {
		dense.AddScaledTo(s.S, s.S, -1, slack)
		dense.Axpy(1, f.project(s.S), slack)
	}
	step := 0.0
	for _, part := range f.changed {
		if dense.MaxAbs(part.Of(f.dx)) > 0 && s.S != nil && dense.MaxAbs(part.Of(f.ds)) == 0 {
			copy(part.Of(slack), part.Of(f.project(slack)))
		}
		step = max(step, stepInside(part.Algebra, part.Of(x), part.Of(f.dx)), stepInside(part.Algebra, part.Of(slack), part.Of(f.ds)))
	}
	dense.Axpy(step, f.dx, x)
	dense.Axpy(step, f.ds, slack)
	return problem.Solution{X: x, S: slack}
}

// stepInside returns a step along d that takes x into the cone, or 0 if there is none.
// Where the optimum is not attained, a longer step would lose more to rounding than it
// gains. So it also moves x along e, by a share of that rounding.
func stepInside(a jordan.Algebra, x, d []float64) float64 {
	const firstStep, growth, longest, rounding, share = 1e-6, 2, 1e12, 16 * problem.Epsilon, problem.Epsilon / 64
	size := dense.MaxAbs(d)
	if size == 0 {
		return 0
	}
	e, point, factor := jordan.Identity(a), make([]float64, len(x)), jordan.NewKernel(a, nil).NewFactor()
	for step := 0.0; step < longest*max(1, dense.MaxAbs(x)); step = max(firstStep, growth*step) {
		dense.AddScaledTo(point, x, step, d)
		for k, v := range e {
			point[k] += v * (rounding*math.Abs(point[k]) + share*step*size + math.SmallestNonzeroFloat64)
		}
		if factor.Factorize(point) {
			dense.Axpy(share*step*size, e, x)
			return step
		}
	}
	return 0
}
