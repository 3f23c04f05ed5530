package text

import (
	"math"
	"math/bits"

	"github.com/symcone/symcone/lcp"
)

// origin is the line that gave an entry, and in its last bit the triangle.
type origin uint32

func newOrigin(line int, below bool) origin {
	o := origin(min(line, math.MaxInt32)) << 1
	if below {
		o++
	}
	return o
}

func (o origin) line() int { return int(o >> 1) }

// Repeats counts the entries that were given before, and returns the lines of the
// first such pair. It fails, with the advice, if an entry and its mirror image were
// both given, since their sum and either one are equally likely to be meant.
func (e *Entries) Repeats(s *Scanner, advice string) (count, first, again int) {
	// Hashing into so many slots clears seven entries in eight, and spares them the map.
	const slotsEach, mapBytes = 8, 64
	origins := e.origins
	if e.origins = nil; !s.Reserve("finding repeated entries", slotsEach*float64(len(e.List))) {
		return 0, 0, 0
	}
	load, suspects := make([]uint8, slotsEach*len(e.List)), 0
	for _, entry := range e.List {
		if k := slot(entry, len(load)); load[k] < 2 {
			suspects += 2 * int(load[k])
			load[k]++
		} else {
			suspects++
		}
	}
	if !s.Reserve("finding repeated entries", mapBytes*float64(suspects)) {
		return 0, 0, 0
	}
	seen := make(map[[2]int]origin, suspects)
	for k, entry := range e.List {
		if load[slot(entry, len(load))] < 2 {
			continue
		}
		switch earlier, found := seen[[2]int{entry.Row, entry.Col}]; {
		case !found:
			seen[[2]int{entry.Row, entry.Col}] = origins[k]
		case earlier&1 != origins[k]&1:
			s.FailAt(origins[k].line(), "this entry is given in both triangles of a symmetric matrix; %s", advice)
			return 0, 0, 0
		default:
			if count++; count == 1 {
				first, again = earlier.line(), origins[k].line()
			}
		}
	}
	return count, first, again
}

// slot hashes the position by multiplying with 2⁶⁴ over the golden ratio.
func slot(entry lcp.Triplet, slots int) uint64 {
	const golden = 0x9e3779b97f4a7c15
	high, _ := bits.Mul64((bits.RotateLeft64(uint64(entry.Row)*golden, 32)+uint64(entry.Col))*golden, uint64(slots))
	return high
}

// WarnOfRepeats is Repeats for a problem, in which they are summed.
func (e *Entries) WarnOfRepeats(s *Scanner, advice string) {
	switch count, first, again := e.Repeats(s, advice); {
	case count == 1:
		s.Warn(again, "this entry was given in line %d too, and the two are summed", first)
	case count > 1:
		s.Warn(again, "this entry was given in line %d too; it is the first of %d repeats, which are summed", first, count)
	}
}
