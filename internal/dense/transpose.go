package dense

// transposeSide is the side of the blocks that are turned within the cache.
const transposeSide = 64

// Transpose sets dst = srcᵀ. The two do not overlap.
func (e *Engine) Transpose(dst, src Matrix) {
	mustFit(dst.Rows == src.Cols && dst.Cols == src.Rows && dst.backed() && src.backed())
	e.transpose(&transposeJob{dst: dst, src: src, target: wholeMatrix})
}

// Mirror copies the upper triangle onto the lower.
func (e *Engine) Mirror(a Matrix) {
	mustFit(a.square())
	e.transpose(&transposeJob{dst: a, src: a, target: lowerTriangle})
}

// AddTranspose sets the upper triangle of a to that of a + aᵀ.
func (e *Engine) AddTranspose(a Matrix) {
	mustFit(a.square())
	e.transpose(&transposeJob{dst: a, src: a, target: upperTriangle, add: true})
}

type region int

const (
	wholeMatrix   region = iota
	lowerTriangle        // without the diagonal
	upperTriangle        // with it
)

// A transposeJob sets or adds to a region of dst the same region of srcᵀ.
// Each task is transposeSide rows of dst.
type transposeJob struct {
	dst, src Matrix
	target   region
	add      bool
}

func (e *Engine) transpose(j *transposeJob) {
	tasks := ceilDiv(j.dst.Rows, transposeSide)
	if e.threadsFor(float64(j.dst.Rows)*float64(j.dst.Cols), threadWords) > 1 {
		share(e, &e.slots().transpose, *j, tasks)
		return
	}
	for task := range tasks {
		j.do(e, task)
	}
}

func (j *transposeJob) do(_ *Engine, task int) {
	i0 := task * transposeSide
	i1 := min(j.dst.Rows, i0+transposeSide)
	switch j.target {
	case wholeMatrix:
		j.block(i0, i1, 0, j.dst.Cols)
	case lowerTriangle:
		j.block(i0, i1, 0, i0)
		j.diagonal(i0, i1)
	case upperTriangle:
		j.diagonal(i0, i1)
		j.block(i0, i1, i1, j.dst.Cols)
	}
}

// block fills rows i0 to i1-1 and columns j0 to j1-1 of dst.
func (j *transposeJob) block(i0, i1, j0, j1 int) {
	if i0 == i1 {
		return
	}
	for height := lanes(); j0 < j1; j0 += height {
		transposeBand(j.dst.at(i0, j0), j.dst.Stride, j.src.at(j0, i0), j.src.Stride, min(height, j1-j0), i1-i0, j.add)
	}
}

// diagonal fills the target's share of a block on the diagonal.
func (j *transposeJob) diagonal(i0, i1 int) {
	for i, height := i0, lanes(); i < i1; i += height {
		end := min(i1, i+height)
		if j.target == lowerTriangle {
			j.block(end, i1, i, end)
		} else {
			j.block(i0, i, i, end)
		}
		for r := i; r < end; r++ {
			from, to := r, end
			if j.target == lowerTriangle {
				from, to = i, r
			}
			row, column, stride := j.dst.Row(r)[:to], j.src.at(0, r), j.src.Stride
			for c := from; c < len(row); c++ {
				v := *shift(column, c*stride)
				if j.add {
					v += row[c]
				}
				row[c] = v
			}
		}
	}
}

// transposeBlock sets dst = srcᵀ for a matrix that fits in the cache.
func transposeBlock(dst, src Matrix) {
	j := transposeJob{dst: dst, src: src}
	j.block(0, dst.Rows, 0, dst.Cols)
}
