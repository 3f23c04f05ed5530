package newton

import (
	"slices"
	"sort"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// structure is the graph of the sparse T. Its nodes are the reduced unknowns
// and then the extra ones. A group is a set of nodes that one root mixes, so
// that its rows have the same columns.
type structure struct {
	*layout
	reduced *csr.Matrix
	cliques []clique
	// expanded lists the runs of large rank-2 summands.
	expanded []expandedRun
	nodes    int
	// Group g is the nodes from first[g] to first[g+1].
	first, groupOf []int32
	signs          []int8
	pattern        sparse.Pattern
}

// clique is one eliminated summand. Its rows are numbered from 0, and slots says
// where each belongs.
type clique struct {
	run    *run
	from   int // its first coordinate within the run
	rows   []jordan.Row
	slots  []int32
	gram   jordan.Gram
	places []int32 // in the pattern, of its upper triangle
}

func newStructure(l *layout, offers []offer) *structure {
	s := &structure{layout: l, nodes: l.order, signs: l.signs()}
	s.load()
	s.first, s.groupOf = make([]int32, 0, l.order+1), make([]int32, 0, l.order)
	for i := range l.runs {
		r := &l.runs[i]
		if r.eliminated {
			continue
		}
		size := r.Algebra.Dim()
		if r.inverted {
			size = 1
		}
		if expands(r, offers[i]) {
			s.expanded, size = append(s.expanded, expandedRun{run: r, extra: s.nodes}), 1
			s.nodes += 2 * r.Copies
			for range r.Copies {
				s.signs = append(s.signs, -s.signs[r.at], s.signs[r.at])
			}
		}
		s.addGroups(r.length()/size, size)
	}
	s.addGroups(s.nodes-l.keptDim, 1)
	s.first = append(s.first, int32(s.nodes))
	return s
}

// expands says that the summands become a diagonal with two extra nodes.
func expands(r *run, o offer) bool {
	return o.square && r.Algebra.Rank() == 2 && r.Algebra.Dim() > problem.MostSmall
}

func (s *structure) addGroups(count, size int) {
	for range count {
		group := int32(len(s.first))
		s.first = append(s.first, int32(len(s.groupOf)))
		for range size {
			s.groupOf = append(s.groupOf, group)
		}
	}
}

func (s *structure) groups() int        { return len(s.first) - 1 }
func (s *structure) sizeOf(g int32) int { return int(s.first[g+1] - s.first[g]) }

// load reads the values of M.
func (s *structure) load() {
	var couplings [][]jordan.Row
	s.reduced, couplings = s.split()
	s.cliques = nil
	for i, rows := range couplings {
		if len(rows) > 0 {
			s.cliques = append(s.cliques, cutIntoCliques(&s.runs[i], rows)...)
		}
	}
}

func cutIntoCliques(r *run, rows []jordan.Row) []clique {
	dim, cliques := r.Algebra.Dim(), make([]clique, r.Copies)
	for _, row := range rows {
		for index, value := row.Index, row.Value; len(index) > 0; {
			c, from := &cliques[index[0]/dim], index[0]/dim*dim
			count := sort.SearchInts(index, from+dim)
			for k := range index[:count] {
				index[k] -= from
			}
			c.run, c.from = r, from
			c.rows = append(c.rows, jordan.Row{Slot: len(c.slots), Index: index[:count], Value: value[:count]})
			c.slots = append(c.slots, int32(row.Slot))
			index, value = index[count:], value[count:]
		}
	}
	return slices.DeleteFunc(cliques, func(c clique) bool { return c.run == nil })
}

// leastSize returns what the pattern must at least hold and its factorisation
// cost, without building it, and the pairs that building it would visit.
func (s *structure) leastSize() (entries, flops, visits float64) {
	largest := 0.0
	for _, c := range s.cliques {
		n := float64(len(c.slots))
		largest, visits = max(largest, n), visits+n*n/2
	}
	for g := range int32(s.groups()) {
		n := float64(s.sizeOf(g))
		entries, flops = entries+n*n/2, flops+n*n*n/3
	}
	stored := float64(len(s.reduced.Index)) / 2
	perRow := stored / float64(max(1, s.order))
	return max(entries, stored, largest*largest/2), max(flops, largest*largest*largest/3, stored*perRow), visits + stored
}

// rootCost is that of multiplying the large groups by their roots, which uses no kernels.
func (s *structure) rootCost() (cost float64) {
	for g := range int32(s.groups()) {
		if n := float64(s.sizeOf(g)); n > problem.MostSmall {
			cost += costRootFlop * n * n * n
		}
	}
	return cost
}

// groupPattern returns the upper triangle of the graph of the groups, or nil if it is cancelled.
func (s *structure) groupPattern(e *dense.Engine) *csr.Matrix {
	if s.form.Symmetric && s.groups() == s.order && s.cliques == nil && s.expanded == nil {
		return s.reduced.UpperPattern()
	}
	return csr.BuildUnless(e.Cancelled, s.groups(), s.groups(), func(add func(i, j int, v float64)) {
		link := func(a, b int32) { add(int(min(a, b)), int(max(a, b)), 0) }
		for g := range int32(s.groups()) {
			link(g, g)
		}
		for i := range s.order {
			index, _ := s.reduced.Row(i)
			own, last := s.groupOf[i], int32(-1)
			for _, j := range index {
				if g := s.groupOf[j]; g != last && (g > own || g < own && !s.form.Symmetric) {
					link(own, g)
					last = g
				}
			}
		}
		for _, c := range s.cliques {
			for a, i := range c.slots {
				if e.Cancelled() {
					return
				}
				for _, j := range c.slots[a+1:] {
					link(s.groupOf[i], s.groupOf[j])
				}
			}
		}
		for _, r := range s.expanded {
			for i := range r.length() {
				extra := r.extra + 2*(i/r.Algebra.Dim())
				link(s.groupOf[r.at+i], s.groupOf[extra])
				link(s.groupOf[r.at+i], s.groupOf[extra+1])
			}
		}
	})
}

// patternSize returns the entries of the pattern that expand would make.
func (s *structure) patternSize(groups *csr.Matrix) (entries int) {
	if s.groups() == s.nodes {
		return len(groups.Index)
	}
	groups.Each(func(a, b int, _ float64) {
		if rows := s.sizeOf(int32(a)); a == b {
			entries += rows * (rows + 1) / 2
		} else {
			entries += rows * s.sizeOf(int32(b))
		}
	})
	return entries
}

// expand makes the pattern of the nodes from that of the groups.
func (s *structure) expand(groups *csr.Matrix) {
	if s.groups() == s.nodes {
		s.pattern = sparse.Pattern{Start: groups.Start, Index: groups.Index}
		return
	}
	p := sparse.Pattern{Start: make([]int, 1, s.nodes+1), Index: make([]int32, 0, s.patternSize(groups))}
	for i, own := range s.groupOf {
		neighbours, _ := groups.Row(int(own))
		for _, g := range neighbours {
			for j := max(int32(i), s.first[g]); j < s.first[g+1]; j++ {
				p.Index = append(p.Index, j)
			}
		}
		p.Start = append(p.Start, len(p.Index))
	}
	s.pattern = p
}

// place returns where the pattern holds entry (i, j), for i ≤ j.
func (s *structure) place(i, j int32) int {
	from := s.pattern.Start[i]
	at, _ := slices.BinarySearch(s.pattern.Index[from:s.pattern.Start[i+1]], j)
	return from + at
}
