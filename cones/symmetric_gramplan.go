package cones

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// The Gram matrix has entries tr(Aᵢ U Aⱼ V). Rows are put in an order, and each
// is paired with itself and all later ones by the cheapest of three plans:
//
//   - outer: Aᵢ = ±aaᵀ, so U Aᵢ V = ±(Ua)(Va)ᵀ, and two such rows meet in two dot products;
//   - whole: U Aᵢ V is formed by a matrix product over the rows that Aᵢ uses;
//   - sampled: only the entries of U Aᵢ V that later rows need are formed.
//
// Outer rows come first and then the others by falling size, so that the large
// rows are the ones least often traversed.

// gramRow is one constraint matrix.
type gramRow struct {
	slot   int
	source jordan.Row
	// terms is the upper triangle with its diagonal halved, so that
	// tr(A G) = Σ value·(G[row,col] + G[col,row]).
	terms []entry
	// support lists the rows that are not zero.
	support []int32
	// sign is ±1 for the matrix sign·aaᵀ, where a is vector on support, and 0 otherwise.
	sign   float64
	vector []float64
	// matrix is both triangles, with its rows numbered within support.
	matrix sparseSymmetric
	// places locates each term in symmetricGram.pattern, and weights repeats its value.
	places  []int32
	weights []float64
	// reach is the length of the pattern that this row and the later ones use.
	reach int
}

// Costs in nanoseconds, fitted on an AVX-512 processor; only their ratios matter.
const (
	costFlop    = 0.015 // in a matrix product
	costIndexed = 1.0   // reading or writing one scattered number
	costBatched = 0.1   // one term against one row of a batch
	costSampled = 0.12  // a row of L and of R in one sampled entry
	costProduct = 60    // starting a matrix product
)

func (k *symmetricKernel) NewGram(rows []jordan.Row) jordan.Gram {
	g := &symmetricGram{kernel: k, rows: make([]gramRow, 0, len(rows))}
	position := make([]int32, k.order)
	for _, r := range rows {
		if row := newGramRow(k.order, r, position); len(row.support) > 0 {
			g.rows = append(g.rows, row)
		}
	}
	// Rows of like size stay in the order of their slots, which keeps writes local.
	slices.SortStableFunc(g.rows, func(a, b gramRow) int { return cmp.Compare(b.sizeClass(), a.sizeClass()) })
	for g.outerEnd < len(g.rows) && g.rows[g.outerEnd].sign != 0 {
		g.outerEnd++
	}
	g.collectPattern()
	g.chooseWholeRows()
	g.flatten()
	g.planTasks()
	return g
}

func (r *gramRow) sizeClass() int {
	if r.sign != 0 {
		return bits.UintSize + bits.Len(uint(len(r.support)/8))
	}
	return bits.Len(uint(len(r.terms) / 2))
}

// newGramRow analyses r. position is scratch memory, zero before and after.
func newGramRow(order int, r jordan.Row, position []int32) gramRow {
	row := gramRow{slot: r.Slot, source: r, terms: make([]entry, 0, len(r.Index))}
	i := 0
	for at, index := range r.Index {
		for index >= rowStart(order, i+1) {
			i++
		}
		e := entry{int32(i), int32(i + index - rowStart(order, i)), r.Value[at]}
		if e.value == 0 {
			continue
		}
		if e.row != e.col {
			e.value *= halfRoot
		}
		row.terms = append(row.terms, e)
		for _, end := range [2]int32{e.row, e.col} {
			if position[end] == 0 {
				position[end] = 1
				row.support = append(row.support, end)
			}
		}
	}
	slices.Sort(row.support)
	if !row.findOuterProduct() {
		row.arrangeOnSupport(position)
	}
	for _, end := range row.support {
		position[end] = 0
	}
	for at, e := range row.terms {
		if e.row == e.col {
			row.terms[at].value /= 2
		}
	}
	return row
}

// findOuterProduct recognises ±aaᵀ, to within rounding.
func (r *gramRow) findOuterProduct() bool {
	n := len(r.support)
	if n == 0 || len(r.terms) != n*(n+1)/2 {
		return false
	}
	corner := r.terms[0].value
	sign, vector := math.Copysign(1, corner), make([]float64, n)
	for j := range vector {
		vector[j] = sign * r.terms[j].value / math.Sqrt(math.Abs(corner))
	}
	at := 0
	for i, a := range vector {
		for _, b := range vector[i:] {
			if v := r.terms[at].value; math.Abs(sign*a*b-v) > 2e-15*math.Abs(v) {
				return false
			}
			at++
		}
	}
	r.sign, r.vector, r.terms = sign, vector, nil
	return true
}

func (r *gramRow) arrangeOnSupport(position []int32) {
	for at, i := range r.support {
		position[i] = int32(at)
	}
	local := make([]entry, len(r.terms))
	for at, e := range r.terms {
		local[at] = entry{position[e.row], position[e.col], e.value}
	}
	r.matrix.arrange(len(r.support), local)
	for at, j := range r.matrix.columns {
		r.matrix.columns[at] = r.support[j]
	}
}

// chooseWholeRows sets wholeEnd to the split between the whole and the sampled
// plan that costs least.
func (g *symmetricGram) chooseWholeRows() {
	n, saved, mostSaved := float64(g.kernel.order), 0.0, 0.0
	g.wholeEnd = g.outerEnd
	for i := g.outerEnd; i < len(g.rows); i++ {
		k, entries := float64(len(g.rows[i].support)), float64(g.rows[i].reach)
		sampled := k * (costIndexed*n + costSampled*entries)
		whole := costProduct + costFlop*2*n*n*(k+8) + costIndexed*1.5*entries
		if saved += sampled - whole; saved > mostSaved {
			mostSaved, g.wholeEnd = saved, i+1
		}
	}
}

// collectPattern lists the entries that the rows use, from the last row to the first that is not outer.
func (g *symmetricGram) collectPattern() {
	if g.outerEnd == len(g.rows) {
		return
	}
	n := g.kernel.order
	place := make([]int32, rowStart(n, n)) // counted from 1
	for i := len(g.rows) - 1; i >= g.outerEnd; i-- {
		r := &g.rows[i]
		r.places, r.weights = make([]int32, len(r.terms)), make([]float64, len(r.terms))
		for at, e := range r.terms {
			p := &place[rowStart(n, int(e.row))+int(e.col-e.row)]
			if *p == 0 {
				g.pattern = append(g.pattern, [2]int32{e.row, e.col})
				*p = int32(len(g.pattern))
			}
			r.places[at], r.weights[at] = *p-1, e.value
		}
		r.reach = len(g.pattern)
	}
}

// flatten lays the rows end to end for the inner loops of the outer plan, with the vector of an
// outer row as entries on the diagonal.
func (g *symmetricGram) flatten() {
	for i := range g.rows {
		r := &g.rows[i]
		for at, v := range r.vector {
			g.terms = append(g.terms, entry{r.support[at], r.support[at], v})
		}
		if g.outerEnd > 0 {
			g.terms = append(g.terms, r.terms...)
		}
		r.terms = nil
		g.heads = append(g.heads, gramHead{int32(r.slot), int32(len(g.terms)), r.sign})
	}
}

// planTasks cuts the rows into runs that share a plan.
func (g *symmetricGram) planTasks() {
	const rowsPerTask, batchMemory = 32, 1 << 20
	batch := max(1, min(rowsPerTask, batchMemory/max(1, len(g.pattern))))
	cut := func(from, to, size int) {
		for ; from < to; from += size {
			g.tasks = append(g.tasks, [2]int{from, min(from+size, to)})
		}
	}
	cut(g.outerEnd, g.wholeEnd, batch)
	cut(0, g.outerEnd, rowsPerTask)
	cut(g.wholeEnd, len(g.rows), 2*dense.CrossLanes)
	g.job = g.runTask
}
