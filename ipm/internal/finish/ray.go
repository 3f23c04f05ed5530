package finish

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/krylov"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/ipm/internal/terminate"
)

const (
	// A row of a ray that is within nearlyZero of its terms is taken for an equation.
	nearlyZero = 1e-5
	// There are rayRounds of at most raySteps of conjugate gradients, each of which may gain rayGain.
	rayRounds, raySteps, rayGain = 4, 200, 1e-8
)

// Ray offers the monitor its best ray, corrected so that the rows that nearly vanish
// do so to rounding. Each entry changes by a share of itself, and the norm of the
// shares is least. The KKT system would not serve, since it is singular along a ray.
func Ray(m *terminate.Monitor) {
	p := m.Model.Working()
	x, dual := m.BestRay()
	if x == nil || p.M == nil || m.Proved() {
		return
	}
	if p.Sided {
		other := p.Variables()
		if dual {
			other = p.Multipliers()
		}
		clear(other[0].Of(x))
		clear(other[1].Of(x))
	}
	n, halfLine := len(x), make([]bool, len(x))
	for at, a := range problem.Summands(p.Cone) {
		halfLine[at.From] = a == problem.HalfLine
	}
	for round := 0; round < rayRounds && !m.Proved() && m.Context.Err() == nil; round++ {
		image, low, weights := make([]float64, n), make([]float64, n), make([]float64, n)
		p.M.AddExact(image, low, -1, x, true)
		p.M.AddTerms(weights, x, true)
		for i, terms := range weights {
			v := (image[i] + low[i]) / terms
			if terms > 0 && (math.Abs(v) <= nearlyZero || v < 0 && halfLine[i] || i >= p.Cone.Dim()) {
				image[i], weights[i] = v, 1/terms
			} else {
				image[i], weights[i] = 0, 0
			}
		}
		shares := krylov.LeastNorm(weighted(weights, p.Transposed, x), weighted(x, p.Apply, weights), image, rayGain, raySteps)
		for i, share := range shares {
			if x[i] *= 1 + share; halfLine[i] && share < nearlyZero-1 {
				x[i] = 0
			}
		}
		m.OfferRay(x, dual)
	}
}

// weighted returns a matrix with weights on its rows and columns.
func weighted(rows []float64, apply krylov.Operator, columns []float64) krylov.Operator {
	return func(dst, x []float64) {
		apply(dst, floats.MulTo(make([]float64, len(x)), columns, x))
		floats.Mul(dst, rows)
	}
}
