package jordantest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// checkGram tries each kind of row alone and then all mixed, since a Gram
// builder may choose its plan from the whole set.
func checkGram(t *trial, k jordan.Kernel) {
	var sparse, rankOne, full [][]float64
	for i := range 40 {
		sparse = append(sparse, t.sparse([]int{1, 1, 2, 0, 3, 9}[i%6]))
	}
	frame := t.a.Spectral(Element(t.a, t.random))
	for i := range 4 {
		values := make([]float64, t.a.Rank())
		values[t.random.IntN(len(values))] = float64(2*i - 3)
		rankOne = append(rankOne, compose(t.a, frame, values))
		full = append(full, unit(Element(t.a, t.random)))
	}
	mixed := slices.Concat(sparse, rankOne, full, t.operands())
	t.random.Shuffle(len(mixed), func(i, j int) { mixed[i], mixed[j] = mixed[j], mixed[i] })

	u, v := t.interior("u", 4), t.interior("v", 4)
	for i, elements := range [][][]float64{nil, sparse, rankOne, full, mixed} {
		kind := []string{"no", "sparse", "rank-one", "dense", "mixed"}[i]
		rows := rowsOf(elements)
		gram := k.NewGram(rows)
		t.checkGramMatrix(kind+" rows, ⟨a, P(u,v)b⟩", k, gram, elements, u, v)
		t.checkGramMatrix(kind+" rows, ⟨a, P(u,u)b⟩", k, gram, elements, u, u)
		t.checkCombiner(kind, k, gram, elements, u, v)
		if !slices.EqualFunc(rows, rowsOf(elements), sameRow) {
			t.failf("the %s rows were changed", kind)
		}
	}
}

func (t *trial) checkCombiner(kind string, k jordan.Kernel, gram jordan.Gram, elements [][]float64, u, v []float64) {
	combiner, ok := gram.(jordan.Combiner)
	if !ok {
		return
	}
	weights, sum := filled(slotOf(len(elements))+1, math.NaN()), make([]float64, len(u))
	for i, a := range elements {
		weights[slotOf(i)] = t.random.NormFloat64()
		floats.AddScaled(sum, weights[slotOf(i)], a)
	}
	if got := t.result(func(dst []float64) { ok = combiner.Combine(dst, u, weights, v) }); ok {
		want := t.result(func(dst []float64) { k.Triple(dst, u, sum, v) })
		t.equal("Combine = Triple of the sum of "+kind+" rows", got, want, 1+jordan.Norm(sum))
	}
}

// slotOf leaves gaps, as a block that only some constraints touch does.
func slotOf(row int) int { return 1 + row + row/3 }

// rowsOf keeps the first coordinate of some rows even if it is zero, as sparse data may.
func rowsOf(elements [][]float64) []jordan.Row {
	rows := make([]jordan.Row, len(elements))
	for i, x := range elements {
		rows[i].Slot = slotOf(i)
		for at, v := range x {
			if v != 0 || (at == 0 && i%5 == 4) {
				rows[i].Index, rows[i].Value = append(rows[i].Index, at), append(rows[i].Value, v)
			}
		}
	}
	return rows
}

func sameRow(a, b jordan.Row) bool {
	return a.Slot == b.Slot && slices.Equal(a.Index, b.Index) && slices.Equal(a.Value, b.Value)
}

// checkGramMatrix relies on k.Triple, which has a law of its own.
func (t *trial) checkGramMatrix(claim string, k jordan.Kernel, gram jordan.Gram, elements [][]float64, u, v []float64) {
	const before = 0.5
	size := slotOf(len(elements)) + 1
	// A slice of a larger matrix has a stride of its own.
	got := mat.NewSymDense(size+1, filled((size+1)*(size+1), before)).SliceSym(0, size).(*mat.SymDense)
	gram.AddTo(got, u, v)
	for j, b := range elements {
		image := t.result(func(dst []float64) { k.Triple(dst, u, b, v) })
		for i, a := range elements[:j+1] {
			added, want := got.At(slotOf(i), slotOf(j))-before, floats.Dot(a, image)
			if !(math.Abs(added-want) <= tolerance*(1+math.Abs(want))) {
				t.input("a", a)
				t.input("b", b)
				t.failf("in the matrix of %s at rows %d and %d is %.6g, but AddTo added %.6g", claim, i, j, want, added)
			}
			got.SetSym(slotOf(i), slotOf(j), before)
		}
	}
	if mat.Min(got) != before || mat.Max(got) != before {
		t.failf("AddTo changed an entry outside the slots")
	}
}
