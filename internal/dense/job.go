package dense

const (
	// threadFlops is the least arithmetic that repays handing work to a thread.
	threadFlops = 1 << 20
	// threadWords is the same for a pass over memory.
	threadWords = 1 << 15
)

// A job is work in independent tasks, each run on a serial engine.
type job interface {
	do(worker *Engine, task int)
}

// jobs holds the arguments of the running job, which a closure would put on
// the heap at every call.
type jobs struct {
	current  job
	dispatch func(worker, task int)

	product    productJob
	triangular triangularJob
	gemv       gemvJob
	symv       symvJob
	transpose  transposeJob
	sweep      sweepJob
}

func (e *Engine) slots() *jobs {
	if e.jobs == nil {
		j := &jobs{}
		j.dispatch = func(worker, task int) { j.current.do(e.Worker(worker), task) }
		e.jobs = j
	}
	return e.jobs
}

// share runs the tasks of work, which it keeps in slot meanwhile.
func share[J any, P interface {
	*J
	job
}](e *Engine, slot P, work J, tasks int) {
	*slot, e.jobs.current = work, slot
	e.Run(tasks, e.jobs.dispatch)
	var none J
	*slot = none // lets go of the caller's matrices
}

// threadsFor returns how many threads can each have at least grain of the work.
func (e *Engine) threadsFor(work, grain float64) int {
	if len(e.workers) == 0 || work < 2*grain {
		return 1
	}
	return int(min(float64(len(e.workers)), work/grain))
}

// part returns piece i of 0 to n cut into nearly equal multiples of unit.
func part(n, unit, pieces, i int) (from, to int) {
	units := ceilDiv(n, unit)
	return min(n, units*i/pieces*unit), min(n, units*(i+1)/pieces*unit)
}
