package dense

import "math"

// Gemv sets y = alpha op(a) x + beta y. If beta is zero, y is not read.
func (e *Engine) Gemv(t Op, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	mustFit(a.backed())
	rows, cols := a.shape(t)
	x, y = x[:cols], y[:rows]
	rescale(y, beta)
	if threads := e.threadsFor(float64(rows)*float64(cols), threadWords); threads > 1 {
		share(e, &e.slots().gemv, gemvJob{t, alpha, a, x, y, threads}, threads)
	} else if t {
		addSums(alpha, &a, x, y)
	} else {
		addDots(alpha, &a, x, y)
	}
}

// A gemvJob shares out the entries of y.
type gemvJob struct {
	t     Op
	alpha float64
	a     Matrix
	x, y  []float64
	tasks int
}

func (j *gemvJob) do(_ *Engine, task int) {
	from, to := part(len(j.y), lineWords, j.tasks, task)
	if j.t {
		columns := j.a.Slice(0, j.a.Rows, from, to)
		addSums(j.alpha, &columns, j.x, j.y[from:to])
	} else {
		rows := j.a.Slice(from, to, 0, j.a.Cols)
		addDots(j.alpha, &rows, j.x, j.y[from:to])
	}
}

// addDots adds alpha a x to y.
func addDots(alpha float64, a *Matrix, x, y []float64) {
	if a.empty() {
		return
	}
	x, y = x[:a.Cols], y[:a.Rows]
	i := 0
	for height := lanes(); i+height <= a.Rows; i += height {
		bandDots(a.at(i, 0), a.Stride, alpha, x, &y[i])
	}
	for ; i < a.Rows; i++ {
		y[i] += alpha * Dot(a.Row(i), x)
	}
}

// addSums adds alpha aᵀx to y.
func addSums(alpha float64, a *Matrix, x, y []float64) {
	if a.empty() {
		return
	}
	x, y = x[:a.Rows], y[:a.Cols]
	i := 0
	for height := lanes(); i+height <= a.Rows; i += height {
		bandSums(a.at(i, 0), a.Stride, alpha, &x[i], y)
	}
	for ; i < a.Rows; i++ {
		Axpy(alpha*x[i], a.Row(i), y)
	}
}

// Symv sets y = a x.
func (e *Engine) Symv(a Matrix, x, y []float64) {
	mustFit(a.square())
	n := a.Rows
	x, y = x[:n], y[:n]
	threads := e.threadsFor(float64(n)*float64(n)/2, threadWords)
	if threads == 1 {
		clear(y)
		addSymmetric(&a, 0, n, x, y)
		return
	}
	partial := e.scratch.panel.matrix(threads, n)
	share(e, &e.slots().symv, symvJob{a, partial, x}, threads)
	copy(y, partial.Row(0))
	for task := 1; task < threads; task++ {
		Axpy(1, partial.Row(task), y)
	}
}

// A symvJob cuts the triangle into runs of rows with equal areas.
type symvJob struct {
	a, partial Matrix
	x          []float64
}

func (j *symvJob) do(_ *Engine, task int) {
	n, y := j.a.Rows, j.partial.Row(task)
	start := func(task int) int {
		rest := float64(n) * math.Sqrt(1-float64(task)/float64(j.partial.Rows))
		return min(n, roundUp(n-int(rest), wideLanes))
	}
	clear(y)
	addSymmetric(&j.a, start(task), start(task+1), j.x, y)
}

// addSymmetric adds to y what rows i to end-1 of the triangle give to a x.
func addSymmetric(a *Matrix, i, end int, x, y []float64) {
	for height := lanes(); i+height <= end; i += height {
		bandSymmetric(a.at(i, i), a.Stride, x[i:], y[i:])
	}
	for ; i < end; i++ {
		row, xi := a.Row(i), x[i]
		sum := row[i] * xi
		for j := i + 1; j < len(row); j++ {
			sum += row[j] * x[j]
			y[j] += row[j] * xi
		}
		y[i] += sum
	}
}
