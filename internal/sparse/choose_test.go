package sparse

import (
	"math"
	"slices"
	"testing"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse/order"
)

func firstTree(s shape) (g order.Graph, first order.Tree) {
	p := s.pattern()
	g = order.FromUpper(p.Start, p.Index)
	nodes, _ := order.NewProblem(g, nil, func() bool { return false }).Greedy(order.Degree, math.Inf(1))
	return g, order.NewTree(g, nodes)
}

func TestTheGuessIsBelowTheBestOrder(t *testing.T) {
	for name, c := range map[string]struct {
		shape
		closeness float64
	}{"mesh": {grid(20, 20, 20), 0.25}, "random": {scattered(3000, 15000, 1), 0.75}} {
		g, first := firstTree(c.shape)
		best, _ := bestTree(dense.NewEngine(1), g, nil, func(float64) bool { return true })
		if share := leastEntries(first) / float64(best.Entries()); share > 1 || share < c.closeness {
			t.Errorf("%s: the guess is %v of the best", name, share)
		}
	}
}

func TestAHopelessGraphIsOrderedOnce(t *testing.T) {
	g, first := firstTree(scattered(15000, 120000, 1))
	got, _ := bestTree(dense.NewEngine(1), g, nil, func(entries float64) bool { return entries < float64(first.Entries())/2 })
	if !slices.Equal(got.Node, first.Node) {
		t.Error("another order was tried")
	}
}
