package sparse

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse/order"
)

// Costs in the unit of ordering work, which is one list entry read.
const (
	// What an order decides, over the factorisations and solves of a typical run.
	workPerFlop, workPerFill = 0.15, 50
	// workPerTreeEdge is the cost of finding the tree of an order.
	workPerTreeEdge = 3
	// The shares of the cost of a run that another order can be expected to save.
	greedyGain, dissectionGain = 0.1, 0.25
	// slowSearch takes some tenths of a second, and the other orders several times as long.
	slowSearch = 1e7
)

// leastEntries guesses how small the best order can make the factor of a greedy one.
// Dissection halves that of a large mesh. But where one clique holds nearly all of it, as
// in a random graph, there are no small separators and other orders gain a few percent.
func leastEntries(t order.Tree) float64 {
	const nearlyAll, withoutSeparators, withSeparators = 0.9, 0.8, 0.25
	entries, clique := float64(t.Entries()), float64(slices.Max(t.Count))
	if clique*clique/2 > nearlyAll*entries {
		return withoutSeparators * entries
	}
	return withSeparators * entries
}

// bestTree orders g, trying harder the more work there is to save, unless no factor will fit.
func bestTree(e *dense.Engine, g order.Graph, stage []uint8, fits func(entries float64) bool) (best order.Tree, ok bool) {
	problem := order.NewProblem(g, stage, e.Cancelled)
	nodes, work := problem.Greedy(order.Degree, math.Inf(1))
	if e.Cancelled() {
		return order.Tree{}, false
	}
	best = order.NewTree(g, nodes)
	cost := runCost(g, best)
	if work+workPerTreeEdge*float64(len(g.Adjacent)) > greedyGain*cost || fill(g, best) < len(g.Adjacent)/16 ||
		work > slowSearch && !fits(leastEntries(best)) {
		return best, !e.Cancelled()
	}
	greedy := func(score order.Score) []int32 {
		nodes, _ := problem.Greedy(score, min(2*greedyGain*cost, 3*work))
		return nodes
	}
	others := [...]func() []int32{
		func() []int32 { return problem.Dissect(best, dissectionGain*cost-work) },
		func() []int32 { return greedy(order.MeanFill) },
		func() []int32 { return greedy(order.Fill) },
		problem.Natural,
	}
	var trees [len(others)]order.Tree
	e.Run(len(others), func(_, task int) {
		if nodes := others[task](); nodes != nil {
			trees[task] = order.NewTree(g, nodes)
		}
	})
	for _, t := range trees {
		if c := runCost(g, t); t.Node != nil && c < cost {
			best, cost = t, c
		}
	}
	return best, !e.Cancelled()
}

// runCost estimates the part of a run that depends on the order.
func runCost(g order.Graph, t order.Tree) float64 {
	return workPerFlop*t.Flops() + workPerFill*float64(fill(g, t))
}

// fill returns the entries of the factor that the matrix lacks.
func fill(g order.Graph, t order.Tree) int { return t.Entries() - len(g.Adjacent)/2 }
