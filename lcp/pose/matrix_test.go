package pose_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/pose"
)

func tabulate(rows, cols int, at func(i, j int) complex128) *mat.CDense {
	m := mat.NewCDense(rows, cols, nil)
	for i := range rows {
		for j := range cols {
			m.Set(i, j, at(i, j))
		}
	}
	return m
}

func complexOf(m mat.Matrix) *mat.CDense {
	rows, cols := m.Dims()
	return tabulate(rows, cols, func(i, j int) complex128 { return complex(m.At(i, j), 0) })
}

func randomComplex(rng *rand.Rand, rows, cols int) *mat.CDense {
	return tabulate(rows, cols, func(int, int) complex128 { return complex(rng.NormFloat64(), rng.NormFloat64()) })
}

func times(a, b mat.CMatrix) *mat.CDense {
	rows, inner := a.Dims()
	_, cols := b.Dims()
	return tabulate(rows, cols, func(i, j int) (sum complex128) {
		for k := range inner {
			sum += a.At(i, k) * b.At(k, j)
		}
		return sum
	})
}

func trace(m mat.CMatrix) (sum complex128) {
	n, _ := m.Dims()
	for i := range n {
		sum += m.At(i, i)
	}
	return sum
}

func number(v complex128) *mat.CDense { return mat.NewCDense(1, 1, []complex128{v}) }

func kronecker(factors ...mat.CMatrix) mat.CMatrix {
	if len(factors) == 1 {
		return factors[0]
	}
	a, b := factors[0], kronecker(factors[1:]...)
	m, _ := a.Dims()
	n, _ := b.Dims()
	return tabulate(m*n, m*n, func(i, j int) complex128 { return a.At(i/n, j/n) * b.At(i%n, j%n) })
}

func expectMatrix(t *testing.T, name string, got pose.Value, want mat.CMatrix) {
	t.Helper()
	if m := got.ComplexMatrix(); m == nil || !mat.CEqualApprox(m, want, 1e-12) {
		t.Errorf("%s is %v with error %v, want %v", name, m, got.Err(), want)
	}
}

// sample is an expression with its value.
type sample struct {
	e  pose.Expr
	at *mat.CDense
}

// samples declares a block of every kind, and gives them random values.
func samples(t *testing.T, rng *rand.Rand) (map[string]sample, *pose.Answer) {
	var b pose.Builder
	var point []float64
	next := func(n int) []float64 {
		point = append(point, randomVector(rng, n)...)
		return point[len(point)-n:]
	}
	all := map[string]sample{}
	all["symmetric"] = sample{b.FreeSymmetric("", 3), complexOf(cones.UnpackSymmetric(next(6)))}
	all["Hermitian"] = sample{b.FreeHermitian("", 3), cones.UnpackHermitian(next(9))}
	for _, size := range [][2]int{{1, 1}, {3, 1}, {1, 3}, {2, 3}, {3, 3}} {
		m, n := size[0], size[1]
		all[fmt.Sprint("real ", size)] = sample{b.FreeMatrix("", m, n), complexOf(mat.NewDense(m, n, next(m*n)))}
		x := next(2 * m * n)
		all[fmt.Sprint("complex ", size)] = sample{b.FreeComplexMatrix("", m, n),
			tabulate(m, n, func(i, j int) complex128 { return complex(x[2*(i*n+j)], x[2*(i*n+j)+1]) })}
	}
	return all, read(t, &b, lcp.Solution{X: point})
}

func TestMatrixOperationsAgreeWithDenseArithmetic(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	all, answer := samples(t, rng)
	for name, s := range all {
		e, x := s.e, s.at
		m, n := x.Dims()
		check := func(operation string, got pose.Expr, want mat.CMatrix) {
			t.Helper()
			expectMatrix(t, name+": "+operation, answer.Value(got), want)
		}
		k, l, c, a := randomComplex(rng, 4, m), randomComplex(rng, n, 2), randomComplex(rng, m, n), randomDense(rng, 2, m)
		check("itself", e, x)
		check("T", e.T(), x.T())
		check("H", e.H(), x.H())
		check("Real", e.Real(), tabulate(m, n, func(i, j int) complex128 { return complex(real(x.At(i, j)), 0) }))
		check("Times", pose.ComplexMatrix(k).Times(e, pose.ComplexMatrix(l)), times(times(k, x), l))
		check("transposed constants", pose.ComplexMatrix(l.H()).Times(e.T(), pose.ComplexMatrix(k.T())), times(times(l.H(), x.T()), k.T()))
		check("Mul", pose.Mul(a, e), times(complexOf(a), x))
		check("a multiple", pose.ComplexMatrix(number(2i)).Times(e), tabulate(m, n, func(i, j int) complex128 { return 2i * x.At(i, j) }))
		check("Dot", e.Dot(pose.ComplexMatrix(c)), number(complex(real(trace(times(x.H(), c))), 0)))
		if got, want := floats.Norm(answer.Value(pose.Stack(e)).Vector(), 2), math.Sqrt(real(trace(times(x.H(), x)))); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s: Stack has the norm %v, want %v", name, got, want)
		}
		if name != "Hermitian" {
			check("Entry", e.Entry(m-1, 0), number(x.At(m-1, 0)))
		}
		if n == 1 {
			check("At", e.At(m-1), number(x.At(m-1, 0)))
		}
		if m == n {
			check("Trace", e.Trace(), number(trace(x)))
			check("Diagonal", e.Diagonal(), tabulate(n, 1, func(i, _ int) complex128 { return x.At(i, i) }))
		}
		if m*n == 1 {
			check("a variable multiple", pose.ComplexMatrix(k).Times(e), times(k, x))
		}
		for other, f := range all {
			if rows, cols := f.at.Dims(); rows == m && cols == n {
				check("Minus "+other, e.Minus(f.e), tabulate(m, n, func(i, j int) complex128 { return x.At(i, j) - f.at.At(i, j) }))
			}
		}
	}
	h, a, g := all["Hermitian"], randomDense(rng, 2, 3), cones.UnpackHermitian(randomVector(rng, 9))
	expectMatrix(t, "Congruence", answer.Value(pose.Congruence(a, h.e)), times(times(complexOf(a), h.at), complexOf(a.T())))
	y := all["complex [2 3]"]
	expectMatrix(t, "a Hermitian factor", answer.Value(y.e.Times(pose.Hermitian(g))), times(y.at, g))
	if v := answer.Value(y.e); v.Matrix() != nil || v.Hermitian() != nil || answer.Value(all["real [3 3]"].e).Symmetric() != nil {
		t.Error("a value was read in a shape that it does not have")
	}
}

func TestBlockMatrixPlacesItsParts(t *testing.T) {
	all, answer := samples(t, rand.New(rand.NewPCG(7, 8)))
	h, y, v, s := all["Hermitian"], all["complex [2 3]"], all["real [3 1]"], all["complex [1 1]"]
	var zero pose.Expr
	got := pose.BlockMatrix([][]pose.Expr{
		{h.e, v.e, zero},
		{y.e, zero, s.e}, // the last column has its width from this row
		{zero, pose.Scalar(7), zero},
	})
	expectMatrix(t, "the matrix", answer.Value(got), tabulate(6, 6, func(i, j int) complex128 {
		switch {
		case i < 3 && j < 3:
			return h.at.At(i, j)
		case i < 3 && j == 3:
			return v.at.At(i, 0)
		case i < 5 && j < 3:
			return y.at.At(i-3, j)
		case i < 5 && j == i+1 && j > 3:
			return s.at.At(0, 0)
		case i == 5 && j == 3:
			return 7
		}
		return 0
	}))
}

// Kronecker products span all matrices, and both maps are linear.
func TestSubsystemsOfKroneckerProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	dims := []int{2, 4, 1, 3}
	type kind struct {
		draw     func(n int) *mat.CDense
		constant func(m mat.CMatrix) pose.Expr
	}
	for name, k := range map[string]kind{
		"complex":   {func(n int) *mat.CDense { return randomComplex(rng, n, n) }, pose.ComplexMatrix},
		"Hermitian": {func(n int) *mat.CDense { return cones.UnpackHermitian(randomVector(rng, n*n)) }, pose.Hermitian},
		"real":      {func(n int) *mat.CDense { return complexOf(randomDense(rng, n, n)) }, func(m mat.CMatrix) pose.Expr { return pose.ComplexMatrix(m).Real() }},
		"symmetric": {func(n int) *mat.CDense { return complexOf(plusTranspose(randomDense(rng, n, n))) }, func(m mat.CMatrix) pose.Expr { return pose.Hermitian(m).Real() }},
	} {
		for set := 1; set < 1<<len(dims); set++ {
			var chosen []int
			var whole, traced, transposed []mat.CMatrix
			for i, n := range dims {
				f := k.draw(n)
				if whole = append(whole, f); set>>i&1 == 0 {
					traced, transposed = append(traced, f), append(transposed, f)
				} else {
					chosen, traced, transposed = append(chosen, i), append(traced, number(trace(f))), append(transposed, f.T())
				}
			}
			e, answer := k.constant(kronecker(whole...)), read(t, new(pose.Builder), lcp.Solution{})
			expectMatrix(t, fmt.Sprint(name, ": the trace over ", chosen), answer.Value(e.PartialTrace(dims, chosen...)), kronecker(traced...))
			expectMatrix(t, fmt.Sprint(name, ": the transpose of ", chosen), answer.Value(e.PartialTranspose(dims, chosen...)), kronecker(transposed...))
		}
	}
}

// With K of rank one or unitary, whole coefficients cancel and leave only rounding errors.
func TestRoundingIsNotAsymmetry(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	var b pose.Builder
	rho := b.Variable("ρ", cones.Hermitian(3))
	k := pose.ComplexMatrix(times(randomComplex(rng, 4, 1), complexOf(randomDense(rng, 1, 3))))
	u := pose.ComplexMatrix(tabulate(3, 3, func(i, j int) complex128 { return cmplx.Rect(1/math.Sqrt(3), 2*math.Pi*float64(i*j)/3) }))
	b.AtLeast("rank one", k.Times(rho, k.H()), pose.Scalar(0))
	b.AtLeast("unitary", u.H().Times(u.Times(rho, u.H()), u), rho)
	b.Equal("one triangle", k.Times(rho, k.H()), pose.Scalar(1))
	p, err := b.Program()
	if err != nil || len(p.B) != 16+9+16 {
		t.Errorf("got %d rows with error %v, want those of three Hermitian matrices", len(p.B), err)
	}
}

func TestNormsAndTheirMultipliers(t *testing.T) {
	m := randomDense(rand.New(rand.NewPCG(13, 14)), 3, 5)
	var svd mat.SVD
	var u, v mat.Dense
	if !svd.Factorize(m, mat.SVDThin) {
		t.Fatal("no SVD")
	}
	svd.UTo(&u)
	svd.VTo(&v)

	var b pose.Builder
	y, left, right, bound := b.FreeMatrix("Y", 3, 5), b.FreeSymmetric("L", 3), b.FreeSymmetric("R", 5), b.Free("t", 1)
	data := b.Equal("data", y, pose.Matrix(m))
	b.InCone("nuclear", pose.BlockMatrix([][]pose.Expr{{left, y}, {y.T(), right}}), cones.Symmetric(8))
	b.AtLeast("spectral", pose.BlockMatrix([][]pose.Expr{{bound, pose.Matrix(m)}, {pose.Matrix(m).T(), bound}}), pose.Scalar(0))
	nuclear := left.Trace().Plus(right.Trace()).Scale(0.5)
	b.Minimize(nuclear, bound)

	answer := solved(t, &b, ipm.Solved)
	expect(t, "the norms", answer.Value(pose.Stack(nuclear, bound)), 1e-6, floats.Sum(svd.Values(nil)), svd.Values(nil)[0])
	if got, want := answer.Multiplier(data).Matrix(), product(&u, v.T()); !mat.EqualApprox(got, want, accuracy) {
		t.Errorf("the nuclear norm's gradient is %v, want %v", got, want)
	}
}

func TestSparseFactorsGiveSparseRows(t *testing.T) {
	const n = 100
	a := pose.Matrix(mat.NewBandDense(n, n, 1, 1, randomVector(rand.New(rand.NewPCG(15, 16)), 3*n)))
	var b pose.Builder
	p := b.Variable("P", cones.Symmetric(n))
	b.AtLeast("Stein", pose.BlockMatrix([][]pose.Expr{{p, a.T().Times(p)}, {p.Times(a), p}}), pose.Scalar(0))
	program, err := b.Program()
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	program.A.(mat.NonZeroDoer).DoNonZero(func(int, int, float64) { count++ })
	if want := n*(n+1) + n*(3*n-2); count != want {
		t.Errorf("A has %d entries, want %d", count, want)
	}
}
