package problem

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
)

// logFit is a robust least-squares problem in logarithms to base 2. Each datum asks
// that its logarithm and those of its two nodes add up to 0.
//
// The first nodes are the unknowns: the diagonal of each index, and then the constants.
// Each later one is a multiple of the sum of two unknowns.
type logFit struct {
	data     []datum
	unknowns int
	derived  []derivedNode
	logs     []float64
	memory   dense.Lender
}

type datum struct {
	a, b        int32
	log, weight float32
	// light is the sign of a misfit that does no harm: −1 for an entry of a matrix, which
	// may be small, and 1 for an inequality that holds at 0, which may stand for none.
	light float32
}

type derivedNode struct {
	a, b   int32
	factor float64
}

const (
	// sampleDegree is about the most entries of a dense row and column that the fit reads.
	sampleDegree = 12
	// outlier is the misfit from which a datum loses weight.
	outlier = 3
	// looseWeight is that of a loose constant at first, so that any number of them follow the other data.
	looseWeight = 1e-3
	// The fit is weighed up to fitRounds times. Each takes at most fitSteps of
	// conjugate gradients, and ends when no unknown is off by fitAccuracy.
	fitRounds, fitSteps, fitAccuracy = 3, 40, 0.1
)

// newLogFit makes the first derived node minus the constants', for the bounds.
func newLogFit(indices, data int) *logFit {
	return &logFit{data: make([]datum, 0, data), unknowns: indices + 1, derived: []derivedNode{{int32(indices), int32(indices), -0.5}}}
}

// node returns that of a coordinate, which off the diagonal is the mean of its indices'.
func (f *logFit) node(pair [2]int32) int32 {
	if pair[0] == pair[1] {
		return pair[0]
	}
	f.derived = append(f.derived, derivedNode{pair[0], pair[1], 0.5})
	return int32(f.unknowns + len(f.derived) - 1)
}

// addMatrix takes the first index of the rows' grading. That of the columns' is 0.
func (f *logFit) addMatrix(m *csr.Matrix, rows, columns *Grading, first int32) {
	if len(m.Index) == 0 {
		return
	}
	degree := make([]uint32, f.unknowns)
	each := func(visit func(r, c [2]int32, at int)) {
		for i, r := range rows.Pairs {
			for at := m.Start[i]; at < m.Start[i+1]; at++ {
				visit([2]int32{first + r[0], first + r[1]}, columns.Pairs[m.Index[at]], at)
			}
		}
	}
	each(func(r, c [2]int32, _ int) {
		degree[r[0]]++
		degree[r[1]]++
		degree[c[0]]++
		degree[c[1]]++
	})
	each(func(r, c [2]int32, at int) {
		stride := 1 + min(degree[r[0]], degree[r[1]], degree[c[0]], degree[c[1]])/(4*sampleDegree)
		const golden = 0x9e3779b1 // scatters the positions, so that no pattern is missed as a whole
		if v := m.Value[at]; v != 0 && uint64(uint32(at)*golden)*uint64(stride)>>32 == 0 {
			f.data = append(f.data, datum{f.node(r), f.node(c), log2(v), 1, -1})
		}
	})
}

// addConstant takes a constant with the power 1, and a bound with the power −1.
func (f *logFit) addConstant(v float64, pair [2]int32, power float32, loose bool) {
	if v == 0 || !IsFinite(v) {
		return
	}
	d := datum{f.node(pair), int32(f.unknowns - 1), power * log2(v), 1, 0}
	if power < 0 {
		d.b++
	}
	if loose {
		d.weight, d.light = looseWeight, power
	}
	f.data = append(f.data, d)
}

// log2 is exact at powers of two and linear between them, which is near enough.
func log2(v float64) float32 { return float32(float64(math.Float64bits(math.Abs(v)))/(1<<52) - 1023) }

// solve returns the logarithms of the indices and that of the constants.
func (f *logFit) solve() (indices []float64, constants float64) {
	f.memory.Reset()
	f.logs = f.memory.Take(f.unknowns + len(f.derived))
	work := f.memory.Take(5 * len(f.logs))
	for round := 0; round < fitRounds && (round == 0 || f.reweigh()); round++ {
		clear(work)
		f.descend(work)
	}
	return f.logs[:f.unknowns-1], f.logs[f.unknowns-1]
}

// reweigh lightens the outliers that do no harm. The others only stop gaining
// influence. It reports whether any weight has changed much.
func (f *logFit) reweigh() (changed bool) {
	for k := range f.data {
		d := &f.data[k]
		misfit, weight := (d.log+float32(f.logs[d.a]+f.logs[d.b]))/outlier, float32(1)
		if misfit*misfit > 1 {
			if weight = float32(1 / math.Abs(float64(misfit))); d.light*misfit > 0 {
				weight *= weight * weight
			}
		}
		changed, d.weight = changed || weight < d.weight/2 || weight > 2*d.weight, weight
	}
	return changed
}

// derive sets the later nodes of u from the unknowns.
func (f *logFit) derive(u []float64) {
	for k, d := range f.derived {
		u[f.unknowns+k] = d.factor * (u[d.a] + u[d.b])
	}
}

// fold is the transpose of derive. With squares, it finds a diagonal.
func (f *logFit) fold(u []float64, squares bool) {
	for k, d := range f.derived {
		v := d.factor * u[f.unknowns+k]
		if squares {
			v = math.Abs(v)
		}
		u[d.a] += v
		u[d.b] += v
	}
}

// descend runs conjugate gradients on the normal equations, scaled by their diagonal.
func (f *logFit) descend(work []float64) {
	n, all := f.unknowns, len(f.logs)
	residual, inverse, step, direction, image := work[:all], work[all:2*all], work[2*all:][:n], work[3*all:4*all], work[4*all:]
	for _, d := range f.data {
		w := float64(d.weight)
		misfit := w * (float64(d.log) + f.logs[d.a] + f.logs[d.b])
		residual[d.a], inverse[d.a] = residual[d.a]-misfit, inverse[d.a]+w
		residual[d.b], inverse[d.b] = residual[d.b]-misfit, inverse[d.b]+w
	}
	f.fold(residual, false)
	f.fold(inverse, true)
	for i, v := range inverse[:n] {
		inverse[i] = 1 / cmp.Or(v, math.Inf(1))
	}
	for k, last := 0, math.Inf(1); k < fitSteps; k++ {
		clear(step)
		if dense.MulAdd(step, 1, inverse[:n], residual[:n]); !(dense.MaxAbs(step) > fitAccuracy) {
			return
		}
		size := dense.Dot(step, residual[:n])
		dense.AddScaledTo(direction[:n], step, size/last, direction[:n])
		f.derive(direction)
		clear(image)
		f.addImage(image, direction)
		f.fold(image, false)
		length := size / dense.Dot(direction[:n], image[:n])
		dense.Axpy(length, direction, f.logs)
		dense.Axpy(-length, image[:n], residual[:n])
		last = size
	}
}

// addImage adds the normal matrix times u. Neighbouring data share a node, so it takes
// them from two places in turn, and one sum does not wait for the last.
func (f *logFit) addImage(image, u []float64) {
	add := func(d *datum) {
		v := float64(d.weight) * (u[d.a] + u[d.b])
		image[d.a] += v
		image[d.b] += v
	}
	first, second := f.data[:len(f.data)/2], f.data[len(f.data)/2:]
	for k := range first {
		add(&first[k])
		add(&second[k])
	}
	if len(second) > len(first) {
		add(&second[len(first)])
	}
}
