package order

import (
	"cmp"
	"math"
	"slices"
)

// maxFreeSet is the most nodes whose order among themselves is not searched for.
const maxFreeSet = 8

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
	p := &Problem{core: g, stage: stage, cancelled: cancelled}
	denseDegree := int(10 * math.Sqrt(float64(g.Len())))
	// A larger clique than this would go far towards making its members dense.
	p.removeFree(max(100, denseDegree/2))
	p.removeDense(denseDegree)
	p.coreStage = make([]int32, len(p.original))
	for k, i := range p.original {
		p.coreStage[k] = int32(stage[i])
	}
	return p
}

// removeFree eliminates the small sets of nodes whose other neighbours are all
// in the last stage. The order of these sets has no effect on the pivots.
func (p *Problem) removeFree(maxBorder int) {
	g := p.core
	if g.Len() == 0 || slices.Min(p.stage) == slices.Max(p.stage) {
		p.original = identity(g.Len())
		return
	}
	early, last := make([]bool, g.Len()), slices.Max(p.stage)
	for i, s := range p.stage {
		early[i] = s < last
	}
	p.free = make([]int32, 0, g.Len())
	byStage := p.byStage(g.degree)
	free := g.findSets(early, func(nodes []int32, border int) bool {
		if len(nodes) > maxFreeSet || border > maxBorder {
			return false
		}
		slices.SortFunc(nodes, byStage)
		p.free = append(p.free, nodes...)
		return true
	})
	p.original = make([]int32, 0, g.Len()-len(p.free))
	for i, set := range free.of {
		if set == none {
			p.original = append(p.original, int32(i))
		}
	}
	if len(p.free) > 0 {
		p.core = g.eliminate(free, p.original, p.cancelled)
	}
}

// byStage compares nodes by stage, then by degree.
func (p *Problem) byStage(degree func(int32) int) func(i, j int32) int {
	return func(i, j int32) int { return cmp.Or(cmp.Compare(p.stage[i], p.stage[j]), degree(i)-degree(j)) }
}

// removeDense sets aside the nodes that most eliminations would have to update.
// Neighbours in later stages do not count, since the ordering should know of the
// clique they will form.
func (p *Problem) removeDense(limit int) {
	g, degrees := p.core, map[int32]int{}
	for k, i := range p.original {
		if g.degree(int32(k)) <= limit {
			continue
		}
		earlier := 0
		for _, j := range g.Neighbours(int32(k)) {
			if p.stage[p.original[j]] <= p.stage[i] {
				earlier++
			}
		}
		if earlier > limit {
			p.dense, degrees[i] = append(p.dense, i), g.degree(int32(k))
		}
	}
	if len(p.dense) == 0 {
		return
	}
	kept, dense := make([]int32, 0, g.Len()), p.dense
	for k, i := range p.original {
		if len(dense) > 0 && dense[0] == i {
			dense = dense[1:]
		} else {
			kept = append(kept, int32(k))
		}
	}
	p.core, p.original = g.induced(kept, filled(g.Len(), none)), pick(p.original, kept)
	slices.SortStableFunc(p.dense, p.byStage(func(i int32) int { return degrees[i] }))
}

// Greedy returns the nodes in the order found by always eliminating one of
// least score, and the work that took, in list entries read. The order is nil
// if it is cancelled or the work passes the budget.
func (p *Problem) Greedy(score Score, budget float64) (nodes []int32, work float64) {
	if p.banded() {
		return p.Natural(), float64(len(p.core.Adjacent))
	}
	nodes, work = greedy(p.core, p.coreStage, score, budget, p.cancelled)
	return p.complete(nodes), work
}

// Natural returns the nodes in the order given, as far as the stages allow.
func (p *Problem) Natural() []int32 {
	nodes := identity(len(p.original))
	if !slices.IsSorted(p.coreStage) {
		slices.SortFunc(nodes, func(i, j int32) int { return int(cmp.Or(p.coreStage[i]-p.coreStage[j], i-j)) })
	}
	return p.complete(nodes)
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
