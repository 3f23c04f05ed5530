package reduce

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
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
	cone, keptColumns := restrictCone(p.Cone, usedColumns)
	rowCone, keptRows := restrictCone(p.RowCone, usedRows)
	if keptColumns == nil && keptRows == nil {
		return p, Chain{}
	}
	small := problem.Program{Cone: cone, RowCone: rowCone, Offset: p.Offset}
	r := &restriction{newSelection(keptColumns, p.Cone.Dim(), len(p.C)), newSelection(keptRows, p.RowCone.Dim(), len(p.B))}
	small.C, small.B = r.columns.take(p.C), r.rows.take(p.B)
	small.A, small.Q = renumber(p.A, r.rows, r.columns), renumber(p.Q, r.columns, r.columns)
	for at, a := range problem.Summands(small.Cone) {
		if a == problem.HalfLine {
			small.Scalars = append(small.Scalars, problem.Scalar{Index: at.From, Upper: math.Inf(1)})
		}
	}
	for _, v := range p.Scalars {
		v.Index = int(r.columns.places[v.Index])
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
	places  Places
	dropped int
}

// restrictCone returns the coordinates that it keeps, or nil if that is all.
func restrictCone(cone jordan.Algebra, used []bool) (jordan.Algebra, []int) {
	if r, ok := cone.(jordan.Restrictable); ok {
		if sub, kept := r.Restrict(used[:cone.Dim()]); sub != nil {
			return sub, kept
		}
	}
	return cone, nil
}

// newSelection is for a vector of that length, which starts with a cone of dimension dim.
func newSelection(kept []int, dim, length int) selection {
	if kept == nil {
		dim = 0
	}
	s := selection{NoPlaces(length), dim - len(kept)}
	for k, i := range kept {
		s.places[i] = int32(k)
	}
	for i := dim; i < length; i++ {
		s.places[i] = int32(i - s.dropped)
	}
	return s
}

// take returns the kept part of x, which may end with the cone.
func (s selection) take(x []float64) []float64 {
	return s.places.Scatter(make([]float64, len(x)-s.dropped), x)
}

// put is the inverse of take, with zeros for the rest.
func (s selection) put(part []float64) []float64 { return s.places[:len(part)+s.dropped].Gather(part) }

func renumber(m *csr.Matrix, rows, columns selection) *csr.Matrix {
	return csr.Build(m.Rows-rows.dropped, m.Cols-columns.dropped, func(add func(i, j int, v float64)) {
		m.Each(func(i, j int, v float64) { add(int(rows.places[i]), int(columns.places[j]), v) })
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
