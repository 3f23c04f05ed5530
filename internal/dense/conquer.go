package dense

import "math"

const (
	// conquerLeaf is the order up to which QR iteration beats dividing.
	conquerLeaf = 24
	// mixingRows is the number of eigenvectors of a merge formed together.
	mixingRows = 512
)

// conquer overwrites t.d with the eigenvalues, in no order, and the zero
// matrix z with the eigenvectors as rows, by Cuppen's divide and conquer.
func (e *Engine) conquer(t tridiagonal, z Matrix) bool {
	n := len(t.d)
	if n <= conquerLeaf {
		padded := e.scratch.eigen.gathered.matrix(n, roundUp(n, lineWords))
		clear(padded.Data)
		for i := range n {
			*padded.at(i, i) = 1
		}
		ok := t.diagonalise(padded)
		z.CopyFrom(padded.Slice(0, n, 0, n))
		return ok
	}
	h := n / 2
	link := t.e[h-1]
	t.d[h-1] -= math.Abs(link)
	t.d[h] -= math.Abs(link)
	top, _, bottom := z.quarters(h)
	if !e.conquer(t.slice(0, h), top) || !e.conquer(t.slice(h, n), bottom) {
		return false
	}
	m := merge{values: t.d, z: z, split: h}
	return m.run(e, link)
}

// The halves of the columns in which an eigenvector may be nonzero, in the
// order that keeps together the rows that meet each half.
const (
	leftHalf = iota
	bothHalves
	rightHalf
	deflated // final already, and so in neither product
)

// A merge joins two solved halves: it diagonalises diag(values) + rho u uᵀ.
type merge struct {
	values, u []float64
	rho       float64
	z         Matrix
	split     int
	support   []int // for each row of z
	kept      []int // the rows not deflated, by increasing value
}

func (m *merge) run(e *Engine, link float64) bool {
	n, s := len(m.values), &e.scratch.eigen
	ints, work := s.ints(2*n), s.poles.matrix(8, n)
	m.support, m.kept, m.u, m.rho = ints[:n], ints[n:], work.Row(0), 2*math.Abs(link)
	for i := range n {
		if i < m.split {
			m.u[i], m.support[i] = *m.z.at(i, m.split-1)/math.Sqrt2, leftHalf
		} else {
			m.u[i], m.support[i] = *m.z.at(i, m.split)/math.Copysign(math.Sqrt2, link), rightHalf
		}
	}
	m.deflate()
	k := len(m.kept)
	if k == 0 {
		return true
	}
	vector := func(i int) []float64 { return work.Row(i)[:k] }
	q := secular{poles: vector(1), weights: vector(2), origins: vector(3), offsets: vector(4), rho: m.rho}
	for i, row := range m.kept {
		q.poles[i], q.weights[i] = m.values[row], m.u[row]
	}
	if !q.solve(e, vector(5)) {
		return false
	}
	grouped := q
	grouped.poles, grouped.weights = vector(6), vector(7)
	left, right := m.gather(&s.gathered, &q, &grouped)
	m.vacate(k)
	for first := 0; first < k && !e.Cancelled(); first += mixingRows {
		end := min(k, first+mixingRows)
		mixing := s.mixing.matrix(end-first, k)
		for j := first; j < end; j++ {
			m.values[j] = q.origins[j] + q.offsets[j]
			grouped.eigenvector(mixing.Row(j-first), j)
		}
		e.Gemm(NoTrans, NoTrans, 1, mixing.Slice(0, end-first, 0, left.Rows), left, 0, m.z.Slice(first, end, 0, m.split))
		e.Gemm(NoTrans, NoTrans, 1, mixing.Slice(0, end-first, k-right.Rows, k), right, 0, m.z.Slice(first, end, m.split, n))
	}
	return !e.Cancelled()
}

// deflate sets aside the rows that are eigenvectors already: those with a tiny
// entry of u, and one of each two with close values after a rotation.
func (m *merge) deflate() {
	d, u := m.values, m.u
	tolerance := max(negligible, 8*roundoff*max(MaxAbs(d), m.rho))
	sortIndices(m.kept, d)
	kept := m.kept[:0]
	for _, j := range m.kept {
		if m.rho*math.Abs(u[j]) <= tolerance {
			m.support[j] = deflated
			continue
		}
		if len(kept) > 0 {
			p := kept[len(kept)-1]
			gap, squares := d[j]-d[p], u[p]*u[p]+u[j]*u[j]
			if math.Abs(gap*u[p]*u[j]) <= tolerance*squares {
				length := math.Sqrt(squares)
				c, s := u[j]/length, u[p]/length
				rotate(m.z.Row(j), m.z.Row(p), c, s)
				d[p], d[j], u[j] = d[p]+s*s*gap, d[j]-s*s*gap, length
				if m.support[j] != m.support[p] {
					m.support[j] = bothHalves
				}
				m.support[p], kept = deflated, kept[:len(kept)-1]
			}
		}
		kept = append(kept, j)
	}
	m.kept = kept
}

// gather copies the nonzero halves of the kept rows, grouped by support, and
// gives grouped the poles and weights of q in that order.
func (m *merge) gather(store *buffer, q, grouped *secular) (left, right Matrix) {
	var count [deflated]int
	for _, row := range m.kept {
		count[m.support[row]]++
	}
	next := [deflated]int{0, count[leftHalf], count[leftHalf] + count[bothHalves]}
	leftRows, rightCols := next[rightHalf], m.z.Cols-m.split
	both := store.matrix(len(m.kept)+count[bothHalves], rightCols)
	left, right = both.Slice(0, leftRows, 0, m.split), both.Slice(leftRows, both.Rows, 0, rightCols)
	for i, row := range m.kept {
		support := m.support[row]
		at := next[support]
		next[support]++
		grouped.poles[at], grouped.weights[at] = q.poles[i], q.weights[i]
		if support != rightHalf {
			copy(left.Row(at), m.z.Row(row))
		}
		if support != leftHalf {
			copy(right.Row(at-count[leftHalf]), m.z.Row(row)[m.split:])
		}
	}
	return left, right
}

// vacate moves the deflated rows among the first k onto gathered rows after them.
func (m *merge) vacate(k int) {
	free := k
	for row := range k {
		if m.support[row] != deflated {
			continue
		}
		for m.support[free] == deflated {
			free++
		}
		m.values[free] = m.values[row]
		copy(m.z.Row(free), m.z.Row(row))
		free++
	}
}
