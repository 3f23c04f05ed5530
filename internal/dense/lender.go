package dense

// Lender lends vectors of zeros, and after Reset the same memory again. A nil
// one allocates each.
type Lender struct {
	held [][]float64
	lent int
}

// Take returns n zeros.
func (v *Lender) Take(n int) []float64 {
	if v == nil {
		return make([]float64, n)
	}
	if v.lent == len(v.held) {
		v.held = append(v.held, nil)
	}
	x := &v.held[v.lent]
	if v.lent++; cap(*x) < n {
		*x = make([]float64, n)
	} else {
		clear((*x)[:n])
	}
	return (*x)[:n:n]
}

// Clone returns a copy of x.
func (v *Lender) Clone(x []float64) []float64 { return append(v.Take(len(x))[:0], x...) }

// Reset takes all the vectors back.
func (v *Lender) Reset() {
	if v != nil {
		v.lent = 0
	}
}
