package dense

import "runtime"

// Engine owns the threads and scratch memory of one solve. It is not for
// concurrent use: inside Run, use Worker.
type Engine struct {
	done    <-chan struct{}
	workers []Engine // empty in a serial engine
	pool    *pool    // made by the first parallel job
	jobs    *jobs    // likewise
	scratch scratch
}

// NewEngine returns an engine with the given number of threads, or GOMAXPROCS
// of them if that is not positive.
func NewEngine(threads int) *Engine {
	if threads <= 0 {
		threads = runtime.GOMAXPROCS(0)
	}
	e := &Engine{}
	if threads > 1 {
		e.workers = make([]Engine, threads)
	}
	return e
}

// Count returns the number of threads.
func (e *Engine) Count() int { return max(1, len(e.workers)) }

// Worker returns the serial engine that worker i may use inside Run.
func (e *Engine) Worker(i int) *Engine {
	if len(e.workers) == 0 {
		return e
	}
	return &e.workers[i]
}

// Run calls f for every task from 0 to tasks-1, handing them out in order to
// whichever worker is free; the caller is worker 0. If f panics, the tasks not
// yet started are dropped and the panic resumes on the caller's goroutine.
func (e *Engine) Run(tasks int, f func(worker, task int)) {
	if tasks <= 1 || len(e.workers) == 0 {
		for task := range tasks {
			f(0, task)
		}
		return
	}
	if e.pool == nil {
		e.pool = newPool(min(len(e.workers), runtime.GOMAXPROCS(0)) - 1)
	}
	e.pool.run(tasks, f)
}

// Watch makes long kernels return early, leaving unspecified contents, once
// done is closed. Factorisations then report failure.
func (e *Engine) Watch(done <-chan struct{}) {
	e.done = done
	for i := range e.workers {
		e.workers[i].done = done
	}
}

// Cancelled reports whether the channel given to Watch is closed.
func (e *Engine) Cancelled() bool {
	select {
	case <-e.done:
		return true
	default:
		return false
	}
}

// Close stops the worker goroutines and waits for them. They also stop by
// themselves when idle, and start again when the engine is next used.
func (e *Engine) Close() {
	if e.pool != nil {
		e.pool.close()
	}
}

// EngineOf returns the engine behind workers that a solve lent to a kernel. For
// other workers it is a new one with as many threads, and for nil a serial one.
func EngineOf(workers interface{ Count() int }) *Engine {
	if workers == nil {
		return NewEngine(1)
	}
	if e, ok := workers.(*Engine); ok {
		return e
	}
	return NewEngine(workers.Count())
}
