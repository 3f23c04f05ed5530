package sparse

import (
	"sync"
	"sync/atomic"
)

// spins is how often a thread polls before it sleeps. Most waits are shorter
// than waking up would take.
const spins = 1 << 17

// progress lets threads wait for each other's panels.
type progress struct {
	done     []atomic.Bool
	sleepers atomic.Int32
	mutex    sync.Mutex
	changed  sync.Cond
}

func (p *progress) allocate(panels int) {
	p.done = make([]atomic.Bool, panels)
	p.changed.L = &p.mutex
}

func (p *progress) reset() { clear(p.done) }

func (p *progress) finish(k int) {
	p.done[k].Store(true)
	if p.sleepers.Load() > 0 {
		p.mutex.Lock()
		p.changed.Broadcast()
		p.mutex.Unlock()
	}
}

func (p *progress) await(k int) {
	for range spins {
		if p.done[k].Load() {
			return
		}
	}
	p.mutex.Lock()
	p.sleepers.Add(1)
	for !p.done[k].Load() {
		p.changed.Wait()
	}
	p.sleepers.Add(-1)
	p.mutex.Unlock()
}
