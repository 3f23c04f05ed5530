package dense

// A reduction takes a symmetric matrix to tridiagonal form by reflectors. It
// pads with zeros on both sides, so that all its vectors are whole cache lines.
type reduction struct {
	tridiagonal
	// a is the upper triangle yet to be reduced, under the rows that hold the
	// tails of the reflectors.
	a   Matrix
	tau []float64
	// Reflecting both sides subtracts v wᵀ + w vᵀ. The pairs not yet subtracted
	// from a are the rows v, w, v, w … of pairs, and w, v, w, v … of swapped.
	pairs, swapped Matrix
	weights        []float64
}

// delayedPairs is how many reflections are subtracted from a together.
func delayedPairs(n int) int {
	if n <= 128 {
		return 4
	}
	return 16
}

func (e *Engine) newReduction(a *Matrix, scale float64, diagonal []float64) reduction {
	n, s := a.Rows, &e.scratch.eigen
	padded, depth := roundUp(n, lineWords), 2*delayedPairs(n)
	work := s.vectors.matrix(2*depth+3, padded)
	r := reduction{
		tridiagonal: tridiagonal{diagonal, work.Row(2 * depth)[:n]},
		a:           s.reduced.matrix(padded, padded),
		tau:         work.Row(2*depth + 1),
		weights:     work.Row(2*depth + 2)[:depth],
		pairs:       work.Slice(0, depth, 0, padded),
		swapped:     work.Slice(depth, 2*depth, 0, padded),
	}
	for i := range padded {
		row := r.a.Row(i)
		clear(row[lineStart(i):])
		if i < n {
			ScaleTo(row[i:], scale, a.Row(i)[i:])
		}
	}
	return r
}

func lineStart(i int) int { return i &^ (lineWords - 1) }

// run reports whether it finished before any cancellation.
func (r *reduction) run(e *Engine) bool {
	n, padded, delay := len(r.d), r.a.Rows, r.pairs.Rows/2
	for first := 0; first < n; first += delay {
		r.pairs.Slice(0, 2*delay, lineStart(first), padded).Zero()
		end := min(n, first+delay)
		for i := first; i < end; i++ {
			if e.Cancelled() {
				return false
			}
			r.step(e, i, 2*(i-first))
		}
		if end < n && MaxAbs(r.tau[first:end]) != 0 {
			e.GemmUpper(Trans, NoTrans, -1, r.pairs.Slice(0, 2*delay, end, n), r.swapped.Slice(0, 2*delay, end, n),
				1, r.a.Slice(end, n, end, n))
		}
	}
	return true
}

// step reduces row i, when the given number of rows of pairs are in use.
func (r *reduction) step(e *Engine, i, used int) {
	n, padded, row := len(r.d), r.a.Rows, r.a.Row(i)
	from := lineStart(i)
	pending := r.pairs.Slice(0, roundUp(used, lanes()), from, padded)
	weights := r.weights[:pending.Rows]
	for k := range weights {
		weights[k] = *r.pairs.at(k^1, i)
	}
	addSums(-1, &pending, weights, row[from:])
	if r.d[i] = row[i]; i+1 == n {
		return
	}
	r.e[i], r.tau[i] = reflector(row[i+1], row[i+2:n])

	// v and w join pairs only after the products with the earlier ones.
	v, w := r.swapped.Row(used + 1)[from:], r.swapped.Row(used)[from:]
	if r.tau[i] == 0 {
		clear(v)
		clear(w)
		return
	}
	head := i + 1 - from
	copy(v, row[from:])
	clear(v[:head])
	v[head] = 1
	e.Symv(r.a.Slice(from, padded, from, padded), v, w)
	clear(weights)
	addDots(1, &pending, v, weights)
	for k := 0; k < used; k += 2 {
		weights[k], weights[k+1] = weights[k+1], weights[k]
	}
	addSums(-1, &pending, weights, w)
	tau := r.tau[i]
	Axpy(-tau/2*Dot(v, w), v, w)
	ScaleTo(w, tau, w)
	clear(w[:head])
	copy(r.pairs.Row(used)[from:], v)
	copy(r.pairs.Row(used + 1)[from:], w)
}

// transformRows turns eigenvectors of the tridiagonal matrix into those of a.
func (r *reduction) transformRows(e *Engine, z Matrix) {
	n := z.Rows
	block := min(reflectorBlock, roundUp(n/8, tileUnit))
	for end := n - 2; end > 0 && !e.Cancelled(); end -= block {
		first := max(0, end-block)
		e.reflectRows(r.a.Slice(first, end, first+1, n), r.tau[first:], z.Slice(0, n, first+1, n))
	}
}
