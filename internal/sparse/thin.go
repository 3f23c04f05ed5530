package sparse

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
)

// Thin is a Cholesky factorisation A = UᵀU with so few entries that it is stored
// one by one. It serves where there are as many right sides as rows: each entry
// then moves a whole row of them in vector instructions.
type Thin struct {
	node, position []int32
	// upper is U in the order of elimination, and lower its transpose, whose
	// values are unused; mirror finds each entry of lower in upper.
	upper, lower *csr.Matrix
	mirror       []int
	// forward and backward are the substitutions in the numbering of A: row j sets
	// unknown node[j] to a combination that begins with itself.
	forward, backward substitution
	work              []float64
}

type substitution struct {
	nodes   []int32
	weights []float64
}

// Entry is an entry of one triangle of a symmetric matrix.
type Entry struct {
	Row, Col int32
	Value    float64
}

// NewThin analyses the pattern of the upper triangle of a matrix of order n. It
// returns nil if U would have more than limit entries.
func NewThin(e *dense.Engine, n int, entries []Entry, limit int) *Thin {
	pattern := csr.Build(n, n, func(add func(i, j int, v float64)) {
		for i := range n {
			add(i, i, 0)
		}
		for _, e := range entries {
			add(int(e.Row), int(e.Col), 0)
		}
	})
	a, err := Analyze(e, Pattern{pattern.Start, pattern.Index}, nil)
	if err != nil || a.Flops() > float64(limit)*float64(n) {
		return nil
	}
	t := &Thin{node: a.node, position: make([]int32, n), work: make([]float64, n)}
	for j, node := range t.node {
		t.position[node] = int32(j)
	}
	if !t.findFill(entries, limit) {
		return nil
	}
	t.link()
	return t
}

// findFill passes the tail of each row on to the row of its first entry.
func (t *Thin) findFill(entries []Entry, limit int) bool {
	n := len(t.node)
	rows := make([][]int32, n)
	for _, e := range entries {
		i, j := t.place(e)
		rows[i] = append(rows[i], j)
	}
	t.upper = &csr.Matrix{Rows: n, Cols: n, Start: make([]int, 1, n+1)}
	for i, row := range rows {
		row = append(row, int32(i))
		slices.Sort(row)
		if row = slices.Compact(row); len(row) > 1 {
			rows[row[1]] = append(rows[row[1]], row[2:]...)
		}
		if t.upper.Index, rows[i] = append(t.upper.Index, row...), nil; len(t.upper.Index) > limit {
			return false
		}
		t.upper.Start = append(t.upper.Start, len(t.upper.Index))
	}
	t.upper.Value = make([]float64, len(t.upper.Index))
	return true
}

func (t *Thin) place(e Entry) (i, j int32) {
	i, j = t.position[e.Row], t.position[e.Col]
	return min(i, j), max(i, j)
}

func (t *Thin) link() {
	count := len(t.upper.Index)
	t.lower, t.mirror = t.upper.Transpose(), make([]int, count)
	t.forward = substitution{make([]int32, count), make([]float64, count)}
	t.backward = substitution{make([]int32, count), make([]float64, count)}
	next := slices.Clone(t.upper.Start)
	for j := range t.node {
		from, to := t.lower.Start[j], t.lower.Start[j+1]
		slices.Reverse(t.lower.Index[from:to]) // the diagonal first
		for at := from; at < to; at++ {
			k := t.lower.Index[at]
			t.mirror[at], t.forward.nodes[at] = next[k], t.node[k]
			next[k]++
		}
	}
	t.lower.Value = nil
	for at, j := range t.upper.Index {
		t.backward.nodes[at] = t.node[j]
	}
}

// Load takes the values to factor, and reports whether they lie in the pattern.
func (t *Thin) Load(entries []Entry) bool {
	clear(t.upper.Value)
	for _, e := range entries {
		i, j := t.place(e)
		index, value := t.upper.Row(int(i))
		at, found := slices.BinarySearch(index, j)
		if !found {
			return false
		}
		value[at] = e.Value
	}
	return true
}

// Factor factors the loaded values, and reports whether they are finite and
// positive definite.
func (t *Thin) Factor() bool {
	u := t.upper
	for j := range t.node {
		index, value := u.Row(j)
		for k, column := range index {
			t.work[column] = value[k]
		}
		from, to := t.lower.Start[j], t.lower.Start[j+1]
		for at := from + 1; at < to; at++ {
			first, end := t.mirror[at], u.Start[t.lower.Index[at]+1]
			subtractAt(t.work, u.Index[first:end], u.Value[first], u.Value[first:end])
		}
		if pivot := t.work[j]; !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		inverse := 1 / math.Sqrt(t.work[j])
		for k, column := range index {
			value[k] = t.work[column] * inverse
			t.backward.weights[u.Start[j]+k] = -value[k] * inverse
		}
		for at := from + 1; at < to; at++ {
			t.forward.weights[at] = -u.Value[t.mirror[at]] * inverse
		}
		t.forward.weights[from], t.backward.weights[u.Start[j]] = inverse, inverse
	}
	return true
}

// LogDet returns ln det A.
func (t *Thin) LogDet() (sum float64) {
	for _, at := range t.upper.Start[:len(t.node)] {
		sum += 2 * math.Log(t.upper.Value[at])
	}
	return sum
}

// SolveRows overwrites b with A⁻¹b. Calls on separate columns may run at once.
func (t *Thin) SolveRows(b dense.Matrix) {
	for j, node := range t.node {
		weights, nodes := t.forward.row(t.lower, j)
		dense.Combine(b.Row(int(node)), weights, nodes, b)
	}
	for j, node := range slices.Backward(t.node) {
		weights, nodes := t.backward.row(t.upper, j)
		dense.Combine(b.Row(int(node)), weights, nodes, b)
	}
}

// Forward overwrites x with U⁻ᵀx.
func (t *Thin) Forward(x []float64) {
	for j, node := range t.node {
		x[node] = t.forward.apply(t.lower, j, x)
	}
}

// Backward overwrites x with U⁻¹x.
func (t *Thin) Backward(x []float64) {
	for j, node := range slices.Backward(t.node) {
		x[node] = t.backward.apply(t.upper, j, x)
	}
}

func (s *substitution) row(shape *csr.Matrix, j int) ([]float64, []int32) {
	from, to := shape.Start[j], shape.Start[j+1]
	return s.weights[from:to], s.nodes[from:to]
}

func (s *substitution) apply(shape *csr.Matrix, j int, x []float64) (sum float64) {
	weights, nodes := s.row(shape, j)
	for k, node := range nodes {
		sum += weights[k] * x[node]
	}
	return sum
}
