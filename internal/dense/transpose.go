package dense

const (
	// transposeSide is the side of the blocks that are turned within the cache.
	transposeSide = 64
	// transposeWords is the least share that repays moving it to another core's cache.
	transposeWords = 1 << 18
)

// Transpose sets dst = srcᵀ. The two do not overlap.
func (e *Engine) Transpose(dst, src Matrix) {
	mustFit(dst.Rows == src.Cols && dst.Cols == src.Rows && dst.backed() && src.backed())
	e.transpose(&transposition{dst: &dst, src: &src, target: wholeMatrix})
}

// Mirror copies the upper triangle onto the lower.
func (e *Engine) Mirror(a Matrix) {
	mustFit(a.square())
	e.transpose(&transposition{dst: &a, src: &a, target: lowerTriangle})
}

// AddTranspose sets the upper triangle of a to that of a + aᵀ.
func (e *Engine) AddTranspose(a Matrix) {
	mustFit(a.square())
	e.transpose(&transposition{dst: &a, src: &a, target: upperTriangle, add: true})
}

type region int

const (
	wholeMatrix   region = iota
	lowerTriangle        // without the diagonal
	upperTriangle        // with it
)

// A transposition sets or adds to a region of dst the same region of srcᵀ.
type transposition struct {
	dst, src *Matrix
	target   region
	add      bool
}

func (e *Engine) transpose(t *transposition) {
	tasks := ceilDiv(t.dst.Rows, transposeSide)
	switch {
	case t.target != wholeMatrix && t.dst.Rows <= wideLanes:
		t.triangle(0, t.dst.Rows)
	case e.threadsFor(float64(t.dst.Rows)*float64(t.dst.Cols), transposeWords) > 1:
		share(e, &e.slots().transpose, transposeJob{*t.dst, *t.src, t.target, t.add}, tasks)
	default:
		for task := range tasks {
			t.rows(task)
		}
	}
}

type transposeJob struct {
	dst, src Matrix
	target   region
	add      bool
}

func (j *transposeJob) do(_ *Engine, task int) {
	t := transposition{&j.dst, &j.src, j.target, j.add}
	t.rows(task)
}

// rows fills one run of transposeSide rows of dst.
func (t *transposition) rows(task int) {
	i0 := task * transposeSide
	i1 := min(t.dst.Rows, i0+transposeSide)
	switch t.target {
	case wholeMatrix:
		t.block(i0, i1, 0, t.dst.Cols)
	case lowerTriangle:
		t.block(i0, i1, 0, i0)
		t.diagonal(i0, i1)
	case upperTriangle:
		t.diagonal(i0, i1)
		t.block(i0, i1, i1, t.dst.Cols)
	}
}

// block fills rows i0 to i1-1 and columns j0 to j1-1 of dst.
func (t *transposition) block(i0, i1, j0, j1 int) {
	if i0 == i1 {
		return
	}
	for height := lanes(); j0 < j1; j0 += height {
		transposeBand(t.dst.at(i0, j0), t.dst.Stride, t.src.at(j0, i0), t.src.Stride, min(height, j1-j0), i1-i0, t.add)
	}
}

// diagonal fills the target's share of a block on the diagonal.
func (t *transposition) diagonal(i0, i1 int) {
	for i, height := i0, lanes(); i < i1; i += height {
		end := min(i1, i+height)
		if t.target == lowerTriangle {
			t.block(end, i1, i, end)
		} else {
			t.block(i0, i, i, end)
		}
		t.triangle(i, end)
	}
}

// triangle is diagonal for a block no larger than a band.
func (t *transposition) triangle(i0, i1 int) {
	dst, src, dstStride, srcStride := t.dst.Data, t.src.Data, t.dst.Stride, t.src.Stride
	for i := i0; i < i1; i++ {
		from, to := i, i1
		if t.target == lowerTriangle {
			from, to = i0, i
		}
		row := dst[i*dstStride:][:to]
		if t.add {
			for j := from; j < to; j++ {
				row[j] += src[j*srcStride+i]
			}
			continue
		}
		for j := from; j < to; j++ {
			row[j] = src[j*srcStride+i]
		}
	}
}

// transposeBlock sets dst = srcᵀ for a matrix that fits in the cache.
func transposeBlock(dst, src *Matrix) {
	t := transposition{dst: dst, src: src}
	t.block(0, dst.Rows, 0, dst.Cols)
}
