package lemmatest

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	samples = 60
	// leastQualified samples must meet each hypothesis that is not met by construction.
	leastQualified = 10
	// tightening is the share by which a sharp bound must not be improvable.
	tightening = 0.01
)

// try checks every claim of the lemma on one sample.
func (l lemma) try(v space, seed uint64) trial {
	all := Inequality(func(c *Draw) (_, _ float64) {
		l.check(c)
		return 0, 0
	})
	return all.try(v, tape{fresh: rand.New(rand.NewPCG(seed, 0)), extreme: seed%2 == 0})
}

// sample tries the lemma on fixed seeds. It returns the names of its inequalities, and
// for each whether it is sharp.
func (l lemma) sample(v space) (sharp map[string]bool, err error) {
	sharp, qualified := map[string]bool{}, map[string]int{}
	for seed := range uint64(samples) {
		t := l.try(v, seed)
		if t.err != nil {
			return nil, fmt.Errorf("sample %d %w", seed, t.failure())
		}
		for _, c := range t.claims {
			sharp[c.name] = c.sharp
		}
		for _, h := range t.hypotheses {
			if qualified[h.name] += 0; h.met {
				qualified[h.name]++
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(qualified)) {
		if qualified[name] < leastQualified {
			err = errors.Join(err, fmt.Errorf("%s: %d samples met the hypothesis, want %d or more", name, qualified[name], leastQualified))
		}
	}
	return sharp, err
}

// inequality returns one claim of the lemma, with its bound lowered by the given share.
// The other claims, and this one as it stands, are still checked at every draw.
func (l lemma) inequality(name string, lowered float64) Inequality {
	return func(c *Draw) (left, right float64) {
		l.check(c)
		i := slices.IndexFunc(c.claims, func(made claim) bool { return made.name == name })
		c.Assume(i >= 0)
		return c.claims[i].left, c.claims[i].right - lowered*math.Abs(c.claims[i].right)
	}
}

// tighten fails unless the search refutes the claim once it is tightened. Most claims
// fall to the least effort.
func (l lemma) tighten(v space, name string) error {
	const leastEffort = 2
	s := newSearch(l.inequality(name, tightening), v)
	s.hasty = true
	for effort := leastEffort; effort <= 2*fullEffort; effort *= 2 {
		if s.run(effort); s.over() {
			return s.err
		}
	}
	return fmt.Errorf("%s survives tightening: %v", name, s.worst.result(s.worst.ratio()))
}
