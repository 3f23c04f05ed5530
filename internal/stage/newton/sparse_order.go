package newton

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse"
)

// ordering is an analysed elimination order.
type ordering struct {
	*sparse.Analysis
	strategy Strategy
	// exact marks the sign whose nodes all come after their neighbours of the
	// other sign, so that they need no regularisation. It is 0 if there is none.
	exact int8
}

// Costs in nanoseconds; only their ratios matter.
const (
	costDenseFlop   = 0.012
	costDenseEntry  = 1.0
	costSparseFlop  = 0.03
	costSparseEntry = 10.0
)

func (o ordering) cost() float64 {
	return costSparseFlop*o.Flops() + costSparseEntry*float64(o.Entries())
}

// chooseOrder prefers normal equations, which eliminate one side of a program
// before the other, since they are the more accurate. A free order is taken
// where it is much cheaper.
func (s *structure) chooseOrder(e *dense.Engine, request Strategy, fits func(entries float64) bool) (best ordering, err error) {
	if !slices.Contains(s.signs[:s.order], 1) || !slices.Contains(s.signs[:s.order], -1) {
		best = ordering{strategy: Sparse, exact: s.signs[0]}
		best.Analysis, err = sparse.AnalyzeToFit(e, s.pattern, nil, fits)
		return best, err
	}
	degrees := s.crossDegrees()
	primal, dual := s.stages(1, degrees), s.stages(-1, degrees)
	staged := primal
	if request == SparseDual || request != SparsePrimal && dual.fill < primal.fill/2 {
		staged = dual
	}
	forced, size := request == SparsePrimal || request == SparseDual, float64(len(s.pattern.Index))
	if forced || staged.fill < 200*size {
		best = staged.ordering
		if best.Analysis, err = sparse.AnalyzeToFit(e, s.pattern, staged.stage, fits); err != nil || forced {
			return best, err
		}
		if best.cost() < max(2e5, 8*costSparseEntry*size) {
			return best, nil
		}
	}
	free := ordering{strategy: Sparse}
	if free.Analysis, err = sparse.AnalyzeToFit(e, s.pattern, nil, fits); err != nil {
		return free, err
	}
	if best.Analysis == nil || free.cost() < best.cost()/2 {
		return free, nil
	}
	return best, nil
}

// crossDegrees counts each node's neighbours of the other sign.
func (s *structure) crossDegrees() []int32 {
	degrees := make([]int32, s.nodes)
	for i := range s.order {
		for _, j := range s.pattern.Index[s.pattern.Start[i]:s.pattern.Start[i+1]] {
			if int(j) < s.order && s.signs[i] != s.signs[j] {
				degrees[i]++
				degrees[j]++
			}
		}
	}
	return degrees
}

// staging is a constraint on the order, with a rough count of the fill it causes.
type staging struct {
	ordering
	stage []uint8
	fill  float64
}

// stages puts the nodes of the given sign first, after the bounds on them and
// except for those with so many neighbours that they would fill the rest.
func (s *structure) stages(sign int8, degrees []int32) staging {
	st := staging{ordering: ordering{strategy: SparsePrimal, exact: -sign}, stage: make([]uint8, s.nodes)}
	if sign < 0 {
		st.strategy = SparseDual
	}
	count, sum, others := 0.0, 0.0, 0.0
	for i, d := range degrees[:s.order] {
		if s.signs[i] == sign {
			count, sum = count+1, sum+float64(d)
		} else {
			others++
		}
	}
	crowded := max(40, 10*sum/count, 2*math.Sqrt(others))
	for i, d := range degrees {
		switch isCone := i < s.keptDim; {
		case i >= s.order:
			st.stage[i] = 2
		case s.signs[i] != sign && isCone && d == 1 && s.sizeOf(s.groupOf[i]) == 1:
			st.stage[i] = 0
		case s.signs[i] != sign:
			st.stage[i] = 2
		case float64(d) > crowded && others > 200:
			st.stage[i], st.exact = 2, 0
			st.fill += others
		default:
			st.stage[i] = 1
			st.fill += float64(d) * float64(d) / 2
		}
	}
	return st
}
