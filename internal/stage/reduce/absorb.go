package reduce

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Absorb makes a variable in the cone of a free matrix that an inequality merely
// restates, s = Df + q with a diagonal D. The Newton system can then eliminate it.
// [Release] goes the other way, so that the two statements end the same. It carries
// along the units that the data suggest.
func Absorb(p *problem.LCP, units *Units) (*problem.LCP, *Units, Chain) {
	var large []summand
	for at, a := range problem.Summands(p.Cone) {
		if p.Sided && problem.IsLargeMatrix(a) {
			large = append(large, summand{at, a})
		}
	}
	var c *absorption
	var pieces []*piece
	for _, s := range large {
		rows := restatedBy(p, s, large)
		if rows == nil {
			continue
		}
		if c == nil {
			c = &absorption{arrangement: newArrangement(p)}
		}
		c.claim(s.Span)
		for _, r := range rows {
			c.claimed[r.free] = true
		}
		c.rows, pieces = append(c.rows, rows...), append(pieces, c.addCone(s.Algebra, !p.Dual(s.From)))
	}
	if c == nil {
		return p, units, nil
	}
	c.place()
	rows := c.rows
	for _, piece := range pieces {
		for k, r := range rows[:piece.length] {
			c.moved[r.free] = int32(piece.at + k)
		}
		rows = rows[piece.length:]
	}
	carried := &Units{c.forward(units.X), units.Gap}
	for _, r := range c.rows {
		carried.X[c.moved[r.free]] = units.Gap / units.X[r.row]
	}
	return c.reduced(), carried, Chain{c}
}

// restatement says that the slack of row is gain times a free unknown, plus a constant.
type restatement struct {
	row, free int
	gain      float64
}

// restatedBy returns nil unless each row of s holds a free unknown of its own, and
// no other summand that is as large holds any of them.
func restatedBy(p *problem.LCP, s summand, large []summand) (rows []restatement) {
	for i := s.From; i < s.To; i++ {
		index, value := p.M.Row(i)
		if len(index) != 1 || int(index[0]) < p.Cone.Dim() || value[0] == 0 {
			return nil
		}
		others, _ := p.M.Row(int(index[0]))
		for _, j := range others {
			k, _ := slices.BinarySearchFunc(large, int(j), func(t summand, j int) int { return t.To - 1 - j })
			if int(j) != i && k < len(large) && large[k].Has(int(j)) && large[k].Dim() >= s.Dim() {
				return nil
			}
		}
		rows = append(rows, restatement{i, int(index[0]), value[0]})
	}
	return rows
}

type absorption struct {
	*arrangement
	rows []restatement
}

func (c *absorption) reduced() *problem.LCP {
	old := c.old
	scale, origin, q := SameUnits(len(old.Q)).X, make([]float64, len(old.Q)), make([]float64, len(old.Q))
	for _, r := range c.rows {
		scale[r.free], origin[r.free] = 1/r.gain, -old.Q[r.row]/r.gain
	}
	old.Apply(q, origin)
	dense.Axpy(1, old.Q, q)
	for i, v := range scale {
		q[i] *= v
	}
	return c.build(q, func(add func(i, j int, v float64)) {
		old.M.Each(func(i, j int, v float64) {
			if c.moved[i] != Absent && c.moved[j] != Absent {
				add(int(c.moved[i]), int(c.moved[j]), v*(scale[i]*scale[j]))
			}
		})
	})
}

func (c *absorption) Forward(s problem.Solution) problem.Solution {
	out := c.forwardBoth(s)
	for _, r := range c.rows {
		out.X[c.moved[r.free]], out.S[c.moved[r.free]] = s.S[r.row], s.X[r.row]
	}
	return out
}

func (c *absorption) Back(s problem.Solution) problem.Solution {
	out := c.backBoth(s)
	for _, r := range c.rows {
		x := out.X[r.free]
		out.X[r.free], out.X[r.row], out.S[r.row] = (x-c.old.Q[r.row])/r.gain, s.S[c.moved[r.free]], x
	}
	return out
}

// BackRay takes the multiplier from the equation of the free unknown, on its own side alone.
func (c *absorption) BackRay(ray problem.Solution) problem.Solution {
	x := c.moved.Gather(ray.X)
	for _, r := range c.rows {
		x[r.free] /= r.gain
	}
	for _, r := range c.rows {
		index, value := c.old.M.Row(r.free)
		for k, j := range index {
			if int(j) != r.row && c.old.Dual(int(j)) == c.old.Dual(r.row) {
				x[r.row] += value[k] * x[j] / r.gain
			}
		}
	}
	return problem.Solution{X: x}
}
