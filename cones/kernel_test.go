package cones_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

func rowsOf(elements [][]float64) []jordan.Row {
	rows := make([]jordan.Row, len(elements))
	for i, x := range elements {
		rows[i].Slot = i
		for at, v := range x {
			if v != 0 {
				rows[i].Index, rows[i].Value = append(rows[i].Index, at), append(rows[i].Value, v)
			}
		}
	}
	return rows
}

func sparseElement(dim, count int, random *rand.Rand) []float64 {
	x := make([]float64, dim)
	for range count {
		x[random.IntN(dim)] = random.NormFloat64()
	}
	return x
}

// The kit cannot make sparse matrices of rank one, nor enough rows to fill several batches of each plan.
func TestGramPlans(t *testing.T) {
	const order = 40
	random, workers := rand.New(rand.NewPCG(1, 1)), dense.NewEngine(2)
	defer workers.Close()
	for _, cone := range []jordan.Algebra{cones.Symmetric(order), cones.Hermitian(order), cones.Quaternion(order / 2)} {
		var elements [][]float64
		for i := range 240 {
			x := sparseElement(cone.Dim(), []int{1, 2, 5, 12, 150}[i%5], random)
			if cone == cones.Symmetric(order) && i%3 == 0 {
				var outer mat.SymDense
				outer.SymOuterK(float64(i%2)-0.5, mat.NewVecDense(order, sparseElement(order, 1+i%order, random)))
				x = cones.PackSymmetric(&outer)
			}
			elements = append(elements, x)
		}
		k, rows := jordan.NewKernel(cone, workers), rowsOf(elements)
		u, v := jordantest.Interior(cone, random, 100), jordantest.Interior(cone, random, 100)
		got, want := mat.NewSymDense(len(rows), nil), mat.NewSymDense(len(rows), nil)
		k.NewGram(rows).AddTo(got, u, v)
		jordan.TripleGram(k, cone.Dim(), rows, nil).AddTo(want, u, v)
		if !mat.EqualApprox(got, want, 1e-12) {
			t.Errorf("in dimension %d the Gram matrix differs from the generic one", cone.Dim())
		}
	}
}

// Orders past a few panels are too slow for the kit.
func TestLargeMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, cone := range []jordan.Algebra{cones.Symmetric(150), cones.Hermitian(101), cones.Quaternion(50)} {
		k, e, got := jordan.NewKernel(cone, nil), jordan.Identity(cone), make([]float64, cone.Dim())
		x, g, frame := jordantest.Interior(cone, random, 100), k.NewFactor(), k.NewFrame()
		if !g.Factorize(x) || !frame.Decompose(x) {
			t.Fatalf("rank %d: an interior point is refused", cone.Rank())
		}
		check := func(claim string, want []float64) {
			if distance := floats.Distance(got, want, 2); !(distance < 1e-11) {
				t.Errorf("rank %d: %s fails by %.2g", cone.Rank(), claim, distance)
			}
		}
		frame.Compose(got, frame.Values())
		check("Σλᵢcᵢ = x", x)
		g.Solve(got, x)
		check("g⁻¹x = e", e)
		g.Inverse(got)
		k.Triple(got, x, got, x)
		check("P(x)x⁻¹ = x", x)
		for _, d := range [][]float64{jordantest.Element(cone, random), sparseElement(cone.Dim(), 200, random)} {
			if exact, estimate := g.Least(d, 0), g.Least(d, 0.01); !(math.Abs(estimate/exact-1) < 0.01) {
				t.Errorf("rank %d: the least eigenvalue %g is estimated as %g", cone.Rank(), exact, estimate)
			}
		}
	}
}

func TestKernelsDoNotAllocate(t *testing.T) {
	for _, spec := range []string{"orthant:5", "soc:3x4", "rsoc:4x2", "psd:4", "psd:50", "herm:4", "herm:30", "quat:3"} {
		cone, err := cones.Parse(spec)
		if err != nil {
			t.Fatal(err)
		}
		random, k := rand.New(rand.NewPCG(1, 1)), jordan.NewKernel(cone, nil)
		x, y := jordantest.Interior(cone, random, 10), jordantest.Element(cone, random)
		sparse, dst := sparseElement(cone.Dim(), 2, random), make([]float64, cone.Dim())
		g, frame, gram, sums := k.NewFactor(), k.NewFrame(), k.NewGram(rowsOf([][]float64{sparse})), mat.NewSymDense(1, nil)
		if count := testing.AllocsPerRun(2, func() {
			k.Product(dst, x, y)
			k.Triple(dst, x, sparse, y)
			g.Factorize(x)
			g.Inverse(dst)
			g.Solve(dst, y)
			g.Least(y, 0)
			g.Least(y, 0.01)
			g.Least(sparse, 0.01)
			frame.Decompose(y)
			frame.Compose(dst, frame.Values())
			frame.Peirce(dst, y, math.Max)
			gram.AddTo(sums, x, x)
		}); count > 0 {
			t.Errorf("%s: %g allocations", spec, count)
		}
	}
}

// BenchmarkKernel times what an iteration needs, for complex matrices and for
// the real ones of twice the order that could stand in for them.
func BenchmarkKernel(b *testing.B) {
	for _, spec := range []string{"herm:200", "psd:400"} {
		cone, err := cones.Parse(spec)
		if err != nil {
			b.Fatal(err)
		}
		random, k := rand.New(rand.NewPCG(1, 1)), jordan.NewKernel(cone, nil)
		x, y := jordantest.Interior(cone, random, 100), jordantest.Element(cone, random)
		sparse, dst := sparseElement(cone.Dim(), cone.Dim()/100, random), make([]float64, cone.Dim())
		elements := make([][]float64, 400)
		for i := range elements {
			elements[i] = sparseElement(cone.Dim(), 4*cone.Rank()/200, random)
		}
		g, frame, gram, sums := k.NewFactor(), k.NewFrame(), k.NewGram(rowsOf(elements)), mat.NewSymDense(len(elements), nil)
		g.Factorize(x)
		for _, op := range []struct {
			name string
			run  func()
		}{
			{"Factorize", func() { g.Factorize(x) }},
			{"Inverse", func() { g.Inverse(dst) }},
			{"Solve", func() { g.Solve(dst, y) }},
			{"Least", func() { g.Least(y, 0.01) }},
			{"Triple", func() { k.Triple(dst, x, y, y) }},
			{"SparseTriple", func() { k.Triple(dst, x, sparse, y) }},
			{"Gram", func() { gram.AddTo(sums, x, y) }},
			{"Decompose", func() { frame.Decompose(y) }},
		} {
			b.Run(op.name+"/"+spec, func(b *testing.B) {
				for b.Loop() {
					op.run()
				}
			})
		}
	}
}
