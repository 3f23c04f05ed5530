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
		"does not match a symmetric":      func(v, x pose.Expr) pose.Expr { return v.Plus(x) },
		"At: [3:4] is not within":         func(v, _ pose.Expr) pose.Expr { return v.At(3) },
		"Slice: [2:1]":                    func(v, _ pose.Expr) pose.Expr { return v.Slice(2, 1) },
		"At: got a symmetric":             func(_, x pose.Expr) pose.Expr { return x.At(0) },
		"Sum: got a symmetric":            func(_, x pose.Expr) pose.Expr { return x.Sum() },
		"Entry: (0,-1)":                   func(_, x pose.Expr) pose.Expr { return x.Entry(0, -1) },
		"Entry: got a vector":             func(v, _ pose.Expr) pose.Expr { return v.Entry(0, 0) },
		"Diagonal: got a vector":          func(v, _ pose.Expr) pose.Expr { return v.Diagonal() },
		"Trace: got a vector":             func(v, _ pose.Expr) pose.Expr { return v.Trace() },
		"neither side is constant":        func(v, _ pose.Expr) pose.Expr { return v.Dot(v) },
		"Dot: got a scalar":               func(v, _ pose.Expr) pose.Expr { return v.Dot(pose.Scalar(1)) },
		"2×2 matrix cannot multiply":      func(v, _ pose.Expr) pose.Expr { return pose.Mul(square, v) },
		"Mul: the matrix is nil":          func(v, _ pose.Expr) pose.Expr { return pose.Mul((*mat.Dense)(nil), v) },
		"Mul: got a symmetric":            func(_, x pose.Expr) pose.Expr { return pose.Mul(wide, x) },
		"Lyapunov: the factors have 3":    func(_, x pose.Expr) pose.Expr { return pose.Lyapunov(mat.NewDense(3, 2, nil), x) },
		"Congruence: got a vector":        func(v, _ pose.Expr) pose.Expr { return pose.Congruence(wide, v) },
		"Sandwich: the matrix is nil":     func(_, x pose.Expr) pose.Expr { return pose.Sandwich(square, x, nil) },
		"one weight for each constant":    func(v, _ pose.Expr) pose.Expr { return pose.Combine(v, pose.Scalar(1)) },
		"constant 0 depends on a block":   func(v, x pose.Expr) pose.Expr { return pose.Combine(v.At(0), x) },
		"constant 1: got a vector":        func(v, _ pose.Expr) pose.Expr { return pose.Combine(v.Slice(0, 2), pose.Scalar(1), pose.Vector(1, 2)) },
		"coordinate 1 of a vector":        func(_, _ pose.Expr) pose.Expr { return pose.Vector(0, math.NaN()) },
		"has the coefficient +Inf":        func(v, _ pose.Expr) pose.Expr { return v.Scale(1e200).Scale(1e200) },
		"Symmetric: a 2×3 matrix":         func(_, _ pose.Expr) pose.Expr { return pose.Symmetric(wide) },
		"(1,0) is 1, but its mirror":      func(_, _ pose.Expr) pose.Expr { return pose.Symmetric(mat.NewDense(2, 2, []float64{0, 0, 1, 0})) },
		"(0,0) of the matrix is NaN":      func(_, _ pose.Expr) pose.Expr { return pose.Symmetric(mat.NewDense(1, 1, []float64{math.NaN()})) },
		"Hermitian: entry (0,0) is (0+1i": func(_, _ pose.Expr) pose.Expr { return pose.Hermitian(mat.NewCDense(1, 1, []complex128{1i})) },
		"Hermitian: the matrix is nil":    func(_, _ pose.Expr) pose.Expr { return pose.Hermitian(nil) },
		"belongs to another Builder":      func(v, _ pose.Expr) pose.Expr { return v.Plus(newFixture().v) },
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

func TestBadPrograms(t *testing.T) {
	for want, build := range map[string]func(f *fixture){
		`block "nil"`:                       func(f *fixture) { f.Variable("nil", nil) },
		`block "negative"`:                  func(f *fixture) { f.Variable("negative", cones.Symmetric(-1)) },
		`block "y": the size cannot be -2`:  func(f *fixture) { f.Free("y", -2) },
		`block "Y": the size cannot be`:     func(f *fixture) { f.FreeHermitian("Y", 1<<20) },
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
