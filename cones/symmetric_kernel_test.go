package cones_test

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

// refactored is the symmetric matrices with the built-in frame and the generic factor.
type refactored struct {
	jordan.Algebra
	jordan.Framed
}

type refactoredKernel struct{ jordan.Kernel }

func (a refactored) NewKernel(w jordan.Workers) jordan.Kernel {
	return refactoredKernel{jordan.NewKernel(a.Algebra, w)}
}

func (refactoredKernel) NewFactor() jordan.Factor {
	return jordan.GenericKernel(cones.Symmetric(6)).NewFactor()
}

func TestEmbeddedKernelMayHaveAnotherFactor(t *testing.T) {
	builtIn, random := cones.Symmetric(6), rand.New(rand.NewPCG(1, 2))
	x, q := jordantest.ComplementaryPair(builtIn, random)
	congruence, image := builtIn.P(jordantest.Interior(builtIn, random, 10)), make([]float64, len(x))
	congruence(image, x)
	floats.Sub(q, image)
	p := lcp.MatrixFree{Cone: refactored{builtIn, builtIn.(jordan.Framed)}, Apply: congruence, Q: q}
	r, err := ipm.Solve(t.Context(), p, &ipm.Settings{Options: lcp.Options{LinearAlgebra: lcp.Krylov}})
	if err != nil || r.Status != ipm.Solved || !floats.EqualApprox(r.X, x, 1e-4) {
		t.Fatalf("got %+v, %v; want x = %v", r, err, x)
	}
	// The preconditioner is exact for a congruence.
	if r.KrylovSteps > 2*(r.Solves+r.Refinements) {
		t.Errorf("%d solves and %d refinements took %d steps", r.Solves, r.Refinements, r.KrylovSteps)
	}
}
