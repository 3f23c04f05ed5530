package cones

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

func (c secondOrder) NewBatchKernel(copies int, w jordan.Workers) jordan.Kernel {
	return &secondOrderKernel{cone: c, copies: copies, workers: w}
}

// secondOrderKernel works on copies of one cone, end to end.
type secondOrderKernel struct {
	cone    secondOrder
	copies  int
	workers jordan.Workers
}

func (k *secondOrderKernel) Product(dst, x, y []float64) {
	for i, n := 0, k.cone.dim; i < len(dst); i += n {
		k.cone.Product(dst[i:i+n], x[i:i+n], y[i:i+n])
	}
}

func (k *secondOrderKernel) Triple(dst, u, y, v []float64) {
	for i, n := 0, k.cone.dim; i < len(dst); i += n {
		k.cone.triple(dst[i:i+n], u[i:i+n], y[i:i+n], v[i:i+n])
	}
}

func (k *secondOrderKernel) Eigenvalues(dst, x []float64) {
	n := k.cone.dim
	for c := range k.copies {
		dst[2*c], dst[2*c+1], _ = k.cone.values(x[c*n:][:n])
	}
}

func (k *secondOrderKernel) NewGram(rows []jordan.Row) jordan.Gram {
	return jordan.TripleGram(k, k.cone.dim*k.copies, rows, k.workers)
}

func (k *secondOrderKernel) NewFactor() jordan.Factor {
	return &secondOrderFactor{k.cone, make([]float64, k.cone.dim*k.copies), make([]float64, k.copies)}
}

func (k *secondOrderKernel) NewFrame() jordan.Frame {
	return &secondOrderFrame{k.cone, make([]float64, (k.cone.dim-1)*k.copies), make([]float64, 2*k.copies)}
}

// secondOrderFactor is g = P(x^½) = scale·(rrᵀ − J), where scale = √det x and r
// is x^½ normalised to determinant 1. Then g⁻¹ = (Jr(Jr)ᵀ − J)/scale.
type secondOrderFactor struct {
	cone          secondOrder
	roots, scales []float64
}

func (f *secondOrderFactor) Factorize(x []float64) bool {
	n := f.cone.dim
	e0, e1 := f.cone.unit()
	for c := range f.scales {
		x, r := x[c*n:][:n], f.roots[c*n:][:n]
		low, high, _ := f.cone.values(x)
		if !(low > 0 && high <= math.MaxFloat64) {
			return false
		}
		rootLow, rootHigh := math.Sqrt(low), math.Sqrt(high)
		scale := rootLow * rootHigh
		weight := 1 / ((rootLow + rootHigh) * math.Sqrt(scale))
		for i, v := range x {
			r[i] = v * weight
		}
		r[0] += e0 * scale * weight
		r[1] += e1 * scale * weight
		f.scales[c] = scale
	}
	return true
}

// boost applies g if sign is 1, and g⁻¹ if it is −1.
func (f *secondOrderFactor) boost(dst, y []float64, sign float64) {
	n := f.cone.dim
	for c, scale := range f.scales {
		dst, y, r := dst[c*n:][:n], y[c*n:][:n], f.roots[c*n:][:n]
		r0, r1 := r[0], r[1]
		if sign < 0 {
			scale = 1 / scale
			r0, r1 = f.cone.reflect(r0, r1)
		}
		tail := 0.0
		for i := 2; i < len(r); i++ {
			tail += r[i] * y[i]
		}
		along := r0*y[0] + r1*y[1] + sign*tail
		jy0, jy1 := f.cone.reflect(y[0], y[1])
		dst[0], dst[1] = scale*(along*r0-jy0), scale*(along*r1-jy1)
		along *= sign
		for i := 2; i < len(r); i++ {
			dst[i] = scale * (along*r[i] + y[i])
		}
	}
}

func (f *secondOrderFactor) Apply(dst, y []float64)  { f.boost(dst, y, 1) }
func (f *secondOrderFactor) ApplyT(dst, y []float64) { f.boost(dst, y, 1) }
func (f *secondOrderFactor) Solve(dst, y []float64)  { f.boost(dst, y, -1) }
func (f *secondOrderFactor) SolveT(dst, y []float64) { f.boost(dst, y, -1) }

func (f *secondOrderFactor) Inverse(dst []float64) {
	for i, n := 0, f.cone.dim; i < len(dst); i += n {
		f.cone.Identity(dst[i : i+n])
	}
	f.Solve(dst, dst)
}

func (f *secondOrderFactor) LogDet() (sum float64) {
	for _, scale := range f.scales {
		sum += 2 * math.Log(scale)
	}
	return sum
}

// Least finds the eigenvalues of Jg⁻¹d = (r(rᵀJd) − d)/scale, which are those of g⁻¹d.
func (f *secondOrderFactor) Least(d []float64, _ float64) float64 {
	low, n := math.Inf(1), f.cone.dim
	for c, scale := range f.scales {
		d, r := d[c*n:][:n], f.roots[c*n:][:n]
		jd0, jd1 := f.cone.reflect(d[0], d[1])
		along, inverse := r[0]*jd0+r[1]*jd1, 1/scale
		for i := 2; i < len(r); i++ {
			along -= r[i] * d[i]
		}
		t, w := f.cone.turn((along*r[0]-d[0])*inverse, (along*r[1]-d[1])*inverse)
		squares := w * w
		for i := 2; i < len(r); i++ {
			u := (along*r[i] - d[i]) * inverse
			squares += u * u
		}
		low = min(low, t-math.Sqrt(squares))
	}
	return low * halfRoot
}

// secondOrderFrame holds for each copy the unit vector u of the idempotents,
// which are (1, ∓u)/√2 in the standard form.
type secondOrderFrame struct {
	cone         secondOrder
	axes, values []float64
}

func (f *secondOrderFrame) Values() []float64 { return f.values }

func (f *secondOrderFrame) axis(c int) []float64 { return f.axes[c*(f.cone.dim-1):][:f.cone.dim-1] }

func (f *secondOrderFrame) Decompose(x []float64) bool {
	finite, n := true, f.cone.dim
	for c := range len(f.values) / 2 {
		x, axis := x[c*n:][:n], f.axis(c)
		low, high, radius := f.cone.values(x)
		f.values[2*c], f.values[2*c+1] = low, high
		finite = finite && low >= -math.MaxFloat64 && high <= math.MaxFloat64
		if radius == 0 {
			clear(axis)
			axis[0] = 1
			continue
		}
		_, w := f.cone.turn(x[0], x[1])
		axis[0] = w / radius
		for i := 1; i < len(axis); i++ {
			axis[i] = x[i+1] / radius
		}
	}
	return finite
}

func (f *secondOrderFrame) Compose(dst, values []float64) {
	n := f.cone.dim
	for c := range len(values) / 2 {
		dst, axis, low, high := dst[c*n:][:n], f.axis(c), values[2*c], values[2*c+1]
		dst[0] = (high + low) * halfRoot
		for i, u := range axis {
			dst[i+1] = (high - low) * halfRoot * u
		}
		if f.cone.rotated {
			plus, minus := halfAngle(axis)
			dst[0], dst[1] = high*plus+low*minus, high*minus+low*plus
		}
	}
}

// halfAngle returns (1 ± u₀)/2 for a unit vector u, without cancellation.
func halfAngle(u []float64) (plus, minus float64) {
	large, sine := (1+math.Abs(u[0]))/2, length(u[1:])
	small := sine * sine / (4 * large)
	if u[0] < 0 {
		return small, large
	}
	return large, small
}

func (f *secondOrderFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	n := f.cone.dim
	for c := range len(f.values) / 2 {
		dst, y, axis := dst[c*n:][:n], y[c*n:][:n], f.axis(c)
		low, high := f.values[2*c], f.values[2*c+1]
		t, w := f.cone.turn(y[0], y[1])
		along := axis[0] * w
		for i := 1; i < len(axis); i++ {
			along += axis[i] * y[i+1]
		}
		lowPart, highPart := weight(low, low)*(t-along)/2, weight(high, high)*(t+along)/2
		across := weight(low, high)
		dst[0], dst[1] = f.cone.turn(highPart+lowPart, (highPart-lowPart)*axis[0]+across*(w-along*axis[0]))
		for i := 1; i < len(axis); i++ {
			dst[i+1] = (highPart-lowPart)*axis[i] + across*(y[i+1]-along*axis[i])
		}
	}
}
