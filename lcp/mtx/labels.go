package mtx

import (
	"bytes"
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp/internal/text"
)

// labels is what a table has shown of its header and of labels on its rows.
type labels struct {
	// headed says that words stood above the numbers, and indexed that the header's
	// first cell was empty, so that each row starts with its label, as in pandas and R.
	headed, indexed bool
	// tabs counts those of the last line, if it may be such a header parted by tabs.
	tabs int
	// doubt is the first cell of the first column that is no number. Those are held as NaN.
	doubt     []byte
	doubtLine int
}

// isHeader tells a title or the names of columns from a row with a faulty number.
func (t *table) isHeader() bool {
	if len(t.cells[0]) == 0 {
		return areNames(t.cells[1:])
	}
	words := 0
	for _, cell := range t.cells {
		if first, _ := utf8.DecodeRune(cell); unicode.IsLetter(first) && !text.IsNumber(cell) {
			words++
		}
	}
	return !text.StartsLikeNumber(t.cells[0]) && (words > 1 || words == 1 && !slices.ContainsFunc(t.cells, text.StartsLikeNumber))
}

// areNames reports whether the cells are words, or count from 0 or 1.
func areNames(cells [][]byte) bool {
	first, counts := text.ParseInt(cells[0])
	for k, cell := range cells {
		n, ok := text.ParseInt(cell)
		counts = counts && ok && n == first+k
	}
	return counts && (first == 0 || first == 1) || !slices.ContainsFunc(cells, text.StartsLikeNumber)
}

func (t *table) noteTabs() {
	if t.tabs = 0; t.rows == 0 && !t.indexed && t.Line()[0] == '\t' && len(t.cells) > 0 && areNames(t.cells) {
		t.tabs = bytes.Count(t.Line(), []byte("\t"))
	}
}

// followsTabbedHeader tells an empty first cell above from a table that is indented.
func (t *table) followsTabbedHeader() bool {
	return t.tabs > 0 && !text.Blanks[t.Line()[0]] && bytes.Count(t.Line(), []byte("\t")) == t.tabs
}

// followsShortHeader reports a row labelled 0 under 0, 1, 2, …, whose empty first cell was lost among blanks.
func (t *table) followsShortHeader() bool {
	return t.rows == 1 && !t.indexed && t.delimiter == 0 && len(t.cells) == t.cols+1 && string(t.cells[0]) == "0" &&
		countsFrom(0, mat.NewVecDense(t.cols, t.data))
}

// label reads a cell of the first column.
func (t *table) label(cell []byte) float64 {
	if first, _ := utf8.DecodeRune(cell); !unicode.IsLetter(first) || text.IsNumber(cell) {
		return t.number(cell)
	}
	if t.doubt == nil {
		t.doubt, t.doubtLine = bytes.Clone(cell), t.Number()
	}
	return math.NaN()
}

// countsFrom reports whether the vector is first, first + 1, and so on.
func countsFrom(first float64, v mat.Vector) bool {
	for k := range v.Len() {
		if v.AtVec(k) != first+float64(k) {
			return false
		}
	}
	return true
}

// withoutLabels returns the table as it is if that fits. Otherwise it drops a first row
// that counts from 0, or a first column under a header that counts or is all words.
func (t *table) withoutLabels(fits func(rows, cols int) bool) mat.Matrix {
	m := mat.NewDense(t.rows, t.cols, t.data)
	if t.doubt == nil && (fits == nil || fits(t.rows, t.cols)) {
		return m
	}
	for _, drop := range [][2]int{{1, 0}, {0, 1}, {1, 1}} {
		top, left := drop[0], drop[1]
		if fits == nil || t.indexed || top == t.rows || left == t.cols || !fits(t.rows-top, t.cols-left) {
			continue
		}
		header, index := m.Slice(0, 1, left, t.cols).(*mat.Dense).RowView(0), m.Slice(top, t.rows, 0, 1).(*mat.Dense).ColView(0)
		isIndex := countsFrom(0, index) || countsFrom(1, index) || allNaN(index)
		hasCorner := top == 0 && t.headed || top == 1 && math.IsNaN(t.data[0])
		if top == 1 && !countsFrom(0, header) || left == 1 && (!isIndex || !hasCorner) || left == 0 && t.doubt != nil {
			continue
		}
		if left == 0 && (t.rows == 2 || t.cols == 1) {
			t.Warn(0, "the table is one row too long, and its first counts from 0, so that is taken for a header")
		}
		return m.Slice(top, t.rows, left, t.cols)
	}
	if t.doubt != nil {
		t.FailAt(t.doubtLine, "%s is not a number", text.Quote(t.doubt))
	}
	return m
}

func allNaN(v mat.Vector) bool {
	return !slices.ContainsFunc(mat.Col(nil, 0, v), func(x float64) bool { return !math.IsNaN(x) })
}
