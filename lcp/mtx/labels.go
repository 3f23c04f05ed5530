package mtx

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"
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
	// doubt is the first word among the numbers. Words are held as NaN.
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
		if isWord(cell) {
			words++
		}
	}
	return !text.StartsLikeNumber(t.cells[0]) && (words > 1 || words == 1 && !slices.ContainsFunc(t.cells, text.StartsLikeNumber))
}

// isWord is false for what tools write in the place of a missing number.
func isWord(cell []byte) bool {
	first, _ := utf8.DecodeRune(cell)
	return unicode.IsLetter(first) && !text.IsNumber(cell) &&
		!slices.Contains([]string{"NA", "N/A", "NULL", "NONE", "MISSING"}, strings.ToUpper(string(cell)))
}

// areNames reports whether the cells are words, or count from 0 or 1.
func areNames(cells [][]byte) bool {
	first, counts := text.ParseFloat(cells[0])
	for k, cell := range cells {
		n, ok := text.ParseFloat(cell)
		counts = counts && ok && n == first+float64(k)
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

// numberOrWord reads a cell of the first or the last column.
func (t *table) numberOrWord(cell []byte) float64 {
	if !isWord(cell) {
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

// withoutLabels returns the table as it is if that fits. Otherwise it tries it without
// a last column of remarks, and then without a first row that counts from 0, or a first
// column that counts or is all words. A column needs a header to go.
func (t *table) withoutLabels(fits func(rows, cols int) bool) mat.Matrix {
	whole := mat.NewDense(t.rows, t.cols, t.data)
	if t.doubt == nil && (fits == nil || fits(t.rows, t.cols)) {
		return whole
	}
	right := t.cols
	if t.headed && allNaN(whole.ColView(right-1)) {
		right--
	}
	for _, corner := range [][2]int{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
		top, left := corner[0], corner[1]
		if fits == nil || t.indexed && top+left > 0 || top == t.rows || left >= right || !fits(t.rows-top, right-left) {
			continue
		}
		part := func(i, k, j, l int) *mat.Dense { return whole.Slice(i, k, j, l).(*mat.Dense) }
		header, index, numbers := part(0, 1, left, right).RowView(0), part(top, t.rows, 0, 1).ColView(0), part(top, t.rows, left, right)
		isIndex := (countsFrom(0, index) || countsFrom(1, index) || allNaN(index)) && (top == 0 && t.headed || top == 1 && math.IsNaN(t.data[0]))
		if top == 1 && !countsFrom(0, header) || left == 1 && !isIndex || t.doubt != nil && hasNaN(numbers) {
			continue
		}
		if top == 1 && left == 0 && min(t.rows-top, right) == 1 {
			t.Warn(0, "the table is one row too long, and its first counts from 0, so that is taken for a header")
		}
		return numbers
	}
	if t.doubt != nil {
		t.FailAt(t.doubtLine, "%s is not a number", text.Quote(t.doubt))
	}
	return whole
}

func hasNaN(m *mat.Dense) bool {
	for i := range m.RawMatrix().Rows {
		if floats.HasNaN(m.RawRowView(i)) {
			return true
		}
	}
	return false
}

func allNaN(v mat.Vector) bool {
	return !slices.ContainsFunc(mat.Col(nil, 0, v), func(x float64) bool { return !math.IsNaN(x) })
}
