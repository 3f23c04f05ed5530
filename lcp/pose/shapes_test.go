package pose_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/pose"
)

// modeller states a family of problems. A matrix is a variable in the cone, or else free with an inequality.
type modeller struct {
	pose.Builder
	*rand.Rand
	free bool
}

func (m *modeller) matrix(name string, n int) pose.Expr {
	if !m.free {
		return m.Variable(name, cones.Symmetric(n))
	}
	x := m.FreeSymmetric(name, n)
	m.AtLeast(name+" is semidefinite", x, pose.Scalar(0))
	return x
}

func (m *modeller) gaussian(rows, cols int, size float64) *mat.Dense {
	a := mat.NewDense(rows, cols, nil)
	a.Apply(func(int, int, float64) float64 { return size * m.NormFloat64() }, a)
	return a
}

func (m *modeller) estimate(n int) pose.Expr {
	a := m.gaussian(n, n, 1/math.Sqrt(float64(n)))
	a.Add(a, a.T())
	return pose.Symmetric(a)
}

func (m *modeller) stable(n int) *mat.Dense {
	a := m.gaussian(n, n, 1/math.Sqrt(float64(n)))
	for i := range n {
		a.Set(i, i, a.At(i, i)-1.5)
	}
	return a
}

func correlation(m *modeller, n int) {
	x := m.matrix("X", n)
	m.Equal("unit diagonal", x.Diagonal(), pose.Scalar(1))
	m.Minimize(pose.Squares(1, x.Minus(m.estimate(n))))
}

func weightedCorrelation(m *modeller, n int) {
	x := m.matrix("X", n)
	m.Equal("unit diagonal", x.Diagonal(), pose.Scalar(1))
	for i := range n {
		for j := range i {
			m.Minimize(pose.Squares(math.Exp(m.NormFloat64()), x.Entry(i, j).Minus(pose.Scalar(m.NormFloat64()/3))))
		}
	}
}

func boundedCorrelation(m *modeller, n int) {
	x := m.matrix("X", n)
	m.AtMost("variances", x.Diagonal(), pose.Scalar(0.3))
	m.AtLeast("trace", x.Trace(), pose.Scalar(0.29*float64(n)))
	m.Minimize(pose.Squares(1, x.Minus(m.estimate(n))))
}

// completion fits a fifth of the entries.
func completion(m *modeller, n int) {
	x, v := m.matrix("X", n), m.gaussian(n, 1, 1)
	m.Minimize(x.Trace().Scale(0.1))
	for i := range n {
		for j := range i + 1 {
			if m.Float64() < 0.2 {
				m.Minimize(pose.Squares(1, x.Entry(i, j).Minus(pose.Scalar(v.At(i, 0)*v.At(j, 0)))))
			}
		}
	}
}

// gain is the H∞ norm of a stable system, squared, by the bounded real lemma.
func gain(m *modeller, n int) {
	p, gamma := m.matrix("P", n), m.Free("gamma", 1)
	dynamics, state, input := mat.NewDense(n+1, n, nil), mat.NewDense(n+1, n, nil), mat.NewDense(n+1, n+1, nil)
	dynamics.Copy(m.stable(n).T())
	dynamics.SetRow(n, m.gaussian(1, n, 1).RawRowView(0))
	for i := range n {
		state.Set(i, i, 1)
	}
	input.Set(n, n, 1)
	var output mat.Dense
	c := m.gaussian(n+1, 1, 1)
	c.Set(n, 0, 0)
	output.Mul(c, c.T())
	m.AtMost("dissipation", pose.Sandwich(dynamics, p, state).Plus(pose.Symmetric(&output)), pose.Combine(gamma, pose.Symmetric(input)))
	m.Minimize(gamma.Sum())
}

func switched(m *modeller, n int) {
	p := m.matrix("P", n)
	for k := range 3 {
		m.AtMost(fmt.Sprint("mode ", k), pose.Lyapunov(m.stable(n), p), p.Scale(0.8).Minus(pose.Scalar(1)))
	}
	m.Minimize(p.Trace())
}

func maxCut(m *modeller, n int) {
	x := m.matrix("X", n)
	m.Equal("unit diagonal", x.Diagonal(), pose.Scalar(1))
	m.Maximize(x.Dot(m.estimate(n)))
}

func chain(m *modeller, n int) {
	x := m.matrix("X", n)
	m.Equal("unit diagonal", x.Diagonal(), pose.Scalar(1))
	for i := range n - 2 {
		m.Maximize(x.Entry(i, i+1).Scale(m.NormFloat64()), x.Entry(i, i+2).Scale(m.NormFloat64()))
	}
}

// triangles has many more inequalities than entries.
func triangles(m *modeller, n int) {
	x := m.matrix("X", n)
	m.Equal("unit diagonal", x.Diagonal(), pose.Scalar(1))
	m.Maximize(x.Dot(m.estimate(n)))
	var sums []pose.Expr
	for i := range n {
		for j := range i {
			for k := range j {
				sums = append(sums, x.Entry(i, j).Plus(x.Entry(j, k), x.Entry(i, k)))
			}
		}
	}
	m.AtLeast("triangles", pose.Stack(sums...), pose.Scalar(-1))
}

// smoothing projects n small matrices that share their traces in pairs.
func smoothing(m *modeller, n int) {
	last := pose.Scalar(2)
	for k := range n {
		x := m.matrix(fmt.Sprint("X", k), 10)
		m.AtMost(fmt.Sprint("budget ", k), x.Trace().Plus(last), pose.Scalar(5))
		m.Minimize(pose.Squares(1, x.Minus(m.estimate(10))))
		last = x.Trace()
	}
}

func lasso(m *modeller, n int) {
	x, t := m.Free("x", n), m.Free("t", 1)
	m.AtLeast("lower", x, pose.Scalar(0))
	m.InCone("fit", pose.Stack(t, pose.Mul(m.gaussian(2*n, n, 1), x).Minus(pose.Vector(m.gaussian(1, 2*n, 1).RawRowView(0)...))), cones.SecondOrder(2*n+1))
	m.Minimize(t.Sum(), x.Sum())
}

func stiffLyapunov(m *modeller, n int) {
	a := mat.NewDense(n, n, nil)
	for i := range n {
		if a.Set(i, i, 2); i > 0 {
			a.Set(i, i-1, -1.2)
			a.Set(i-1, i, -0.8)
		}
	}
	x := m.Variable("X", cones.Symmetric(n))
	m.Complementary(x, pose.Lyapunov(a, x).Plus(m.estimate(n)))
}

// shapes have a size for the tests and one for the benchmark.
var shapes = []struct {
	name         string
	state        func(*modeller, int)
	small, large int
}{
	{"correlation", correlation, 40, 70},
	{"weighted correlation", weightedCorrelation, 25, 50},
	{"bounded correlation", boundedCorrelation, 40, 60},
	{"completion", completion, 20, 70},
	{"gain", gain, 10, 30},
	{"switched", switched, 8, 25},
	{"max cut", maxCut, 20, 150},
	{"chain", chain, 320, 400},
	{"triangles", triangles, 16, 25},
	{"smoothing", smoothing, 8, 100},
	{"lasso", lasso, 10, 300},
	{"stiff Lyapunov", stiffLyapunov, 30, 60},
}

func stated(t testing.TB, state func(*modeller, int), size int, free bool) lcp.Problem {
	m := &modeller{Rand: rand.New(rand.NewPCG(1, 2)), free: free}
	state(m, size)
	if p, err := m.LCP(); err == nil {
		return p
	}
	p, err := m.Program()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func solvedBy(t *testing.T, p lcp.Problem, kind lcp.LinearAlgebra) *ipm.Result {
	t.Helper()
	r, err := ipm.Solve(t.Context(), p, &ipm.Settings{Options: lcp.Options{LinearAlgebra: kind}})
	if err != nil || r.Status != ipm.Solved {
		t.Fatalf("with %v: %+v, %v", kind, r, err)
	}
	return r
}

func TestHowAMatrixIsStatedDoesNotMatter(t *testing.T) {
	for _, shape := range shapes {
		t.Run(shape.name, func(t *testing.T) {
			inCone := solvedBy(t, stated(t, shape.state, shape.small, false), lcp.Automatic)
			free := solvedBy(t, stated(t, shape.state, shape.small, true), lcp.Automatic)
			if inCone.LinearAlgebra != free.LinearAlgebra || inCone.Cliques != free.Cliques || inCone.Iterations > free.Iterations+4 ||
				free.Iterations > inCone.Iterations+4 || math.Abs(inCone.Objective-free.Objective) > 1e-7*math.Abs(free.Objective) {
				t.Errorf("in the cone: %v after %d iterations, %+v; free: %v after %d, %+v",
					inCone.Objective, inCone.Iterations, inCone.Work, free.Objective, free.Iterations, free.Work)
			}
		})
	}
}

// BenchmarkLinearAlgebra reports the time of the automatic choice over that of the best
// forced one. A forced one is stopped when it has taken twice as long.
func BenchmarkLinearAlgebra(b *testing.B) {
	for _, shape := range shapes {
		b.Run(shape.name, func(b *testing.B) {
			p, best := stated(b, shape.state, shape.large, false), map[lcp.LinearAlgebra]time.Duration{}
			for b.Loop() {
				for kind := lcp.Automatic; kind <= lcp.Krylov; kind++ {
					r, err := ipm.Solve(b.Context(), p, &ipm.Settings{TimeLimit: 2 * best[lcp.Automatic], Options: lcp.Options{LinearAlgebra: kind}})
					if err == nil && r.Status == ipm.Solved && (best[kind] == 0 || r.Elapsed < best[kind]) {
						best[kind] = r.Elapsed
					}
				}
			}
			forced := 2 * best[lcp.Automatic]
			for kind, elapsed := range best {
				if kind != lcp.Automatic {
					forced = min(forced, elapsed)
				}
			}
			b.ReportMetric(float64(best[lcp.Automatic].Nanoseconds()), "ns/op")
			b.ReportMetric(float64(best[lcp.Automatic])/float64(forced), "auto/best")
		})
	}
}

func BenchmarkNearestCorrelation(b *testing.B) {
	p := stated(b, correlation, 500, false)
	for b.Loop() {
		if r, err := ipm.Solve(b.Context(), p, nil); err != nil || r.Status != ipm.Solved {
			b.Fatal("not solved: ", err)
		}
	}
}

func TestTheShapesGetTheirLinearAlgebra(t *testing.T) {
	for _, c := range []struct {
		state     func(*modeller, int)
		size      int
		want      lcp.LinearAlgebra
		mostSteps int
	}{
		{correlation, 40, lcp.Krylov, 100}, {boundedCorrelation, 40, lcp.Krylov, 130}, {stiffLyapunov, 40, lcp.Krylov, 350},
		{gain, 12, lcp.Schur, 0}, {triangles, 16, lcp.Schur, 0}, {completion, 30, lcp.SparsePrimal, 0},
	} {
		if r := solvedBy(t, stated(t, c.state, c.size, false), lcp.Automatic); r.LinearAlgebra != c.want || r.KrylovSteps > c.mostSteps {
			t.Errorf("%+v, want %v with at most %d steps", r.Work, c.want, c.mostSteps)
		}
	}
}

func TestEveryLinearAlgebraGivesTheSameOptimum(t *testing.T) {
	for _, state := range []func(*modeller, int){weightedCorrelation, boundedCorrelation, completion, gain, triangles} {
		p := stated(t, state, 13, false)
		want := solvedBy(t, p, lcp.Automatic).Objective
		for kind := lcp.Dense; kind <= lcp.Krylov; kind++ {
			if got := solvedBy(t, p, kind).Objective; math.Abs(got-want) > 1e-7*math.Abs(want) {
				t.Errorf("%v gives %v, want %v", kind, got, want)
			}
		}
	}
}

func TestKrylovYieldsWhenItCostsMoreThanAFactorisation(t *testing.T) {
	// Most entries have next to no weight, so that no P(a) is near M.
	r := solvedBy(t, stated(t, func(m *modeller, n int) {
		x := m.matrix("X", n)
		for i := range n {
			for j := range i + 1 {
				m.Minimize(pose.Squares(math.Exp(5*m.NormFloat64()), x.Entry(i, j).Minus(pose.Scalar(m.NormFloat64()))))
			}
		}
	}, 30, false), lcp.Automatic)
	if r.LinearAlgebra == lcp.Krylov || r.KrylovSteps == 0 || r.KrylovSteps > 500 {
		t.Errorf("%+v, want a direct method after a few steps", r.Work)
	}
}
