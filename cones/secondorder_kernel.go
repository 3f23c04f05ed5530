package cones

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

func (n secondOrder) NewBatchKernel(copies int, w jordan.Workers) jordan.Kernel {
	return secondOrderKernel{cone: n, dim: int(n), copies: copies, workers: w}
}

// secondOrderKernel works on copies of one cone, end to end.
type secondOrderKernel struct {
	cone        secondOrder
	dim, copies int
	workers     jordan.Workers
}

func (k secondOrderKernel) Product(dst, x, y []float64) {
	for i, n := 0, k.dim; i < len(dst); i += n {
		k.cone.Product(dst[i:i+n], x[i:i+n], y[i:i+n])
	}
}

func (k secondOrderKernel) Triple(dst, u, y, v []float64) {
	for i, n := 0, k.dim; i < len(dst); i += n {
		k.cone.triple(dst[i:i+n], u[i:i+n], y[i:i+n], v[i:i+n])
	}
}

func (k secondOrderKernel) Eigenvalues(dst, x []float64) {
	for c := range k.copies {
		dst[2*c], dst[2*c+1] = secondOrderValues(x[c*k.dim:][:k.dim])
	}
}

func (k secondOrderKernel) NewGram(rows []jordan.Row) jordan.Gram {
	return jordan.TripleGram(k, k.dim*k.copies, rows, k.workers)
}

func (k secondOrderKernel) NewFactor() jordan.Factor {
	return &secondOrderFactor{k.dim, make([]float64, k.dim*k.copies), make([]float64, k.copies)}
}

func (k secondOrderKernel) NewFrame() jordan.Frame {
	return &secondOrderFrame{k.dim, make([]float64, (k.dim-1)*k.copies), make([]float64, 2*k.copies)}
}

// secondOrderFactor is g = P(x^½) = scale·(rrᵀ − J), where scale = √det x and r
// is x^½ normalised to determinant 1. Then g⁻¹ = (Jr(Jr)ᵀ − J)/scale.
type secondOrderFactor struct {
	dim           int
	roots, scales []float64
}

func (f *secondOrderFactor) Factorize(x []float64) bool {
	for c := range f.scales {
		x, r := x[c*f.dim:][:f.dim], f.roots[c*f.dim:][:f.dim]
		low, high := secondOrderValues(x)
		if !(low > 0 && high <= math.MaxFloat64) {
			return false
		}
		rootLow, rootHigh := math.Sqrt(low), math.Sqrt(high)
		scale := rootLow * rootHigh
		weight := 1 / ((rootLow + rootHigh) * math.Sqrt(scale))
		for i, v := range x {
			r[i] = v * weight
		}
		r[0] += math.Sqrt2 * scale * weight
		f.scales[c] = scale
	}
	return true
}

// boost applies g if sign is 1, and g⁻¹ if it is −1.
func (f *secondOrderFactor) boost(dst, y []float64, sign float64) {
	n := f.dim
	for c, scale := range f.scales {
		dst, y, r := dst[c*n:][:n], y[c*n:][:n], f.roots[c*n:][:n]
		if sign < 0 {
			scale = 1 / scale
		}
		tail := 0.0
		for i := 1; i < len(r); i++ {
			tail += r[i] * y[i]
		}
		along := r[0]*y[0] + sign*tail
		dst[0] = scale * (along*r[0] - y[0])
		along *= sign
		for i := 1; i < len(r); i++ {
			dst[i] = scale * (along*r[i] + y[i])
		}
	}
}

func (f *secondOrderFactor) Apply(dst, y []float64)  { f.boost(dst, y, 1) }
func (f *secondOrderFactor) ApplyT(dst, y []float64) { f.boost(dst, y, 1) }
func (f *secondOrderFactor) Solve(dst, y []float64)  { f.boost(dst, y, -1) }
func (f *secondOrderFactor) SolveT(dst, y []float64) { f.boost(dst, y, -1) }

func (f *secondOrderFactor) Inverse(dst []float64) {
	for i := 0; i < len(dst); i += f.dim {
		secondOrder(f.dim).Identity(dst[i : i+f.dim])
	}
	f.Solve(dst, dst)
}

func (f *secondOrderFactor) LogDet() (sum float64) {
	for _, scale := range f.scales {
		sum += 2 * math.Log(scale)
	}
	return sum
}

func (f *secondOrderFactor) Least(d []float64, _ float64) float64 {
	low, n := math.Inf(1), f.dim
	for c, scale := range f.scales {
		d, r := d[c*n:][:n], f.roots[c*n:][:n]
		along := r[0] * d[0]
		for i := 1; i < len(r); i++ {
			along -= r[i] * d[i]
		}
		squares, inverse := 0.0, 1/scale
		for i := 1; i < len(r); i++ {
			t := (d[i] - along*r[i]) * inverse
			squares += t * t
		}
		low = min(low, (along*r[0]-d[0])*inverse-math.Sqrt(squares))
	}
	return low * halfRoot
}

// secondOrderFrame holds for each copy the unit vector u of the idempotents (1, ∓u)/√2.
type secondOrderFrame struct {
	dim          int
	axes, values []float64
}

func (f *secondOrderFrame) Values() []float64    { return f.values }
func (f *secondOrderFrame) axis(c int) []float64 { return f.axes[c*(f.dim-1):][:f.dim-1] }

func (f *secondOrderFrame) Decompose(x []float64) bool {
	finite := true
	for c := range len(f.values) / 2 {
		x, axis := x[c*f.dim:][:f.dim], f.axis(c)
		radius := length(x[1:])
		f.values[2*c], f.values[2*c+1] = (x[0]-radius)*halfRoot, (x[0]+radius)*halfRoot
		finite = finite && math.Abs(x[0])+radius <= math.MaxFloat64
		if radius == 0 {
			clear(axis)
			axis[0] = 1
			continue
		}
		for i := range axis {
			axis[i] = x[i+1] / radius
		}
	}
	return finite
}

func (f *secondOrderFrame) Compose(dst, values []float64) {
	for c := range len(values) / 2 {
		dst, low, high := dst[c*f.dim:][:f.dim], values[2*c], values[2*c+1]
		dst[0] = (high + low) * halfRoot
		for i, u := range f.axis(c) {
			dst[i+1] = (high - low) * halfRoot * u
		}
	}
}

func (f *secondOrderFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	for c := range len(f.values) / 2 {
		dst, y, axis := dst[c*f.dim:][:f.dim], y[c*f.dim:][:f.dim], f.axis(c)
		low, high := f.values[2*c], f.values[2*c+1]
		along := 0.0
		for i, u := range axis {
			along += u * y[i+1]
		}
		lowPart, highPart := weight(low, low)*(y[0]-along)/2, weight(high, high)*(y[0]+along)/2
		across := weight(low, high)
		dst[0] = highPart + lowPart
		for i, u := range axis {
			dst[i+1] = (highPart-lowPart)*u + across*(y[i+1]-along*u)
		}
	}
}
