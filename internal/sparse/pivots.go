package sparse

import "math"

// Pivots says what to do with a bad pivot. The slices are indexed by node and
// must be finite, with Sign ±1 and Replacement positive.
//
// Let the mass of pivot d be the sum of the magnitudes of the original diagonal
// entry and of all updates made to it. The pivot is bad if it has the wrong sign
// or is rounding noise, Sign·d ≤ Relative·mass. It then becomes
// Sign·max(Replacement, Boost·mass); a huge value drops the row.
type Pivots struct {
	Sign            []int8
	Replacement     []float64
	Relative, Boost float64
	// Shift times the mass is added to each pivot first, away from zero.
	Shift float64
	// AnySign keeps a pivot of the wrong sign, judging it by its magnitude.
	AnySign bool
}

// pivot sums the updates to a diagonal entry, and ends as an entry of D.
type pivot struct{ value, mass float64 }

func (p *pivot) subtract(update float64) {
	p.value -= update
	p.mass += math.Abs(update)
}

// settle makes the pivot of column j final, and returns its inverse.
func (w *worker) settle(j int) float64 {
	f := w.factor
	p, inverse, rule := &f.diagonal[j], &f.inverse[j], &f.rule
	sign, mass := float64(rule.Sign[f.node[j]]), p.mass+math.Abs(*inverse)
	value := p.value + *inverse + sign*rule.Shift*mass
	*p = pivot{value, mass}
	// An infinite pivot has infinite mass, so like NaN it fails the comparison.
	if noise := rule.Relative * mass; !(sign*value > noise || rule.AnySign && math.Abs(value) > noise) {
		w.replace(p, f.node[j])
		value = p.value
	}
	value = 1 / value
	*inverse = value
	return value
}

func (w *worker) replace(p *pivot, node int32) {
	rule, old := &w.factor.rule, p.value
	p.value = float64(rule.Sign[node]) * max(rule.Replacement[node], rule.Boost*p.mass)
	w.replaced++
	if !usable(p.value) || math.IsNaN(old) || math.IsInf(old, 0) {
		w.factor.failed.Store(true)
	}
}

func usable(d float64) bool { return d != 0 && math.Abs(d) <= math.MaxFloat64 }
