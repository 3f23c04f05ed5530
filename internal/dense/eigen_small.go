package dense

import "math"

// smallEigenOrder is the order up to which plain loops beat the kernels.
const smallEigenOrder = 8

type smallSquare [smallEigenOrder][smallEigenOrder]float64

// smallEigen is Eigen for scale times a, on the stack.
func smallEigen(a Matrix, scale float64, values []float64, vectors bool) bool {
	n := len(values)
	if n == 2 {
		eigenOfTwo(a, scale, values, vectors)
		return true
	}
	var m smallSquare
	var off, tau [smallEigenOrder]float64
	for i := range n {
		for j, v := range a.Row(i)[i:] {
			m[i][i+j] = scale * v
		}
	}
	for i := range n {
		if values[i] = m[i][i]; i+1 < n {
			off[i], tau[i] = reflector(m[i][i+1], m[i][i+2:n])
			m[i][i+1] = 1
			m.reflectBothSides(i, n, tau[i])
		}
	}
	t := tridiagonal{values, off[:n]}
	if !vectors {
		return t.eigenvalues()
	}
	var storage [smallEigenOrder * smallEigenOrder]float64
	z := Matrix{n, smallEigenOrder, smallEigenOrder, storage[:]}
	for i := n - 1; i >= 0; i-- {
		*z.at(i, i) = 1
		if i > 0 && tau[i-1] != 0 {
			for r := i; r < n; r++ {
				reflect(tau[i-1], m[i-1][i+1:n], z.Row(r)[i:])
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

// reflectBothSides applies the reflector in row i to the triangle below it.
func (m *smallSquare) reflectBothSides(i, n int, tau float64) {
	if tau == 0 {
		return
	}
	var w [smallEigenOrder]float64
	var overlap float64
	v := m[i][:n]
	for r := i + 1; r < len(v); r++ {
		row := &m[r]
		sum := w[r] + row[r]*v[r]
		for c := r + 1; c < len(v); c++ {
			sum += row[c] * v[c]
			w[c] += row[c] * v[r]
		}
		w[r] = tau * sum
		overlap += w[r] * v[r]
	}
	for r := len(v) - 1; r > i; r-- {
		w[r] -= tau / 2 * overlap * v[r]
		row := &m[r]
		for c := r; c < len(v); c++ {
			row[c] -= v[r]*w[c] + w[r]*v[c]
		}
	}
}

func eigenOfTwo(a Matrix, scale float64, values []float64, vectors bool) {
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
