package reduce

import (
	"slices"

	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Cliques is chordal decomposition (Fukuda, Kojima, Murota and Nakata). It replaces a
// sparse matrix of a program by its cliques, whose shared entries equations keep equal.
// The slack is the sum of theirs, and the matrix itself is found by completion.
//
// It takes every block that is stated on a pattern, if only as one clique. If search is
// set, it also takes the full matrices whose data are sparse enough to gain. Unless
// split is, it only parts a pattern's components.
func Cliques(p *problem.LCP, search, split bool, e *dense.Engine) (*problem.LCP, Chain) {
	c := &decomposition{engine: e}
	for at, a := range problem.Summands(p.Cone) {
		pattern, stated := a.(*chordal.Pattern)
		if full, ok := a.(chordal.Matrices); ok && search && p.Sided && a.Rank() >= chordal.LeastOrder {
			pattern = sparsityOf(p, at, full, a.Rank(), e)
		}
		if pattern == nil || e.Cancelled() {
			continue
		}
		if b := (&sparseBlock{Span: at, Pattern: pattern, full: !stated}); b.analyse(p, split) {
			c.blocks = append(c.blocks, b)
		}
	}
	if c.blocks == nil || e.Cancelled() {
		return p, nil
	}
	c.arrangement = newArrangement(p)
	for _, b := range c.blocks {
		c.claim(b.Span)
		b.addPieces(c.arrangement)
	}
	c.place()
	for _, b := range c.blocks {
		b.eachCoordinate(func(k, i, j, part int) { c.moved[b.place[k]] = int32(b.at(b.tree.Owner(i, j), i, j) + part) })
		c.overlaps = append(c.overlaps, b.overlaps()...)
	}
	if e.Cancelled() {
		return p, nil
	}
	return c.reduced(), Chain{c}
}

// sparsityOf returns the pattern of the data in a full matrix, or nil.
func sparsityOf(p *problem.LCP, at problem.Span, full chordal.Matrices, order int, e *dense.Engine) *chordal.Pattern {
	used := func(k int) bool { return p.Q[k] != 0 || p.M.Start[k] < p.M.Start[k+1] }
	unused := 0
	for k := at.From; k < at.To; k++ {
		if !used(k) {
			unused++
		}
	}
	if 2*unused < at.To-at.From {
		return nil
	}
	return chordal.IfSparse(full, order, func(yield func(i, j int) bool) {
		k := at.From
		for i, j := range full.PeirceSpaces() {
			if k++; used(k-1) && !yield(i, j) {
				return
			}
		}
	}, e.Cancelled)
}

// sparseBlock is a summand that is decomposed.
type sparseBlock struct {
	problem.Span
	*chordal.Pattern
	// full says that the summand has all the entries, and not only the pattern's.
	full bool
	// place has the old unknown for each coordinate of the pattern.
	place Places
	// meetings are the rows of M that meet the block from outside, with entries for each coordinate met.
	meetings []meeting
	entries  [][][2]int32
	tree     chordal.Tree
	cliques  []*piece
	shared   *piece
}

// meeting is where the entries of a row that lie in a block start.
type meeting struct{ row, first int }

func (b *sparseBlock) eachCoordinate(f func(k, i, j, part int)) {
	k := 0
	for i, j := range b.Entries() {
		for part := range b.Parts(i, j) {
			f(k, i, j, part)
			k++
		}
	}
}

// analyse chooses the cliques, and reports whether the block is to be replaced.
func (b *sparseBlock) analyse(p *problem.LCP, split bool) bool {
	var rows []int32
	var pairs [][2]int32
	b.eachCoordinate(func(k, i, j, part int) {
		if b.full {
			k = b.FullIndex(b.Rank(), i, j) + part
		}
		index, _ := p.M.Row(b.From + k)
		b.place, pairs, rows = append(b.place, int32(b.From+k)), append(pairs, [2]int32{int32(i), int32(j)}), append(rows, index...)
	})
	slices.Sort(rows)
	for _, row := range slices.Compact(rows) {
		index, _ := p.M.Row(int(row))
		first, _ := slices.BinarySearch(index, int32(b.From))
		var entries [][2]int32
		for _, j := range index[first:] {
			if k, found := slices.BinarySearch(b.place, j); found {
				entries = append(entries, pairs[k])
			} else {
				break
			}
		}
		b.meetings, b.entries = append(b.meetings, meeting{int(row), p.M.Start[row] + first}), append(b.entries, entries)
	}
	if split {
		b.tree = b.Merged(b.entries)
	} else {
		b.tree = b.Components()
	}
	return !b.full || len(b.tree.Cliques) > 1
}

func (b *sparseBlock) addPieces(a *arrangement) {
	dual, shared := a.old.Dual(b.From), 0
	for k, c := range b.tree.Cliques {
		b.cliques = append(b.cliques, a.addCone(b.Full().OfOrder(len(c.Nodes)), dual))
		b.eachShared(k, func(i, j int) { shared += b.Parts(i, j) })
	}
	b.shared = a.addFree(shared, !dual)
}

// at returns the first new unknown of entry (i, j) in a clique.
func (b *sparseBlock) at(clique, i, j int) int {
	c := &b.tree.Cliques[clique]
	row, _ := c.Find(i)
	column, _ := c.Find(j)
	return b.cliques[clique].at + b.FullIndex(len(c.Nodes), row, column)
}

// eachShared passes the entries that a clique shares with its parent.
func (b *sparseBlock) eachShared(clique int, f func(i, j int)) {
	separator := b.tree.Separator(clique)
	for k, i := range separator {
		for _, j := range separator[k:] {
			f(int(i), int(j))
		}
	}
}

// overlap is the equation that keeps a clique's copy of a coordinate equal to a later one.
type overlap struct{ multiplier, copy, later int }

// overlaps ties each copy to the next sibling that has one, or else to the parent. Ties
// of all to the parent would make the Newton matrix dense where siblings are many.
func (b *sparseBlock) overlaps() []overlap {
	out, next := make([]overlap, b.shared.length), map[int]int{}
	count := len(out)
	for k, c := range slices.Backward(b.tree.Cliques) {
		b.eachShared(k, func(i, j int) {
			own, parent := b.at(k, i, j), b.at(c.Parent, i, j)
			later, found := next[parent]
			if next[parent] = own; !found {
				later = parent
			}
			for part := range b.Parts(i, j) {
				count--
				out[count] = overlap{b.shared.at + count, own + part, later + part}
			}
		})
	}
	return out
}

type decomposition struct {
	*arrangement
	engine *dense.Engine
	blocks []*sparseBlock
	// overlaps are in the order of their cliques.
	overlaps []overlap
	lcp      *problem.LCP
}

// CountCliques returns the number that a chain from [Cliques] has split matrices into.
func CountCliques(c Chain) (count int) {
	for _, change := range c {
		for _, b := range change.(*decomposition).blocks {
			if b.shared.length > 0 {
				count += len(b.cliques)
			}
		}
	}
	return count
}

// reduced puts the data of each variable in as few cliques as it can, which keeps the Newton matrix sparse.
func (c *decomposition) reduced() *problem.LCP {
	m := c.old.M
	c.lcp = c.build(c.old.Q, func(add func(i, j int, v float64)) {
		m.Each(func(i, j int, v float64) {
			if c.claimed[i] == c.claimed[j] {
				add(int(c.moved[i]), int(c.moved[j]), v)
			}
		})
		for _, b := range c.blocks {
			for k, meeting := range b.meetings {
				if row := int(c.moved[meeting.row]); !c.claimed[meeting.row] {
					b.tree.Cover(b.entries[k], func(e, clique int) {
						i, j, old := int(b.entries[k][e][0]), int(b.entries[k][e][1]), int(m.Index[meeting.first+e])
						column := int(c.moved[old]) - b.at(b.tree.Owner(i, j), i, j) + b.at(clique, i, j)
						add(row, column, m.Value[meeting.first+e])
						add(column, row, m.At(old, meeting.row))
					})
				}
			}
		}
		for _, o := range c.overlaps {
			couple(add, o.copy, o.multiplier, 1)
			couple(add, o.later, o.multiplier, -1)
		}
	})
	for _, b := range c.blocks {
		b.meetings, b.entries = nil, nil
	}
	return c.lcp
}

// fill sets each clique to its part of the completion of x.
func (b *sparseBlock) fill(dst, x []float64, e *dense.Engine) {
	holders := make([][]int, b.Rank())
	for k, c := range b.tree.Cliques {
		for _, i := range c.Nodes {
			holders[i] = append(holders[i], k)
		}
	}
	for i, row := range b.CompletedRows(x, e) {
		for _, k := range holders[i] {
			first, _ := b.tree.Cliques[k].Find(i)
			for _, j := range b.tree.Cliques[k].Nodes[first:] {
				j := int(j)
				copy(dst[b.at(k, i, j):][:b.Parts(i, j)], row[b.FullIndex(b.Rank(), i, j)-b.FullIndex(b.Rank(), i, i):])
			}
		}
	}
}

func (c *decomposition) Forward(s problem.Solution) problem.Solution {
	out := c.forwardBoth(s)
	for _, b := range c.blocks {
		b.Split(&b.tree, b.place.Gather(s.S), c.engine, func(k, row, column, part int, v float64) {
			out.S[b.cliques[k].at+b.FullIndex(len(b.tree.Cliques[k].Nodes), row, column)+part] = v
		})
		// Merged cliques have entries outside the pattern.
		b.fill(out.X, b.place.Gather(s.X), c.engine)
	}
	for _, o := range c.overlaps {
		out.X[o.multiplier] = out.S[o.copy] - c.lcp.M.RowTimes(o.copy, out.X) - c.lcp.Q[o.copy]
	}
	return out
}

func (c *decomposition) Back(s problem.Solution) problem.Solution {
	for _, o := range c.overlaps {
		s.S[o.later] += s.S[o.copy]
	}
	return problem.Solution{X: c.BackRay(s).X, S: c.backSlack(s.S)}
}

func (c *decomposition) BackRay(ray problem.Solution) problem.Solution {
	x := c.moved.Gather(ray.X)
	for _, b := range c.blocks {
		if b.full {
			rest := b.Of(x)
			for _, row := range b.CompletedRows(b.place.Gather(x), c.engine) {
				rest = rest[copy(rest, row):]
			}
		}
	}
	return problem.Solution{X: x}
}
