package order

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var unlimited = math.Inf(1)

func never() bool { return false }

// edges is a graph under construction.
type edges [][]int32

func (e edges) join(i, j int) {
	if i != j {
		e[i], e[j] = append(e[i], int32(j)), append(e[j], int32(i))
	}
}

func (e edges) graph() Graph {
	g := Graph{Start: []int{0}}
	for _, row := range e {
		g.Adjacent = append(g.Adjacent, slices.Compact(slices.Sorted(slices.Values(row)))...)
		g.Start = append(g.Start, len(g.Adjacent))
	}
	return g
}

func cube(k int) Graph {
	e := make(edges, k*k*k)
	for i := range e {
		for _, step := range []int{1, k, k * k} {
			if i/step%k+1 < k {
				e.join(i, i+step)
			}
		}
	}
	return e.graph()
}

// mixed has local and distant edges, hubs, twins and separate components.
func mixed(n int, r *rand.Rand) Graph {
	e := make(edges, n)
	reach := 1 + r.IntN(n+1)
	for range r.IntN(4*n + 1) {
		i := r.IntN(n)
		e.join(i, (i+r.IntN(reach))%n)
	}
	for range min(n, r.IntN(6)) {
		hub, twin := r.IntN(n), r.IntN(n)
		for range r.IntN(2 * n) {
			j := r.IntN(n)
			e.join(hub, j)
			e.join(twin, j)
		}
	}
	return e.graph()
}

// play eliminates the nodes one by one on a full matrix, and returns the
// neighbours that each has at its turn.
func play(g Graph, nodes []int32) [][]int32 {
	n := g.Len()
	adjacent, later := make([]bool, n*n), make([][]int32, n)
	for i := range n {
		for _, j := range g.Neighbours(int32(i)) {
			adjacent[i*n+int(j)] = true
		}
	}
	for k, p := range nodes {
		for _, j := range nodes[k+1:] {
			if adjacent[int(p)*n+int(j)] {
				later[p] = append(later[p], j)
			}
		}
		for _, i := range later[p] {
			for _, j := range later[p] {
				adjacent[int(i)*n+int(j)] = true
			}
		}
	}
	return later
}

// checkOrder requires a permutation in which no node is eliminated while it has a
// neighbour in an earlier stage, and a tree that agrees with plain elimination.
func checkOrder(t *testing.T, g Graph, stage []uint8, nodes []int32) {
	t.Helper()
	if !slices.Equal(slices.Sorted(slices.Values(nodes)), identity(g.Len())) {
		t.Fatalf("not a permutation: %v", nodes)
	}
	tree, later := NewTree(g, nodes), play(g, nodes)
	for j, node := range tree.Node {
		if int(tree.Count[j]) != len(later[node]) {
			t.Fatalf("node %d has count %d, want %d", node, tree.Count[j], len(later[node]))
		}
		if p := tree.Parent[j]; (p == none) != (len(later[node]) == 0) || p != none && (int(p) <= j || tree.Node[p] != later[node][0]) {
			t.Fatalf("column %d has the wrong parent %d", j, p)
		}
		if slices.ContainsFunc(later[node], func(i int32) bool { return stage[i] < stage[node] }) {
			t.Fatalf("node %d precedes a neighbour of an earlier stage", node)
		}
	}
}

func TestOrdersAgainstPlainElimination(t *testing.T) {
	for seed := range 120 {
		r := rand.New(rand.NewPCG(uint64(seed), 0))
		g := mixed(seed*seed/28, r)
		stage, early := make([]uint8, g.Len()), r.Float64()*float64(seed%2)
		for i := range stage {
			if stage[i] = 3; r.Float64() < early*early {
				stage[i] = uint8(r.IntN(5))
			}
		}
		p := NewProblem(g, stage, never)
		nodes, _ := p.Greedy(Score(seed%3), unlimited)
		checkOrder(t, g, stage, nodes)
		checkOrder(t, g, stage, p.Dissect(NewTree(g, nodes), unlimited))
		if seed < 40 {
			checkOrder(t, g, stage, p.Natural())
		}
	}
}

func TestForestsGetNoFill(t *testing.T) {
	r, e := rand.New(rand.NewPCG(1, 1)), make(edges, 5000)
	for i := 1; i < len(e); i++ {
		e.join(i, r.IntN(i))
	}
	g := e.graph()
	for _, score := range []Score{Degree, Fill, MeanFill} {
		nodes, _ := NewProblem(g, nil, never).Greedy(score, unlimited)
		if longest := slices.Max(NewTree(g, nodes).Count); longest != 1 {
			t.Errorf("score %d: a column has %d entries", score, longest)
		}
	}
}

// The hubs are just too small to be set aside as dense.
func TestHubsTakeLinearWork(t *testing.T) {
	const n, hubs = 40_000, 22
	e := make(edges, n)
	for i := hubs; i < n; i++ {
		e.join(i, i*hubs/n)
		e.join(i, max(i-1, hubs))
	}
	g := e.graph()
	nodes, work := NewProblem(g, nil, never).Greedy(Degree, unlimited)
	if perEdge := work / float64(len(g.Adjacent)); perEdge > 40 {
		t.Errorf("%.0f entries read for each edge", perEdge)
	}
	if longest := slices.Max(NewTree(g, nodes).Count); longest > 4 {
		t.Errorf("a column has %d entries", longest)
	}
}

func TestDissectionBeatsGreedyOnACube(t *testing.T) {
	g := cube(22)
	p := NewProblem(g, nil, never)
	nodes, _ := p.Greedy(Degree, unlimited)
	greedy := NewTree(g, nodes)
	if ratio := NewTree(g, p.Dissect(greedy, unlimited)).Flops() / greedy.Flops(); ratio > 0.6 {
		t.Errorf("dissection takes %.2f of the flops", ratio)
	}
}

func TestBudgetGivesNoOrder(t *testing.T) {
	g := cube(14)
	p := NewProblem(g, nil, never)
	nodes, work := p.Greedy(Degree, unlimited)
	if short, _ := p.Greedy(Degree, work/4); short != nil {
		t.Error("Greedy ignored its budget")
	}
	if p.Dissect(NewTree(g, nodes), work/4) != nil {
		t.Error("Dissect ignored its budget")
	}
}

func TestCancellationAtEveryPoll(t *testing.T) {
	g := cube(10)
	stage := make([]uint8, g.Len())
	for i := range stage {
		stage[i] = uint8(min(i%7, 1))
	}
	nodes, _ := NewProblem(g, stage, never).Greedy(Degree, unlimited)
	guide := NewTree(g, nodes)
	for limit := 0; ; limit++ {
		polls := 0
		nodes := NewProblem(g, stage, func() bool { polls++; return polls > limit }).Dissect(guide, 3e6)
		if cancelled := polls > limit; cancelled != (nodes == nil) {
			t.Fatalf("%d nodes after %d polls of %d", len(nodes), polls, limit)
		} else if !cancelled {
			return
		}
	}
}

func ExampleProblem_Greedy() {
	// Node 0 is joined to the other three, so it should not go first.
	g := FromUpper([]int{0, 4, 5, 6, 7}, []int32{0, 1, 2, 3, 1, 2, 3})
	p := NewProblem(g, nil, func() bool { return false })
	nodes, _ := p.Greedy(Degree, math.Inf(1))
	fmt.Println(NewTree(g, p.Natural()).Count, NewTree(g, nodes).Count)
	// Output: [3 2 1 0] [1 1 1 0]
}

func BenchmarkOrders(b *testing.B) {
	g := cube(35)
	p := NewProblem(g, nil, never)
	nodes, _ := p.Greedy(Degree, unlimited)
	guide := NewTree(g, nodes)
	b.Run("greedy", func(b *testing.B) {
		for b.Loop() {
			p.Greedy(Degree, unlimited)
		}
		b.ReportMetric(guide.Flops(), "flops")
	})
	b.Run("dissect", func(b *testing.B) {
		for b.Loop() {
			nodes = p.Dissect(guide, unlimited)
		}
		b.ReportMetric(NewTree(g, nodes).Flops(), "flops")
	})
}
