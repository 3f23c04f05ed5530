package newton

import (
	"math"
	"slices"
	"sort"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// run is one of the form's blocks, located.
type run struct {
	jordan.Block
	index, from, to int
	// An inverted run is kept, with H⁻¹ added to M.
	eliminated, inverted bool
	// at is where a kept run starts among the reduced unknowns.
	at int
}

func (r *run) length() int                   { return r.to - r.from }
func (r *run) has(i int) bool                { return i >= r.from && i < r.to }
func (r *run) of(x []float64) []float64      { return x[r.from:r.to] }
func (r *run) reduced(u []float64) []float64 { return u[r.at:][:r.length()] }

// layout says which runs are eliminated. The reduced unknowns are the kept cone
// coordinates, keptDim of them, and then the free variables.
type layout struct {
	form           *Form
	runs           []run
	keptDim, order int
}

// wholeLayout keeps every run as it is.
func wholeLayout(f *Form) *layout {
	l := &layout{form: f, keptDim: f.Dim, order: f.Dim + f.Free}
	for at, b := range problem.Runs(f.Blocks) {
		l.runs = append(l.runs, run{Block: b, index: len(l.runs), from: at.From, to: at.To, at: at.From})
	}
	return l
}

// newLayout eliminates those of the wanted runs that it can, the longest first, and
// inverts the large matrices that are left.
func newLayout(f *Form, wanted func(*run) bool, offers []offer) *layout {
	l := wholeLayout(f)
	var candidates []*run
	for i := range l.runs {
		if wanted(&l.runs[i]) {
			candidates = append(candidates, &l.runs[i])
		}
	}
	priority := func(r *run) int {
		if f.first != nil && f.first[r.index] {
			return math.MaxInt
		}
		return r.length()
	}
	sort.SliceStable(candidates, func(i, j int) bool { return priority(candidates[i]) > priority(candidates[j]) })
	if candidates != nil {
		unmatched := l.unmatchedRuns()
		for _, r := range candidates {
			r.eliminated = !unmatched[r.index] && l.isolated(r)
		}
	}
	l.keptDim = 0
	for i := range l.runs {
		if r := &l.runs[i]; !r.eliminated {
			r.at, r.inverted = l.keptDim, offers[i].square && isLargeMatrix(r) && r.Algebra.Dim() >= leastInverted
			l.keptDim += r.length()
		}
	}
	l.order = l.keptDim + f.Free
	return l
}

// unmatchedRuns marks the runs that meet an entry of M which is not skew.
func (l *layout) unmatchedRuns() []bool {
	unmatched, f := make([]bool, len(l.runs)), l.form
	if f.Symmetric { // a run's own rows show it, since the pattern is symmetric
		for k, r := range l.runs {
			unmatched[k] = slices.ContainsFunc(f.M.Index[f.M.Start[r.from]:f.M.Start[r.to]], func(j int32) bool { return f.Dual(int(j)) == f.Dual(r.from) })
		}
		return unmatched
	}
	f.M.EachWithMirror(func(i, j int, v, mirror float64) {
		for _, end := range [2]int{i, j} {
			if end < f.Dim && (i == j || v != -mirror || v == 0) {
				unmatched[l.runOf(end).index] = true
			}
		}
	})
	return unmatched
}

// isolated reports that the rows of r meet neither r nor an eliminated run.
func (l *layout) isolated(r *run) bool {
	m := l.form.M
	for _, j := range m.Index[m.Start[r.from]:m.Start[r.to]] {
		if int(j) < l.form.Dim {
			if other := l.runOf(int(j)); other == r || other.eliminated {
				return false
			}
		}
	}
	return true
}

func (l *layout) runOf(i int) *run {
	return &l.runs[sort.Search(len(l.runs), func(k int) bool { return l.runs[k].to > i })]
}

// eachReduced passes each reduced unknown with its coordinate in z.
func (l *layout) eachReduced(f func(slot, i int)) {
	for k := range l.runs {
		if r := &l.runs[k]; !r.eliminated {
			for i := r.from; i < r.to; i++ {
				f(r.at+i-r.from, i)
			}
		}
	}
	for i := range l.form.Free {
		f(l.keptDim+i, l.form.Dim+i)
	}
}

// eachIdentity passes each reduced unknown where T has the term I.
func (l *layout) eachIdentity(f func(slot int)) {
	for k := range l.runs {
		if r := &l.runs[k]; !r.eliminated && !r.inverted {
			for i := range r.length() {
				f(r.at + i)
			}
		}
	}
}

// split cuts the reduced rows of M into their reduced part and, for each
// eliminated or inverted run, the rows of its Gram matrix.
func (l *layout) split() (reduced *csr.Matrix, couplings [][]jordan.Row) {
	f := l.form
	couplings = make([][]jordan.Row, len(l.runs))
	for i := range l.runs {
		if l.runs[i].inverted {
			couplings[i] = l.runs[i].unitRows()
		}
	}
	if l.keptDim == f.Dim {
		return f.M, couplings
	}
	reduced = &csr.Matrix{Rows: l.order, Cols: l.order, Start: make([]int, 1, l.order+1)}
	l.eachReduced(func(slot, i int) {
		index, value := f.M.Row(i)
		for len(index) > 0 {
			count, shift, r := len(index), l.keptDim-f.Dim, (*run)(nil)
			if int(index[0]) < f.Dim {
				r = l.runOf(int(index[0]))
				count, shift = sort.Search(count, func(k int) bool { return int(index[k]) >= r.to }), r.at-r.from
			}
			if r != nil && r.eliminated {
				row := jordan.Row{Slot: slot, Index: make([]int, count), Value: value[:count]}
				for k := range row.Index {
					row.Index[k] = int(index[k]) - r.from
				}
				couplings[r.index] = append(couplings[r.index], row)
			} else {
				for _, j := range index[:count] {
					reduced.Index = append(reduced.Index, j+int32(shift))
				}
				reduced.Value = append(reduced.Value, value[:count]...)
			}
			index, value = index[count:], value[count:]
		}
		reduced.Start = append(reduced.Start, len(reduced.Index))
	})
	return reduced, couplings
}

// signs returns −1 for each reduced unknown that is dual, and 1 for the others.
func (l *layout) signs() []int8 {
	signs := make([]int8, l.order)
	l.eachReduced(func(slot, i int) {
		if signs[slot] = 1; l.form.Dual(i) {
			signs[slot] = -1
		}
	})
	return signs
}
