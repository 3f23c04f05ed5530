package mehrotra

import (
	"errors"
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/ipm/internal/path"
	"github.com/symcone/symcone/lcp"
)

// startAtIdentity starts at x = s = e.
func (it *iteration) startAtIdentity() error {
	it.System().Algebra().Identity(it.S)
	clear(it.X[copy(it.X, it.S):])
	return it.startAt(it.Point)
}

func (it *iteration) startAt(p lcp.Point) error {
	if !it.Reset(p) {
		return lcp.ErrBreakdown
	}
	return nil
}

// sides holds the cone coordinates of a point, by the side of a program that they
// belong to. An LCP has x on the primal side and s on the dual.
type sides [2][2][]float64

const primalSide, dualSide = 0, 1

func (it *iteration) sidesOf(p lcp.Point) sides {
	split, dim := it.structure.Split, len(p.S)
	return sides{{p.X[:split], p.S[split:]}, {p.S[:split], p.X[split:dim]}}
}

// trace and shift need the iterate to be x = s = e.
func (it *iteration) trace(p lcp.Point, side int) float64 {
	parts, e := it.sidesOf(p)[side], it.sidesOf(it.Point)[side]
	return dense.Dot(parts[0], e[0]) + dense.Dot(parts[1], e[1])
}

func (it *iteration) shift(p lcp.Point, side int, amount float64) {
	parts, e := it.sidesOf(p)[side], it.sidesOf(it.Point)[side]
	dense.Axpy(amount, e[0], parts[0])
	dense.Axpy(amount, e[1], parts[1])
}

// depths returns how far each side of p lies outside the cone, which at x = s = e
// is the reciprocal of the step to the boundary.
func (it *iteration) depths(p lcp.Point) [2]float64 {
	primal, dual := it.Pair.MaxSteps(p.X[:len(p.S)], p.S, it.structure.Split, stepSlack)
	return [2]float64{1 / primal, 1 / dual}
}

// startByLeastSquares is Mehrotra's start: the least x and s that meet the
// equations, each moved along e into the cone and then further for balance.
func (it *iteration) startByLeastSquares() error {
	if err := it.startAtIdentity(); err != nil {
		return err
	}
	if err := it.leastSquares(); err != nil {
		return err
	}
	d, reach := it.Delta, startReach
	depths := it.depths(d)
	if it.matrices > 0 && it.structure.Skew {
		if feasible, err := it.enterFeasibly(depths); err != nil || feasible {
			return errors.Join(err, it.startAt(d))
		}
		reach *= math.Pow(matrixStartReach/startReach, it.matrices)
	}
	factor := depthFactor
	if it.matrices < fewMatrices && it.largestRank <= smallRank && it.project(d.X[:len(d.S)]) && it.project(d.S) {
		factor = projectedFactor
	}
	for side, depth := range depths {
		it.shift(d, side, factor*depth+leastMargin)
	}
	if len(d.S) > 0 {
		gap, primal, dual := dense.Dot(d.X[:len(d.S)], d.S), it.trace(d, primalSide), it.trace(d, dualSide)
		it.shift(d, primalSide, reach*gap/dual)
		it.shift(d, dualSide, reach*gap/primal)
	}
	return it.startAt(d)
}

// project moves x to the nearest point of the cone. A shift alone would move every
// summand as far as the worst needs.
func (it *iteration) project(x []float64) bool {
	frame, values := it.spectrum().frame, it.spectrum().values
	if !frame.Decompose(x) {
		return false
	}
	for i, v := range frame.Values() {
		values[i] = max(v, 0)
	}
	frame.Compose(x, values)
	return true
}

// enterFeasibly makes Delta strictly feasible if one side is well inside the cone
// and the other can move along e. That is so where the constraints fix a trace.
func (it *iteration) enterFeasibly(depths [2]float64) (bool, error) {
	if min(depths[primalSide], depths[dualSide]) > 0 {
		return false, nil
	}
	along := it.correction
	if err := it.System().Solve(along, it.S, nil); err != nil {
		return false, err
	}
	for side, depth := range depths {
		inside := 1 - side
		if math.Abs(it.trace(along, inside)) > fixedTrace*it.rank {
			continue
		}
		it.Spare().CopyFrom(it.Delta)
		it.shift(it.Spare(), inside, -it.trace(it.Delta, inside)/it.rank)
		if it.depths(it.Spare())[inside] < wellInside*it.trace(it.Delta, inside)/it.rank {
			dense.Axpy(2*depth+leastMargin, along.X, it.Delta.X)
			dense.Axpy(2*depth+leastMargin, along.S, it.Delta.S)
			return true, nil
		}
	}
	return false, nil
}

// leastSquares leaves in Delta the point of the affine set with least norm. For
// a program each side is fitted by itself.
func (it *iteration) leastSquares() error {
	if err := it.Factor(); err != nil {
		return err
	}
	st, dim, q := it.structure, len(it.S), it.Spare().X
	copy(q, it.method.Model.Working().Q)
	if !st.Sided || !st.Skew {
		return it.System().Solve(it.Delta, nil, q)
	}
	clear(q[:st.Split])
	clear(q[dim:st.FreeSplit])
	if err := it.System().Solve(it.Delta, nil, q); err != nil {
		return err
	}
	copy(q, it.method.Model.Working().Q)
	clear(q[st.Split:dim])
	clear(q[st.FreeSplit:])
	if err := it.System().Solve(it.correction, nil, q); err != nil {
		return err
	}
	copy(it.Delta.X[st.Split:dim], it.correction.X[st.Split:])
	copy(it.Delta.X[st.FreeSplit:], it.correction.X[st.FreeSplit:])
	copy(it.Delta.S[:st.Split], it.correction.S)
	return nil
}

// startNear starts at p if that is interior and its residual is small for its μ, as
// with an iterate of another solve. Otherwise it takes the central point with the same
// x − s, and a μ such that the move is about as large as p's residual and its distance
// from complementarity.
func (it *iteration) startNear(p lcp.Point) error {
	it.System().Residual(it.Spare().X, p)
	change, mu := dense.MaxAbs(it.Spare().X), dense.Dot(p.X[:len(p.S)], p.S)/it.rank
	if mu >= max(change*change, leastWarmMu) && it.Reset(p) {
		return nil
	}
	return it.centre(p, max(math.Abs(mu), change*change, leastWarmMu)*math.Pow(matrixWarmth, it.matrices))
}

// centre starts at the central point for μ with the same x − s as p, which may be the iterate.
func (it *iteration) centre(p lcp.Point, mu float64) error {
	dim, frame, values, difference := len(p.S), it.spectrum().frame, it.spectrum().values, it.Spare().S
	dense.AddScaledTo(difference, p.X[:dim], -1, p.S)
	if !frame.Decompose(difference) {
		return lcp.ErrBreakdown
	}
	for i, v := range frame.Values() {
		values[i] = path.Smoothed(v, mu)
	}
	copy(it.X, p.X)
	frame.Compose(it.X[:dim], values)
	for i, v := range values {
		values[i] = mu / v
	}
	frame.Compose(it.S, values)
	return it.startAt(it.Point)
}
