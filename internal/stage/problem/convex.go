package problem

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/internal/sparse"
)

// convexSlack is the share of its diagonal by which Q may miss being positive
// semidefinite: what printing its entries to five digits can cost.
const convexSlack = 1e-4

// symmetrySlack is the same for being symmetric, where only rounding is excused.
const symmetrySlack = 1e-10

// checkConvex refuses a Q that is not symmetric or not positive semidefinite.
func checkConvex(q *csr.Matrix, e *dense.Engine) (err error) {
	if len(q.Index) == 0 {
		return nil
	}
	// A matrix whose diagonal outweighs the rest of each row needs no factorisation (Gershgorin).
	diagonal, excess := make([]float64, q.Rows), make([]float64, q.Rows)
	for i := range diagonal {
		diagonal[i] = q.At(i, i)
		excess[i] = (2 + convexSlack) * diagonal[i]
	}
	q.EachWithMirror(func(i, j int, v, mirror float64) {
		excess[i] -= math.Abs(v)
		switch {
		case err != nil || v == 0:
		case v != mirror && math.Abs(v-mirror) > symmetrySlack*max(math.Abs(v), math.Sqrt(math.Abs(diagonal[i]*diagonal[j]))):
			err = fmt.Errorf("the matrix Q is not symmetric: Q[%d,%d] is %v and Q[%d,%d] is %v", i, j, v, j, i, mirror)
		case diagonal[i] <= 0:
			err = fmt.Errorf("the objective is not convex: Q[%d,%d] is %v", i, j, v)
			if i != j {
				err = fmt.Errorf("%w and Q[%d,%d] is %v", err, i, i, diagonal[i])
			}
		}
	})
	if err != nil || !slices.ContainsFunc(excess, func(v float64) bool { return !(v >= 0) }) {
		return err
	}
	return checkDefinite(q, e)
}

// checkDefinite factors Q with its diagonal raised by convexSlack.
func checkDefinite(q *csr.Matrix, engine *dense.Engine) error {
	upper := csr.Build(q.Rows, q.Rows, func(add func(i, j int, v float64)) {
		for i := range q.Rows {
			add(i, i, cmp.Or(convexSlack*q.At(i, i), 1))
		}
		q.Each(func(i, j int, v float64) {
			if j >= i {
				add(i, j, v)
			}
		})
	})
	analysis, err := sparse.Analyze(engine, sparse.Pattern{Start: upper.Start, Index: upper.Index}, nil)
	if err != nil {
		return err
	}
	if err := memory.Check("the test that Q is convex", 8*float64(analysis.Entries()), 0); err != nil {
		return err
	}
	replaced, ok := sparse.NewLDL(engine, analysis).Factor(upper.Value, sparse.Pivots{
		Sign:        slices.Repeat([]int8{1}, q.Rows),
		Replacement: slices.Repeat([]float64{1}, q.Rows), Boost: 1,
	})
	if replaced > 0 || !ok {
		return errors.New("the objective is not convex: Q has a negative eigenvalue")
	}
	return nil
}
