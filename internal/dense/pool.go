package dense

import (
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// idleLimit is how long a goroutine polls before it gives up its core.
	// Waking a core costs more than a small job, so polling pays for a while.
	idleLimit = 300 * time.Microsecond
	// pollsPerYield is the number of polls between offers to the scheduler.
	pollsPerYield = 1 << 13
)

// A pool shares the tasks of one job at a time between its caller and helper
// goroutines. A helper reads the job only while it holds one of its tasks, so
// the caller waits for nobody who holds none.
type pool struct {
	unclaimed  atomic.Int64
	_          [lineWords]int64 // polled counters get cache lines of their own
	unfinished atomic.Int64
	_          [lineWords]int64

	tasks   int
	job     func(worker, task int)
	failure atomic.Pointer[failure]

	helpers  []helper
	running  sync.WaitGroup
	closing  atomic.Bool
	finished chan struct{} // a hint that unfinished may have reached zero
}

type helper struct {
	alive atomic.Bool
	serve func()
}

// A failure carries the value of a panic to the caller's goroutine.
type failure struct{ value any }

func newPool(helpers int) *pool {
	p := &pool{helpers: make([]helper, helpers), finished: make(chan struct{}, 1)}
	for i := range p.helpers {
		p.helpers[i].serve = func() { p.serve(i + 1) }
	}
	return p
}

func (p *pool) run(tasks int, job func(worker, task int)) {
	p.tasks, p.job = tasks, job
	p.unfinished.Store(int64(tasks))
	p.unclaimed.Store(int64(tasks))
	for i := range min(len(p.helpers), tasks-1) {
		if h := &p.helpers[i]; !h.alive.Load() {
			h.alive.Store(true)
			p.running.Add(1)
			go h.serve()
		}
	}
	p.drain(0)
	if !poll(func() bool { return p.unfinished.Load() == 0 }) {
		for p.unfinished.Load() != 0 {
			<-p.finished
		}
	}
	p.job = nil
	if f := p.failure.Load(); f != nil {
		p.failure.Store(nil)
		panic(f.value)
	}
}

// serve works until no task has turned up for idleLimit.
func (p *pool) serve(worker int) {
	defer p.running.Done()
	alive := &p.helpers[worker-1].alive
	for poll(func() bool { return p.unclaimed.Load() > 0 || p.closing.Load() }) && !p.closing.Load() {
		p.drain(worker)
	}
	alive.Store(false)
}

// drain runs tasks, in increasing order, until none is unclaimed.
func (p *pool) drain(worker int) {
	for {
		left := p.unclaimed.Load()
		if left == 0 {
			return
		}
		if p.unclaimed.CompareAndSwap(left, left-1) {
			p.execute(worker, p.tasks-int(left))
		}
	}
}

func (p *pool) execute(worker, task int) {
	defer func() {
		if value := recover(); value != nil {
			p.failure.CompareAndSwap(nil, &failure{value})
		}
		if p.unfinished.Add(-1) == 0 && worker != 0 {
			select {
			case p.finished <- struct{}{}:
			default:
			}
		}
	}()
	if p.failure.Load() == nil {
		p.job(worker, task)
	}
}

func (p *pool) close() {
	p.closing.Store(true)
	p.running.Wait()
	p.closing.Store(false)
}

// poll reports whether ready became true within about idleLimit.
func poll(ready func() bool) bool {
	var start time.Time
	for {
		for range pollsPerYield {
			if ready() {
				return true
			}
		}
		if start.IsZero() {
			start = time.Now()
		} else if time.Since(start) > idleLimit {
			return false
		}
		runtime.Gosched()
	}
}
