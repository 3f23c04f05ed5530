package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

// network is a graph with a random Hermitian matrix on it.
type network struct {
	order int
	edges [][2]int
	seed  uint64
}

func newNetwork(kind string, n int, seed uint64) network {
	g, random := network{order: n, seed: seed}, rand.New(rand.NewPCG(seed, 7))
	for i := 1; i < n; i++ {
		switch kind {
		case "band":
			g.edges = append(g.edges, [2]int{i - 1, i}, [2]int{max(0, i-3), i})
		case "wide":
			for j := max(0, i-5); j < i; j++ {
				g.edges = append(g.edges, [2]int{j, i})
			}
		case "arrow":
			g.edges = append(g.edges, [2]int{0, i}, [2]int{min(1, i-1), i}, [2]int{min(2, i-1), i})
		case "tree":
			g.edges = append(g.edges, [2]int{random.IntN(i), i})
		}
	}
	return g
}

// inequality minimises the weighted trace of a diagonal that dominates the matrix. Index i is in the unit units[i%len].
func (g network) inequality(t testing.TB, cone jordan.Algebra, units ...float64) lcp.Program {
	random, unit := rand.New(rand.NewPCG(g.seed, 8)), func(i int) float64 { return units[i%len(units)] }
	parts := map[[2]int][]int{}
	k := 0
	for i, j := range cone.(jordan.Framed).PeirceSpaces() {
		parts[[2]int{i, j}], k = append(parts[[2]int{i, j}], k), k+1
	}
	p := lcp.Program{RowCone: cone, B: make(vec, cone.Dim())}
	var entries []lcp.Triplet
	for i := range g.order {
		p.C, entries = append(p.C, 1+random.Float64()), append(entries, lcp.Triplet{Row: parts[[2]int{i, i}][0], Col: i, Value: unit(i) * unit(i)})
	}
	for _, e := range g.edges {
		for _, k := range parts[e] {
			p.B[k] = random.NormFloat64() * unit(e[0]) * unit(e[1])
		}
	}
	var err error
	if p.A, err = lcp.NewSparse(cone.Dim(), g.order, entries); err != nil {
		t.Fatal(err)
	}
	return p
}

func standardForm(p lcp.Program) lcp.Program {
	return lcp.Program{Cone: p.RowCone, A: p.A.T(), B: p.C, C: floats.ScaleTo(make(vec, len(p.B)), -1, p.B)}
}

func TestCliquesGiveTheOptimumOfTheWhole(t *testing.T) {
	for seed, kind := range []string{"band", "tree"} {
		g := newNetwork(kind, 300, uint64(seed))
		for name, pair := range map[string][2]jordan.Algebra{
			"real":    {cones.Symmetric(g.order), cones.SparseSymmetric(g.order, g.edges)},
			"complex": {cones.Hermitian(g.order), cones.SparseHermitian(g.order, g.edges)},
		} {
			t.Run(kind+"/"+name, func(t *testing.T) {
				full := g.inequality(t, pair[0], 1)
				whole := mustEnd(t, full, &ipm.Settings{Options: lcp.Options{AsGiven: true}}, ipm.Solved)
				sparse := g.inequality(t, pair[1], 1)
				for k, p := range []lcp.Program{full, sparse, g.inequality(t, pair[1], 1e-6, 1, 1e5), standardForm(full), standardForm(sparse)} {
					r := mustEnd(t, p, nil, ipm.Solved)
					if whole.Cliques != 0 || r.Cliques < 2 || r.Iterations > 30 || math.Abs(math.Abs(r.Objective)/whole.Objective-1) > 1e-7 {
						t.Errorf("statement %d: %v in %d iterations on %d cliques, want %v", k, r.Objective, r.Iterations, r.Cliques, whole.Objective)
					}
					if k != 1 {
						continue
					}
					if e, err := lcp.Check(full, lcp.Solution{X: r.X, Y: cones.Complete(pair[1], r.Y)}); err != nil || e.Max() > 1e-8 || e.Cone > r.Errors.Cone+1e-10 {
						t.Errorf("the completed answer has the errors %+v (%v)", e, err)
					}
					if again := mustEnd(t, p, &ipm.Settings{Start: &r.Solution}, ipm.Solved); again.Iterations > r.Iterations/2 {
						t.Errorf("%d iterations from the solution, and %d without", again.Iterations, r.Iterations)
					}
				}
			})
		}
	}
}

// The multiplier of a band dies away along it, and rounding grows by as much on the way back.
func TestTheCompletionKeepsItsDigits(t *testing.T) {
	g := newNetwork("band", 240, 0)
	for _, pair := range [][2]jordan.Algebra{
		{cones.Symmetric(g.order), cones.SparseSymmetric(g.order, g.edges)}, {cones.Hermitian(g.order), cones.SparseHermitian(g.order, g.edges)},
	} {
		r := mustEnd(t, g.inequality(t, pair[1], 1), nil, ipm.Solved)
		if least := jordan.MinEigenvalue(pair[0], cones.Complete(pair[1], r.Y)); least < -1e-11 {
			t.Errorf("the completion has the eigenvalue %g", least)
		}
	}
}

func TestQuaternionMatricesAreDecomposedToo(t *testing.T) {
	g := newNetwork("band", 200, 1)
	if r := mustEnd(t, g.inequality(t, cones.Quaternion(g.order), 1), nil, ipm.Solved); r.Cliques < 2 {
		t.Errorf("%+v", r.Work)
	}
}

func TestCliquesProveInfeasibility(t *testing.T) {
	for seed, kind := range []string{"band", "arrow", "tree"} {
		g := newNetwork(kind, 320, uint64(seed))
		for _, cone := range []jordan.Algebra{cones.Symmetric(g.order), cones.SparseSymmetric(g.order, g.edges)} {
			p := g.inequality(t, cone, 1)
			bounded := p
			bounded.Upper = make(vec, g.order)
			floats.AddConst(0.5, bounded.Upper)
			mustHaveRay(t, bounded, mustEnd(t, bounded, nil, ipm.PrimalInfeasible))
			p.C[5] = -1
			r := mustEnd(t, p, nil, ipm.DualInfeasible)
			if mustHaveRay(t, p, r); r.Cliques == 0 && kind != "arrow" {
				t.Errorf("the %s is whole", kind)
			}
			mustHaveRay(t, standardForm(p), mustEnd(t, standardForm(p), nil, ipm.PrimalInfeasible))
		}
	}
}

func TestTheWholeGivesTheDigitsThatCliquesLack(t *testing.T) {
	g, phases := newNetwork("wide", 400, 1), map[string]bool{}
	p := g.inequality(t, cones.SparseSymmetric(g.order, g.edges), 1)
	for k := range p.C {
		p.C[k] = 1 + float64(k%7)
	}
	observe := func(it ipm.Iteration) { phases[it.Phase] = true }
	r := mustEnd(t, p, &ipm.Settings{Tolerance: 1e-11, Observer: observe}, ipm.Solved)
	if r.Cliques == 0 || !phases["whole"] {
		t.Errorf("%d cliques, and the phases %v", r.Cliques, phases)
	}
}

func TestThePatternDecidesBothCones(t *testing.T) {
	// A path of three: with 0.8 on both edges the matrix has a completion, but is not semidefinite as it is.
	cone := cones.SparseSymmetric(3, [][2]int{{0, 1}, {2, 1}})
	element := func(edge float64) vec { return vec{1, edge * math.Sqrt2, 1, edge * math.Sqrt2, 1} }
	for _, c := range []struct {
		edge         float64
		value, slack bool
	}{{0.7, true, true}, {0.8, true, false}, {1.01, false, false}} {
		x, zero := element(c.edge), make(vec, 5)
		asValue, _ := lcp.Check(lcp.Program{Cone: cone, C: zero}, lcp.Solution{X: x})
		asCost, _ := lcp.Check(lcp.Program{Cone: cone, C: x}, lcp.Solution{X: zero})
		asSlack, _ := lcp.Check(lcp.Program{RowCone: cone, B: floats.ScaleTo(zero, -1, x)}, lcp.Solution{Y: make(vec, 5)})
		if (asValue.Max() < 1e-8) != c.value || (asCost.Max() < 1e-8) != c.slack || (asSlack.Max() < 1e-8) != c.slack {
			t.Errorf("%v: as a variable %+v, a cost %+v and a slack %+v", c.edge, asValue, asCost, asSlack)
		}
		// As a ray, a multiplier that has no completion proves nothing.
		e, _ := lcp.CheckInfeasible(lcp.Program{RowCone: cone, B: vec{-1, 0.999 * math.Sqrt2, -1, 0, 0}}, lcp.Solution{Y: element(c.edge)})
		if e < 1e-6 {
			t.Errorf("%v proves a feasible problem infeasible, with the error %g", c.edge, e)
		}
	}
}

func TestASparseBlockServesInNoLCP(t *testing.T) {
	cone := cones.SparseSymmetric(2, nil)
	if err := lcp.Validate(lcp.MatrixFree{Cone: cone, Q: vec{1, 1}, Apply: func(dst, x vec) { copy(dst, x) }}); err == nil || !strings.Contains(err.Error(), "only a program") {
		t.Errorf("the error is %v", err)
	}
	for _, bad := range []jordan.Algebra{cones.SparseSymmetric(3, [][2]int{{0, 3}}), cones.SparseHermitian(3, [][2]int{{-1, 0}}), cones.SparseSymmetric(-1, nil)} {
		if jordan.Validate(bad) == nil {
			t.Errorf("%v is valid", bad)
		}
	}
}

func TestASparseBlockTakesMemoryInProportionToItsOrder(t *testing.T) {
	allocated := func(kind string, n int) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		g := newNetwork(kind, n, 1)
		mustEnd(t, g.inequality(t, cones.SparseSymmetric(n, g.edges), 1), nil, ipm.Solved)
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	for _, kind := range []string{"band", "arrow"} {
		if small, large := allocated(kind, 600), allocated(kind, 3000); large > 10*small {
			t.Errorf("%s: %g bytes at order 600 and %g at 3000", kind, small, large)
		}
	}
}

// This finds the least t for which tI dominates the adjacency matrix of a path.
func Example_sparseBlock() {
	const n = 500
	var edges [][2]int
	for i := range n - 1 {
		edges = append(edges, [2]int{i, i + 1})
	}
	cone := cones.SparseSymmetric(n, edges)
	adjacency := make([]float64, cone.Dim())
	for _, e := range edges {
		k, factor := cones.SparseIndex(cone, e[0], e[1])
		adjacency[k] = factor
	}
	identity := mat.NewVecDense(cone.Dim(), jordan.Identity(cone))

	result, err := ipm.Solve(context.Background(), lcp.Program{RowCone: cone, A: identity, B: adjacency, C: []float64{1}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	y := cones.UnpackSymmetric(cones.Complete(cone, result.Y))
	fmt.Printf("%v: t = %.6f, Y[100,400] = %.4f\n", result.Status, result.X[0], y.At(100, 400))
	// Output: solved: t = 1.999961, Y[100,400] = 0.0014
}
