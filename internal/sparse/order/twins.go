package order

import "math/bits"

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
