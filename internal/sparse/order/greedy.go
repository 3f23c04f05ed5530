package order

import (
	"math"
	"slices"
)

// Score is the measure by which a greedy ordering picks the next node.
type Score int

const (
	// Degree is an upper bound on the number of neighbours.
	Degree Score = iota
	// Fill estimates the new edges, leaving out the clique formed last.
	Fill
	// MeanFill is Fill per node eliminated.
	MeanFill
)

// keysPerDegree is the resolution of the queue, whose keys are on the scale of
// a degree for every score.
const keysPerDegree = 4

// pollWork is the work between two looks at cancellation.
const pollWork = 1 << 16

// greedy orders g stage by stage, and returns the work that took. The order is
// nil if it is cancelled or the work passes the budget.
func greedy(g Graph, stage []int32, score Score, budget float64, cancelled func() bool) (order []int32, work float64) {
	if g.Len() == 0 || cancelled() {
		return nil, 0
	}
	q := newQuotient(g, stage, score)
	poll := pollWork
	for q.current = range slices.Max(stage) + 1 {
		for i := int32(g.Len()) - 1; i >= 0; i-- {
			if stage[i] == q.current && q.nodes[i].weight > 0 {
				q.enqueue(i, 0)
			}
		}
		for q.queue.size > 0 {
			if q.work > poll {
				if poll = q.work + pollWork; float64(q.work) > budget || cancelled() {
					return nil, float64(q.work)
				}
			}
			q.eliminate(q.queue.first())
		}
	}
	return q.order, float64(q.work)
}

// enqueue offers variable i for elimination. Of its neighbours, clique are
// known to be adjacent to each other.
func (q *quotient) enqueue(i, clique int32) {
	v := &q.nodes[i]
	key := float64(v.degree)
	if q.score != Degree {
		c := float64(clique)
		fill := key*(key-1) - c*(c-1)
		if q.score == MeanFill {
			fill /= float64(v.weight)
		}
		key = math.Sqrt(max(fill, 0))
	}
	q.queue.push(i, int32(min(keysPerDegree*key, float64(len(q.queue.head)-1))))
}
