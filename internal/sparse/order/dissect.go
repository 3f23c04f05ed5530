package order

import (
	"math/rand/v2"
	"slices"
)

const (
	// A piece is left to the greedy ordering once it has this few nodes, or this
	// small a share of them all.
	leafNodes, leafShare = 100, 64
	maxDepth             = 24
	maxRetries           = 3
	// workPerEdge is the cost of a dissection for each edge, in list entries.
	workPerEdge = 150
	// coarsestNodes is the size at which a graph is cut without being coarsened.
	coarsestNodes = 150
	// seeds is the number of cuts tried on the coarsest graph.
	seeds = 4
	// A coarse graph changes to a separator once that has at most this share of the weight.
	maxCoarseShare = 0.15
)

// Dissect returns the nodes in an order found by nested dissection, or nil if
// it is cancelled or would take more work than the budget. The guide is the
// tree of another order, which shows what is not worth dissecting.
//
// The separators only become extra stages. The greedy ordering does the rest,
// and so knows the border of each piece.
func (p *Problem) Dissect(guide Tree, budget float64) []int32 {
	main := p.dearestStage(guide)
	g, kept, ok := p.condense(p.cheapNodes(guide, main), main, budget)
	if !ok {
		return nil
	}
	whole, class := compress(g)
	affordable := budget / (workPerEdge * float64(len(whole.Adjacent)+1))
	if affordable < 1 {
		return nil
	}
	d := newDissector(whole.Len(), p.cancelled)
	d.retries = int(min(affordable/2, maxRetries))
	d.split(whole, identity(whole.Len()), make([]side, whole.Len()), maxDepth)
	lowest := int32(maxDepth + 1)
	for _, level := range d.level {
		if level > 0 {
			lowest = min(lowest, level)
		}
	}
	stage := slices.Clone(p.coreStage)
	for i, s := range stage {
		if s > main {
			stage[i] += maxDepth + 1 - lowest
		}
	}
	for k, i := range kept {
		stage[i] += max(0, d.level[class[k]]+1-lowest)
	}
	nodes, _ := greedy(p.core, stage, Degree, budget, p.cancelled)
	return p.complete(nodes)
}

// dissector holds the result and the scratch memory of a dissection.
type dissector struct {
	level     []int32 // of the separator that holds each node, the first highest; or zero
	leaf      int
	retries   int // for the largest pieces, whose separators matter most
	random    *rand.Rand
	refiner   refiner
	cancelled func() bool
}

func newDissector(n int, cancelled func() bool) *dissector {
	return &dissector{
		level:     make([]int32, n),
		leaf:      max(leafNodes, n/leafShare),
		random:    rand.New(rand.NewPCG(1, 1)),
		refiner:   newRefiner(n),
		cancelled: cancelled,
	}
}

// split dissects each component that g has without its separator. The nodes
// of g have the given names in the whole graph.
func (d *dissector) split(g weighted, names []int32, sides []side, level int32) {
	inside := make([]bool, g.Len())
	for i, s := range sides {
		inside[i] = s != separator
	}
	number := filled(g.Len(), none)
	for nodes := range g.components(inside) {
		if len(nodes) <= d.leaf || level == 0 || d.cancelled() {
			continue
		}
		part := weighted{Graph: g.induced(nodes, number), weight: pick(g.weight, nodes)}
		partNames := pick(names, nodes)
		cut := d.separate(part)
		for retry := 0; retry < d.retries && 3*part.Len() > len(d.level); retry++ {
			if other := d.separate(part); other.cost() < cut.cost() {
				cut = other
			}
		}
		if !cut.useful() {
			continue
		}
		for _, i := range cut.border {
			d.level[partNames[i]] = level
		}
		d.split(part, partNames, cut.sides, level-1)
	}
}

// separate finds a separator of a connected graph.
func (d *dissector) separate(g weighted) bisection {
	b := d.bisect(g)
	if b.byEdges() && b.cover(g, 1) && !d.cancelled() {
		d.refiner.refine(g, &b)
	}
	return b
}

// bisect cuts a coarser copy of a connected graph, and refines the cut.
func (d *dissector) bisect(g weighted) bisection {
	if g.Len() <= coarsestNodes || d.cancelled() {
		return d.bisectCoarsest(g)
	}
	coarse, class := g.coarsen(d.random)
	if coarse.Len() > g.Len()-g.Len()/16 {
		return d.bisectCoarsest(g)
	}
	b := d.bisect(coarse)
	b = b.project(class)
	if d.cancelled() {
		return b
	}
	d.refiner.refine(g, &b)
	if b.byEdges() && b.cover(g, maxCoarseShare) {
		d.refiner.refine(g, &b)
	}
	return b
}

func (d *dissector) bisectCoarsest(g weighted) bisection {
	best := d.grow(g)
	for range seeds - 1 {
		if b := d.grow(g); b.cost() < best.cost() {
			best = b
		}
	}
	return best
}

// grow sweeps a cut across g from a random node and stops it where it is best.
func (d *dissector) grow(g weighted) bisection {
	seed := d.random.Int32N(int32(g.Len()))
	b := bisection{sides: make([]side, g.Len())}
	b.sides[seed] = right
	for i, s := range b.sides {
		b.weights[s] += g.weight[i]
	}
	if !d.cancelled() {
		d.refiner.shift(g, &b, right, g.Len())
		d.refiner.refine(g, &b)
	}
	return b
}
