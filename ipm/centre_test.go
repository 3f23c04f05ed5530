package ipm_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

func TestCentralPointIsFeasibleAndCentral(t *testing.T) {
	for i, spec := range methodCones {
		cone, random := coneFrom(t, spec), rand.New(rand.NewPCG(12, uint64(i)))
		problem, _ := interiorLCP(cone, random)
		program, _ := interiorProgram(cone, random)
		for _, p := range []lcp.Problem{problem, program} {
			for _, mu := range []float64{1e6, 1, 1e-5} {
				point, err := ipm.CentralPoint(context.Background(), p, mu, nil)
				if err != nil {
					t.Errorf("%T on %s at μ = %v: %v", p, spec, mu, err)
					continue
				}
				residuals, _ := lcp.Check(p, point)
				if delta := scaling.Proximity(cone, point.X, point.S, mu); delta > 1e-8 || max(residuals.Primal, residuals.Dual) > 1e-8 {
					t.Errorf("%T on %s at μ = %v: δ = %v, errors %+v", p, spec, mu, delta, residuals)
				}
			}
		}
	}
}

func TestAnalyticCentreOfKnownSets(t *testing.T) {
	for name, c := range map[string]struct {
		set  lcp.Program
		want []float64
	}{
		"box":          {lcp.Program{A: (*mat.Dense)(nil), Lower: []float64{-1, 1000}, Upper: []float64{3, 3000}}, []float64{1, 2000}},
		"no variables": {lcp.Program{A: (*mat.Dense)(nil).T()}, nil},
		"simplex": {
			lcp.Program{Cone: cones.Orthant(3), C: []float64{5, 1, 0}, A: mat.NewDense(1, 3, []float64{1, 2, 4}), B: []float64{12}},
			[]float64{4, 2, 1},
		},
		"repeated row": {
			lcp.Program{RowCone: cones.Orthant(4), A: mat.NewDense(4, 1, []float64{1, 1, 1, -1}), B: []float64{0, 0, 0, -1}},
			[]float64{0.75},
		},
		"disc": {
			lcp.Program{RowCone: cones.SecondOrder(3), A: mat.NewDense(3, 2, []float64{0, 0, 1, 0, 0, 1}), B: []float64{-1, 70, -3}},
			[]float64{70, -3},
		},
	} {
		if centre, err := ipm.AnalyticCentre(context.Background(), c.set, nil); err != nil || !floats.EqualApprox(centre.X, c.want, 1e-8) {
			t.Errorf("%s: the centre is %v, %v; want %v", name, centre.X, err, c.want)
		}
	}
}

func TestCentresThatDoNotExist(t *testing.T) {
	for name, set := range map[string]lcp.Program{
		"unbounded": {Cone: cones.Orthant(2), A: mat.NewDense(1, 2, []float64{1, -1}), B: []float64{1}},
		"flat":      {Cone: cones.Orthant(2), A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{0}},
		"empty":     {Cone: cones.Orthant(2), A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{-1}},
		"thin":      {RowCone: cones.Orthant(2), A: mat.NewDense(2, 2, []float64{1, 1, -1, -1}), B: []float64{1, -1}},
		"clash":     {Cone: cones.Orthant(2), A: mat.NewDense(2, 2, []float64{1, 1, 1, 1}), B: []float64{1, 2}},
	} {
		if centre, err := ipm.AnalyticCentre(context.Background(), set, nil); !errors.Is(err, ipm.ErrStalled) {
			t.Errorf("%s: the centre is %v, %v", name, centre.X, err)
		}
	}
	if _, err := ipm.CentralPoint(context.Background(), distant, 0, nil); err == nil {
		t.Error("μ = 0 was accepted")
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := ipm.CentralPoint(ctx, distant, 1, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled call returned %v", err)
	}
}

// With no cone every point is central, so nothing but the fall in μ ends the search.
func TestCentralPointOfAHugeEquation(t *testing.T) {
	p := lcp.Standard{M: mat.NewDense(1, 1, []float64{1}), Q: []float64{-1e307}, Free: 1}
	if centre, err := ipm.CentralPoint(t.Context(), p, 1, nil); err != nil || !floats.EqualApprox(centre.X, []float64{1e307}, 1e-8) {
		t.Errorf("the point is %v, %v", centre.X, err)
	}
}
