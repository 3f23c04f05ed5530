package jordantest

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/symcone/symcone/jordan"
)

var concurrencyLaws = []law{{"concurrent use", checkConcurrency}}

// checkConcurrency has goroutines repeat, each on its own elements, what they
// first computed in turn.
func checkConcurrency(t *trial) {
	const goroutines, duration = 4, 5 * time.Millisecond
	var jobs [goroutines]func()
	for i := range jobs {
		x, y := t.interior(fmt.Sprint("x", i), 4), t.element(fmt.Sprint("y", i))
		want := t.everything(x, y)
		jobs[i] = func() {
			for start, again := time.Now(), true; again; again = time.Since(start) < duration {
				t.equal("agreement with the results of one goroutine", t.everything(x, y), want, jordan.Norm(want))
			}
		}
	}
	var details [goroutines]string
	var running sync.WaitGroup
	for i, job := range jobs {
		running.Go(func() { details[i] = caught(job) })
	}
	running.Wait()
	for i, detail := range details {
		if detail != "" {
			t.failf("on x%d and y%[1]d: %s", i, detail)
		}
	}
}

// everything returns the results of every method on the interior x and any y, end to end.
func (t *trial) everything(x, y []float64) []float64 {
	a, kernel := t.a, jordan.NewKernel(t.a, nil)
	spectrum, factor, frame := a.Spectral(y), kernel.NewFactor(), kernel.NewFrame()
	results := slices.Concat(
		t.identity(), t.product(x, y), t.apply(a.L(x), y), t.apply(a.P(x), y),
		t.apply(spectrum.Compose, spectrum.Values()), []float64{a.Trace(x), min(1, a.Det(x))},
		t.result(func(dst []float64) { kernel.Triple(dst, x, y, y) }),
	)
	if factor.Factorize(x) && frame.Decompose(y) {
		results = slices.Concat(results, t.result(factor.Inverse), t.apply(frame.Compose, frame.Values()))
	}
	return results
}
