package proofs

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// allowance is for rounding. The runs end near μ = 1e-7, where z/μ has lost that
// many digits.
const allowance = 1e-6

// statement is a test with the IDs that it checks in its name.
type statement struct {
	name  string
	check func(*testing.T)
}

func runAll(t *testing.T, statements []statement) {
	for _, s := range statements {
		t.Run(s.name, s.check)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func holds(t *testing.T, claim string, ok bool) {
	t.Helper()
	if !ok {
		t.Fatalf("%s fails", claim)
	}
}

func atMost(t *testing.T, claim string, left, right float64) {
	t.Helper()
	if !(left <= right+allowance*max(1, math.Abs(right))) {
		t.Fatalf("%s fails: the sides are %.10g and %.10g", claim, left, right)
	}
}

func equal(t *testing.T, claim string, got, want float64) {
	t.Helper()
	same(t, claim, []float64{got}, want)
}

func same(t *testing.T, claim string, got []float64, want ...float64) {
	t.Helper()
	if len(got) != len(want) || !(floats.Distance(got, want, 2) <= allowance*max(1, jordan.Norm(want))) {
		t.Fatalf("%s fails: got %.10g, want %.10g", claim, got, want)
	}
}

// matrix returns the one with the given entries, row by row.
func matrix(rows int, entries ...float64) *mat.Dense {
	return mat.NewDense(rows, len(entries)/rows, entries)
}

// affine returns weight·Mx + q. A nil q is zero.
func affine(weight float64, m mat.Matrix, x, q []float64) []float64 {
	rows, _ := m.Dims()
	image := make([]float64, rows)
	mat.NewVecDense(rows, image).MulVec(m, mat.NewVecDense(len(x), x))
	if floats.Scale(weight, image); q != nil {
		floats.Add(image, q)
	}
	return image
}

func scaled(factor float64, x []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(x)), factor, x)
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

func square(v float64) float64 { return v * v }

func interiorPair(t *testing.T, a jordan.Algebra, x, s []float64) *scaling.Pair {
	t.Helper()
	pair := scaling.NewPair(a, nil)
	holds(t, "x, s ≻ 0", pair.Set(x, s))
	return pair
}

// safeStep is the root α of tα² = 1 − α, which gives both θ̄ and αp.
func safeStep(t float64) float64 { return 1 / (0.5 + math.Sqrt(0.25+t)) }
