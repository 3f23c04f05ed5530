package pose_test

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/pose"
)

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Errorf("the error is %v, want it to say %q", err, part)
		}
	}
}

// fixture is a builder with a vector and a matrix of three coordinates each.
type fixture struct {
	pose.Builder
	v, x pose.Expr
}

func newFixture() *fixture {
	f := new(fixture)
	f.v, f.x = f.Free("v", 3), f.Variable("X", cones.Symmetric(2))
	return f
}

func TestBadExpressionsNameTheirConstraint(t *testing.T) {
	wide, square := mat.NewDense(2, 3, nil), mat.NewDense(2, 2, nil)
	for want, build := range map[string]func(v, x pose.Expr) pose.Expr{
		"does not match a symmetric":     func(v, x pose.Expr) pose.Expr { return v.Plus(x) },
		"At: [3:4] is not within":        func(v, _ pose.Expr) pose.Expr { return v.At(3) },
		"Slice: [2:1]":                   func(v, _ pose.Expr) pose.Expr { return v.Slice(2, 1) },
		"At: got a symmetric":            func(_, x pose.Expr) pose.Expr { return x.At(0) },
		"Sum: got a symmetric":           func(_, x pose.Expr) pose.Expr { return x.Sum() },
		"Entry: (0,-1)":                  func(_, x pose.Expr) pose.Expr { return x.Entry(0, -1) },
		"Entry: (0,1) is not within":     func(v, _ pose.Expr) pose.Expr { return v.Entry(0, 1) },
		"Diagonal: got a vector":         func(v, _ pose.Expr) pose.Expr { return v.Diagonal() },
		"Trace: got a vector":            func(v, _ pose.Expr) pose.Expr { return v.Trace() },
		"neither side is constant":       func(v, _ pose.Expr) pose.Expr { return v.Dot(v) },
		"Dot: got a scalar":              func(v, _ pose.Expr) pose.Expr { return v.Dot(pose.Scalar(1)) },
		"2×2 matrix cannot multiply":     func(v, _ pose.Expr) pose.Expr { return pose.Mul(square, v) },
		"Mul: the matrix is nil":         func(v, _ pose.Expr) pose.Expr { return pose.Mul((*mat.Dense)(nil), v) },
		"cannot multiply a symmetric":    func(_, x pose.Expr) pose.Expr { return pose.Mul(wide, x) },
		"Lyapunov: the factors have 3":   func(_, x pose.Expr) pose.Expr { return pose.Lyapunov(mat.NewDense(3, 2, nil), x) },
		"Congruence: got a vector":       func(v, _ pose.Expr) pose.Expr { return pose.Congruence(wide, v) },
		"Sandwich: the matrix is nil":    func(_, x pose.Expr) pose.Expr { return pose.Sandwich(square, x, nil) },
		"one weight for each constant":   func(v, _ pose.Expr) pose.Expr { return pose.Combine(v, pose.Scalar(1)) },
		"constant 0 depends on a block":  func(v, x pose.Expr) pose.Expr { return pose.Combine(v.At(0), x) },
		"constant 1: got a vector":       func(v, _ pose.Expr) pose.Expr { return pose.Combine(v.Slice(0, 2), pose.Scalar(1), pose.Vector(1, 2)) },
		"coordinate 1 of a vector":       func(_, _ pose.Expr) pose.Expr { return pose.Vector(0, math.NaN()) },
		"has the coefficient +Inf":       func(v, _ pose.Expr) pose.Expr { return v.Scale(1e200).Scale(1e200) },
		"Symmetric: a 2×3 matrix":        func(_, _ pose.Expr) pose.Expr { return pose.Symmetric(wide) },
		"from its mirror image by 1":     func(_, _ pose.Expr) pose.Expr { return pose.Symmetric(mat.NewDense(2, 2, []float64{0, 0, 1, 0})) },
		"(0,0) of the matrix is NaN":     func(_, _ pose.Expr) pose.Expr { return pose.Symmetric(mat.NewDense(1, 1, []float64{math.NaN()})) },
		"Hermitian: a complex scalar is": func(_, _ pose.Expr) pose.Expr { return pose.Hermitian(mat.NewCDense(1, 1, []complex128{1i})) },
		"Hermitian: the matrix is nil":   func(_, _ pose.Expr) pose.Expr { return pose.Hermitian(nil) },
		"belongs to another Builder":     func(v, _ pose.Expr) pose.Expr { return v.Plus(newFixture().v) },
	} {
		f := newFixture()
		bad := build(f.v, f.x)
		// The mistake must outlast every later operation.
		later := pose.Stack(f.v, pose.Mul(square, pose.Lyapunov(square, bad).Diagonal())).At(0).Trace().Dot(pose.Scalar(1))
		f.Equal("mine", pose.Combine(later, bad), pose.Scalar(0))
		_, err := f.Program()
		expectError(t, err, `constraint "mine"`, want)
	}
}

func TestBadMatricesNameTheirConstraint(t *testing.T) {
	type parts = [][]pose.Expr
	f := newFixture()
	v, x, y, z := f.v, f.x, f.FreeMatrix("Y", 2, 3), f.FreeComplexMatrix("Z", 2, 2)
	zero, one := pose.Scalar(0), pose.Scalar(1)
	huge := pose.Symmetric(mat.NewDiagDense(2, []float64{1e20, 1e20}))
	for want, bad := range map[string]pose.Expr{
		"Matrix: the matrix is nil":                       pose.Matrix((*mat.Dense)(nil).T()),
		"ComplexMatrix: the matrix is nil":                pose.ComplexMatrix((*mat.CDense)(nil).H()),
		"(0,1) of the matrix is (0+Infi)":                 pose.ComplexMatrix(mat.NewCDense(1, 2, []complex128{0, complex(0, math.Inf(1))})),
		"Times: neither side is constant":                 x.Times(y),
		"Times: a 2×3 matrix cannot multiply":             y.Times(huge),
		"a 2×3 matrix does not match a 3×2":               y.Plus(y.T()),
		"which has no identity":                           y.Plus(one),
		"a 2×3 matrix is not square":                      y,
		"Trace: got a 2×3 matrix":                         y.Trace(),
		"Congruence: a complex 2×2 matrix is not":         pose.Congruence(mat.NewDense(2, 2, nil), z),
		"a complex scalar is not real":                    z.Trace(),
		"a complex vector of length 2 is not real":        z.Diagonal(),
		"is not Hermitian: entry (0,0)":                   z.Plus(z.T()),
		"rows 0 and 1 have 2 and 1 parts":                 pose.BlockMatrix(parts{{x, y}, {one}}),
		"part (1,0) is a 2×3 matrix, but":                 pose.BlockMatrix(parts{{x, y}, {y, one}}),
		"part (0,1) is a scalar, but its place is 2×3":    pose.BlockMatrix(parts{{x, one}, {zero, v.T()}}),
		`mirror image by 2 in a coefficient of block "Y"`: pose.BlockMatrix(parts{{x, y}, {y.T().Scale(-1), one}}),
		"(0,2) differs from its mirror image by 1e-20":    pose.BlockMatrix(parts{{huge, y.Scale(1e-20)}, {zero, one}}),
		"belongs to another Builder":                      pose.BlockMatrix(parts{{x, newFixture().x}}),
		"does not act on spaces of dimensions [2 2]":      x.PartialTrace([]int{2, 2}, 0),
		"dimensions [-1 -2]":                              x.PartialTrace([]int{-1, -2}, 0),
		"PartialTranspose: a 2×3 matrix":                  y.PartialTranspose([]int{2}, 0),
		"no subsystem is given":                           x.PartialTrace([]int{1, 2}),
		"subsystem 2 is not within 0 to 1":                x.PartialTranspose([]int{1, 2}, 2),
		"subsystem 1 is given twice":                      x.PartialTranspose([]int{1, 2}, 1, 1),
	} {
		// The mistake must outlast every later operation.
		later := pose.BlockMatrix(parts{{bad.T().H().Times(one)}}).H().T()
		c := f.AtLeast("mine", later, zero)
		expectError(t, new(pose.Answer).Multiplier(c).Err(), `constraint "mine"`, want)
	}
}

func TestBadPrograms(t *testing.T) {
	for want, build := range map[string]func(f *fixture){
		`block "nil"`:                       func(f *fixture) { f.Variable("nil", nil) },
		`block "negative"`:                  func(f *fixture) { f.Variable("negative", cones.Symmetric(-1)) },
		`block "y": the size cannot be -2`:  func(f *fixture) { f.Free("y", -2) },
		`block "Y": the size cannot be`:     func(f *fixture) { f.FreeHermitian("Y", 1<<20) },
		`block "Z": the size cannot be -1`:  func(f *fixture) { f.FreeComplexMatrix("Z", 2, -1) },
		"2×2 matrix is not symmetric":       func(f *fixture) { f.InCone("skew", f.FreeMatrix("Y", 2, 2), cones.Symmetric(2)) },
		"of order 2 is not real":            func(f *fixture) { f.InCone("real", f.FreeHermitian("H", 2), cones.Symmetric(2)) },
		"term 0: a complex scalar is not":   func(f *fixture) { f.Minimize(f.FreeComplexMatrix("z", 1, 1)) },
		`constraint "no cone"`:              func(f *fixture) { f.InCone("no cone", f.v, nil) },
		`constraint "short": got a vector`:  func(f *fixture) { f.InCone("short", f.v, cones.SecondOrder(4)) },
		`constraint "ice": got a symmetric`: func(f *fixture) { f.InCone("ice", f.x, cones.SecondOrder(3)) },
		`constraint "theirs": a block`:      func(f *fixture) { f.AtMost("theirs", newFixture().v, pose.Scalar(0)) },
		"objective: term 1: got a vector":   func(f *fixture) { f.Minimize(f.x.Trace(), f.v) },
		"objective: term 0 is nil":          func(f *fixture) { f.Minimize(nil) },
		"Quadratic: a 2×3 matrix":           func(f *fixture) { f.Minimize(pose.Quadratic(mat.NewDense(2, 3, nil), f.v)) },
		"both minimised and maximised":      func(f *fixture) { f.Minimize(); f.Maximize() },
		"convex":                            func(f *fixture) { f.Maximize(pose.Squares(1, f.v)) },
		`block "v" has a complement`:        func(f *fixture) { f.Complementary(f.v, f.v) },
	} {
		f := newFixture()
		build(f)
		_, err := f.Program()
		expectError(t, err, want)
	}
}

func TestBadComplementarityProblems(t *testing.T) {
	for want, build := range map[string]func(f *fixture){
		`block "X" has no complement`:           func(*fixture) {},
		"not a whole block":                     func(f *fixture) { f.Complementary(f.x.Scale(2), f.x) },
		`complement of block "X": got a vector`: func(f *fixture) { f.Complementary(f.x, f.v) },
		`block "v": it is given twice`:          func(f *fixture) { f.Complementary(f.v, f.v) },
		"no objective":                          func(f *fixture) { f.Minimize(f.x.Trace()) },
		`constraint "c": an LCP has no`:         func(f *fixture) { f.Equal("c", f.v, f.v) },
	} {
		f := newFixture()
		f.Complementary(f.v, f.v)
		build(f)
		_, err := f.LCP()
		expectError(t, err, want)
	}
}

func TestBadReads(t *testing.T) {
	f := newFixture()
	early := f.Equal("early", f.v, pose.Scalar(0))
	_, err := f.Read(lcp.Solution{X: make([]float64, 5), Y: make([]float64, 4)})
	expectError(t, err, "X has length 5", "Y has length 4")

	answer := read(t, &f.Builder, lcp.Solution{X: make([]float64, 6)})
	for want, v := range map[string]pose.Value{
		`"early": the solution has no Y`: answer.Multiplier(early),
		`"late" is not part`:             answer.Multiplier(f.Equal("late", f.v, f.v)),
		"the constraint is nil":          answer.Multiplier(nil),
		"the solution has no S":          answer.Complement(f.x),
		"not a whole block":              answer.Complement(f.v.At(0)),
		"declared after":                 answer.Value(f.Free("late", 1)),
		"another Builder":                answer.Value(newFixture().v),
	} {
		expectError(t, v.Err(), want)
		if v.Vector() != nil || v.Symmetric() != nil || !math.IsNaN(v.Scalar()) {
			t.Errorf("%s: a value came with the error", want)
		}
	}
}
