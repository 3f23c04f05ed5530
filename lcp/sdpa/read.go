package sdpa

import (
	"io"
	"math"
	"strings"

	"github.com/symcone/symcone/lcp/input"
	"github.com/symcone/symcone/lcp/internal/text"
)

const (
	commentMarks = `"*#%`
	oneTriangle  = "list only one"
)

var (
	punctuation = text.BlanksAnd(",(){}")
	// In the header, a label may follow a number at once, as in "3=mDIM".
	headerPunctuation  = text.BlanksAnd(",(){}=")
	commentPunctuation = text.BlanksAnd("*,")
)

// Read reads a problem, which may be gzipped. Repeats of an entry are summed, with
// a warning. An error is an [*input.Error]; limits may be nil.
func Read(r io.Reader, limits *input.Limits) (*File, error) {
	return ReadSparse(r, limits, math.MaxInt)
}

// ReadSparse is [Read], but states the blocks of order leastOrder or more as
// cones.SparseSymmetric where their data are sparse enough to gain.
func ReadSparse(r io.Reader, limits *input.Limits, leastOrder int) (*File, error) {
	s := text.NewScanner(r, limits)
	f := new(File)
	variables := readCount(s, "variables")
	f.Blocks = readBlocks(s, readCount(s, "blocks"), leastOrder)
	f.Program.C = readVector(s, variables, "entries of the objective")
	if s.Err() != nil {
		return nil, s.Err()
	}
	full := newLayout(f.Blocks)
	fullSize := full.place()
	entries := full.readEntries(s, 0, variables)
	entries.WarnOfRepeats(s, oneTriangle)
	l := layout(text.Thin(s, full, leastOrder, entries.Rows))
	size := l.place()
	if s.Err() != nil || !s.ReserveDimension("coordinates of the blocks", float64(size)) {
		return nil, s.Err()
	}
	for k := 0; k < len(entries.List) && size < fullSize; k++ {
		entries.List[k].Row = text.Renumber(full, l, entries.List[k].Row)
	}
	f.Program.RowCone = l.cone()
	b := make([]float64, size)
	lastMatrix := 0
	entries.Sift(s, func(row, col int) *float64 {
		if lastMatrix = max(lastMatrix, col+1); col < 0 {
			return &b[row]
		}
		return nil
	})
	if lastMatrix < variables {
		s.Warn(s.Number(), "matrices from number %d on have no entries; the file may be cut short", lastMatrix+1)
	}
	f.Program.A, f.Program.B, f.Warnings = entries.Matrix(s, len(b), variables), b, s.Warnings
	if s.Err() != nil {
		return nil, s.Err()
	}
	return f, nil
}

// nextLine moves past comments. Some head a list of numbers that changes the problem.
func nextLine(s *text.Scanner) bool {
	for declared := ""; s.Next(); {
		if strings.IndexByte(commentMarks, s.Start()) < 0 {
			return true
		}
		word, rest := commentPunctuation.Cut(s.Line())
		if next, _ := commentPunctuation.Cut(rest); s.Start() == '*' && (next == nil || text.IsNumber(next)) {
			if feature, found := unsupportedLists[strings.ToUpper(string(word))]; found {
				declared, word = feature, next
			}
		}
		if declared != "" && text.IsNumber(word) {
			s.Fail("%s are not supported", declared)
		}
	}
	return false
}

var unsupportedLists = map[string]string{"INTEGER": "integer variables (*INTEGER)", "RANK1": "rank constraints (*RANK1)"}

// readList passes count fields to take. They may span lines, and text may follow
// the last.
func readList(s *text.Scanner, count int, what string, take func(field []byte)) {
	for taken := 0; taken < count && s.Err() == nil; {
		if !nextLine(s) {
			s.Fail("the file ends before the %s: it has %d of %d", what, taken, count)
			return
		}
		field, rest := headerPunctuation.Cut(s.Line())
		for ; field != nil && taken < count && s.Err() == nil; field, rest = headerPunctuation.Cut(rest) {
			take(field)
			taken++
		}
		if text.StartsLikeNumber(field) {
			s.Fail("the line has too many numbers for the %s, which should be %d%s", what, count, s.CommaHint())
		}
	}
}

func readCount(s *text.Scanner, what string) (count int) {
	readList(s, 1, "number of "+what, func(field []byte) {
		s.RefuseLPFormat()
		count = s.Int(field, "number of "+what, 0, text.Huge)
	})
	if !s.ReserveDimension(what, float64(count)) {
		return 0
	}
	return count
}

func readBlocks(s *text.Scanner, count, leastSparse int) (sizes []int) {
	rows := 0.0
	readList(s, count, "block sizes", func(field []byte) {
		size := s.Int(field, "block size", -text.Huge, text.Huge)
		if size == 0 {
			s.Fail("block %d has size 0", len(sizes)+1)
		}
		rows += text.Matrix{Order: max(size, -size), Diagonal: size < 0}.Least(leastSparse)
		sizes = text.Append(s, sizes, size)
	})
	s.ReserveDimension("coordinates of the blocks", rows)
	return sizes
}

func readVector(s *text.Scanner, length int, what string) []float64 {
	vector := make([]float64, 0, length)
	readList(s, length, what, func(field []byte) { vector = append(vector, s.Float(field)) })
	return vector
}
