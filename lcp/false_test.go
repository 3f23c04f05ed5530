package lcp_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/lcp"
)

// Each answer meets every condition but one, and only the error of that one may show it.
func TestEachConditionOfASolutionIsChecked(t *testing.T) {
	line, cone := cones.Orthant(1), cones.SecondOrder(2)
	const primal, dual, outside, gap = 0, 1, 2, 3
	atLeastOne := lcp.Program{C: vec{1}, RowCone: line, A: rows(vec{1}), B: vec{1}}
	for name, c := range map[string]struct {
		lcp.Problem
		lcp.Solution
		broken int
	}{
		"a row":                    {lcp.Program{C: vec{1, 0}, Lower: vec{1, -inf}, A: rows(vec{0, 1}), B: vec{1}}, lcp.Solution{X: vec{1, 2}, Y: vec{0}}, primal},
		"a small row":              {lcp.Program{C: vec{1, 0}, A: rows(vec{1, 0}, vec{0, 1}), B: vec{1e12, 1e-6}}, lcp.Solution{X: vec{1e12, 2e-6}, Y: vec{1, 0}}, primal},
		"a row with no constant":   {lcp.Program{C: vec{0, 0, 0}, A: rows(vec{1, -1, 0}, vec{1, 0, 0}, vec{0, 1, 1}), B: vec{0, 1, 1e12}}, lcp.Solution{X: vec{1, 1.01, 1e12 - 1.01}, Y: vec{0, 0, 0}}, primal},
		"a row, far out":           {lcp.Program{C: vec{0, 0}, A: rows(vec{1, -1}, vec{1, -1}), B: vec{1, 2}}, lcp.Solution{X: vec{1e15 + 1, 1e15}, Y: vec{0, 0}}, primal},
		"a reduced cost":           {lcp.Program{Cone: cones.Orthant(2), C: vec{1, 1}}, lcp.Solution{X: vec{0, 0}, S: vec{1, 2}}, dual},
		"a bound":                  {lcp.Program{C: vec{1, 0}, Lower: vec{1, 1}}, lcp.Solution{X: vec{1, 0.5}}, outside},
		"a bound, with no costs":   {lcp.Program{C: vec{0}, Lower: vec{1}}, lcp.Solution{X: vec{0.5}}, outside},
		"the cone":                 {lcp.Program{Cone: cone, C: vec{0, 0, 1}, Lower: vec{-inf, -inf, 1}}, lcp.Solution{X: vec{1, 2, 1}}, outside},
		"the cone, with no costs":  {lcp.Program{Cone: cone, C: vec{0, 0}}, lcp.Solution{X: vec{1, 2}}, outside},
		"the row cone":             {lcp.Program{RowCone: cone, C: vec{1}, Lower: vec{1}, A: rows(vec{1}, vec{2}), B: vec{0, 0}}, lcp.Solution{X: vec{1}, Y: vec{0, 0}}, outside},
		"a small index of a slack": {lcp.Program{RowCone: cones.Symmetric(2), C: vec{0}, A: rows(vec{1e-9}, vec{0}, vec{0}), B: vec{2e-9, 0, -1e9}}, lcp.Solution{X: vec{1}, Y: vec{0, 0, 0}}, outside},
		"the dual cone":            {lcp.Program{Cone: cone, C: vec{1, 2}}, lcp.Solution{X: vec{0, 0}}, outside},
		"the sign of a cost":       {lcp.Program{Cone: line, C: vec{-1}, Upper: vec{inf}}, lcp.Solution{X: vec{0}}, outside},
		"the sign of a multiplier": {lcp.Program{C: vec{-1}, RowCone: line, A: rows(vec{1}), B: vec{1}}, lcp.Solution{X: vec{1}, Y: vec{-1}}, outside},
		"a row's complementarity":  {atLeastOne, lcp.Solution{X: vec{2}, Y: vec{1}}, gap},
		"a bound's":                {lcp.Program{C: vec{1}, Lower: vec{1}}, lcp.Solution{X: vec{2}}, gap},
		"a cone's":                 {lcp.Program{Cone: cone, C: vec{1, 0}}, lcp.Solution{X: vec{1, 0}}, gap},
		// The rows hold to 1e-9, but the multipliers are 1e6 and the objective is off by 1e-3.
		"the gap p − d": {
			lcp.Program{C: vec{0, 1}, A: rows(vec{1, 0}, vec{1, 1e-6}), B: vec{1, 1 + 1e-6}},
			lcp.Solution{X: vec{1, 1.001}, Y: vec{-1e6, 1e6}}, gap},
		// The sum of the products is small beside the objective, which has run off.
		"one summand's complementarity": {lcp.Standard{Cone: cones.Orthant(2), M: rows(vec{0, 1}, vec{0, 1}), Q: vec{-1, 1}}, lcp.Solution{X: vec{1e12, 1}}, gap},
		"the horizontal pair":           {lcp.Horizontal{Cone: line, Q: rows(vec{1}), R: rows(vec{-1}), B: vec{1}}, lcp.Solution{X: vec{2}, S: vec{1}}, gap},
	} {
		e, err := lcp.Check(c.Problem, c.Solution)
		if err != nil {
			t.Fatal(name, err)
		}
		for k, v := range [...]float64{e.Primal, e.Dual, e.Cone, e.Gap} {
			if k == c.broken && !(v > 1e-6) || k != c.broken && k != gap && !(v <= 1e-8) {
				t.Errorf("%s: the errors are %+v", name, e)
			}
		}
	}
}

// Most of the data give x₀ a large unit, which must not excuse the row that makes it small.
func TestAUnitDoesNotHideASmallRow(t *testing.T) {
	const n = 12
	a, b, x := mat.NewDense(n, n, nil), slices.Repeat(vec{1}, n), slices.Repeat(vec{1}, n)
	for i := range n {
		a.Set(i, 0, 1)
		a.Set(i, i, 1)
	}
	a.Set(0, 1, 1e-12)
	b[0], x[0] = 2e-12, 2e-12
	if e := worstError(t, lcp.Program{C: make(vec, n), A: a, B: b}, lcp.Solution{X: x, Y: make(vec, n)}); e < 1e-2 {
		t.Errorf("the error is %g", e)
	}
}

func TestTheGapAddsUpItsCauses(t *testing.T) {
	p := lcp.Program{C: vec{1}, RowCone: cones.Orthant(1), A: rows(vec{1}), B: vec{1}}
	gap := func(x float64) float64 {
		e, _ := lcp.Check(p, lcp.Solution{X: vec{x}, Y: vec{1 - 1e-6}, S: vec{0}, Slack: vec{0}})
		return e.Gap
	}
	if one, both := gap(1), gap(1+1e-6); both < 1.9*one {
		t.Errorf("the gap is %g with the dual residual, and %g with as large a primal one", one, both)
	}
}

// Every problem here has a solution, and every ray fails just one condition.
func TestEachConditionOfACertificateIsChecked(t *testing.T) {
	line, plane, cone := cones.Orthant(1), cones.Orthant(2), cones.SecondOrder(2)
	identity := rows(vec{1, 0}, vec{0, 1})
	for name, c := range map[string]struct {
		lcp.Problem
		lcp.Solution
	}{
		"y has the wrong sign":           {lcp.Program{C: vec{0}, RowCone: plane, A: rows(vec{1}, vec{1}), B: vec{1, 0}}, lcp.Solution{Y: vec{1, -1}}},
		"y is outside the row cone":      {lcp.Program{C: vec{0}, RowCone: cone, A: rows(vec{2}, vec{1}), B: vec{1, 0}}, lcp.Solution{Y: vec{1, -2}}},
		"a cost has the wrong sign":      {lcp.Program{Cone: line, C: vec{0}, A: rows(vec{1}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"a small cost has":               {lcp.Program{Cone: plane, C: vec{0, 0}, A: rows(vec{-1, 1e-20}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"a free variable has a cost":     {lcp.Program{C: vec{0}, A: rows(vec{-1}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"the costs are outside the cone": {lcp.Program{Cone: cone, C: vec{0, 0}, A: rows(vec{-1, 1.2}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"they are beside an empty diagonal": {
			lcp.Program{Cone: cones.Symmetric(2), C: vec{0, 0, 0}, A: rows(vec{0, 1e-9, -1}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"they are outside it, though no minor of order 2 is": {
			lcp.Program{Cone: cones.Symmetric(3), C: make(vec, 6), A: rows(vec{-1, 1, 1, -1, 1, -1}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"a bound takes the margin":       {lcp.Program{C: vec{0}, Upper: vec{2}, A: rows(vec{1}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
		"there is no margin":             {lcp.Program{C: vec{0}, A: rows(vec{1}, vec{1}), B: vec{1, 1}}, lcp.Solution{Y: vec{1, -1}}},
		"the margin is that of the miss": {lcp.Program{C: vec{0}, A: rows(vec{1}, vec{1}), B: vec{1, 1}}, lcp.Solution{Y: vec{1 + 1e-9, -1}}},
		"u is outside the cone":          {lcp.Standard{Cone: line, M: rows(vec{0}), Q: vec{1}}, lcp.Solution{X: vec{-1}}},
		"−Mᵀu is outside it":             {lcp.Standard{Cone: line, M: rows(vec{1e-20}), Q: vec{-1}}, lcp.Solution{X: vec{1}}},
		"−Rᵀy is outside it":             {lcp.Horizontal{Cone: line, Q: rows(vec{-1}), R: rows(vec{1}), B: vec{1}}, lcp.Solution{Y: vec{1}}},
	} {
		if e, err := lcp.CheckInfeasible(c.Problem, c.Solution); !(e > 1e-4) || err != nil {
			t.Errorf("%s: the error is %g (%v)", name, e, err)
		}
	}
	for name, c := range map[string]struct {
		lcp.Program
		ray vec
	}{
		"x is outside the cone":     {lcp.Program{Cone: cone, C: vec{1, -0.9}}, vec{1, 2}},
		"a bound blocks it":         {lcp.Program{C: vec{-1}, Upper: vec{1e15}}, vec{1}},
		"an inequality does":        {lcp.Program{C: vec{-1}, RowCone: line, A: rows(vec{-1e-20}), B: vec{-1}}, vec{1}},
		"an equation does":          {lcp.Program{C: vec{-1}, A: rows(vec{1}), B: vec{1}}, vec{1}},
		"the row cone does":         {lcp.Program{C: vec{1, -0.9}, RowCone: cone, A: identity, B: vec{0, 0}}, vec{1, 1.2}},
		"the objective curves":      {lcp.Program{C: vec{-1}, Q: rows(vec{1e-20})}, vec{1}},
		"the objective stays level": {lcp.Program{C: vec{1, -1}, A: rows(vec{1, -1}), B: vec{0}}, vec{1, 1}},
	} {
		if e, err := lcp.CheckDualInfeasible(c.Program, lcp.Solution{X: c.ray}); !(e > 1e-4) || err != nil {
			t.Errorf("%s: the error is %g (%v)", name, e, err)
		}
	}
}

// An interior point has noise where the answer has zeros.
func TestNoiseDoesNotSpoilAnAnswer(t *testing.T) {
	const noise = 1e-11
	p := lcp.Program{Cone: cones.Orthant(3), C: vec{1, 2, 3}, A: rows(vec{1, 1, 1}, vec{0, 1, -1}), B: vec{1, 0}}
	if e := worstError(t, p, lcp.Solution{X: vec{1, noise, 3 * noise}, Y: vec{1 - noise, 0.3}}); e > 1e-9 {
		t.Errorf("the solution has the error %g", e)
	}
	p = lcp.Program{C: vec{0, 0}, RowCone: cones.Orthant(3), A: rows(vec{1, 0}, vec{-1, 0}, vec{0, 1}), B: vec{2, -1, 1}}
	if e, err := lcp.CheckInfeasible(p, lcp.Solution{Y: vec{1, 1, noise}}); e > 1e-15 || err != nil {
		t.Errorf("the ray has the error %g (%v)", e, err)
	}
}
