package ipm

import (
	"github.com/symcone/symcone/internal/driver"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// model is a problem as the driver of a solve sees it.
type model struct {
	*lcp.Model
	controls
}

// controls are implemented, and documented, by the type of that name in package lcp.
type controls interface {
	Update(p lcp.Problem) (kept bool, err error)
	SetAccuracy(direction, tolerance float64)
	Direction() scaling.Direction
	FactorCost() float64
	Work() lcp.Work
	Estimate(p lcp.Point, tau float64) estimate
	Ray(p lcp.Point, dual bool) (lcp.Solution, float64)
	Translate(p lcp.Point) lcp.Solution
	Objective(s lcp.Solution) float64
	Feasibility() (lcp.Program, bool)
	NotMonotone() []float64
}

type estimate = driver.Estimate[lcp.Errors]

func withControls(m *lcp.Model) *model { return &model{m, driver.Controls(m).(controls)} }
