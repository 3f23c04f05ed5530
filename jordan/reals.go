package jordan

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

// Reals returns Rⁿ with the entrywise product: the algebra of n eigenvalues. It
// and [Sum] are the constructions a solver needs itself, to adjoin slack and
// embedding variables to any algebra.
func Reals(n int) Algebra { return reals(n) }

// reals needs no scratch memory, so it has most of its kernel's methods.
type reals int

func (n reals) String() string              { return fmt.Sprintf("orthant:%d", int(n)) }
func (n reals) Dim() int                    { return int(n) }
func (n reals) Rank() int                   { return int(n) }
func (n reals) Blocks() []Block             { return []Block{{reals(1), int(n)}} }
func (reals) Identity(dst []float64)        { fill(dst, 1) }
func (reals) Trace(x []float64) float64     { return floats.Sum(x) }
func (reals) Det(x []float64) float64       { return floats.Prod(x) }
func (reals) Eigenvalues(dst, x []float64)  { copy(dst, x) }
func (reals) Product(dst, x, y []float64)   { dense.MulTo(dst, x, y) }
func (reals) Spectral(x []float64) Spectrum { return realsFrame(slices.Clone(x)) }
func (n reals) NewFrame() Frame             { return make(realsFrame, n) }
func (n reals) NewFactor() Factor           { return make(realsFactor, n) }

func (n reals) NewBatchKernel(copies int, w Workers) Kernel {
	return realsKernel{n * reals(copies), w}
}

func (n reals) L(x []float64) Operator { return func(dst, y []float64) { n.Product(dst, x, y) } }
func (n reals) P(x []float64) Operator { return func(dst, y []float64) { n.Triple(dst, x, y, x) } }

func (reals) Triple(dst, u, y, v []float64) {
	u, y, v = u[:len(dst)], y[:len(dst)], v[:len(dst)]
	for i := range dst {
		dst[i] = u[i] * y[i] * v[i]
	}
}

type realsKernel struct {
	reals
	workers Workers
}

func (k realsKernel) NewGram(rows []Row) Gram {
	columns := make(realsGram, k.reals)
	for _, r := range rows {
		for at, i := range r.Index {
			columns[i].Index = append(columns[i].Index, r.Slot)
			columns[i].Value = append(columns[i].Value, r.Value[at])
		}
	}
	terms := 0.0
	for _, c := range columns {
		terms += float64(len(c.Index)) * float64(len(c.Index))
	}
	if m := float64(len(rows)); terms > m*m*float64(k.reals)/8 {
		return TripleGram(k, int(k.reals), rows, k.workers)
	}
	return columns
}

// realsGram holds, for each coordinate, the slots and values of the rows that use it.
type realsGram []Row

func (g realsGram) AddTo(dst *mat.SymDense, u, v []float64) {
	out := dst.RawSymmetric()
	for i, column := range g {
		for a, slot := range column.Index {
			line, weight := out.Data[slot*out.Stride:], u[i]*v[i]*column.Value[a]
			for b := a; b < len(column.Index); b++ {
				line[column.Index[b]] += weight * column.Value[b]
			}
		}
	}
}

// realsFactor holds x; g multiplies by it.
type realsFactor []float64

func (f realsFactor) Factorize(x []float64) bool {
	copy(f, x)
	return allPositive(x)
}

func (f realsFactor) Apply(dst, y []float64)  { dense.MulTo(dst, y, f) }
func (f realsFactor) ApplyT(dst, y []float64) { f.Apply(dst, y) }
func (f realsFactor) Solve(dst, y []float64)  { floats.DivTo(dst, y, f) }
func (f realsFactor) SolveT(dst, y []float64) { f.Solve(dst, y) }
func (f realsFactor) LogDet() float64         { return sumLog(f) }

func (f realsFactor) Inverse(dst []float64) {
	for i, x := range f {
		dst[i] = 1 / x
	}
}

func (f realsFactor) Least(d []float64, _ float64) float64 {
	low := math.Inf(1)
	for i, x := range f {
		// Dividing only on a new minimum is the cheaper order.
		if !(d[i] >= low*x) {
			low = min(low, d[i]/x)
		}
	}
	return low
}

type realsFrame []float64

func (f realsFrame) Values() []float64           { return f }
func (realsFrame) Compose(dst, values []float64) { copy(dst, values) }

func (f realsFrame) Decompose(x []float64) bool {
	copy(f, x)
	return allFinite(x)
}

func (f realsFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	for i, v := range f {
		dst[i] = weight(v, v) * y[i]
	}
}
