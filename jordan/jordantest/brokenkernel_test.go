package jordantest_test

import (
	"iter"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

// faulty is an algebra whose fast paths are those of a correct one but for one fault.
type faulty struct {
	jordan.Algebra
	fault string
}

func (a faulty) NewKernel(w jordan.Workers) jordan.Kernel {
	if a.fault == "workers" && w != nil {
		a.fault = "product"
	}
	return faultyKernel{jordan.NewKernel(a.Algebra, w), a.fault}
}

type faultyKernel struct {
	jordan.Kernel
	fault string
}

func (k faultyKernel) Product(dst, x, y []float64) {
	if k.Kernel.Product(dst, x, y); k.fault == "product" {
		dst[0] += 1e-8
	}
}

func (k faultyKernel) Triple(dst, u, y, v []float64) {
	switch k.fault {
	case "ignores v":
		v = u
	case "triple in place":
		copy(dst, y)
	}
	k.Kernel.Triple(dst, u, y, v)
}

func (k faultyKernel) Eigenvalues(dst, x []float64) {
	if k.Kernel.Eigenvalues(dst, x); k.fault == "eigenvalues" {
		dst[0] = dst[1]
	}
}

func (k faultyKernel) NewFactor() jordan.Factor { return faultyFactor{k.Kernel.NewFactor(), k.fault} }
func (k faultyKernel) NewFrame() jordan.Frame   { return faultyFrame{k.Kernel.NewFrame(), k.fault} }

func (k faultyKernel) NewGram(rows []jordan.Row) jordan.Gram {
	if k.fault == "slots" {
		rows = slices.Clone(rows)
		for i := range rows {
			rows[i].Slot = i
		}
	}
	return faultyGram{k.Kernel.NewGram(rows), k.fault}
}

type faultyFactor struct {
	jordan.Factor
	fault string
}

func (f faultyFactor) Factorize(x []float64) bool {
	return f.Factor.Factorize(x) || f.fault == "accepts"
}

func (f faultyFactor) ApplyT(dst, y []float64) {
	if f.fault == "transpose" {
		f.Apply(dst, y)
		return
	}
	f.Factor.ApplyT(dst, y)
}

func (f faultyFactor) Least(d []float64, slack float64) float64 {
	if f.fault == "estimate" && slack > 0 {
		return 0
	}
	return f.Factor.Least(d, slack)
}

type faultyFrame struct {
	jordan.Frame
	fault string
}

func (f faultyFrame) Decompose(x []float64) bool {
	return f.Frame.Decompose(x) || f.fault == "decomposes"
}

func (f faultyFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	f.Frame.Peirce(dst, y, func(a, b float64) float64 {
		if f.fault == "peirce" {
			b = a
		}
		return weight(a, b)
	})
}

type faultyGram struct {
	jordan.Gram
	fault string
}

func (g faultyGram) AddTo(dst *mat.SymDense, u, v []float64) {
	if g.fault == "overwrites" {
		dst.Zero()
	}
	g.Gram.AddTo(dst, u, v)
}

func TestBrokenKernels(t *testing.T) {
	for fault, want := range map[string][2]string{
		"product":         {"Kernel.Product", "x∘y"},
		"workers":         {"Kernel.Product", "with three workers"},
		"ignores v":       {"Kernel.Triple", "P(u,v)y"},
		"triple in place": {"Kernel.Triple", "in place"},
		"eigenvalues":     {"Kernel.Eigenvalues", "Spectral"},
		"transpose":       {"Factor", "gᵀ"},
		"accepts":         {"Factor.Factorize", "not interior"},
		"estimate":        {"Factor.Least", "0.001"},
		"decomposes":      {"Frame", "not finite"},
		"peirce":          {"Frame.Peirce", "L(x)y"},
		"slots":           {"Gram", "sparse rows"},
		"overwrites":      {"Gram", "outside the slots"},
	} {
		t.Run(fault, func(t *testing.T) { mustBreak(t, faulty{squares, fault}, want[0], want[1]) })
	}
}

// singleBatch is right for one copy, so only a product shows its fault.
type singleBatch struct{ jordan.Algebra }

func (a singleBatch) NewBatchKernel(_ int, w jordan.Workers) jordan.Kernel {
	return jordan.NewKernel(a.Algebra, w)
}

func TestBrokenBatch(t *testing.T) {
	if !mustBreak(t, singleBatch{spin}, "Kernel.Eigenvalues", "inside the product").InProduct {
		t.Error("the failure is not marked as inside a product")
	}
}

type withBlocks struct {
	jordan.Algebra
	blocks []jordan.Block
}

func (a withBlocks) Blocks() []jordan.Block { return a.blocks }

type withRestriction struct {
	jordan.Algebra
	index []int
}

func (a withRestriction) Restrict([]bool) (jordan.Algebra, []int) { return cones.Orthant(3), a.index }

// misframed names the Peirce spaces of a matrix of order 3 in another order than its coordinates have.
type misframed struct{ jordan.Algebra }

func (misframed) PeirceSpaces() iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		for _, pair := range [][2]int{{0, 0}, {0, 2}, {0, 1}, {1, 1}, {1, 2}, {2, 2}} {
			if !yield(pair[0], pair[1]) {
				return
			}
		}
	}
}

func TestBrokenStructure(t *testing.T) {
	mustBreak(t, misframed{squares}, "Framed", "diagonal d")
	pair := cones.Product(spin, squares)
	mustBreak(t, withBlocks{pair, jordan.Blocks(cones.Product(squares, spin))}, "Reducible", "x∘y")
	mustBreak(t, withBlocks{pair, jordan.Blocks(spin)}, "Reducible", "dimension 4")
	mustBreak(t, withBlocks{pair, []jordan.Block{{Algebra: pair, Copies: 1}}}, "Reducible", "itself a sum")
	mustBreak(t, withRestriction{squares, []int{0, 3, 5}}, "Restrictable", "lacks the used coordinate")
	mustBreak(t, withRestriction{squares, []int{0, 1, 2}}, "Restrictable", "x∘y")
	mustBreak(t, withRestriction{squares, []int{0, 3, 3}}, "Restrictable", "repeats")
}
