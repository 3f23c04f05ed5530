package check

import (
	"cmp"
	"math"
)

// A residual is measured against the sum of the magnitudes of its row's terms. In those
// terms an unknown counts for its own size, within two limits.

const (
	// An unknown counts for at most runOff units, or a point would gain by drifting far out.
	runOff = 1e5
	// Where the objective is as far out, the point may truly be. A row with no constant
	// then keeps farShare of its terms, which at the default tolerance allows for rounding.
	farShare = 1e-7
	// An unknown is no noise if it is signal times the least that it would count for.
	signal = 1e-2
)

func (c *conditions) sides() [2]*side { return [2]*side{&c.x, &c.y} }

// measure sets the sizes and the scales.
func (c *conditions) measure() {
	g, largest := c.Units().Objective, 0.0
	for _, s := range c.sides() {
		for k, v := range s.value {
			s.size[k], largest = math.Abs(v), max(largest, math.Abs(v)/s.At(k))
		}
	}
	c.setScales()
	var whole [2][]float64
	if c.far = largest > runOff && math.Abs(c.objective) > runOff*g; c.far {
		whole = [2][]float64{c.memory.Clone(c.x.scale), c.memory.Clone(c.y.scale)}
	}
	// The rows with a constant show which unknowns are signal, and those count as constants.
	least := c.noiseLevels()
	for i, s := range c.sides() {
		for k, v := range s.value {
			if s.size[k] = math.Abs(v); s.size[k] < signal*least[i][k] {
				s.size[k] = 0
			}
		}
	}
	c.setScales()
	c.lower(least, func(s *side, k int) bool { return s.constant[k] == 0 })
	for i, s := range c.sides() {
		for k, v := range s.value {
			s.size[k] = max(min(math.Abs(v), runOff*s.At(k)), least[i][k])
		}
	}
	c.setScales()
	for i, s := range c.sides() {
		for k, v := range s.scale {
			if s.scale[k] = cmp.Or(v, g/s.At(k)); c.far && s.constant[k] == 0 { // a row with no data has its unit
				s.scale[k] = max(s.scale[k], farShare*whole[i][k])
			}
		}
	}
}

func (c *conditions) setScales() {
	for _, s := range c.sides() {
		s.Spread(s.size)
		for k, v := range s.constant {
			s.scale[k] = math.Abs(v)
		}
	}
	c.q.addTerms(c.x.scale, c.x.size)
	c.a.transpose().addTerms(c.x.scale, c.y.size)
	c.a.addTerms(c.y.scale, c.x.size)
	c.x.Spread(c.x.scale)
	c.y.Spread(c.y.scale)
}

// noiseLevels returns the least that each unknown counts for. That is for the rows whose
// terms all vanish, where an interior point has only noise. It is the unit, but no
// more than a bound, or than would show in a row with a constant.
func (c *conditions) noiseLevels() [2][]float64 {
	least := [2][]float64{c.x.All(&c.memory), c.y.All(&c.memory)}
	for _, v := range c.Scalars {
		least[0][v.Index] = min(least[0][v.Index], cmp.Or(max(math.Abs(v.Lower), math.Abs(v.Upper)), math.Inf(1)))
	}
	c.lower(least, func(s *side, k int) bool { return s.constant[k] != 0 })
	return least
}

// lower brings each level down to the size that would make up the chosen rows. It
// spoils the sizes and the scales.
func (c *conditions) lower(least [2][]float64, chosen func(s *side, k int) bool) {
	for _, s := range c.sides() {
		clear(s.size)
		for k, v := range s.scale {
			if s.scale[k] = 0; v > 0 && chosen(s, k) {
				s.scale[k] = 1 / v
			}
		}
	}
	c.q.transpose().addTerms(c.x.size, c.x.scale)
	c.a.transpose().addTerms(c.x.size, c.y.scale)
	c.a.addTerms(c.y.size, c.x.scale)
	for i, s := range c.sides() {
		for k, share := range s.size {
			least[i][k] = min(least[i][k], 1/share)
		}
	}
}
