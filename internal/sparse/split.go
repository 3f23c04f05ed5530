package sparse

import (
	"cmp"
	"slices"

	"github.com/symcone/symcone/internal/sparse/order"
)

const (
	maxDomains = 8 // each needs a vector of its own in a solve
	// minSplitCost is the least work, in cycles, that repays waking threads.
	minSplitCost = 3e6
	columnCost   = 40.0
)

// split gives each thread a domain, a set of whole subtrees.
type split struct {
	domains int
	section []uint8 // of each column: its domain, or domains for the top of the tree
}

// piece is a run of whole subtrees, possibly with columns of the top between them.
type piece struct {
	first, end int
	cost       float64
	domain     uint8
}

// splitTree cuts the tree at several heights and keeps the cut that would
// finish soonest if the top ran on one thread.
func splitTree(t order.Tree, g groups, threads int) split {
	s := split{section: make([]uint8, len(t.Parent))}
	domains := min(threads, maxDomains)
	if domains == 1 {
		return s
	}
	cost, total := subtreeCosts(t)
	if total < minSplitCost {
		return s
	}
	var best []piece
	bestLimit, bestSaving := 0.0, max(0.05*total, minSplitCost/8)
	for _, share := range []float64{1.1, 0.8, 0.5, 0.25, 0.1} {
		limit := share * total / float64(domains)
		pieces := cut(t, g, cost, limit, total/float64(32*domains))
		if saving := balance(pieces, domains); saving > bestSaving {
			best, bestLimit, bestSaving = pieces, limit, saving
		}
	}
	if best == nil {
		return s
	}
	s.domains = domains
	for _, p := range best {
		for j := p.first; j < p.end; j++ {
			s.section[j] = p.domain
		}
	}
	for j, head := range g.head {
		if cost[head] > bestLimit {
			s.section[j] = uint8(domains)
		}
	}
	return s
}

func subtreeCosts(t order.Tree) (cost []float64, total float64) {
	cost = make([]float64, len(t.Parent))
	for j, p := range t.Parent {
		c := float64(t.Count[j])
		cost[j] += columnCost + c*(entryCost+multiplyCost*c/2) + 3*entryCost*min(c, maxShort)
		if p >= 0 {
			cost[p] += cost[j]
		} else {
			total += cost[j]
		}
	}
	return cost, total
}

// cut returns the largest subtrees of groups that cost at most limit, with
// neighbours joined until they cost about grain.
func cut(t order.Tree, g groups, cost []float64, limit, grain float64) []piece {
	var pieces []piece
	first := 0
	for j, p := range t.Parent {
		if cost[g.head[j]] > limit || p >= 0 && cost[g.head[p]] <= limit {
			continue
		}
		if last := len(pieces) - 1; last >= 0 && pieces[last].cost+cost[j] <= grain {
			pieces[last].end = j + 1
			pieces[last].cost += cost[j]
		} else {
			pieces = append(pieces, piece{first: first, end: j + 1, cost: cost[j]})
		}
		first = j + 1
	}
	return pieces
}

// balance deals the pieces, dearest first, to the least loaded domain, and
// returns the time saved by running the domains at once.
func balance(pieces []piece, domains int) float64 {
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(b.cost, a.cost) })
	load, total := make([]float64, domains), 0.0
	for i, p := range pieces {
		d := slices.Index(load, slices.Min(load))
		pieces[i].domain = uint8(d)
		load[d] += p.cost
		total += p.cost
	}
	return total - slices.Max(load)
}
