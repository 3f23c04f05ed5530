package ipm

import (
	"errors"
	"reflect"

	"github.com/symcone/symcone/internal/stage/problem"
)

// HSD solves a problem through its homogeneous self-dual embedding. That needs
// no starting point and no guess at the size of a solution, and ends in either a
// solution or a certificate of infeasibility, where one exists.
//
// For a program with a linear objective it is the embedding of Ye, Todd and
// Mizuno. Its cone has one more pair, τ and κ, at the end; its last free
// variable is θ; and its start x = s = e is feasible and central.
//
// LCPs and quadratic programs have only the model of Andersen and Ye, which is
// not affine. Only [Mehrotra] runs on that.
//
// Source: the lecture slides on the self-dual embedding, YE in docs/lemmas.md. The
// start rests on YE-T5, and the reading of the end on YE-T6.
type HSD struct {
	// Method iterates on the embedding, and finds its start in [Run.Start]. If it
	// is nil, it is [MTY] for a linear objective and otherwise [Mehrotra].
	Method Method
}

// Solve implements [Method].
func (m HSD) Solve(run *Run) error {
	if run.isEmbedded() {
		return errors.New("hsd cannot run on an embedding")
	}
	if _, given := run.Start(); given {
		return errors.New("hsd has its own starting point, and takes no other")
	}
	if problem.IsNil(reflect.ValueOf(m.Method)) {
		m.Method = nil
	}
	linear := run.system.Structure().Skew
	switch m.Method.(type) {
	case nil:
		if linear {
			return MTY{}.Solve(run.selfDual())
		}
	case Mehrotra, *Mehrotra:
	default:
		if linear {
			return m.Method.Solve(run.selfDual())
		}
		return errors.New("hsd can drive that method only on a program with a linear objective; use the method by itself")
	}
	return run.mehrotra().Homogeneous()
}
