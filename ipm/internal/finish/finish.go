// Package finish guesses the optimal face from an interior point, and projects on
// it (Ye's finite termination). That gives exact zeros, and small entries beside
// large ones their own digits. A guess that is wrong fails the check and costs
// only its time.
package finish

import (
	"cmp"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/model"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/ipm/internal/terminate"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

const (
	// A guess is followed up if it leaves at most the residual plausible, in working units.
	plausible = 1e-5
	// There are at most mostPasses. They end when a correction is below settled, as a
	// share of the point, or has not fallen to the share converging of the last.
	mostPasses, settled, converging = 8, 1e-11, 0.5
	// A pair that is below vanished on both sides, beside the iterate, is 0 on both.
	// Beside the working unit, that is so below negligible.
	vanished, negligible = 1e-9, 1e-12
	// rounding is the residual of an exact projection.
	rounding = 1e-14
	// A residual above coarse needs no extra digits, since another pass will follow.
	coarse = 1e-9
	// A finish with a KKT system of its own factors it where the side that vanishes is
	// sharpness times the other, but at least leastShare of the largest in its summand.
	sharpness, leastShare = 1e-7, 1e-13
	// An LCP on half-lines gets up to mostGuesses, since its x is the whole answer and
	// each guess corrects the last, as in an active-set method.
	mostGuesses = 4
	// The last guess is checked if its residual is this share of the tolerance, and others if it is rounding.
	residualShare = 1e-2
)

// Finish keeps its memory from one solve of a model to the next.
type Finish struct {
	system       *lcp.Model
	frame        jordan.Frame
	point, delta lcp.Point
	// x and s weigh the summands of the two sides.
	x, s, residual []float64
	// own is the path for a KKT system that is not the method's.
	own    *path.Path
	memory dense.Lender
}

func (f *Finish) prepare(m *terminate.Monitor) {
	if sys := m.System(); f.system != sys {
		point := lcp.NewPoint(sys)
		*f = Finish{
			system: sys, frame: jordan.NewKernel(sys.Algebra(), m.Model.Engine()).NewFrame(), point: point, delta: lcp.NewPoint(sys),
			x: slices.Clone(point.S), s: slices.Clone(point.S), residual: slices.Clone(point.X),
		}
	}
}

// Predicted finishes from a path on a model of half-lines whose Delta aims at μ = 0, and reports
// whether that gave the answer. The side that falls by the larger share of itself
// is the one that vanishes, whatever the units (Tapia's indicator). It uses the
// path's factorisation, which suits a flat face.
func (f *Finish) Predicted(m *terminate.Monitor, p *path.Path) bool {
	f.prepare(m)
	p.Place(f.point, 1, 1)
	for k, s := range p.S {
		f.x[k], f.s[k] = 1/math.Abs(p.X[k]), 1/math.Abs(s)
	}
	return f.decompose() && f.converge(m, plausible, f.guesses() == 1)
}

// Gains reports an answer on half-lines that is not finished, or else one with no cone that lacks digits.
func Gains(m *terminate.Monitor) bool {
	cone := m.System().Algebra()
	return !m.Answer.Finished && cone.Rank() == cone.Dim() && (cone.Dim() > 0 || m.Answer.Max() > rounding)
}

// Best finishes from the monitor's best iterate, with a factorisation of its own.
func (f *Finish) Best(m *terminate.Monitor, d scaling.Direction) bool {
	best, found := m.BestPoint()
	if !found {
		return false
	}
	if f.prepare(m); f.own == nil {
		f.own = path.New(f.system, d, m.Model.Engine())
	}
	f.point.CopyFrom(best)
	for k := range f.x {
		f.x[k], f.s[k] = vanished/negligible, vanished/negligible
	}
	a := f.system.Algebra()
	mu := dense.Dot(best.X[:a.Dim()], best.S) / float64(max(1, a.Rank()))
	for guesses := f.guesses(); guesses > 0 && f.decompose() && f.factorNearFace(mu); guesses-- {
		if f.converge(m, math.Inf(1), guesses == 1) {
			return true
		}
	}
	return false
}

func (f *Finish) guesses() int {
	if a := f.system.Algebra(); a.Rank() == a.Dim() && !f.system.Structure().Sided {
		return mostGuesses
	}
	return 1
}

// decompose finds the face: x keeps the positive part of the weighted x − s, and s the negative.
func (f *Finish) decompose() bool {
	z := f.delta.S
	for k, s := range f.point.S {
		z[k] = f.x[k]*f.point.X[k] - f.s[k]*s
	}
	return f.frame.Decompose(z)
}

// factorNearFace factors at a central point. Only there is Δx + HΔs = 0 the linear
// part of staying complementary as the face turns, so that a solve is a Newton step.
func (f *Finish) factorNearFace(mu float64) bool {
	f.memory.Reset()
	z, at, dim := f.memory.Clone(f.frame.Values()), f.own.Point, len(f.point.S)
	for i, v := range z {
		z[i] = cmp.Or(v*(negligible/vanished), -negligible) // a pair of zeros takes a side
	}
	x, s := f.memory.Take(len(z))[:0], f.memory.Take(len(z))[:0]
	for _, summand := range problem.Summands(f.system.Algebra()) {
		values := z[len(x):][:summand.Rank()]
		least, largest := math.Inf(1), dense.MaxAbs(values)
		for _, v := range values {
			least = min(least, math.Abs(v))
		}
		product := max(min(mu, sharpness*least*least), leastShare*largest*largest)
		for _, v := range values {
			x, s = append(x, path.Smoothed(v, product)), append(s, path.Smoothed(-v, product))
		}
	}
	copy(at.X, f.point.X)
	f.frame.Compose(at.X[:dim], x)
	f.frame.Compose(at.S, s)
	return f.own.Reset(at) && f.own.Factor() == nil
}

// converge projects on the face and on the equations in turn, and offers the result.
func (f *Finish) converge(m *terminate.Monitor, mostResidual float64, lastGuess bool) bool {
	p, d, x := f.point, f.delta, f.point.X[:len(f.point.S)]
	for pass, last, change := 0, math.Inf(1), math.MaxFloat64; ; pass++ {
		f.frame.Peirce(x, x, onPositivePart)
		f.frame.Peirce(p.S, p.S, onNegativePart)
		size := max(1, dense.MaxAbs(p.X), dense.MaxAbs(p.S))
		if f.system.Residual(f.residual, p); dense.MaxAbs(f.residual) < coarse*size {
			m.Model.ExactResidual(f.residual, model.Point(p))
		}
		residual := dense.MaxAbs(f.residual) / size
		if pass == mostPasses || change <= settled && residual <= rounding || change > converging*last || !(residual <= mostResidual) {
			for k := range p.S {
				x[k], p.S[k] = x[k]+0, p.S[k]+0 // no −0
			}
			return (residual <= rounding || lastGuess && residual <= residualShare*m.Tolerance) && m.OfferFinished(p)
		}
		dense.ScaleTo(f.residual, -1, f.residual)
		if f.system.Solve(d, nil, f.residual) != nil {
			return false
		}
		dense.Axpy(1, d.X, p.X)
		dense.Axpy(1, d.S, p.S)
		last, change, mostResidual = change, max(dense.MaxAbs(d.X), dense.MaxAbs(d.S))/size, max(residual, settled)
		if !f.decompose() {
			return false
		}
	}
}

func onPositivePart(a, b float64) float64 {
	if a > vanished && b > vanished {
		return 1
	}
	return 0
}

func onNegativePart(a, b float64) float64 { return onPositivePart(-a, -b) }
