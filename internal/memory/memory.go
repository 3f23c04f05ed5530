// Package memory says whether an allocation can be met before it is made, since
// Go cannot recover from running out.
package memory

import (
	"fmt"
	"runtime/metrics"
)

// smallNeed is granted without asking the system.
const smallNeed = 32 << 20

// Check returns an error that names what needs the bytes if they are more than
// limit, or, when limit is 0, more than the process can still get.
func Check(what string, bytes float64, limit int64) error {
	switch {
	case limit > 0:
		return compare(what, bytes, "the limit is", limit)
	case bytes <= smallNeed:
		return nil
	}
	return ask(what, bytes)
}

// Budget is Check for many needs that add up. The zero value is ready to use.
type Budget struct{ unasked float64 }

// Take asks the system whenever the needs since it last did are more than a step,
// and leaves room for the next.
func (b *Budget) Take(what string, bytes float64) error {
	const step = 4 << 20 // takes a hundred times as long to fill as to ask for
	if b.unasked += bytes; b.unasked <= step {
		return nil
	}
	b.unasked = 0
	return ask(what, bytes+step)
}

func ask(what string, bytes float64) error {
	return compare(what, bytes, "this process can get", max(available(), 0))
}

func compare(what string, bytes float64, source string, limit int64) error {
	if bytes <= float64(limit) {
		return nil
	}
	return fmt.Errorf("%s needs about %s of memory, and %s %s", what, size(bytes), source, size(float64(limit)))
}

func size(bytes float64) string {
	units := []string{"bytes", "KiB", "MiB", "GiB", "TiB", "PiB"}
	for bytes >= 1000 && len(units) > 1 {
		bytes, units = bytes/1024, units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}

// unknown stands for a bound that the system does not tell.
const unknown = 1 << 46

// held returns the bytes that Go has from the system, and how many of them are free.
func held() (total, free int64) {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
	}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64()), int64(samples[2].Value.Uint64())
}
