package order

import (
	"cmp"
	"math"
	"slices"
)

// maxFreeDegree bounds the cliques that are written out edge by edge.
const maxFreeDegree = 100

// Problem is a graph to be ordered, less the nodes whose place is plain: free
// nodes, which go first, and dense ones, which go last in their stage.
type Problem struct {
	core      Graph
	coreStage []int32
	original  []int32 // the caller's number for each node of the core
	free      []int32
	dense     []int32
	stage     []uint8 // by the caller's numbers
	cancelled func() bool
}

// NewProblem prepares to order g so that stages never decrease. A nil stage
// puts all nodes in one. The orderings give up once cancelled returns true.
func NewProblem(g Graph, stage []uint8, cancelled func() bool) *Problem {
	if stage == nil {
		stage = make([]uint8, g.Len())
	}
	p := &Problem{stage: stage, cancelled: cancelled}
	removed := make([]bool, g.Len())
	if g.Len() > 0 && slices.Max(stage) > 0 {
		p.findFree(g, removed)
	}
	if len(p.free) > 0 {
		g = eliminateFree(g, removed, cancelled)
	}
	p.findDense(g, removed)
	p.extractCore(g, removed)
	return p
}

// findFree picks the nodes of stage 0 that have no neighbour in that stage.
// Their order has no effect on the fill.
func (p *Problem) findFree(g Graph, removed []bool) {
	early := func(j int32) bool { return p.stage[j] == 0 }
	for i := range int32(g.Len()) {
		if early(i) && g.degree(i) <= maxFreeDegree && !slices.ContainsFunc(g.Neighbours(i), early) {
			p.free = append(p.free, i)
			removed[i] = true
		}
	}
}

// eliminateFree returns g with the free nodes isolated and the neighbours of
// each joined in a clique.
func eliminateFree(g Graph, free []bool, cancelled func() bool) Graph {
	start := make([]int, g.Len()+1)
	adjacent := make([]int32, 0, len(g.Adjacent))
	seen := filled(g.Len(), none)
	for i := range int32(g.Len()) {
		if !free[i] && !cancelled() {
			seen[i] = i
			row := g.Neighbours(i)
			for k, j := range row {
				reached := row[k : k+1]
				if free[j] {
					reached = g.Neighbours(j)
				}
				for _, r := range reached {
					if seen[r] != i {
						seen[r] = i
						adjacent = append(adjacent, r)
					}
				}
			}
		}
		start[i+1] = len(adjacent)
	}
	return Graph{start, adjacent}
}

// findDense picks the nodes whose long lists would be rescanned at most
// eliminations. Neighbours in later stages do not count: they cause no rescan,
// and the ordering should know of the clique they will form.
func (p *Problem) findDense(g Graph, removed []bool) {
	limit := int(10 * math.Sqrt(float64(g.Len())))
	for i := range int32(g.Len()) {
		if g.degree(i) <= limit {
			continue
		}
		rescans := 0
		for _, j := range g.Neighbours(i) {
			if p.stage[j] <= p.stage[i] {
				rescans++
			}
		}
		if rescans > limit {
			p.dense = append(p.dense, i)
			removed[i] = true
		}
	}
	slices.SortStableFunc(p.dense, func(i, j int32) int {
		return cmp.Or(cmp.Compare(p.stage[i], p.stage[j]), g.degree(i)-g.degree(j))
	})
}

func (p *Problem) extractCore(g Graph, removed []bool) {
	n := g.Len() - len(p.free) - len(p.dense)
	p.original, p.coreStage = make([]int32, 0, n), make([]int32, 0, n)
	for i, gone := range removed {
		if !gone {
			p.original = append(p.original, int32(i))
			p.coreStage = append(p.coreStage, int32(p.stage[i]))
		}
	}
	p.core = g
	if n < g.Len() {
		p.core = g.induced(p.original, filled(g.Len(), none))
	}
}

// Greedy returns the nodes in the order found by always eliminating one of
// least score, and the work that took, in list entries read. The order is nil
// if it is cancelled or the work passes the budget.
func (p *Problem) Greedy(score Score, budget float64) (nodes []int32, work float64) {
	nodes, work = greedy(p.core, p.coreStage, score, budget, p.cancelled)
	return p.complete(nodes), work
}

// complete extends an order of the core to all nodes.
func (p *Problem) complete(core []int32) []int32 {
	if len(core) < len(p.original) || p.cancelled() {
		return nil
	}
	all := append(make([]int32, 0, len(p.stage)), p.free...)
	dense := p.dense
	for _, k := range core {
		i := p.original[k]
		for len(dense) > 0 && p.stage[dense[0]] < p.stage[i] {
			all, dense = append(all, dense[0]), dense[1:]
		}
		all = append(all, i)
	}
	return append(all, dense...)
}
