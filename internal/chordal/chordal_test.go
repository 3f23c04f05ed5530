package chordal_test

import (
	"fmt"
	"hash/fnv"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
)

var engine = dense.NewEngine(1)

func patternOf(full jordan.Algebra, n int, edges [][2]int) *chordal.Pattern {
	return chordal.New(full.(chordal.Matrices), n, func(yield func(i, j int) bool) {
		for _, e := range edges {
			yield(e[0], e[1])
		}
	}, math.Inf(1), func() bool { return false })
}

// ring has chords of up to that reach, and some nodes without edges.
func ring(random *rand.Rand, n, reach int) (edges [][2]int) {
	for i := range n - 3 {
		edges = append(edges, [2]int{i, (i + 1) % (n - 3)}, [2]int{(i + 1 + random.IntN(reach)) % (n - 3), i})
	}
	return edges
}

func eachPattern(t *testing.T, try func(t *testing.T, p *chordal.Pattern, full jordan.Algebra, random *rand.Rand)) {
	for _, family := range []func(int) jordan.Algebra{cones.Symmetric, cones.Hermitian, cones.Quaternion} {
		for _, n := range []int{7, 30, 70} {
			random := rand.New(rand.NewPCG(uint64(n), 1))
			t.Run(fmt.Sprint(family(n)), func(t *testing.T) { try(t, patternOf(family(n), n, ring(random, n, 5)), family(n), random) })
		}
	}
}

func joined(rows iter.Seq2[int, []float64]) (x []float64) {
	for _, row := range rows {
		x = append(x, row...)
	}
	return x
}

func restricted(p *chordal.Pattern, full []float64) (x []float64) {
	for i, j := range p.Entries() {
		x = append(x, full[p.FullIndex(p.Rank(), i, j):][:p.Parts(i, j)]...)
	}
	return x
}

func TestTreesHoldEveryEntryAndKeepEachNodeConnected(t *testing.T) {
	for seed := range uint64(10) {
		edges := ring(rand.New(rand.NewPCG(seed, 2)), 600, 12)
		p := patternOf(cones.Symmetric(2), 600, edges)
		merged := p.Merged(nil)
		if n := len(merged.Cliques); n < 10 || n > len(p.Cliques)/2 || len(p.Components().Cliques) != 4 {
			t.Fatalf("%d cliques are merged to %d, in %d components", len(p.Cliques), n, len(p.Components().Cliques))
		}
		for _, e := range edges {
			if p.Index(min(e[0], e[1]), max(e[0], e[1])) < 0 {
				t.Fatalf("the pattern lacks %v", e)
			}
		}
		for _, tree := range []chordal.Tree{p.Tree, merged} {
			holds := func(k, i int) bool { _, found := tree.Cliques[k].Find(i); return found }
			for i, j := range p.Entries() {
				if k := tree.Owner(i, j); !holds(k, i) || !holds(k, j) {
					t.Fatalf("entry (%d, %d) is not in its owner", i, j)
				}
			}
			for k, c := range tree.Cliques {
				for _, i := range c.Nodes {
					if shared := c.Parent > k && holds(c.Parent, int(i)); shared == (tree.Owner(int(i), int(i)) == k) {
						t.Fatalf("clique %d must either own node %d or share it with its parent", k, i)
					}
				}
			}
		}
	}
}

// Stored solutions of large sparse blocks have only the entries of this pattern.
func TestThePatternNeverChanges(t *testing.T) {
	hash := fnv.New64a()
	for _, reach := range []int{3, 30, 300} {
		for i, j := range patternOf(cones.Symmetric(2), 2000, ring(rand.New(rand.NewPCG(1, 3)), 2000, reach)).Entries() {
			_, _ = fmt.Fprintln(hash, i, j)
		}
	}
	if got := hash.Sum64(); got != 0x360d9ae42500ee46 {
		t.Errorf("the patterns have the hash %#x", got)
	}
}

func TestMergingKeepsWholeWhatCliquesWouldSlow(t *testing.T) {
	if tree := patternOf(cones.Symmetric(2), 300, ring(rand.New(rand.NewPCG(1, 4)), 300, 300)).Merged(nil); len(tree.Cliques) != 4 {
		t.Errorf("a graph without small separators, and three nodes, have %d cliques", len(tree.Cliques))
	}
}

func TestTheDistanceFromSemidefiniteIsTheLeastEigenvalue(t *testing.T) {
	eachPattern(t, func(t *testing.T, p *chordal.Pattern, full jordan.Algebra, random *rand.Rand) {
		s := restricted(p, jordantest.Element(full, random))
		want := -jordan.MinEigenvalue(full, joined(p.Rows(s)))
		if got := p.FromSemidefinite(s, engine); got < want || got > 1.1*want {
			t.Errorf("the distance is %v, want %v", got, want)
		}
		if floats.AddScaled(s, 1.001*want, jordan.Identity(p)); p.FromSemidefinite(s, engine) != 0 {
			t.Error("a definite matrix is outside")
		}
	})
}

func TestASplitSumsToTheMatrix(t *testing.T) {
	eachPattern(t, func(t *testing.T, p *chordal.Pattern, full jordan.Algebra, random *rand.Rand) {
		s := restricted(p, jordantest.Element(full, random))
		floats.AddScaled(s, -jordan.MinEigenvalue(full, joined(p.Rows(s))), jordan.Identity(p))
		terms := make([][]float64, len(p.Cliques))
		for k := range terms {
			terms[k] = make([]float64, full.Dim())
		}
		p.Split(&p.Tree, s, engine, func(k, a, b, part int, v float64) {
			nodes := p.Cliques[k].Nodes
			terms[k][p.FullIndex(p.Rank(), int(nodes[a]), int(nodes[b]))+part] = v
		})
		rest := joined(p.Rows(s))
		for k, term := range terms {
			if floats.Sub(rest, term); k < 5 && jordan.MinEigenvalue(full, term) < -1e-12 {
				t.Errorf("term %d is not semidefinite", k)
			}
		}
		if dense.MaxAbs(rest) > 1e-12 {
			t.Errorf("the sum misses by %g", dense.MaxAbs(rest))
		}
	})
}

func TestTheCompletionHasAnInverseOnThePattern(t *testing.T) {
	eachPattern(t, func(t *testing.T, p *chordal.Pattern, full jordan.Algebra, random *rand.Rand) {
		x := jordantest.Element(full, random)
		jordan.Map(full, x, x, func(v float64) float64 { return 0.1 + v*v })
		x = restricted(p, x)
		whole, inverse := joined(p.CompletedRows(x, engine)), make([]float64, full.Dim())
		jordan.Map(full, inverse, whole, func(v float64) float64 { return 1 / v })
		if !slices.Equal(restricted(p, whole), x) || !floats.EqualApprox(joined(p.Rows(restricted(p, inverse))), inverse, 1e-10) {
			t.Error("the completion changes the pattern, or has not the greatest determinant")
		}
	})
}

func TestMatricesOfLowRankAreCompletedInAnyUnits(t *testing.T) {
	eachPattern(t, func(t *testing.T, p *chordal.Pattern, full jordan.Algebra, random *rand.Rand) {
		for _, noise := range []float64{0, 1e-13, 1e-9} {
			frame, values, x := full.Spectral(jordantest.Element(full, random)), make([]float64, p.Rank()), make([]float64, full.Dim())
			values[0], values[1] = 1, 0.5
			frame.Compose(x, values)
			x = restricted(p, floats.AddScaledTo(x, x, noise, jordantest.Element(full, random)))
			scale := func(x []float64, spaces iter.Seq2[int, int], sign int) []float64 {
				k := 0
				for i, j := range spaces {
					x[k], k = math.Ldexp(x[k], sign*10*(i%5+j%5)), k+1
				}
				return x
			}
			distance := p.FromCompletable(x, engine)
			whole := scale(joined(p.CompletedRows(scale(x, p.PeirceSpaces(), 1), engine)), full.(jordan.Framed).PeirceSpaces(), -1)
			if least := -jordan.MinEigenvalue(full, whole); distance > 0 && least < distance-1e-14 || least > 100*distance+1e-12 {
				t.Errorf("at the distance %g the completion has the eigenvalue %g", distance, -least)
			}
		}
	})
}

func TestTheDistanceFromSemidefiniteAtTheEndsOfTheRange(t *testing.T) {
	p := patternOf(cones.Symmetric(2), 2, nil)
	for _, size := range []float64{1e-320, 1e308} {
		if got := p.FromSemidefinite([]float64{-size, 0}, engine); !(got >= size) {
			t.Errorf("the distance is %g, want at least %g", got, size)
		}
	}
}
