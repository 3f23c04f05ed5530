package sdlcp_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/lcp/sdlcp"
)

// multiple inverts αX + W⁻¹XW⁻¹ in the eigenvectors of W.
type multiple struct {
	alpha float64
	calls *int
}

func (m multiple) At(w *mat.SymDense) func(x, r *mat.SymDense) {
	var eigen mat.EigenSym
	var q, y mat.Dense
	if !eigen.Factorize(w, true) {
		return nil
	}
	eigen.VectorsTo(&q)
	values := eigen.Values(nil)
	return func(x, r *mat.SymDense) {
		*m.calls++
		y.Product(q.T(), r, &q)
		y.Apply(func(i, j int, v float64) float64 { return v / (m.alpha + 1/(values[i]*values[j])) }, &y)
		y.Product(&q, mat.DenseCopyOf(&y), q.T())
		x.CopySym(mat.NewSymDense(len(values), y.RawMatrix().Data))
	}
}

func TestAMapMayBringItsPreconditioner(t *testing.T) {
	const n, alpha = 12, 300
	q := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			q.SetSym(i, j, math.Sin(float64(i*i+j)))
		}
	}
	calls := 0
	m := sdlcp.Func(func(dst, x *mat.SymDense) { dst.ScaleSym(alpha, x) }, nil).Preconditioned(multiple{alpha, &calls})
	r, err := ipm.Solve(t.Context(), mustLCP(t, m, q), &ipm.Settings{Options: lcp.Options{LinearAlgebra: lcp.Krylov}})
	if err != nil || r.Status != ipm.Solved || calls == 0 || r.KrylovSteps > r.Solves+r.Refinements {
		t.Errorf("%v after %d calls, %+v (%v)", r.Status, calls, r.Work, err)
	}
	if mustLCP(t, sdlcp.Sum(m, m), q).Preconditioner != nil {
		t.Error("a sum has the preconditioner of a term")
	}
}

func TestStiffMapsTakeFewSteps(t *testing.T) {
	const n = 50
	heat, q := mat.NewDense(n, n, nil), mat.NewSymDense(n, nil)
	for i := range n {
		if heat.Set(i, i, 2); i > 0 {
			heat.Set(i, i-1, -1)
			heat.Set(i-1, i, -1)
		}
		for j := range i + 1 {
			q.SetSym(i, j, math.Sin(float64(i*i+j)))
		}
	}
	for most, m := range map[int]sdlcp.Map{400: sdlcp.Lyapunov(heat), 80: sdlcp.Congruence(heat)} {
		if r, err := ipm.Solve(t.Context(), mustLCP(t, m, q), nil); err != nil || r.Status != ipm.Solved || r.LinearAlgebra != lcp.Krylov || r.KrylovSteps > most {
			t.Errorf("%v, %+v, want at most %d steps (%v)", r.Status, r.Work, most, err)
		}
	}
}
