package jordan_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// tiltedCone returns the cone of vectors within 45° of the unit vector n.
func tiltedCone(n []float64) (jordan.Algebra, error) {
	identity := floats.ScaleTo(make([]float64, len(n)), math.Sqrt2, n)
	return jordan.Derive(len(n), 2, identity, func(dst, x, y []float64) {
		xn, yn, xy := floats.Dot(x, n), floats.Dot(y, n), floats.Dot(x, y)
		for i := range dst {
			dst[i] = (xn*y[i] + yn*x[i] + (xy-2*xn*yn)*n[i]) / math.Sqrt2
		}
	})
}

// tilted adds closed forms to the derived algebra.
type tilted struct {
	jordan.Algebra
	n []float64
}

func (c tilted) Det(x []float64) float64 {
	xn := floats.Dot(x, c.n)
	return xn*xn - floats.Dot(x, x)/2
}

func (c tilted) P(x []float64) jordan.Operator {
	return func(dst, y []float64) { c.triple(dst, x, y, x) }
}

// triple sets dst to P(u,v)y = (u(v·y) + v(u·y) − (u·Jv)Jy)/2, with J = 2nnᵀ − I.
func (c tilted) triple(dst, u, y, v []float64) {
	uJv := 2*floats.Dot(u, c.n)*floats.Dot(v, c.n) - floats.Dot(u, v)
	uy, vy, yn := floats.Dot(u, y), floats.Dot(v, y), floats.Dot(y, c.n)
	for i := range dst {
		dst[i] = (u[i]*vy + v[i]*uy - uJv*(2*yn*c.n[i]-y[i])) / 2
	}
}

// tiltedKernel is the generic kernel with a faster Triple.
type tiltedKernel struct {
	jordan.Kernel
	cone    tilted
	workers jordan.Workers
}

func (c tilted) NewKernel(w jordan.Workers) jordan.Kernel {
	return tiltedKernel{jordan.GenericKernel(c), c, w}
}

func (k tiltedKernel) Triple(dst, u, y, v []float64) { k.cone.triple(dst, u, y, v) }

func (k tiltedKernel) NewGram(rows []jordan.Row) jordan.Gram {
	return jordan.TripleGram(k, k.cone.Dim(), rows, k.workers)
}

// A new cone from scratch: first from its product alone, then with fast paths.
func Example_newCone() {
	n := []float64{0.6, 0, 0.8}
	cone, err := tiltedCone(n)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("derived:", jordantest.TestAlgebra(cone))

	// With M = I, the solution is the point of the cone nearest to −q.
	problem := lcp.Standard{
		Cone: cones.Product(cones.Orthant(1), cone),
		M:    mat.NewDiagDense(4, []float64{1, 1, 1, 1}),
		Q:    []float64{-2, -0.6, 3, -0.8},
	}
	result, err := ipm.Solve(context.Background(), problem, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.2f\n", result.Status, result.X)

	fmt.Println("fast:", jordantest.TestAlgebra(tilted{cone, n}))
	// Output:
	// derived: <nil>
	// solved [2.00 1.20 -2.00 1.60]
	// fast: <nil>
}

// The matrices [a b; b c] as (a, b, c), which are not orthonormal coordinates.
func Example_recognize() {
	cone, err := cones.Recognize(3, func(dst, x, y []float64) {
		dst[0] = x[0]*y[0] + x[1]*y[1]
		dst[1] = ((x[0]+x[2])*y[1] + (y[0]+y[2])*x[1]) / 2
		dst[2] = x[2]*y[2] + x[1]*y[1]
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(jordan.Orthonormal(cone), cone.Rank()) // rsoc:3 2

	// Minimise a + 4c with b = 1.
	program := lcp.Program{Cone: cone, C: []float64{1, 0, 4}, A: mat.NewDense(1, 3, []float64{0, 1, 0}), B: []float64{1}}
	result, err := ipm.Solve(context.Background(), program, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f %.2f\n", result.X, result.S) // [2.00 1.00 0.50] [1.00 -4.00 4.00]
	// Output:
	// rsoc:3 2
	// [2.00 1.00 0.50] [1.00 -4.00 4.00]
}
