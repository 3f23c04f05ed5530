package lemmatest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/jordan"
)

// Inequality is a lemma left ≤ right. It takes all that varies from d.
//
// Give it two positive sides of about size 1, in units of μ: their ratio guides the
// search, and a violation under 1e-8, absolute or relative, counts as rounding.
type Inequality func(d *Draw) (left, right float64)

// Result is what [Check] or [Replay] found. It prints with the values that were drawn.
type Result struct {
	// Refuted says that the case below is a counterexample. Otherwise it is the worst found.
	Refuted bool
	// Ratio is the greatest left/right on any cone, less the allowance for rounding. Two
	// negative sides give right/left, so that a violation is always above 1.
	Ratio float64
	// Cone and Tape are the case, for [Replay]. A counterexample is on the smallest
	// cone that gave one, and gives up part of the ratio for rounder numbers. Cone is
	// in orthonormal coordinates, as are the values that were drawn.
	Cone jordan.Algebra
	Tape []float64
	// Left and Right are the sides in that case.
	Left, Right float64

	drawn string
}

// String gives the verdict and the ratio, then the case, and the tape of a counterexample.
func (r Result) String() string {
	if r.Cone == nil {
		return "no result"
	}
	if !r.Refuted {
		return fmt.Sprintf("not refuted, worst ratio %.6g\non %v: %.6g ≤ %.6g%s", r.Ratio, r.Cone, r.Left, r.Right, r.drawn)
	}
	return fmt.Sprintf("refuted, worst ratio %.6g\non %v: %.6g > %.6g%s\ntape: %#v", r.Ratio, r.Cone, r.Left, r.Right, r.drawn, r.Tape)
}

// Check searches each cone for the worst case of q. It samples, half the time among the
// extreme cases, and climbs from the best samples, in some 4500 calls of q. Unless that
// refutes q, it does the same with each number of [Draw.Between] held at each of its ends.
// The calls are the same on every run. A lemma that it does not refute is not thereby proved.
//
// A counterexample must keep nine tenths of its violation when the draws move by up to
// 1e-7 of their ranges. That rules out rounding, so a range may include an end at which
// the lemma has no meaning.
//
// It is an error if q panics, gives NaN or misuses a sampler, or if no draw on some cone
// meets the hypotheses.
func Check(q Inequality, cones ...jordan.Algebra) (Result, error) {
	spaces, err := spacesOf(q, cones...)
	if err != nil {
		return Result{}, err
	}
	slices.SortStableFunc(spaces, func(a, b space) int { return cmp.Compare(a.Dim(), b.Dim()) })
	shown, ratio := trial{err: errDiscarded}, math.Inf(-1)
	for _, v := range spaces {
		s := newSearch(q, v)
		s.run(fullEffort)
		if s.runOnFaces(); s.err != nil {
			return Result{}, s.err
		}
		switch {
		case shown.refutes():
		case s.worst.refutes():
			shown = s.simplified()
		case s.worst.score() > shown.score():
			shown = s.worst
		}
		ratio = max(ratio, s.worst.ratio(), shown.ratio())
	}
	return shown.result(ratio), nil
}

// Replay calls q once, on the case that a [Result] names. The tape suits any inequality
// that makes the same draws, such as a corrected bound. Unlike [Check], it
// does not move the draws to rule out rounding.
func Replay(q Inequality, cone jordan.Algebra, cells []float64) (Result, error) {
	spaces, err := spacesOf(q, cone)
	if err != nil {
		return Result{}, err
	}
	if !slices.Equal(cells, Vector(cells).each(clampCell)) {
		return Result{}, errors.New("a tape holds numbers from −1 to 1")
	}
	t := q.try(spaces[0], tape{cells: slices.Clone(cells)})
	switch {
	case t.err != nil && !t.outside():
		return Result{}, t.failure()
	case t.tape.used() != len(cells):
		return Result{}, fmt.Errorf("the tape has %d numbers, but on %v the inequality reads %d", len(cells), cone, t.tape.used())
	}
	return t.result(t.ratio()), nil
}

func spacesOf(q Inequality, cones ...jordan.Algebra) ([]space, error) {
	if q == nil || len(cones) == 0 {
		return nil, errors.New("a check needs an inequality and at least one cone")
	}
	spaces := make([]space, len(cones))
	for i, a := range cones {
		var err error
		if spaces[i], err = newSpace(a); err != nil {
			return nil, err
		}
	}
	return spaces, nil
}

func (t trial) result(ratio float64) Result {
	r := Result{t.refutes(), ratio, t.Algebra, t.tape.cells, t.left, t.right, t.describe()}
	if t.outside() {
		r.Left, r.drawn = math.Inf(1), r.drawn+"\n  "+t.err.Error()
	}
	return r
}

func (t trial) failure() error { return fmt.Errorf("on %v: %w%s", t.Algebra, t.err, t.describe()) }
