// Package sparse factors sparse matrices that need no pivoting: quasidefinite
// ones as LDLᵀ, and those with a positive definite symmetric part as LDU.
//
// The bottom of the elimination tree, where columns are short, is stored and
// factored one column at a time. The rest is cut into dense panels. Threads
// first take separate subtrees, then share the panels above them.
package sparse

import (
	"errors"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse/order"
)

// none marks the absence of a column or panel.
const none = -1

// ErrCancelled reports that the engine was cancelled during Analyze.
var ErrCancelled = errors.New("sparse: analysis cancelled")

// Pattern is the upper triangle of a structurally symmetric matrix, by rows.
// Row i holds the columns Index[Start[i]:Start[i+1]], which are sorted and
// distinct and begin with i.
type Pattern struct {
	Start []int
	Index []int32
}

// Analysis is an elimination order and the shape of the factor it gives. It is
// immutable, so several factorisations can share it.
type Analysis struct {
	pattern  Pattern
	node     []int32 // the node eliminated in each column
	blocks   []block
	sections []section // the subtrees of each thread, then all that is above them
	flops    float64
	entries  int
}

// block is a range of columns stored with one list of rows: a single short
// column, or a supernode.
type block struct {
	first, width int32
	below        int32 // rows under the diagonal block
	parent       int32 // the block that holds the first of those rows
	bundle       bool  // those rows are all the rows of the parent
}

// section is a range of blocks: short columns in [first, middle), then
// supernodes in [middle, end).
type section struct{ first, middle, end int32 }

// Analyze orders the matrix and finds the shape of its factor, without
// allocating anything of that size. If stage is not nil, the pivots are those
// of an order in which stages never decrease. The pattern is retained.
func Analyze(e *dense.Engine, p Pattern, stage []uint8) (*Analysis, error) {
	return AnalyzeToFit(e, p, stage, func(float64) bool { return true })
}

// AnalyzeToFit is Analyze, but settles for the first order if none is likely to give a factor that fits.
func AnalyzeToFit(e *dense.Engine, p Pattern, stage []uint8, fits func(entries float64) bool) (*Analysis, error) {
	g := order.FromUpper(p.Start, p.Index)
	if e.Cancelled() {
		return nil, ErrCancelled
	}
	tree, ok := bestTree(e, g, stage, fits)
	if !ok {
		return nil, ErrCancelled
	}
	groups := findGroups(tree)
	split := splitTree(tree, groups, e.Count())
	groups.bundleSiblings(tree, split.section)
	if e.Cancelled() {
		return nil, ErrCancelled
	}
	a := &Analysis{pattern: p, flops: tree.Flops()}
	a.arrange(tree, groups, split)
	return a, nil
}

// Flops returns the floating-point operations of one LDLᵀ factorisation, not
// counting those on stored zeros. LU takes twice as many.
func (a *Analysis) Flops() float64 { return a.flops }

// Entries returns the numbers that an LDL stores. An LU stores twice as many.
func (a *Analysis) Entries() int { return a.entries }
