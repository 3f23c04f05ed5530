package order

import (
	"cmp"
	"math"
	"slices"
)

// denseDegree returns the degree above which a node of g is dense.
func denseDegree(g Graph) int { return int(10 * math.Sqrt(float64(g.Len()))) }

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
// Their order has no effect on the fill. Those whose clique would make its
// members dense are left in the core.
func (p *Problem) findFree(g Graph, removed []bool) {
	limit := max(100, denseDegree(g)/2)
	p.free = make([]int32, 0, g.Len())
	early := func(j int32) bool { return p.stage[j] == 0 }
	for i := range int32(g.Len()) {
		if early(i) && g.degree(i) <= limit && !slices.ContainsFunc(g.Neighbours(i), early) {
			p.free = append(p.free, i)
			removed[i] = true
		}
	}
}

// eliminateFree returns g with the free nodes isolated and the neighbours of
// each joined in a clique.
func eliminateFree(g Graph, free []bool, cancelled func() bool) Graph {
	start, seen := make([]int, g.Len()+1), filled(g.Len(), none)
	kept, bound := 0, 0
	for i, gone := range free {
		if d := g.degree(int32(i)); gone {
			bound += d * (d - 2)
		} else {
			kept, bound = kept+1, bound+d
		}
	}
	adjacent := make([]int32, 0, min(bound, kept*kept, 2*len(g.Adjacent)))
	reached := make([]int32, kept+1)
	for i := range int32(g.Len()) {
		if i%16 == 0 && cancelled() {
			return Graph{Start: make([]int, len(start))}
		}
		if !free[i] {
			seen[i] = i
			count, row := 0, g.Neighbours(i)
			for k, j := range row {
				if !free[j] {
					count = addUnseen(reached, count, row[k:k+1], seen, i)
				} else if count < kept-1 {
					count = addUnseen(reached, count, g.Neighbours(j), seen, i)
				}
			}
			if len(adjacent)+count > cap(adjacent) {
				adjacent = slices.Grow(adjacent, len(adjacent)+count)
			}
			adjacent = append(adjacent, reached[:count]...)
		}
		start[i+1] = len(adjacent)
	}
	return Graph{start, adjacent}
}

// addUnseen adds to list[:count] the nodes not yet marked, marks them and returns
// the new count. It does not branch on the marks, which are unpredictable.
func addUnseen(list []int32, count int, nodes, seen []int32, mark int32) int {
	for _, i := range nodes {
		list[count] = i
		if seen[i] != mark {
			count++
		}
		seen[i] = mark
	}
	return count
}

// findDense picks the nodes whose long lists would be rescanned at most
// eliminations. Neighbours in later stages do not count: they cause no rescan,
// and the ordering should know of the clique they will form.
func (p *Problem) findDense(g Graph, removed []bool) {
	limit := denseDegree(g)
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
	if p.banded() {
		return p.complete(identity(len(p.original))), float64(len(p.core.Adjacent))
	}
	nodes, work = greedy(p.core, p.coreStage, score, budget, p.cancelled)
	return p.complete(nodes), work
}

// banded reports whether the core has so little room for fill between each node
// and its first neighbour that no order can be much better than its own.
func (p *Problem) banded() bool {
	room := len(p.core.Adjacent) / 2 * 17 / 16
	for i := range int32(p.core.Len()) {
		if row := p.core.Neighbours(i); len(row) > 0 {
			room -= int(max(0, i-slices.Min(row)))
		}
		if room < 0 {
			return false
		}
	}
	return slices.IsSorted(p.coreStage)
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
