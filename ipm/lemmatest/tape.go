package lemmatest

import (
	"math"
	"math/rand/v2"
	"slices"
)

// tape is the numbers from −1 to 1 that the samplers read, and all that a draw depends
// on. Samplers put their extreme cases at −1, 0 and 1, and are continuous in between, so
// a search can start at such a case and leave it.
type tape struct {
	cells []float64
	// ends has, for each read, the number of cells read so far.
	ends []int
	// fresh extends the tape. Without it the tape goes on with zeros.
	fresh *rand.Rand
	// extreme confines fresh cells to extreme cases. Independent cells would seldom be
	// extreme all at once.
	extreme bool
	pin     pin
	// ranges has the cell of each readRange.
	ranges []int
}

// pin holds the cell of one range, counted from 1, at a value.
type pin struct {
	number int
	cell   float64
}

// readRange reads the one cell of a range, which may be pinned.
func (t *tape) readRange() float64 {
	t.read(1, atEitherEnd)
	if t.ranges = append(t.ranges, t.used()-1); len(t.ranges) == t.pin.number {
		t.cells[t.used()-1] = t.pin.cell
	}
	return t.cells[t.used()-1]
}

func (t *tape) used() int {
	if len(t.ends) == 0 {
		return 0
	}
	return t.ends[len(t.ends)-1]
}

// read returns the next n cells. If they are fresh and extreme, corner sets them from zero.
func (t *tape) read(n int, corner func(cells Vector, random *rand.Rand)) Vector {
	from := t.used()
	if missing := from + n - len(t.cells); missing > 0 {
		cells := make(Vector, n)
		switch {
		case t.fresh == nil:
		case t.extreme:
			corner(cells, t.fresh)
		default:
			cells = cells.each(func(float64) float64 { return uniformCell(t.fresh) })
		}
		t.cells = slices.Concat(t.cells, cells[n-missing:])
	}
	t.ends = append(t.ends, from+n)
	return slices.Clone(t.cells[from : from+n])
}

// part returns what read number i takes of cells.
func (t *tape) part(cells Vector, i int) Vector {
	if i == 0 {
		return cells[:t.ends[0]]
	}
	return cells[t.ends[i-1]:t.ends[i]]
}

func uniformCell(random *rand.Rand) float64 { return 2*random.Float64() - 1 }
func extremeCell(random *rand.Rand) float64 { return float64(random.IntN(3) - 1) }
func clampCell(cell float64) float64        { return math.Max(-1, math.Min(1, cell)) }

// These are the corners that samplers start from.

func atZero(Vector, *rand.Rand)                     {}
func atBottom(cells Vector, _ *rand.Rand)           { cells[0] = -1 }
func atLast(cells Vector, _ *rand.Rand)             { cells[len(cells)-1] = 1 }
func atEitherEnd(cells Vector, random *rand.Rand)   { cells[0] = float64(2*random.IntN(2) - 1) }
func atEndOrMiddle(cells Vector, random *rand.Rand) { cells[0] = extremeCell(random) }
func anywhere(cells Vector, random *rand.Rand)      { cells[0] = uniformCell(random) }

// degenerate gives eigenvalues of rank one, or equal ones, or few distinct ones.
func degenerate(cells Vector, random *rand.Rand) {
	atEitherEnd(cells, random)
	switch random.IntN(4) {
	case 0:
		copy(cells, slices.Repeat(cells[:1], len(cells)))
	case 1:
		copy(cells, cells.each(func(float64) float64 { return extremeCell(random) }))
	}
}
