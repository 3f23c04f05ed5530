package order

// queue holds nodes under small integer keys. Of the nodes with the least key,
// the one pushed last leaves first.
type queue struct {
	head  []int32
	links []link
	least int32 // no key is smaller
	size  int
}

type link struct{ key, previous, next int32 }

func newQueue(nodes, keys int) queue {
	q := queue{head: filled(keys, none), links: make([]link, nodes)}
	for i := range q.links {
		q.links[i].key = none
	}
	return q
}

func (q *queue) push(i, key int32) {
	next := q.head[key]
	q.links[i] = link{key, none, next}
	if next != none {
		q.links[next].previous = i
	}
	q.head[key] = i
	q.least = min(q.least, key)
	q.size++
}

// remove takes i out of the queue if it is there.
func (q *queue) remove(i int32) {
	l := q.links[i]
	if l.key == none {
		return
	}
	if l.previous == none {
		q.head[l.key] = l.next
	} else {
		q.links[l.previous].next = l.next
	}
	if l.next != none {
		q.links[l.next].previous = l.previous
	}
	q.links[i].key = none
	q.size--
}

// first returns the next node to leave a queue that is not empty.
func (q *queue) first() int32 {
	for q.head[q.least] == none {
		q.least++
	}
	return q.head[q.least]
}

func (q *queue) clear() {
	for q.size > 0 {
		q.remove(q.first())
	}
	q.least = int32(len(q.head) - 1)
}
