package reduce

import (
	"cmp"
	"slices"
	"sort"

	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Release restates the large matrices of a program that the Newton system could not
// eliminate, because of a quadratic term or of another large matrix, or should not,
// because they meet many more rows than they have entries.
//
// Where few entries are in the way, they get free copies. Otherwise the matrix becomes a
// free one with an inequality, unless it has a quadratic term, which suits a Krylov method.
func Release(p *problem.LCP) (*problem.LCP, Chain) {
	if !p.Sided {
		return p, nil
	}
	var runs []matrixRun
	for at, b := range problem.Runs(jordan.Blocks(p.Cone)) {
		if problem.IsLargeMatrix(b.Algebra) {
			runs = append(runs, matrixRun{Span: at, Block: b})
		}
	}
	if !chooseReleases(p, runs) {
		return p, nil
	}
	c := &release{arrangement: newArrangement(p)}
	for i := range runs {
		r := &runs[i]
		r.free = c.addFree(len(r.released), p.Dual(r.From))
		if !r.whole {
			r.partners = []*piece{c.addFree(len(r.released), !p.Dual(r.From))}
			continue
		}
		c.claim(r.Span)
		for range r.Copies {
			r.partners = append(r.partners, c.addCone(r.Algebra, !p.Dual(r.From)))
		}
	}
	c.place()
	for _, r := range runs {
		for k, i := range r.released {
			length := r.partners[0].length
			c.links = append(c.links, link{old: i, free: r.free.at + k, partner: r.partners[k/length].at + k%length})
		}
	}
	return c.reduced(), Chain{c}
}

// matrixRun is a run of equal large matrices.
type matrixRun struct {
	problem.Span
	jordan.Block
	// released are the coordinates that become free, and whole says that they leave the cone.
	released          []int
	whole, eliminated bool
	free              *piece
	partners          []*piece
}

// crowding is the number of rows for each coordinate from which a matrix is better free.
const crowding = 2

// chooseReleases lets the longest runs be eliminated, and reports whether any must change.
func chooseReleases(p *problem.LCP, runs []matrixRun) (changed bool) {
	longestFirst := make([]*matrixRun, len(runs))
	for i := range runs {
		longestFirst[i] = &runs[i]
	}
	slices.SortStableFunc(longestFirst, func(a, b *matrixRun) int { return cmp.Compare(b.To-b.From, a.To-a.From) })
	for _, r := range longestFirst {
		var inTheWay []int
		quadratic, rows := false, map[int32]bool{}
		for i := r.From; i < r.To; i++ {
			index, _ := p.M.Row(i)
			blocked := false
			for _, j := range index {
				if p.Dual(int(j)) == p.Dual(i) {
					quadratic, blocked = true, true
				} else if int(j) < p.Cone.Dim() {
					k := sort.Search(len(runs), func(k int) bool { return runs[k].To > int(j) })
					rows[j], blocked = true, blocked || k < len(runs) && runs[k].Has(int(j)) && runs[k].eliminated
				}
			}
			if blocked {
				inTheWay = append(inTheWay, i)
			}
		}
		switch length := r.To - r.From; {
		case 2*len(inTheWay) <= length && len(rows) < crowding*length:
			r.released, r.eliminated = inTheWay, true
		case !quadratic:
			for i := r.From; i < r.To; i++ {
				r.released, r.whole = append(r.released, i), true
			}
		}
		changed = changed || r.released != nil
	}
	return changed
}

// link ties a free unknown, which takes all the data of an old one, to the cone. Its partner
// is the multiplier of the equation that makes it a copy, or of the inequality on it.
type link struct{ old, free, partner int }

type release struct {
	*arrangement
	links []link
}

func (c *release) reduced() *problem.LCP {
	place := slices.Clone(c.moved)
	for _, l := range c.links {
		place[l.old] = int32(l.free)
	}
	p := c.build(c.old.Q, func(add func(i, j int, v float64)) {
		c.old.M.Each(func(i, j int, v float64) { add(int(place[i]), int(place[j]), v) })
		for _, l := range c.links {
			if couple(add, l.partner, l.free, 1); c.moved[l.old] != Absent {
				couple(add, l.partner, int(c.moved[l.old]), -1)
			}
		}
	})
	for _, l := range c.links {
		if p.Q[l.free] = c.old.Q[l.old]; c.moved[l.old] != Absent {
			p.Q[c.moved[l.old]] = 0
		}
	}
	return p
}

func (c *release) Forward(s problem.Solution) problem.Solution {
	out := c.forwardBoth(s)
	for _, l := range c.links {
		if out.X[l.free], out.X[l.partner] = s.X[l.old], s.S[l.old]; c.moved[l.old] == Absent {
			out.S[l.partner] = s.X[l.old]
		}
	}
	return out
}

func (c *release) Back(s problem.Solution) problem.Solution {
	out := c.backBoth(s)
	for _, l := range c.links {
		if c.moved[l.old] == Absent {
			out.X[l.old], out.S[l.old] = s.X[l.free], s.X[l.partner]
		}
	}
	return out
}

func (c *release) BackRay(ray problem.Solution) problem.Solution {
	return problem.Solution{X: c.Back(ray).X}
}
