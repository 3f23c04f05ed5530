package order

const (
	// minPostponed is the shortest list whose update may be put off.
	minPostponed = 64
	// workPerMember is the fixed cost of updating a variable, in list entries.
	workPerMember = 16
)

// node is a variable, not yet eliminated, or an element, the clique that an
// elimination left among the neighbours of its pivot.
type node struct {
	start    int   // of the list in the pool
	length   int32 // of the list; zero for an absorbed element
	elements int32 // a variable lists this many elements, then variables
	weight   int32 // original nodes that a variable stands for; zero for any other node
	degree   int32 // variable: bound on the weight of its neighbours; element: weight of its members
	outside  int32 // element: weight of its members outside the newest element; variable: see postpone
	visit    int32 // the last elimination that reached the node
}

// quotient is a partly eliminated graph. Cliques are kept as elements, so it
// needs little more room than the graph it began as.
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
	work      int // list entries read, a measure of the time taken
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
	weight := q.nodes[p].weight
	q.emit(p)
	q.gatherMembers(p)
	q.measureElements(p, weight)
	q.twins.reset(len(q.members))
	for _, i := range q.members {
		if q.nodes[i].outside == 0 {
			q.updateMember(i, p)
		}
	}
	q.work += workPerMember * len(q.members)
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

// measureElements sets outside for each element that meets the new element p.
func (q *quotient) measureElements(p, pivotWeight int32) {
	nodes, visit := q.nodes, q.visit
	for _, i := range q.members {
		v := &nodes[i]
		if v.length >= minPostponed && q.postpone(v, p) {
			v.degree -= pivotWeight
			continue
		}
		q.work += int(v.length + v.elements)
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

// postpone adds element p to a long list without reading it, which keeps the
// time linear when a node has many small neighbours. The list gets spare room,
// counted in outside. Each element uses up as much as it has members, so the
// list is read again before the bound on the degree has drifted far.
func (q *quotient) postpone(v *node, p int32) bool {
	members := int32(len(q.members))
	if v.outside == 0 && v.length >= 16*members {
		v.outside = v.length / 4
		q.reserve(int(v.length + v.outside))
		q.pool = v.moveTo(q.pool, q.list(v))
	}
	if v.outside <= members {
		v.outside = 0
		return false
	}
	v.outside -= members
	v.length++
	list := q.list(v)
	list[v.length-1], list[v.elements] = list[v.elements], p
	v.elements++
	return true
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
	q.reserve(len(q.members))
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

// reserve makes room at the end of the pool, if need be by moving the lists
// still in use to a fresh one.
func (q *quotient) reserve(room int) {
	if len(q.pool)+room <= cap(q.pool) {
		return
	}
	for i := range q.nodes {
		room += int(q.nodes[i].length + q.nodes[i].spare())
	}
	pool := make([]int32, 0, 2*room+len(q.nodes))
	for i := range q.nodes {
		v := &q.nodes[i]
		pool = v.moveTo(pool, q.list(v))
	}
	q.pool = pool
}

func (v *node) spare() int32 {
	if v.weight == 0 {
		return 0
	}
	return v.outside
}

// moveTo appends the list of v and its spare room to a pool that can hold them.
func (v *node) moveTo(pool, list []int32) []int32 {
	v.start = len(pool)
	return append(pool, list...)[:v.start+int(v.length+v.spare())]
}
