package reduce

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

const (
	// leastPresolved is the number of rows and columns below which presolve costs more than it saves.
	leastPresolved = 50
	// mostPasses bounds the time on a chain of rows, each of which reveals the next.
	mostPasses = 20
)

// Presolve removes the scalars and the rows that simple rules can settle. It returns a nil
// change for a program with matrices, whose time goes elsewhere, and where it removes less than leastShare.
func Presolve(p *problem.Program, leastShare float64) (*problem.Program, Change) {
	size, isMatrix := len(p.C)+len(p.B), func(b jordan.Block) bool { return b.Algebra.Rank() > 2 }
	if size < leastPresolved || len(p.A.Index) > math.MaxInt32 || slices.ContainsFunc(slices.Concat(jordan.Blocks(p.Cone), jordan.Blocks(p.RowCone)), isMatrix) {
		return p, nil
	}
	t := newTableau(p)
	for pass := 0; pass < mostPasses && t.sweep(); pass++ {
	}
	c := &presolve{old: p, undo: t.undo, negated: t.negated}
	for _, k := range []kind{curved, scalar, equation} {
		for j := range t.columns {
			if t.columns[j].kind == k {
				c.columns = append(c.columns, j)
			}
		}
		for i := range t.rows {
			if t.rows[i].kind == k {
				c.rows = append(c.rows, i)
			}
		}
	}
	if float64(len(c.columns)+len(c.rows)) > (1-leastShare)*float64(size) {
		return p, nil
	}
	if c.small = t.program(c.rows, c.columns); !problem.IsFinite(c.small.Offset + dense.MaxAbs(c.small.B) + dense.MaxAbs(c.small.C) + dense.MaxAbs(c.small.A.Value)) {
		return p, nil
	}
	t.rows, t.entries = nil, nil // the steps hold on to the rest
	return c.small, c
}

// sweep applies the rules to what has changed, and reports whether anything had.
func (t *tableau) sweep() (changed bool) {
	for j := range t.columns {
		if c := &t.columns[j]; c.dirty && c.kind == scalar {
			c.dirty, changed = false, true
			t.reduceColumn(int32(j))
		}
	}
	for i := range t.rows {
		if r := &t.rows[i]; r.dirty && (r.kind == scalar || r.kind == equation) {
			r.dirty, changed = false, true
			t.reduceRow(int32(i))
		}
	}
	return changed
}

// program returns what is left, with the half-lines of its Cone as bounds.
func (t *tableau) program(rows, columns []int) *problem.Program {
	p := &problem.Program{Cone: curvedPart(t.Cone), B: make([]float64, len(rows)), C: make([]float64, len(columns)), Offset: t.Offset + t.offset}
	newRow, newColumn, inequalities := make([]int, len(t.rows)), make([]int, len(t.columns)), 0
	for k, i := range rows {
		if newRow[i], p.B[k] = k, t.rows[i].b; t.rows[i].kind == scalar {
			inequalities++
		}
	}
	p.RowCone, p.Scalars = jordan.Sum(curvedPart(t.RowCone), jordan.Reals(inequalities)), make([]problem.Scalar, 0, len(columns))
	for k, j := range columns {
		c := &t.columns[j]
		if newColumn[j], p.C[k] = k, c.c; c.kind == scalar {
			p.Scalars = append(p.Scalars, problem.Scalar{Index: k, Lower: c.lower, Upper: c.upper})
		}
	}
	p.A = csr.Build(len(rows), len(columns), func(add func(i, j int, v float64)) {
		for k, j := range columns {
			for _, at := range t.live(&t.columns[j].line) {
				add(newRow[t.entries[at].row], k, t.entries[at].value)
			}
		}
	})
	p.Q = csr.Build(len(columns), len(columns), func(add func(i, j int, v float64)) {
		t.Q.Each(func(i, j int, v float64) {
			if t.columns[i].kind != removed && t.columns[j].kind != removed {
				add(newColumn[i], newColumn[j], v)
			}
		})
	})
	p.InheritUnits(t.Program, rows, columns)
	return p
}

func curvedPart(cone jordan.Algebra) jordan.Algebra {
	return jordan.Sum(jordan.SumOfBlocks(slices.DeleteFunc(slices.Clone(jordan.Blocks(cone)), func(b jordan.Block) bool { return b.Algebra == problem.HalfLine })...))
}

type presolve struct {
	old, small    *problem.Program
	rows, columns []int
	undo          []func(*recovery)
	negated       []int32
}

// recovery is an answer on its way back. The constants count tau times: 1 for a solution, and 0 for a ray.
type recovery struct {
	problem.Solution
	tau float64
}

func (s *recovery) reducedCost(c float64, column []entry) float64 {
	cost, terms := s.tau*c, s.tau*math.Abs(c)
	for _, e := range column {
		cost, terms = cost-e.value*s.Y[e.row], terms+math.Abs(e.value*s.Y[e.row])
	}
	return significant(cost, terms)
}

// within removes the rounding that takes a solution beyond a bound.
func (s *recovery) within(c *column, v float64) float64 {
	if s.tau == 0 {
		return v
	}
	return min(max(v, c.lower), c.upper)
}

func (c *presolve) recover(s problem.Solution, tau float64) problem.Solution {
	n := len(c.old.C)
	r := recovery{problem.Solution{X: make([]float64, n), S: make([]float64, n), Y: make([]float64, len(c.old.B))}, tau}
	dense.Scatter(r.X, c.columns, s.X)
	dense.Scatter(r.S, c.columns, s.S)
	dense.Scatter(r.Y, c.rows, s.Y)
	for _, step := range slices.Backward(c.undo) {
		step(&r)
	}
	return r.Solution
}

func (c *presolve) Back(s problem.Solution) problem.Solution {
	old, _ := c.old.Complete(c.recover(s, 1)) // it lacks only the Slack
	for i, v := range old.Slack {
		old.Slack[i] = max(v, 0)
	}
	for k, v := range s.Slack {
		if c.rows[k] < len(old.Slack) {
			old.Slack[c.rows[k]] = v
		}
	}
	return old
}

func (c *presolve) BackRay(ray problem.Solution) problem.Solution {
	ray.S = make([]float64, len(ray.X))
	c.small.A.AddMulVecT(ray.S, -1, ray.Y)
	ray = c.recover(ray, 0)
	return problem.Solution{X: ray.X, Y: ray.Y}
}

func (c *presolve) Forward(s problem.Solution) problem.Solution {
	y := slices.Clone(s.Y)
	for _, i := range c.negated {
		y[i] = -y[i]
	}
	small := problem.Solution{X: make([]float64, len(c.columns)), Y: make([]float64, len(c.rows))}
	for k, j := range c.columns {
		small.X[k] = s.X[j]
	}
	for k, i := range c.rows {
		small.Y[k] = y[i]
	}
	small, _ = c.small.Complete(small) // it has X and Y
	return small
}
