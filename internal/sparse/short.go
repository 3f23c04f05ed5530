package sparse

// factorShort factors the short columns of a part. Each updates later columns
// at once, except those beyond the part, which other threads also touch.
func (w *worker) factorShort(p *part) {
	f := w.factor
	targets, deferred := p.targets, p.deferred
	for k := range len(p.start) - 1 {
		if k%4096 == 0 && f.stopped() {
			return
		}
		j, from, to := int(p.first)+k, p.start[k], p.start[k+1]
		inverse := w.settle(j)
		inside := to - from
		if len(deferred) > 0 && int(deferred[0].column) == k {
			inside, deferred = int(deferred[0].inside), deferred[1:]
		} else if !f.general {
			targets = f.spreadSymmetric(inverse, from, to, targets)
			continue
		}
		scale(f.upper[from:to], inverse)
		if f.general {
			scale(f.lower[from:to], inverse)
		}
		f.spread(f.diagonal[j].value, from, from+inside, to, targets)
		targets = targets[pairs(to-from):]
	}
}

// spreadSymmetric scales and spreads a whole column of an LDL in one pass, and
// returns the targets that are left.
func (f *factor) spreadSymmetric(inverse float64, from, to int, targets []uint32) []uint32 {
	values, diagonal := f.upper, f.diagonal
	column, rows := values[from:to], f.rows[from:to]
	for a, entry := range column {
		l, rest := entry*inverse, column[a+1:]
		column[a] = l
		diagonal[rows[a]].subtract(l * entry)
		subtractAt(values, targets, l, rest)
		targets = targets[len(rest):]
	}
	return targets
}

func scale(x []float64, alpha float64) {
	for i := range x {
		x[i] *= alpha
	}
}

// applyDeferred makes the updates that factorShort left out.
func (f *factor) applyDeferred(p *part) {
	for _, c := range p.deferred {
		from, to := p.start[c.column]+int(c.inside), p.start[c.column+1]
		f.spread(f.diagonal[p.first+c.column].value, from, to, to, p.targets[c.targets:])
	}
}

// spread subtracts the outer product of the entries [from, to) of a short
// column with pivot d from the columns named by the entries [from, stop).
func (f *factor) spread(d float64, from, stop, to int, targets []uint32) {
	lowers, uppers, diagonal := f.lower, f.upper, f.diagonal
	lower, upper := lowers[from:to], uppers[from:to]
	for a, row := range f.rows[from:stop] {
		l, u, rest := d*lower[a], d*upper[a], upper[a+1:]
		diagonal[row].subtract(l * upper[a])
		if f.general {
			mirror := lower[a+1:][:len(rest)]
			for b, at := range targets[:len(rest)] {
				uppers[at] -= l * rest[b]
				lowers[at] -= u * mirror[b]
			}
		} else {
			subtractAt(uppers, targets, l, rest)
		}
		targets = targets[len(rest):]
	}
}

// subtractAt subtracts alpha x[k] from dst[at[k]].
func subtractAt[Index int32 | uint32](dst []float64, at []Index, alpha float64, x []float64) {
	at = at[:len(x)]
	for k, v := range x {
		dst[at[k]] -= alpha * v
	}
}
