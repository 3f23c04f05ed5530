package lemmatest

import (
	"errors"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"

	"pgregory.net/rapid"

	"github.com/symcone/symcone/jordan"
)

const (
	samples = 60
	// leastQualified samples must meet each hypothesis that is not met by construction.
	leastQualified = 10
	// Sampling goes on, up to mostSamples, while a sharp bound has not been reached.
	mostSamples = 3000
)

// evidence is what the samples of one lemma have shown.
type evidence struct {
	// qualified counts the samples that met each hypothesis, and tightened those
	// that violated the tightened form of each sharp bound.
	qualified, tightened tally
}

type tally map[string]int

func (t tally) count(name string, hit bool) {
	if t[name] += 0; hit {
		t[name]++
	}
}

// below returns an error for each name that was counted less than least times.
func (t tally) below(least int, complaint string) error {
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(t)) {
		if t[name] < least {
			errs = append(errs, fmt.Errorf("%s: %d samples %s, want %d or more", name, t[name], complaint, least))
		}
	}
	return errors.Join(errs...)
}

func (e evidence) scarce() error { return e.qualified.below(leastQualified, "met the hypothesis") }
func (e evidence) loose() error  { return e.tightened.below(1, "violated the tightened bound") }

// sample tries the lemma on fixed seeds. rapid.Check takes its seed only from a
// flag, which is not a library's to set, so the draws go through Example.
func (l lemma) sample(a jordan.Algebra) (evidence, error) {
	found := evidence{tally{}, tally{}}
	outcome := rapid.Custom(func(t *rapid.T) (err error) {
		// Example would answer a panic by drawing again.
		defer func() {
			if cause := recover(); cause != nil {
				err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		return l.try(t, a, found)
	})
	for seed := 1; seed <= samples || seed <= mostSamples && found.loose() != nil; seed++ {
		if err := outcome.Example(seed); err != nil {
			return found, fmt.Errorf("sample %d: %w", seed, err)
		}
		if seed == samples && found.scarce() != nil {
			return found, found.scarce()
		}
	}
	return found, nil
}

// try checks one sample.
func (l lemma) try(t *rapid.T, a jordan.Algebra, found evidence) (err error) {
	c := newTrial(t, a, found)
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case violation:
			err = fmt.Errorf("%s, with %v", cause, c.parameters)
		default:
			panic(cause)
		}
	}()
	l.check(c)
	return nil
}
