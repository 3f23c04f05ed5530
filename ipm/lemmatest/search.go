package lemmatest

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A search takes samples, climbs from the best of them, then from the better half of the
// results, and so on. Its effort is the number of those starts.
const (
	fullEffort = 16
	// samplesPerStart is of each kind, extreme and general.
	samplesPerStart = 16
	// stepsPerStart is for each round, and shared by the climbs that are left.
	stepsPerStart = 50
)

// search looks for the worst case of one inequality on one algebra.
type search struct {
	q Inequality
	space
	random *rand.Rand
	// hasty ends the search at its first counterexample.
	hasty bool
	pin   pin
	worst trial
	draws int
	err   error
}

func newSearch(q Inequality, v space) *search {
	return &search{q: q, space: v, random: rand.New(rand.NewPCG(1, 2)), worst: trial{err: errDiscarded}}
}

func (s *search) over() bool { return s.err != nil || s.hasty && s.worst.refutes() }

func (s *search) try(from tape) trial {
	s.draws++
	return s.q.try(s.space, from)
}

// improve returns the draw of a tape if it is worse than t, and otherwise t.
func (s *search) improve(t trial, from tape) trial {
	from.pin = s.pin
	next := s.try(from)
	if next.broken() && s.persists(next, manyNudges) {
		s.err = next.failure()
	}
	if next.score() <= t.score() || next.refutes() && !s.persists(next, fewNudges) {
		return t
	}
	if next.score() > s.worst.score() && (s.hasty || !next.refutes()) {
		s.worst = next
	}
	return next
}

// A few nudges keep a climb from following rounding. What is reported takes many, since
// a search has thousands of chances to be lucky.
const fewNudges, manyNudges = 4, 48

// persists tells a counterexample or a failure from rounding, which a search would
// otherwise seek out. A nudge of the tape rounds everything afresh and moves off the ends
// of ranges, so it changes left − right by about the error in it.
func (s *search) persists(t trial, nudges int) bool {
	const (
		// Nudges run from a few thousand ulps to what still shows a loss of nine digits.
		leastNudge, greatestNudge = 1e-12, 1e-7
		// margin is how many times the greatest change the violation must be.
		margin = 10
	)
	for i := range nudges {
		size := greatestNudge * math.Pow(leastNudge/greatestNudge, float64(i)/float64(nudges-1))
		near := s.try(tape{cells: Vector(t.tape.cells).each(func(cell float64) float64 {
			return cell + size*(uniformCell(s.random)-cell)
		})})
		excess := t.left - t.right
		if near.broken() != t.broken() || near.refutes() != t.refutes() ||
			t.err == nil && margin*math.Abs(near.left-near.right-excess) > excess {
			return false
		}
	}
	return true
}

// run leaves the worst draw, or an error.
func (s *search) run(effort int) {
	var field []trial
	for _, extreme := range []bool{true, false} {
		var found []trial
		for i := 0; i < effort*samplesPerStart && !s.over(); i++ {
			found = append(found, s.improve(trial{err: errDiscarded}, tape{fresh: s.random, extreme: extreme}))
		}
		field = append(field, best(found, effort/2)...)
	}
	if s.pin != (pin{}) && slices.ContainsFunc(field, trial.attains) {
		return // the climbs would end there, as the free ones did
	}
	for ; len(field) > 0; field = best(field, len(field)/2) {
		for i := range field {
			field[i] = s.climb(field[i], effort*stepsPerStart/len(field))
			if field[i].score() > s.worst.score() && s.persists(field[i], manyNudges) {
				s.worst = field[i]
			}
		}
	}
	if s.err == nil && s.worst.Draw == nil {
		s.err = fmt.Errorf("on %v, none of %d draws met the hypotheses with a finite bound", s.Algebra, s.draws)
	}
}

// runOnFaces holds each number of Between at each of its ends in turn. Many bounds are
// trivially attained somewhere, as at α = 0, and that draws every free climb away from
// where they fail.
func (s *search) runOnFaces() {
	for number := 1; s.err == nil && !s.worst.refutes() && number <= len(s.worst.tape.ranges); number++ {
		for _, end := range []float64{-1, 1} {
			s.pin = pin{number, end}
			s.run(fullEffort)
		}
	}
	s.pin = pin{}
}

// best returns up to n of the highest trials. Equal scores are most often one case.
func best(trials []trial, n int) []trial {
	trials = slices.DeleteFunc(trials, func(t trial) bool { return t.Draw == nil })
	slices.SortStableFunc(trials, func(a, b trial) int { return cmp.Compare(b.score(), a.score()) })
	trials = slices.CompactFunc(trials, func(a, b trial) bool { return math.Abs(a.score()-b.score()) < allowance })
	return trials[:min(n, len(trials))]
}

// climb is a random direct search, which doubles a move for as long as that gains. Most
// cells of a tape do not matter and the rest are often best at a corner, which suits
// it better than a simplex or a covariance over all of them.
func (s *search) climb(t trial, steps int) trial {
	for end := s.draws + steps; s.draws < end && !s.over() && len(t.tape.cells) > 0; {
		from := Vector(t.tape.cells)
		for cells := s.move(t.tape); !slices.Equal(cells, t.tape.cells); cells = cells.step(1, cells.Minus(from)).each(clampCell) {
			next := s.improve(t, tape{cells: cells, fresh: s.random})
			gained := next.Draw != t.Draw
			if t = next; !gained || s.over() {
				break
			}
		}
	}
	return t
}

// move returns the cells of a tape with a few of them changed.
func (s *search) move(t tape) Vector {
	cells := Vector(slices.Clone(t.cells))
	if len(t.ranges) > 0 && s.random.IntN(3) == 0 {
		s.moveRanges(cells, t.ranges)
		return cells.each(clampCell)
	}
	for again := true; again; again = s.random.IntN(2) == 0 {
		s.moveRead(t.part(cells, s.random.IntN(len(t.ends))))
	}
	return cells.each(clampCell)
}

// moveRead makes the cells of one read extreme, or shifts one or all of them.
func (s *search) moveRead(read Vector) {
	// Moves come in all sizes down to this, but most are large.
	const leastMove = 1e-3
	one, size := &read[s.random.IntN(len(read))], math.Pow(leastMove, square(s.random.Float64()))
	switch s.random.IntN(5) {
	case 0:
		*one = extremeCell(s.random)
	case 1:
		if clear(read); s.random.IntN(2) == 0 {
			degenerate(read, s.random)
		}
	case 2:
		copy(read, read.each(func(cell float64) float64 { return cell + size*s.random.NormFloat64() }))
	default:
		*one += size * s.random.NormFloat64()
	}
}

// moveRanges works on the distances of numbers from the ends of their ranges. Bounds are
// often reached only in a limit, such as γ → 0 with 1−σ in proportion. So it scales all
// the distances alike, or makes one a multiple of another or of itself.
func (s *search) moveRanges(cells Vector, ranges []int) {
	factor, pick := math.Exp(s.random.NormFloat64()), func() int { return ranges[s.random.IntN(len(ranges))] }
	place := func(i, like int) { cells[i] = math.Copysign(1, cells[i]) * (1 - factor*(1-math.Abs(cells[like]))) }
	if s.random.IntN(3) > 0 {
		place(pick(), pick())
		return
	}
	for _, i := range ranges {
		place(i, i)
	}
}

// simplified returns the worst draw with its cells as round as keeps half of its violation.
func (s *search) simplified() trial {
	t := s.worst
	attempt := func(change func(cells Vector)) {
		cells := slices.Clone(t.tape.cells)
		if change(cells); slices.Equal(cells, t.tape.cells) {
			return
		}
		if next := s.try(tape{cells: cells}); next.score() >= s.worst.score()/2 && s.persists(next, manyNudges) {
			t = next
		}
	}
	for i := 0; i < len(t.tape.ends); i++ {
		attempt(func(cells Vector) { clear(t.tape.part(cells, i)) })
	}
	for _, grid := range []float64{1, 10, 100, 1e4} {
		for i := 0; i < len(t.tape.cells); i++ {
			attempt(func(cells Vector) { cells[i] = float64(int(math.Round(cells[i]*grid))) / grid }) // an int has no −0
		}
	}
	return t
}
