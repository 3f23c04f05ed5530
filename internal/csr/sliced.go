package csr

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

const (
	// Below leastSliced entries a copy costs more than it saves, and above mostSliced
	// a product waits for memory either way.
	leastSliced, mostSliced = 64, 1 << 21
	// A row of longRow entries takes all the lanes itself.
	longRow = 32
)

// Sliced is a range of rows, copied for repeated products: rows of about one length
// stand side by side (the sliced ELLPACK format).
type Sliced struct {
	matrix *Matrix
	from   int
	heads  []dense.QuadHead
	quads  []dense.Quad
	// plain lists the rows that are read where they lie, counted from the first.
	plain []int32
}

// Slice returns rows from to to−1.
func (m *Matrix) Slice(from, to int) Sliced {
	s, start := Sliced{matrix: m, from: from}, m.Start[from:to+1]
	copied := len(m.Index) >= leastSliced && len(m.Index) <= mostSliced
	// A row's class is its length, as far as longRow. Class 0 is not copied.
	class := func(i int) int {
		if !copied || isRun(m.Index[start[i]:start[i+1]]) {
			return 0
		}
		return min(start[i+1]-start[i], longRow)
	}
	var next [longRow + 2]int            // where each class goes on in a counting sort
	entries := longRow * dense.QuadLanes // for the padding of the short rows
	for i := range to - from {
		switch c, n := class(i), start[i+1]-start[i]; {
		case c == longRow:
			next[c+1], entries = next[c+1]+1, entries+n+dense.QuadLanes-1
		case c > 0:
			next[c+1], entries = next[c+1]+1, entries+n
		case n > 0:
			s.plain = append(s.plain, int32(i))
		}
	}
	for c := 1; c <= longRow; c++ {
		next[c+1] += next[c]
	}
	sorted := make([]int32, next[longRow+1])
	if len(sorted) == 0 {
		return s
	}
	long := sorted[next[longRow]:]
	for i := range to - from {
		if c := class(i); c > 0 {
			sorted[next[c]] = int32(i)
			next[c]++
		}
	}
	sorted = sorted[:len(sorted)-len(long)]
	s.heads, s.quads = make([]dense.QuadHead, 0, len(sorted)/dense.QuadLanes+1+len(long)), make([]dense.Quad, 0, entries/dense.QuadLanes+1)
	for rows := range slices.Chunk(sorted, dense.QuadLanes) {
		s.addSideBySide(rows)
	}
	for _, i := range long {
		s.addLong(i)
	}
	return s
}

func (s *Sliced) grow(head dense.QuadHead) []dense.Quad {
	at := len(s.quads)
	s.heads, s.quads = append(s.heads, head), slices.Grow(s.quads, int(head.Length))[:at+int(head.Length)]
	return s.quads[at:]
}

// addSideBySide takes rows that end with the longest. Padding is 0 times a
// column that its row has, so that it brings in no infinity.
func (s *Sliced) addSideBySide(rows []int32) {
	var head dense.QuadHead
	for lane := range head.Target {
		head.Target[lane] = rows[min(lane, len(rows)-1)]
	}
	longest, _ := s.matrix.Row(s.from + int(rows[len(rows)-1]))
	head.Length = int32(len(longest))
	quads := s.grow(head)
	for lane, i := range head.Target {
		index, value := s.matrix.Row(s.from + int(i))
		for k := range quads {
			if quads[k].Index[lane] = index[min(k, len(index)-1)]; k < len(value) && lane < len(rows) {
				quads[k].Value[lane] = value[k]
			}
		}
	}
}

func (s *Sliced) addLong(i int32) {
	index, value := s.matrix.Row(s.from + int(i))
	quads := s.grow(dense.QuadHead{Target: [...]int32{i, i, i, i}, Length: int32((len(index) + dense.QuadLanes - 1) / dense.QuadLanes)})
	quads[len(quads)-1].Index = [...]int32{index[0], index[0], index[0], index[0]}
	for k, j := range index {
		q := &quads[k/dense.QuadLanes]
		q.Index[k%dense.QuadLanes], q.Value[k%dense.QuadLanes] = j, value[k]
	}
}

// AddMulVec adds the rows' products with x to dst, which starts at the first of them.
func (s *Sliced) AddMulVec(dst, x []float64) {
	dense.AddQuads(dst, s.heads, s.quads, x[:s.matrix.Cols])
	for _, i := range s.plain {
		dst[i] += s.matrix.RowTimes(s.from+int(i), x)
	}
}
