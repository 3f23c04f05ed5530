package ipm_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
)

var byKrylov = &ipm.Settings{Options: lcp.Options{LinearAlgebra: lcp.Krylov}}

// weighted is the LCP of P(a) with an a of condition 1000, in the given algebra. With
// equations it also fixes the products of x with that many elements.
func weighted(cone jordan.Algebra, equations int) (p lcp.MatrixFree) {
	random, n := rand.New(rand.NewPCG(3, 4)), cone.Dim()
	a, s := make(vec, n), jordantest.Element(cone, random)
	cone.Spectral(jordantest.Element(cone, random)).Compose(a, floats.LogSpan(make(vec, cone.Rank()), 1, 1000))
	x := make(vec, n+equations)
	jordan.Project(cone, x[:n], s)
	floats.SubTo(s, x[:n], s)
	rows := make([]vec, equations)
	for k := range rows {
		rows[k], x[n+k] = jordantest.Element(cone, random), random.NormFloat64()
	}
	quadratic := cone.P(a)
	p = lcp.MatrixFree{Cone: cone, Free: equations, Q: make(vec, len(x)), Apply: func(dst, z vec) {
		quadratic(dst[:n], z[:n])
		for k, row := range rows {
			floats.AddScaled(dst[:n], -z[n+k], row)
			dst[n+k] = floats.Dot(row, z[:n])
		}
	}}
	p.Apply(p.Q, x)
	floats.Scale(-1, p.Q)
	floats.Add(p.Q[:n], s)
	return p
}

// unframed hides all but the kernel of an algebra.
type unframed struct {
	jordan.Algebra
	jordan.Accelerated
}

func TestThePreconditionerIsExactForAQuadraticRepresentation(t *testing.T) {
	turned := cones.Symmetric(16)
	steps := map[int][]int{}
	for _, cone := range []jordan.Algebra{turned, unframed{turned, turned.(jordan.Accelerated)}, cones.Hermitian(10), cones.Quaternion(6)} {
		for _, equations := range []int{0, 12} {
			p := weighted(cone, equations)
			r := mustEnd(t, p, byKrylov, ipm.Solved)
			if most := r.Solves * (2 + equations/2); r.LinearAlgebra != lcp.Krylov || r.KrylovSteps > most {
				t.Errorf("%T with %d equations: %+v", cone, equations, r.Work)
			}
			steps[equations] = append(steps[equations], r.Iterations)
		}
	}
	for equations, counts := range steps {
		if math.Abs(float64(counts[0]-counts[1])) > 1 {
			t.Errorf("with %d equations a frame that turns takes %d iterations, and one that does not %d", equations, counts[0], counts[1])
		}
	}
}

// exactly inverts M + P(w)⁻¹ by a factorisation.
type exactly struct {
	lcp.MatrixFree
	fail bool
}

func (e exactly) At(w vec) jordan.Operator {
	if e.fail {
		return nil
	}
	n, dim := len(e.Q), e.Cone.Dim()
	jordan.Map(e.Cone, w, w, func(v float64) float64 { return 1 / v })
	k, column, term := mat.NewDense(n, n, nil), make(vec, n), make(vec, dim)
	for j := range n {
		unit := make(vec, n)
		unit[j] = 1
		e.Apply(column, unit)
		e.Cone.P(w)(term, unit[:dim])
		floats.Add(column[:dim], term)
		k.SetCol(j, column)
	}
	var lu mat.LU
	lu.Factorize(k)
	return func(dst, r vec) { _ = lu.SolveVecTo(mat.NewVecDense(n, dst), false, mat.NewVecDense(n, r)) }
}

func TestACallersPreconditionerIsUsedInTheCallersUnits(t *testing.T) {
	standard, _ := plantedLCP(mustParse(t, "psd:6,soc:4,orthant:5"), 4)
	withEquations := weighted(cones.Symmetric(6), 3)
	for _, p := range []lcp.MatrixFree{matrixFree(standard), withEquations} {
		apply := p.Apply
		p.Transpose, p.Apply = nil, func(dst, x vec) { apply(dst, x); floats.Scale(1e5, dst) }
		p.Preconditioner = exactly{MatrixFree: p}
		if r := mustEnd(t, p, byKrylov, ipm.Solved); r.KrylovSteps > r.Solves+r.Refinements+4 {
			t.Errorf("%+v, want one step for each solve", r.Work)
		}
		p.Preconditioner = exactly{fail: true}
		if r := solve(t, p, byKrylov); r.Status != ipm.Stalled || !strings.Contains(r.Reason, "broke down") {
			t.Errorf("with no map: %v, because %q", r.Status, r.Reason)
		}
	}
}
