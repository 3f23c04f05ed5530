// Tour runs the three examples of the README.
package main

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp/sdlcp"
	"github.com/symcone/symcone/scaling"
)

// These examples cannot fail, so they skip the errors that a program should check.
func main() {
	solveAnSDLCP()
	recognizeACone()
	refuteALemma()
}

func solveAnSDLCP() {
	a, q := mat.NewDense(2, 2, []float64{2, 1, 0, 1}), mat.NewSymDense(2, []float64{-4, 0, 0, 3})
	problem, _ := sdlcp.Problem{Map: sdlcp.Lyapunov(a), Q: q}.LCP()
	result, _ := ipm.Solve(context.Background(), problem, nil)
	x, _ := sdlcp.Matrices(result.Solution)
	fmt.Printf("%v, tr X = %.3f\n", result.Status, x.Trace()) // solved, tr X = 1.000
}

func recognizeACone() {
	cone, _ := cones.Recognize(3, func(z, x, y []float64) {
		z[0], z[1], z[2] = x[0]*y[0]+x[1]*y[1]+x[2]*y[2], x[0]*y[1]+x[1]*y[0], x[0]*y[2]+x[2]*y[0]
	})
	fmt.Println(jordan.Orthonormal(cone), "of rank", cone.Rank()) // soc:3 of rank 2
}

func refuteALemma() {
	found, _ := lemmatest.Check(func(d *lemmatest.Draw) (left, right float64) {
		delta := d.Between("δ", 0, 1)
		p := d.AtProximity(delta)
		step := d.Newton(p, scaling.NT, 1)
		return d.Mul(step.Dx, step.Ds).Norm() / p.Mu, 4 * delta * delta / 2.9
	}, cones.SecondOrder(3))
	fmt.Printf("refuted: %t, by a factor of %.3f\n", found.Refuted, found.Ratio) // refuted: true, by a factor of 1.025
}
