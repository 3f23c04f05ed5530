package order

import "slices"

// shift is push for a bisection by edges: it moves nodes to one side, always
// the one that enlarges the cut least.
func (r *refiner) shift(g weighted, b *bisection, to side, patience int) bool {
	from, total := right-to, b.weights.total()
	r.measureCut(g, b, from)
	best, bestCut, bestCost, kept := b.weights, b.cut, b.cost(), 0
	for stagnant := 0; stagnant < patience && r.queue.size > 0 && b.weights[from] > total/8; stagnant++ {
		i := r.queue.first()
		r.queue.remove(i)
		r.move(g, b, i, to)
		b.cut += int(r.growth[i])
		for k := g.Start[i]; k < g.Start[i+1]; k++ {
			if j := g.Adjacent[k]; b.sides[j] == from {
				r.growth[j] -= 2 * g.strengthAt(k)
				r.queue.remove(j)
				r.offer(j)
			}
		}
		if cost := b.cost(); cost < bestCost {
			best, bestCut, bestCost, kept, stagnant = b.weights, b.cut, cost, len(r.log), 0
		}
	}
	for _, m := range slices.Backward(r.log[kept:]) {
		b.sides[m.node] = m.from
	}
	r.queue.clear()
	b.weights, b.cut = best, bestCut
	return kept > 0
}

// measureCut finds the cut and offers the nodes on one side of it.
func (r *refiner) measureCut(g weighted, b *bisection, from side) {
	b.cut, b.border, r.log = 0, b.border[:0], r.log[:0]
	strength := 0
	for i, s := range b.sides {
		if s != from {
			continue
		}
		var towards [2]int32
		for k := g.Start[i]; k < g.Start[i+1]; k++ {
			towards[b.sides[g.Adjacent[k]]&1] += g.strengthAt(k)
		}
		r.growth[i] = towards[from] - towards[right-from]
		strength += int(towards[left] + towards[right])
		if towards[right-from] > 0 {
			b.cut += int(towards[right-from])
			b.border = append(b.border, int32(i))
		}
	}
	r.scale = min(1, 32*float32(g.Len())/float32(strength+1))
	for _, i := range b.border {
		r.offer(i)
	}
}

// cover turns a bisection by edges into one by nodes, if the nodes along one
// side of the cut have at most the given share of the weight.
func (b *bisection) cover(g weighted, share float64) bool {
	var borders [2][]int32
	var weights [2]int32
	for i, s := range b.sides {
		if slices.ContainsFunc(g.Neighbours(int32(i)), func(j int32) bool { return b.sides[j] != s }) {
			borders[s] = append(borders[s], int32(i))
			weights[s] += g.weight[i]
		}
	}
	s := left
	if b.weights[right]-weights[right] > b.weights[left]-weights[left] {
		s = right
	}
	if float64(weights[s]) > share*float64(b.weights.total()) {
		return false
	}
	b.cut, b.border = 0, borders[s]
	b.weights[s] -= weights[s]
	b.weights[separator] = weights[s]
	for _, i := range b.border {
		b.sides[i] = separator
	}
	return true
}
