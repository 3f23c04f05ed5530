package order

import "math/bits"

// node is a variable, not yet eliminated, or an element, the clique that an
// elimination left among the neighbours of its pivot.
type node struct {
	start    int   // of the list in the pool
	length   int32 // of the list; zero for an absorbed element
	elements int32 // a variable lists this many elements, then variables
	weight   int32 // original nodes that a variable stands for; zero for any other node
	degree   int32 // variable: bound on the weight of its neighbours; element: weight of its members
	outside  int32 // element: weight of its members outside the newest element
	visit    int32 // the last elimination that reached the node
}

// quotient is a partly eliminated graph. Cliques are kept as elements, so it
// never needs more room than the graph it began as.
type quotient struct {
	nodes     []node
	pool      []int32
	stage     []int32
	current   int32 // the stage being eliminated
	score     Score
	queue     queue
	visit     int32
	remaining int32   // weight of all variables
	ring      []int32 // cyclic lists of the original nodes of each variable
	order     []int32
	members   []int32 // of the newest element
	twins     twinFinder
}

func newQuotient(g Graph, stage []int32, score Score) *quotient {
	n := g.Len()
	q := &quotient{
		nodes:     make([]node, n),
		pool:      append(make([]int32, 0, len(g.Adjacent)*3/2+n), g.Adjacent...),
		stage:     stage,
		score:     score,
		queue:     newQueue(n, min(keysPerDegree*n, max(n, 1<<16))),
		remaining: int32(n),
		ring:      make([]int32, n),
		order:     make([]int32, 0, n),
		twins:     twinFinder{mark: make([]int, n)},
	}
	for i := range int32(n) {
		d := int32(g.degree(i))
		q.nodes[i] = node{start: g.Start[i], length: d, weight: 1, degree: d}
		q.ring[i] = i
	}
	return q
}

func (q *quotient) list(v *node) []int32 { return q.pool[v.start : v.start+int(v.length)] }

// eliminate turns variable p into an element and updates its neighbours.
func (q *quotient) eliminate(p int32) {
	q.visit++
	q.queue.remove(p)
	q.emit(p)
	q.gatherMembers(p)
	q.measureElements()
	q.twins.reset(len(q.members))
	for _, i := range q.members {
		q.updateMember(i, p)
	}
	q.storeElement(p)
}

// emit appends the original nodes of variable i to the order.
func (q *quotient) emit(i int32) {
	q.order = append(q.order, i)
	for j := q.ring[i]; j != i; j = q.ring[j] {
		q.order = append(q.order, j)
	}
	q.remaining -= q.nodes[i].weight
	q.nodes[i].weight = 0
}

// gatherMembers collects the neighbours of p and absorbs its elements.
func (q *quotient) gatherMembers(p int32) {
	pivot := &q.nodes[p]
	list := q.list(pivot)
	q.members = q.members[:0]
	for _, e := range list[:pivot.elements] {
		q.addMembers(q.list(&q.nodes[e]))
		q.nodes[e].length = 0
	}
	q.addMembers(list[pivot.elements:])
	pivot.length = 0
}

func (q *quotient) addMembers(variables []int32) {
	for _, i := range variables {
		if v := &q.nodes[i]; v.weight > 0 && v.visit != q.visit {
			v.visit = q.visit
			q.members = append(q.members, i)
			q.queue.remove(i)
		}
	}
}

// measureElements sets outside for each element that meets the newest one.
func (q *quotient) measureElements() {
	nodes, visit := q.nodes, q.visit
	for _, i := range q.members {
		v := &nodes[i]
		weight := v.weight
		for _, k := range q.list(v)[:v.elements] {
			e := &nodes[k]
			outside := e.outside
			if e.visit != visit {
				outside = e.degree
			}
			e.visit, e.outside = visit, outside-weight
		}
	}
}

// updateMember rewrites the list of variable i, a member of the new element p,
// and leaves in its degree a bound on its neighbours outside p.
func (q *quotient) updateMember(i, p int32) {
	nodes, visit := q.nodes, q.visit
	v := &nodes[i]
	list := q.list(v)
	kept, outside, hash := 0, 0, uint32(0)
	for _, k := range list[:v.elements] {
		e := &nodes[k]
		if e.length == 0 || e.outside == 0 {
			e.length = 0 // p covers it
			continue
		}
		list[kept] = k
		kept, outside, hash = kept+1, outside+int(e.outside), hash+uint32(k)
	}
	elements := kept
	for _, j := range list[v.elements:] {
		if u := &nodes[j]; u.weight > 0 && u.visit != visit {
			list[kept] = j
			kept, outside, hash = kept+1, outside+int(u.weight), hash+uint32(j)
		}
	}
	if kept == 0 && q.stage[i] == q.current {
		// With no neighbour outside p, it follows p at no cost in fill.
		v.length = 0
		q.emit(i)
		return
	}
	// There is room for p: the list lost p itself or an element p absorbed.
	list[kept] = list[elements]
	list[elements] = p
	v.elements, v.length = int32(elements+1), int32(kept+1)
	v.degree = int32(min(int(v.degree), outside))
	q.mergeWithTwin(i, hash)
}

// storeElement records the surviving members of p and scores them anew.
func (q *quotient) storeElement(p int32) {
	if len(q.pool)+len(q.members) > cap(q.pool) {
		q.compact()
	}
	start, weight := len(q.pool), int32(0)
	for _, i := range q.members {
		if w := q.nodes[i].weight; w > 0 {
			q.pool = append(q.pool, i)
			weight += w
		}
	}
	q.nodes[p] = node{start: start, length: int32(len(q.pool) - start), degree: weight}
	for _, i := range q.pool[start:] {
		v := &q.nodes[i]
		v.degree = min(v.degree+weight, q.remaining) - v.weight
		if q.stage[i] == q.current {
			q.enqueue(i, weight-v.weight)
		}
	}
}

// compact moves the lists still in use to a fresh pool.
func (q *quotient) compact() {
	pool := make([]int32, 0, cap(q.pool))
	for i := range q.nodes {
		v := &q.nodes[i]
		list := q.list(v)
		v.start = len(pool)
		pool = append(pool, list...)
	}
	q.pool = pool
}

// twinFinder is a hash table of the members of the newest element, by their
// lists. Variables with equal lists can be eliminated as one.
type twinFinder struct {
	slots []twinSlot
	mark  []int
	stamp int
}

type twinSlot struct {
	used     bool
	hash     uint32
	variable int32
}

func (t *twinFinder) reset(members int) {
	size := 2 << bits.Len(uint(members))
	if size > cap(t.slots) {
		t.slots = make([]twinSlot, size)
	}
	t.slots = t.slots[:size]
	clear(t.slots)
}

// mergeWithTwin merges variable i into an earlier member with the same list,
// or else enters it in the table.
func (q *quotient) mergeWithTwin(i int32, hash uint32) {
	const golden = 0x9e3779b1 // spreads nearby sums over the table
	slots := q.twins.slots
	mask := uint32(len(slots) - 1)
	k := bits.RotateLeft32(hash*golden, 16) & mask
	for ; slots[k].used; k = (k + 1) & mask {
		if j := slots[k].variable; slots[k].hash == hash && q.areTwins(i, j) {
			v, twin := &q.nodes[i], &q.nodes[j]
			twin.weight += v.weight
			twin.degree = min(twin.degree, v.degree)
			v.weight, v.length = 0, 0
			q.ring[i], q.ring[j] = q.ring[j], q.ring[i]
			return
		}
	}
	slots[k] = twinSlot{true, hash, i}
}

func (q *quotient) areTwins(i, j int32) bool {
	u, v, t := &q.nodes[i], &q.nodes[j], &q.twins
	if u.length != v.length || q.stage[i] != q.stage[j] {
		return false
	}
	t.stamp++
	for _, k := range q.list(u) {
		t.mark[k] = t.stamp
	}
	for _, k := range q.list(v) {
		if t.mark[k] != t.stamp {
			return false
		}
	}
	return true
}
