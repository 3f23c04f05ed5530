package order

import "slices"

type side uint8

const (
	left side = iota
	right
	separator
)

// bisection divides a graph in two. A coarse graph may be too dense to have a
// separator, so it starts by cutting edges, and later cuts nodes instead.
type bisection struct {
	sides   []side
	cut     int     // the strength of the edges between left and right
	border  []int32 // the nodes of the separator
	weights balance
}

// balance is the weight on each side.
type balance [3]int32

// minShare is the share of the weight that the lighter side should have.
const minShare = 0.25

func (w balance) total() int32 { return w[left] + w[right] + w[separator] }

func (b *bisection) byEdges() bool { return b.weights[separator] == 0 }

// cost is the weight cut for each pair of nodes that are parted.
func (b *bisection) cost() float64 {
	light := float64(min(b.weights[left], b.weights[right]) + 1)
	heavy := float64(max(b.weights[left], b.weights[right]))
	return float64(b.cut+int(b.weights[separator])) / (light * heavy) * max(1, minShare*(light+heavy)/light)
}

func (b *bisection) useful() bool {
	return min(b.weights[left], b.weights[right]) > b.weights[separator]/4
}

// project carries b to a finer graph, given the class of each of its nodes.
func (b *bisection) project(class []int32) bisection {
	fine := bisection{pick(b.sides, class), b.cut, make([]int32, 0, 2*len(b.border)), b.weights}
	for i, s := range fine.sides {
		if s == separator {
			fine.border = append(fine.border, int32(i))
		}
	}
	return fine
}

const (
	// A pass gives up after this many moves without gain for each node of the
	// separator, within these bounds.
	patiencePerNode, minPatience, maxPatience = 10, 20, 4000
	maxPasses                                 = 12
)

// The queue of moves has this many keys, with no change in weight in the middle.
const moveKeys = 512

// refiner improves bisections by moving nodes out of the separator, which pulls
// in their neighbours from the other side.
type refiner struct {
	queue  queue
	growth []int32 // of the separator, if the node were moved
	scale  float32 // keys for each unit of growth
	log    []move
}

type move struct {
	node int32
	from side
}

func newRefiner(n int) refiner {
	return refiner{queue: newQueue(n, moveKeys), growth: make([]int32, n)}
}

// refine pushes the separator each way in turn until neither way gains.
func (r *refiner) refine(g weighted, b *bisection) {
	to := left
	if b.weights[right] < b.weights[left] {
		to = right
	}
	improve := r.push
	if b.byEdges() {
		improve = r.shift
	}
	for pass := range maxPasses {
		patience := min(max(patiencePerNode*len(b.border), minPatience), maxPatience)
		if !improve(g, b, to, patience) && pass > 0 {
			return
		}
		to = right - to
	}
}

// push moves nodes to one side, always the one that enlarges the separator
// least, then returns to the best bisection seen. It reports whether that is new.
func (r *refiner) push(g weighted, b *bisection, to side, patience int) bool {
	from, total := right-to, b.weights.total()
	r.scale, r.log = min(1, 8*float32(g.Len())/float32(total)), r.log[:0]
	for _, i := range b.border {
		r.growth[i] = -g.weight[i]
		for _, j := range g.Neighbours(i) {
			if b.sides[j] == from {
				r.growth[i] += g.weight[j]
			}
		}
		r.offer(i)
	}
	best, bestCost, kept := b.weights, b.cost(), 0
	for stagnant := 0; stagnant < patience && r.queue.size > 0 && b.weights[from] > total/8; stagnant++ {
		i := r.queue.first()
		r.queue.remove(i)
		r.move(g, b, i, to)
		for _, j := range g.Neighbours(i) {
			if b.sides[j] == from {
				r.pull(g, b, j)
			}
		}
		if cost := b.cost(); cost < bestCost {
			best, bestCost, kept, stagnant = b.weights, cost, len(r.log), 0
		}
	}
	r.rewind(b, kept)
	b.weights = best
	return kept > 0
}

func (r *refiner) offer(i int32) {
	r.queue.push(i, min(max(moveKeys/2+int32(r.scale*float32(r.growth[i])), 0), moveKeys-1))
}

func (r *refiner) move(g weighted, b *bisection, i int32, to side) {
	from := b.sides[i]
	r.log = append(r.log, move{i, from})
	b.sides[i] = to
	b.weights[from] -= g.weight[i]
	b.weights[to] += g.weight[i]
}

// pull brings node i into the separator.
func (r *refiner) pull(g weighted, b *bisection, i int32) {
	from, weight := b.sides[i], g.weight[i]
	r.move(g, b, i, separator)
	growth := -weight
	for _, j := range g.Neighbours(i) {
		switch b.sides[j] {
		case from:
			growth += g.weight[j]
		case separator:
			r.growth[j] -= weight
			r.queue.remove(j)
			r.offer(j)
		}
	}
	r.growth[i] = growth
	r.offer(i)
}

// rewind undoes all but the first moves, empties the queue and updates the border.
func (r *refiner) rewind(b *bisection, kept int) {
	for _, m := range slices.Backward(r.log[kept:]) {
		b.sides[m.node] = m.from
	}
	for _, m := range r.log[:kept] {
		if m.from != separator {
			b.border = append(b.border, m.node)
		}
	}
	b.border = slices.DeleteFunc(b.border, func(i int32) bool { return b.sides[i] != separator })
	r.queue.clear()
}
