package lcp_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
)

type vec = []float64

var inf, nan = math.Inf(1), math.NaN()

func rows(r ...vec) *mat.Dense {
	m := mat.NewDense(len(r), len(r[0]), nil)
	for i, row := range r {
		m.SetRow(i, row)
	}
	return m
}

func normal(random *rand.Rand, n int) vec {
	x := make(vec, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

func worstError(t *testing.T, p lcp.Problem, s lcp.Solution) float64 {
	t.Helper()
	e, err := lcp.Check(p, s)
	if err != nil {
		t.Fatal(err)
	}
	return e.Max()
}

type answered struct {
	lcp.Problem
	lcp.Solution
}

// answeredProblems has a problem of each form, with a loose entry of size big.
func answeredProblems(big float64) map[string]answered {
	m, space := rows(vec{2, 1, 0}, vec{-1, 2, 0}, vec{0, 0, 1}), cones.Orthant(3)
	q, solution := vec{-4, 5, big}, lcp.Solution{X: vec{2, 0, 0}, S: vec{0, 3, big}}
	apply := func(dst, x vec) { mat.NewVecDense(3, dst).MulVec(m, mat.NewVecDense(3, x)) }
	return map[string]answered{
		"standard":    {lcp.Standard{Cone: space, M: m, Q: q}, solution},
		"matrix-free": {lcp.MatrixFree{Cone: space, Apply: apply, Q: q}, solution},
		"horizontal":  {lcp.Horizontal{Cone: space, Q: m, R: mat.NewDiagDense(3, vec{-1, -1, -1}), B: vec{4, -5, -big}}, solution},
		"big row": {
			lcp.Program{Cone: cones.Orthant(2), C: vec{1, 2}, RowCone: cones.Orthant(2), A: rows(vec{1, 1}, vec{0, -1}), B: vec{1, -big}},
			lcp.Solution{X: vec{1, 0}, S: vec{0, 1}, Y: vec{1, 0}, Slack: vec{0, big}}},
		"big cost": {
			lcp.Program{Cone: space, C: vec{1, 2, big}, A: rows(vec{1, 1, 1}), B: vec{1}},
			lcp.Solution{X: vec{1, 0, 0}, S: vec{0, 1, big - 1}, Y: vec{1}}},
		"big bound": {
			lcp.Program{C: vec{-4, 1}, Q: rows(vec{2, 0}, vec{0, 0}), Lower: vec{-big, 1}, Upper: vec{1, big}},
			lcp.Solution{X: vec{1, 1}, S: vec{-2, 1}}},
		"cone": {
			lcp.Program{Cone: cones.SecondOrder(2), C: vec{1, 0}, RowCone: cones.Orthant(1), A: rows(vec{-1, 0}, vec{0, 1}), B: vec{-big, 1}},
			lcp.Solution{X: vec{1, 1}, S: vec{1, -1}, Y: vec{0, 1}, Slack: vec{big - 1}}},
	}
}

func TestCheckNoticesAChangeToAnyEntry(t *testing.T) {
	for _, big := range []float64{10, 1e10, 1e15} {
		for name, c := range answeredProblems(big) {
			if name == "horizontal" && big > 10 {
				continue // its rows are equations, so none is known to be loose
			}
			if e := worstError(t, c.Problem, c.Solution); e > 1e-15 {
				t.Errorf("%s, %g: the solution has the error %g", name, big, e)
			}
			for k, part := range []vec{c.X, c.S, c.Y, c.Slack} {
				for i, v := range part {
					step := 0.01 * max(1, math.Abs(v))
					for _, part[i] = range []float64{v - step, v + step, nan, inf, -inf} {
						if e := worstError(t, c.Problem, c.Solution); e <= 1e-8 {
							t.Errorf("%s, %g: entry %d of part %d is %v, not %v, but the error is %g", name, big, i, k, part[i], v, e)
						}
					}
					part[i] = v
				}
			}
		}
	}
}

func TestCheckNoticesFeasiblePointsWithAGap(t *testing.T) {
	problems := answeredProblems(1e12)
	for name, s := range map[string]lcp.Solution{
		"standard":    {X: vec{3, 0, 0}},
		"matrix-free": {X: vec{3, 0, 0}},
		"horizontal":  {X: vec{3, 0, 0}, S: vec{2, 2, 1e12}},
		"big row":     {X: vec{0, 1}, Y: vec{1, 0}},
		"big cost":    {X: vec{0, 1, 0}, Y: vec{1}},
		"cone":        {X: vec{2, 1}, Y: vec{0, 1}},
	} {
		if e := worstError(t, problems[name].Problem, s); e < 1e-4 {
			t.Errorf("%s: the error is %g", name, e)
		}
	}
}

func TestCheckOfMissingAndMisfitParts(t *testing.T) {
	for name, c := range answeredProblems(10) {
		if e := worstError(t, c.Problem, lcp.Solution{}); e != inf {
			t.Errorf("%s: an empty solution has the error %g", name, e)
		}
		if _, err := lcp.Check(c.Problem, lcp.Solution{X: make(vec, 9)}); err == nil {
			t.Errorf("%s: an X of length 9 is accepted", name)
		}
	}
}

func TestErrorsDoNotDependOnUnits(t *testing.T) {
	measure := func(x, c float64) float64 {
		p := lcp.Program{Cone: cones.Orthant(2), C: vec{c, 1e9 * c}, RowCone: cones.Orthant(2), A: rows(vec{1, 1}, vec{0, -1}), B: vec{x, -1e9 * x}}
		return worstError(t, p, lcp.Solution{X: vec{0.999 * x, 0}, Y: vec{c, 0}})
	}
	// The fitted units are rounded to powers of two, so other changes may move an error a little.
	for units, within := range map[[2]float64]float64{{0x1p-64, 1}: 1e-9, {0x1p64, 0x1p64}: 1e-9, {0x1p-300, 0x1p300}: 1e-9, {1e-19, 1e7}: 0.5} {
		if got, want := measure(units[0], units[1]), measure(1, 1); math.Abs(got-want) > within*want {
			t.Errorf("the error is %g in the units %g, and %g in units of 1", got, units, want)
		}
	}
}

func TestOnlyTrueRaysPass(t *testing.T) {
	plane, singular := cones.Orthant(2), rows(vec{1, -1}, vec{-1, 1})
	onX := func(x vec) lcp.Solution { return lcp.Solution{X: x} }
	onY := func(y vec) lcp.Solution { return lcp.Solution{Y: y} }
	for name, c := range map[string]struct {
		p     lcp.Problem
		check func(lcp.Problem, lcp.Solution) (float64, error)
		as    func(vec) lcp.Solution
	}{
		"standard":   {lcp.Standard{Cone: plane, M: singular, Q: vec{1, -2}}, lcp.CheckInfeasible, onX},
		"horizontal": {lcp.Horizontal{Cone: plane, Q: singular, R: rows(vec{-1, 0}, vec{0, -1}), B: vec{-1, 2}}, lcp.CheckInfeasible, onY},
		"primal":     {lcp.Program{C: vec{0, 0}, RowCone: plane, A: singular, B: vec{-1, 2}}, lcp.CheckInfeasible, onY},
		"dual":       {lcp.Program{Cone: plane, C: vec{1, -2}, Q: singular}, lcp.CheckDualInfeasible, onX},
	} {
		for _, size := range []float64{1e-300, 1, 1e300} {
			if e, err := c.check(c.p, c.as(vec{size, size})); e > 1e-15 || err != nil {
				t.Errorf("%s: the ray of size %g has the error %g (%v)", name, size, e, err)
			}
		}
		for _, ray := range []vec{nil, {0, 0}, {-1, -1}, {1, 0}, {0, 1}, {1, 1.001}, {nan, 1}, {inf, inf}} {
			if e, err := c.check(c.p, c.as(ray)); !(e > 1e-4) || err != nil {
				t.Errorf("%s: %v has the error %g (%v)", name, ray, e, err)
			}
		}
	}
}

func TestRoundingTimesALargeBoundProvesNothing(t *testing.T) {
	// Both variables at 2⁴⁰ meet the rows, but 0.1 + 0.2 − 0.3 does not round to 0.
	p := lcp.Program{C: vec{0, 0}, A: rows(vec{0.1, -0.1}, vec{0.2, -0.2}, vec{0.3, -0.3}), B: vec{0, 0, 0}}
	p.Lower, p.Upper = vec{1 << 40, -inf}, vec{1 << 40, inf}
	for _, sign := range []float64{1, -1} {
		if e, err := lcp.CheckInfeasible(p, lcp.Solution{Y: floats.ScaleTo(make(vec, 3), sign, vec{1, 1, -1})}); e != inf || err != nil {
			t.Errorf("the error is %g (%v)", e, err)
		}
	}
}

func TestDriftingFarOutHidesNoGap(t *testing.T) {
	// The minimum of x₀ − x₁ is 1, however large both are.
	p := lcp.Program{C: vec{1, -1}, RowCone: cones.Orthant(2), A: rows(vec{1, -1}, vec{-1, 0}), B: vec{1, -1e15}}
	if e := worstError(t, p, lcp.Solution{X: vec{1e14 + 1.5, 1e14}, Y: vec{1, 0}}); e < 1e-4 {
		t.Errorf("the error is %g", e)
	}
}
