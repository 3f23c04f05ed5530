package dense

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/lapack/lapack64"
)

func TestOrthogonalizeRowsMatchesGonum(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, m := range orders[1:] {
			n := 2*m + f.IntN(40)
			a, tau, wantTau := f.matrix(m, n), make([]float64, m), make([]float64, m)
			want, work := clone(a), make([]float64, 64*m)
			lapack64.Gelqf(general(want), wantTau, work, len(work))
			f.e.OrthogonalizeRows(a, tau)
			f.near(a.Data, want.Data, 4*rounding(n), "factors", m, n)
			f.near(tau, wantTau, rounding(n), "tau", m, n)
		}
	})
}

// Q and R must rebuild rows that are zero, repeated or of extreme size.
func TestQAndRRebuildTheRows(t *testing.T) {
	eachEngine(t, func(f fixture) {
		for _, m := range orders[:len(orders)-1] {
			n := m + f.IntN(2)*f.IntN(30)
			a, tau, r := f.matrix(m, n), make([]float64, m), f.upper(m)
			for i := range m {
				ScaleTo(a.Row(i), []float64{1, 1, 1, 0, 1e-200, 1e200}[f.IntN(6)], a.Row(i))
				if f.IntN(10) == 0 {
					copy(a.Row(i), a.Row(0))
				}
			}
			original := clone(a)
			f.e.OrthogonalizeRows(a, tau)
			f.e.CopyR(r, a)
			for j := range m {
				column, row := make([]float64, n), slices.Clone(original.Row(j))
				for i := range j + 1 {
					column[i] = r.Row(i)[j]
				}
				tolerance := 4 * rounding(n) * MaxAbs(row)
				f.e.ApplyQ(Trans, a, tau, row)
				f.near(row, column, tolerance, "Qᵀ", m, n, j)
				f.e.ApplyQ(NoTrans, a, tau, column)
				f.near(column, original.Row(j), tolerance, "Q", m, n, j)
			}
		}
	})
}
