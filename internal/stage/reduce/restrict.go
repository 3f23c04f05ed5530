package reduce

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Restrict confines a program to the subalgebras that its data lie in, which
// splits a matrix block that is block diagonal in some order.
func Restrict(p *problem.Program) (*problem.Program, Change) {
	if p.Cone.Rank() == p.Cone.Dim() && p.RowCone.Rank() == p.RowCone.Dim() {
		return p, Chain{}
	}
	usedColumns, usedRows := make([]bool, len(p.C)), make([]bool, len(p.B))
	for j, c := range p.C {
		usedColumns[j] = c != 0 || p.Q.Start[j] < p.Q.Start[j+1]
	}
	for _, index := range [2][]int32{p.A.Index, p.Q.Index} {
		for _, j := range index {
			usedColumns[j] = true
		}
	}
	for i, b := range p.B {
		usedRows[i] = b != 0 || p.A.Start[i] < p.A.Start[i+1]
	}
	small, r := problem.Program{Offset: p.Offset}, new(restriction)
	small.Cone, r.columns = restrictCone(p.Cone, usedColumns)
	small.RowCone, r.rows = restrictCone(p.RowCone, usedRows)
	if r.columns.kept == nil && r.rows.kept == nil {
		return p, Chain{}
	}
	small.C, small.B = r.columns.take(p.C), r.rows.take(p.B)
	column, row := r.columns.places(), r.rows.places()
	small.A, small.Q = renumber(p.A, len(small.B), len(small.C), row, column), renumber(p.Q, len(small.C), len(small.C), column, column)
	for at, a := range problem.Summands(small.Cone) {
		if a == problem.HalfLine {
			small.Scalars = append(small.Scalars, problem.Scalar{Index: at.From, Upper: math.Inf(1)})
		}
	}
	for _, v := range p.Scalars {
		v.Index = column[v.Index]
		if k, found := slices.BinarySearchFunc(small.Scalars, v.Index, func(s problem.Scalar, j int) int { return s.Index - j }); found {
			small.Scalars[k] = v
		} else {
			small.Scalars = append(small.Scalars, v)
		}
	}
	return &small, r
}

type restriction struct{ columns, rows selection }

// selection keeps some coordinates of a cone, and all that follow it.
type selection struct {
	// kept lists them, and is nil if they are all kept.
	kept        []int
	dim, length int
}

func restrictCone(cone jordan.Algebra, used []bool) (jordan.Algebra, selection) {
	s := selection{dim: cone.Dim(), length: len(used)}
	if r, ok := cone.(jordan.Restrictable); ok {
		if sub, kept := r.Restrict(used[:s.dim]); sub != nil {
			cone, s.kept = sub, kept
		}
	}
	return cone, s
}

// take returns the kept part of x, which may end with the cone.
func (s selection) take(x []float64) []float64 {
	if s.kept == nil {
		return x
	}
	part := make([]float64, 0, len(s.kept)+len(x)-s.dim)
	for _, i := range s.kept {
		part = append(part, x[i])
	}
	return append(part, x[s.dim:]...)
}

// put is the inverse of take, with zeros for the rest.
func (s selection) put(part []float64) []float64 {
	if s.kept == nil {
		return part
	}
	x := make([]float64, s.dim+len(part)-len(s.kept))
	dense.Scatter(x, s.kept, part)
	copy(x[s.dim:], part[len(s.kept):])
	return x
}

// places returns the new number of each kept coordinate.
func (s selection) places() []int {
	places := make([]int, s.length)
	for i := range places {
		if places[i] = i; s.kept != nil {
			places[i] += len(s.kept) - s.dim
		}
	}
	for k, i := range s.kept {
		places[i] = k
	}
	return places
}

func renumber(m *csr.Matrix, rows, columns int, row, column []int) *csr.Matrix {
	return csr.Build(rows, columns, func(add func(i, j int, v float64)) {
		m.Each(func(i, j int, v float64) { add(row[i], column[j], v) })
	})
}

func (r *restriction) Forward(s problem.Solution) problem.Solution {
	return problem.Solution{X: r.columns.take(s.X), S: r.columns.take(s.S), Y: r.rows.take(s.Y), Slack: r.rows.take(s.Slack)}
}

func (r *restriction) Back(s problem.Solution) problem.Solution {
	return problem.Solution{X: r.columns.put(s.X), S: r.columns.put(s.S), Y: r.rows.put(s.Y), Slack: r.rows.put(s.Slack)}
}

func (r *restriction) BackRay(ray problem.Solution) problem.Solution {
	return problem.Solution{X: r.columns.put(ray.X), Y: r.rows.put(ray.Y)}
}
