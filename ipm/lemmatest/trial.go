package lemmatest

import (
	"errors"
	"fmt"
	"math"
	"runtime/debug"
)

// allowance is for rounding, since most bounds are attained. It is relative to the
// larger side, or to 1, so claims are stated in units of μ.
const allowance = 1e-8

// trial is a finished draw: its two sides, or why it has none.
type trial struct {
	*Draw
	left, right float64
	err         error
}

// try runs q on a tape.
func (q Inequality) try(v space, from tape) (t trial) {
	t.Draw = &Draw{space: v, tape: from}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stop:
			t.err = cause.error
		default:
			t.err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
		t.tape.cells = t.tape.cells[:t.tape.used()]
	}()
	t.left, t.right = q(t.Draw)
	t.require(!math.IsNaN(t.left) && !math.IsNaN(t.right), "the sides are %g and %g", t.left, t.right)
	t.Assume(!math.IsInf(t.right, 1) && !math.IsInf(t.left, -1))
	return t
}

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func (t trial) outside() bool { return errors.Is(t.err, errOutside) }

// broken says that the draw could not be made or computed.
func (t trial) broken() bool { return t.err != nil && !t.outside() && !errors.Is(t.err, errDiscarded) }

func (t trial) slack() float64 { return allowance * max(1, math.Abs(t.left), math.Abs(t.right)) }

// score is what a search raises. It is positive for a counterexample, and rises with
// left/right. The allowance keeps it low where both sides are only rounding.
func (t trial) score() float64 {
	switch {
	case t.outside() || t.err == nil && !isFinite(t.left-t.right):
		return 1
	case t.err != nil:
		return math.Inf(-1)
	case t.left <= 0 && t.right >= 0:
		return -1 - math.Log1p(t.right-t.left) // the quotient below would be flat
	}
	return (t.left - t.right - t.slack()) / (math.Abs(t.left) + math.Abs(t.right) + t.slack())
}

func (t trial) refutes() bool { return t.score() > 0 }

// attains says that the sides are equal, and more than rounding.
func (t trial) attains() bool {
	return t.err == nil && math.Abs(t.left-t.right) <= t.slack() && math.Abs(t.right) > math.Sqrt(allowance)
}

// ratio is Result.Ratio for one draw.
func (t trial) ratio() float64 {
	switch left := t.left - t.slack(); {
	case t.score() == 1:
	case t.right > 0:
		return left / t.right
	case t.left < 0:
		return math.Abs(t.right / left)
	case !t.refutes():
		return 0
	}
	return math.Inf(1)
}
