package dense

import "math"

// smallEigenOrder is the order up to which plain loops beat the kernels.
const smallEigenOrder = 16

// A smallReduction is a reduction that fits on the stack.
type smallReduction struct {
	a   [smallEigenOrder][smallEigenOrder]float64
	tau [smallEigenOrder]float64
}

// run reduces scale times a to t.
func (r *smallReduction) run(a *Matrix, scale float64, t tridiagonal) {
	n := a.Rows
	for i := range n {
		for j, v := range a.Row(i)[i:] {
			r.a[i][i+j] = scale * v
		}
	}
	for i := range n {
		row := r.a[i][:n]
		t.d[i] = row[i]
		if i+2 < n {
			t.e[i], r.tau[i] = reflector(row[i+1], row[i+2:])
			row[i+1] = 1
			r.reflectBothSides(i, n)
		} else if i+1 < n {
			t.e[i] = row[i+1]
		}
	}
}

// reflectBothSides applies the reflector in row i to the triangle below it.
func (r *smallReduction) reflectBothSides(i, n int) {
	m, tau := &r.a, r.tau[i]
	if tau == 0 {
		return
	}
	var w [smallEigenOrder]float64
	var overlap float64
	v := m[i][:n]
	for k := i + 1; k < len(v); k++ {
		row := &m[k]
		sum := w[k] + row[k]*v[k]
		for c := k + 1; c < len(v); c++ {
			sum += row[c] * v[c]
			w[c] += row[c] * v[k]
		}
		w[k] = tau * sum
		overlap += w[k] * v[k]
	}
	for k := len(v) - 1; k > i; k-- {
		w[k] -= tau / 2 * overlap * v[k]
		row := &m[k]
		for c := k; c < len(v); c++ {
			row[c] -= v[k]*w[c] + w[k]*v[c]
		}
	}
}

// smallEigen is Eigen for scale times a.
func (e *Engine) smallEigen(a *Matrix, scale float64, values []float64, vectors bool) bool {
	n := len(values)
	if n == 2 {
		eigenOfTwo(a, scale, values, vectors)
		return true
	}
	var r smallReduction
	var off [smallEigenOrder]float64
	t := tridiagonal{values, off[:n]}
	r.run(a, scale, t)
	if !vectors {
		return t.eigenvalues(e)
	}
	z := e.scratch.eigen.gathered.matrix(n, roundUp(n, lineWords))
	clear(z.Data)
	for i := n - 1; i >= 0; i-- {
		*z.at(i, i) = 1
		if i > 0 && r.tau[i-1] != 0 {
			for below := i; below < n; below++ {
				reflect(r.tau[i-1], r.a[i-1][i+1:n], z.Row(below)[i:])
			}
		}
	}
	ok := t.diagonalise(z)
	// Selection moves each row once.
	for i := range n {
		least := i
		for j := i + 1; j < n; j++ {
			if values[j] < values[least] {
				least = j
			}
		}
		values[i], values[least] = values[least], values[i]
		copy(a.Row(i), z.Row(least))
		copy(z.Row(least), z.Row(i))
	}
	return ok
}

func eigenOfTwo(a *Matrix, scale float64, values []float64, vectors bool) {
	top, bottom := a.Row(0), a.Row(1)
	first, second, c, s := diagonaliseTwo(scale*top[0], scale*top[1], scale*bottom[1])
	if first > second {
		first, second, c, s = second, first, -s, c
	}
	values[0], values[1] = first, second
	if vectors {
		top[0], top[1], bottom[0], bottom[1] = c, s, -s, c
	}
}

// diagonaliseTwo returns the eigenvalues of [p q; q r], whose norm is near
// one or less, for the eigenvectors (c, s) and (-s, c).
func diagonaliseTwo(p, q, r float64) (first, second, c, s float64) {
	if q*q < leastSquares {
		return p, r, 1, 0
	}
	gap := (p - r) / 2
	tangent := q / (gap + math.Copysign(math.Sqrt(gap*gap+q*q), gap))
	c = 1 / math.Sqrt(1+tangent*tangent)
	return p + tangent*q, r - tangent*q, c, c * tangent
}
