package text

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp"
)

// Blank returns the solution of p that is 0 in every part.
func Blank(p *lcp.Program) lcp.Solution {
	slacks := 0
	if p.RowCone != nil {
		slacks = p.RowCone.Dim()
	}
	return lcp.Solution{
		X: make([]float64, len(p.C)), S: make([]float64, len(p.C)),
		Y: make([]float64, len(p.B)), Slack: make([]float64, slacks),
	}
}

// Complete returns s ready to be written: with every part, and with the value of
// Ax − b in each row, which is the Slack where there is one. An S or Slack that
// is missing is computed. A ray has only X or only Y; the other is then 0, and so
// are the constants b and c.
func Complete(p *lcp.Program, s lcp.Solution) (full lcp.Solution, rows []float64, err error) {
	if err := lcp.Validate(p); err != nil {
		return full, nil, err
	}
	full = Blank(p)
	for _, part := range []struct {
		name     string
		dst, src []float64
	}{{"X", full.X, s.X}, {"S", full.S, s.S}, {"Y", full.Y, s.Y}, {"Slack", full.Slack, s.Slack}} {
		if len(part.src) != 0 && len(part.src) != len(part.dst) {
			return full, nil, fmt.Errorf("%s has length %d, but the problem needs %d", part.name, len(part.src), len(part.dst))
		}
		copy(part.dst, part.src)
	}
	rows, costs := make([]float64, len(p.B)), make([]float64, len(p.C))
	if !IsRay(p, s) {
		for i, b := range p.B {
			rows[i] = -b
		}
		copy(costs, p.C)
		EachEntry(p.Q, func(i, j int, v float64) { costs[i] += v * full.X[j] })
	}
	EachEntry(p.A, func(i, j int, v float64) {
		rows[i] += v * full.X[j]
		costs[j] -= v * full.Y[i]
	})
	if len(s.S) == 0 {
		full.S = costs
	}
	copy(rows, s.Slack)
	copy(full.Slack, rows)
	return full, rows, nil
}

// IsRay reports whether s lacks X or Y, as a certificate does.
func IsRay(p *lcp.Program, s lcp.Solution) bool {
	return len(s.X) < len(p.C) || len(s.Y) < len(p.B) || len(p.B) == 0 && len(s.S) < len(p.C)
}

// RayTitle starts the Title of a ray.
const RayTitle = "certificate of"

// Title says what s is, for the comment at the top of its file.
func Title(p *lcp.Program, s lcp.Solution) string {
	switch {
	case len(s.X) < len(p.C):
		return RayTitle + " primal infeasibility"
	case IsRay(p, s):
		return RayTitle + " dual infeasibility"
	}
	return "primal and dual point"
}

// EachEntry passes the entries of m that are not 0 to f. m may be nil.
func EachEntry(m mat.Matrix, f func(i, j int, v float64)) {
	switch m := m.(type) {
	case nil:
	case mat.NonZeroDoer:
		m.DoNonZero(f)
	default:
		rows, cols := m.Dims()
		for i := range rows {
			for j := range cols {
				if v := m.At(i, j); v != 0 {
					f(i, j, v)
				}
			}
		}
	}
}
