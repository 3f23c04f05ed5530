package reduce

import (
	"math"

	"github.com/symcone/symcone/internal/stage/problem"
)

// The rules are those of Andersen and Andersen, "Presolving in linear programming". Each
// pushes the step that undoes it. None claims anything: a contradiction is left to the solve.

// leastPivot is the least share of the other entries in its row, in units, that an entry is divided by.
const leastPivot = 1e-3

func (t *tableau) reduceRow(i int32) {
	r := &t.rows[i]
	switch list := t.live(&r.line); {
	case len(list) == 1 && t.columns[t.entries[list[0]].column].kind == scalar:
		t.singletonRow(t.entries[list[0]])
		return
	case len(list) == 2 && r.kind == equation && t.doubleton(t.entries[list[0]], t.entries[list[1]]):
		return
	}
	switch least, greatest := t.activity(r, -1); {
	case least >= r.b && (r.kind == scalar || r.count == 0 && r.b == 0):
		t.remove(&r.line)
	case plus(greatest, -r.b) == 0:
		t.forcingRow(i, 1)
	case plus(least, -r.b) == 0:
		t.forcingRow(i, -1)
	}
}

func (t *tableau) reduceColumn(j int32) {
	c := &t.columns[j]
	if c.lower == c.upper {
		t.fix(j, c.lower)
		return
	}
	list := t.live(&c.line)
	for k := 0; k < len(list) && c.tightened; k++ {
		t.rows[t.entries[list[k]].row].dirty = true
	}
	if c.tightened = false; !t.isLinear(j) {
		return
	}
	mayFall, mayRise := c.c >= 0 && problem.IsFinite(c.lower), c.c <= 0 && problem.IsFinite(c.upper)
	for k := 0; k < len(list) && (mayFall || mayRise); k++ {
		e := t.entries[list[k]]
		isInequality := t.rows[e.row].kind == scalar
		mayFall, mayRise = mayFall && isInequality && e.value < 0, mayRise && isInequality && e.value > 0
	}
	switch {
	case mayFall && (!mayRise || math.Abs(c.lower) < math.Abs(c.upper)): // neither the cost nor a row resists
		t.fix(j, c.lower)
	case mayRise:
		t.fix(j, c.upper)
	case len(list) == 1 && t.rows[t.entries[list[0]].row].kind == equation:
		t.singletonColumn(t.entries[list[0]])
	}
}

func (t *tableau) fix(j int32, v float64) {
	c := &t.columns[j]
	entries := t.save(&c.line)
	for _, e := range entries {
		t.rows[e.row].subtract(e.value * v)
	}
	t.remove(&c.line)
	t.offset += (c.c + t.Q.At(int(j), int(j))*v/2) * v
	index, value := t.Q.Row(int(j))
	for k, other := range index {
		if t.columns[other].kind != removed {
			t.columns[other].c += value[k] * v
		}
	}
	t.undo = append(t.undo, func(s *recovery) {
		// The cost already has the terms of the columns that went earlier, which are still 0 here.
		s.X[j] = s.tau * v
		cost := c.c
		for k, other := range index {
			cost += value[k] * s.X[other]
		}
		s.S[j] = s.reducedCost(cost, entries)
	})
}

// tighten gives a column the bounds where they are tighter, unless they contradict its own.
func (t *tableau) tighten(j int32, lower, upper float64) (raised, lowered, ok bool) {
	c := &t.columns[j]
	if plus(lower, -c.upper) > 0 || plus(c.lower, -upper) > 0 {
		return false, false, false
	}
	if raised, lowered = lower > c.lower, upper < c.upper; raised || lowered {
		c.lower, c.upper = min(max(c.lower, lower), c.upper), max(min(c.upper, upper), c.lower)
		if c.dirty, c.tightened = true, true; plus(c.upper, -c.lower) == 0 {
			c.upper = c.lower
		}
	}
	return raised, lowered, true
}

// singletonRow makes a bound of a row, which gets the reduced cost that presses on that bound.
func (t *tableau) singletonRow(e entry) {
	r := &t.rows[e.row]
	lower, upper := r.b/e.value, r.b/e.value
	if r.kind == scalar && e.value > 0 {
		upper = math.Inf(1)
	} else if r.kind == scalar {
		lower = math.Inf(-1)
	}
	raised, lowered, ok := t.tighten(e.column, lower, upper)
	if !ok {
		return
	}
	t.remove(&r.line)
	t.undo = append(t.undo, func(s *recovery) {
		if cost := s.S[e.column]; cost > 0 && raised || cost < 0 && lowered {
			s.Y[e.row], s.S[e.column] = cost/e.value, 0
		}
	})
}

// forcingRow fixes the columns of a row that only its greatest value meets, or with
// the sign −1 its least. The multiplier is the least that holds them all there.
func (t *tableau) forcingRow(i int32, sign float64) {
	entries := t.save(&t.rows[i].line)
	t.remove(&t.rows[i].line)
	t.undo = append(t.undo, func(s *recovery) {
		y := 0.0
		for _, e := range entries {
			y = max(y, sign*s.S[e.column]/e.value)
		}
		s.Y[i] = sign * y
		for _, e := range entries {
			s.S[e.column] = plus(s.S[e.column], -e.value*s.Y[i])
		}
	})
	for _, e := range entries {
		if c := &t.columns[e.column]; sign*e.value > 0 {
			t.fix(e.column, c.upper)
		} else {
			t.fix(e.column, c.lower)
		}
	}
}

func (t *tableau) inUnits(e entry) float64 {
	return math.Abs(e.value) * t.Units().Variables.At(int(e.column))
}

// doubleton substitutes one column of an equation with two, which hands its bounds to the other.
func (t *tableau) doubleton(gone, kept entry) bool {
	if !t.isLinear(gone.column) || t.isLinear(kept.column) && t.columns[kept.column].count < t.columns[gone.column].count {
		gone, kept = kept, gone
	}
	j, k, r := gone.column, kept.column, &t.rows[gone.row]
	old, share := t.columns[j], t.inUnits(gone)/t.inUnits(kept)
	if !t.isLinear(j) || t.columns[k].kind != scalar || min(share, 1/share) < leastPivot || !t.affords(old.count+t.columns[k].count) {
		return false
	}
	// The column that goes is origin + slope·(the one that is kept).
	origin, slope := r.b/gone.value, -kept.value/gone.value
	ends := [2]float64{old.lower, old.upper}
	if slope < 0 {
		ends = [2]float64{old.upper, old.lower}
	}
	lower, upper := plus(ends[0], -origin)/slope, plus(ends[1], -origin)/slope
	raised, lowered, ok := t.tighten(k, lower, upper)
	if !ok {
		return false
	}
	t.remove(&r.line)
	entries := t.save(&t.columns[j].line)
	t.substitute(j, k, origin, slope)
	t.undo = append(t.undo, func(s *recovery) {
		s.X[j] = s.within(&old, plus(s.tau*origin, slope*s.X[k]))
		if cost := s.S[k]; cost > 0 && raised || cost < 0 && lowered {
			s.S[j], s.S[k] = cost/slope, 0
		}
		s.Y[gone.row] = plus(s.reducedCost(old.c, entries), -s.S[j]) / gone.value
	})
	return true
}

// substitute replaces column j by origin + slope·(column k).
func (t *tableau) substitute(j, k int32, origin, slope float64) {
	gone, kept := &t.columns[j], &t.columns[k]
	t.offset, kept.c, kept.dirty = t.offset+gone.c*origin, plus(kept.c, slope*gone.c), true
	for _, at := range t.live(&kept.line) {
		t.rows[t.entries[at].row].mark = at
	}
	for _, at := range t.live(&gone.line) {
		e := &t.entries[at]
		r := &t.rows[e.row]
		r.subtract(e.value * origin)
		if other := &t.entries[r.mark]; other.row != e.row || other.column != k || other.value == 0 {
			e.column, e.value, kept.list, kept.count = k, slope*e.value, append(kept.list, at), kept.count+1
		} else {
			if other.value = plus(other.value, slope*e.value); other.value == 0 {
				t.erase(r.mark)
			}
			t.erase(at)
		}
	}
	gone.line = line{kind: removed}
}

// singletonColumn takes a column of one equation for the slack of that row. The row
// goes if it implies both bounds, and if the column is free of cost it may keep one.
func (t *tableau) singletonColumn(e entry) {
	r, c := &t.rows[e.row], &t.columns[e.column]
	if !t.affords(r.count) {
		return
	}
	least, greatest := t.activity(r, e.column)
	low, high := c.times(e.value)
	b, needsFloor, needsCeiling := r.b, least < r.b-high, greatest > r.b-low
	// At a bound the multiplier is not the price, and a large price would cancel its digits.
	if needsFloor && needsCeiling || (needsFloor || needsCeiling) && c.c != 0 {
		return
	}
	for _, k := range t.live(&r.line) {
		if c.c != 0 && t.inUnits(e) < leastPivot*t.inUnits(t.entries[k]) {
			return
		}
	}
	t.remove(&c.line)
	entries, price, sign := t.save(&r.line), c.c/e.value, 1.0
	t.offset += price * b
	if r.kind = scalar; needsCeiling {
		r.subtract(low)
		sign, r.b = -1, -r.b
	} else {
		r.subtract(high)
	}
	for _, k := range t.live(&r.line) {
		other := &t.entries[k]
		column := &t.columns[other.column]
		column.c, column.dirty, other.value = plus(column.c, -price*other.value), true, sign*other.value
	}
	if needsCeiling {
		t.negated = append(t.negated, e.row)
	} else if !needsFloor {
		t.remove(&r.line)
	}
	t.undo = append(t.undo, func(s *recovery) {
		rest, terms := s.tau*b, s.tau*math.Abs(b)
		for _, other := range entries {
			rest, terms = rest-other.value*s.X[other.column], terms+math.Abs(other.value*s.X[other.column])
		}
		y := sign * s.Y[e.row]
		s.X[e.column], s.S[e.column], s.Y[e.row] = s.within(c, significant(rest, terms)/e.value), -e.value*y, plus(y, s.tau*price)
	})
}
