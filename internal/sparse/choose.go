package sparse

import "github.com/symcone/symcone/internal/sparse/order"

// bestTree orders g, trying harder the more work there is to save.
func bestTree(g order.Graph, stage []uint8, cancelled func() bool) (order.Tree, bool) {
	nodes := order.NewProblem(g, stage, cancelled).Greedy(order.MeanFill)
	if cancelled() {
		return order.Tree{}, false
	}
	return order.NewTree(g, nodes), true
}
