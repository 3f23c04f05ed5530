package dense

// A long vector streams from memory, where a second core adds bandwidth. These are the
// functions of the same names, on the engine's threads.

// AddScaledTo sets dst = y + alpha x.
func (e *Engine) AddScaledTo(dst, y []float64, alpha float64, x []float64) {
	if threads := e.threadsFor(float64(len(x)), threadWords); threads > 1 {
		share(e, &e.slots().sweep, sweepJob{dst, y, x, alpha, threads}, threads)
		return
	}
	AddScaledTo(dst, y, alpha, x)
}

// Axpy adds alpha x to y.
func (e *Engine) Axpy(alpha float64, x, y []float64) { e.AddScaledTo(y, y, alpha, x) }

// ScaleTo sets dst = alpha x.
func (e *Engine) ScaleTo(dst []float64, alpha float64, x []float64) {
	if threads := e.threadsFor(float64(len(x)), threadWords); threads > 1 {
		share(e, &e.slots().sweep, sweepJob{dst, nil, x, alpha, threads}, threads)
		return
	}
	ScaleTo(dst, alpha, x)
}

type sweepJob struct {
	dst, y, x []float64
	alpha     float64
	tasks     int
}

func (j *sweepJob) do(_ *Engine, task int) {
	if from, to := part(len(j.x), lineWords, j.tasks, task); j.y == nil {
		ScaleTo(j.dst[from:], j.alpha, j.x[from:to])
	} else {
		AddScaledTo(j.dst[from:], j.y[from:], j.alpha, j.x[from:to])
	}
}
