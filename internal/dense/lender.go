package dense

// Lender lends vectors of zeros, and after Reset the same memory again. A nil
// one allocates each.
type Lender struct {
	held [][]float64
	lent int
}

// Take returns n zeros.
func (l *Lender) Take(n int) []float64 {
	if l == nil {
		return make([]float64, n)
	}
	if l.lent == len(l.held) {
		l.held = append(l.held, nil)
	}
	x := &l.held[l.lent]
	if l.lent++; cap(*x) < n {
		*x = make([]float64, n)
	} else {
		clear((*x)[:n])
	}
	return (*x)[:n:n]
}

// Clone returns a copy of x.
func (l *Lender) Clone(x []float64) []float64 { return append(l.Take(len(x))[:0], x...) }

// Reset takes all the vectors back.
func (l *Lender) Reset() {
	if l != nil {
		l.lent = 0
	}
}
