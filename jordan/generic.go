package jordan

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// GenericKernel returns the kernel that uses only the methods of [Algebra].
func GenericKernel(a Algebra) Kernel { return &genericKernel{algebra: a} }

type genericKernel struct {
	algebra Algebra
	scratch []float64
}

// temporaries are made on first use, since a kernel that embeds this one may
// never need them.
func (k *genericKernel) temporaries() (a, b, c []float64) {
	n := k.algebra.Dim()
	if k.scratch == nil {
		k.scratch = make([]float64, 3*n)
	}
	return k.scratch[:n], k.scratch[n : 2*n], k.scratch[2*n:]
}

func (k *genericKernel) Product(dst, x, y []float64) { k.algebra.Product(dst, x, y) }

func (k *genericKernel) Triple(dst, u, y, v []float64) {
	if len(u) > 0 && &u[0] == &v[0] {
		k.algebra.P(u)(dst, y)
		return
	}
	sum, inner, term := k.temporaries()
	k.Product(inner, v, y)
	k.Product(sum, u, inner)
	k.Product(inner, u, y)
	k.Product(term, v, inner)
	dense.Axpy(1, term, sum)
	k.Product(inner, u, v)
	k.Product(term, inner, y)
	dense.AddScaledTo(dst, sum, -1, term)
}

func (k *genericKernel) Eigenvalues(dst, x []float64) { copy(dst, k.algebra.Spectral(x).Values()) }

func (k *genericKernel) NewFactor() Factor {
	n := k.algebra.Dim()
	return &genericFactor{
		kernel: k, values: make([]float64, k.algebra.Rank()),
		root: make([]float64, n), inverseRoot: make([]float64, n),
	}
}

func (k *genericKernel) NewFrame() Frame {
	return &genericFrame{kernel: k, weights: make([]float64, k.algebra.Rank())}
}

func (k *genericKernel) NewGram(rows []Row) Gram { return TripleGram(k, k.algebra.Dim(), rows, nil) }

// genericFactor is g = P(x^½), which is its own transpose.
type genericFactor struct {
	kernel            *genericKernel
	spectrum          Spectrum
	values            []float64
	root, inverseRoot []float64
	forward, backward Operator
}

func (f *genericFactor) Factorize(x []float64) bool {
	a := f.kernel.algebra
	f.spectrum = a.Spectral(x)
	if !allPositive(f.spectrum.Values()) {
		return false
	}
	f.power(f.root, 0.5)
	f.power(f.inverseRoot, -0.5)
	f.forward, f.backward = a.P(f.root), a.P(f.inverseRoot)
	return true
}

func (f *genericFactor) power(dst []float64, exponent float64) {
	for i, v := range f.spectrum.Values() {
		f.values[i] = math.Pow(v, exponent)
	}
	f.spectrum.Compose(dst, f.values)
}

func (f *genericFactor) Apply(dst, y []float64)  { f.forward(dst, y) }
func (f *genericFactor) ApplyT(dst, y []float64) { f.forward(dst, y) }
func (f *genericFactor) Solve(dst, y []float64)  { f.backward(dst, y) }
func (f *genericFactor) SolveT(dst, y []float64) { f.backward(dst, y) }
func (f *genericFactor) Inverse(dst []float64)   { f.power(dst, -1) }
func (f *genericFactor) LogDet() float64         { return sumLog(f.spectrum.Values()) }

func (f *genericFactor) Least(d []float64, _ float64) float64 {
	scaled, _, _ := f.kernel.temporaries()
	f.backward(scaled, d)
	return least(f.kernel.algebra.Spectral(scaled).Values())
}

type genericFrame struct {
	Spectrum
	kernel  *genericKernel
	weights []float64
}

func (f *genericFrame) Decompose(x []float64) bool {
	f.Spectrum = f.kernel.algebra.Spectral(x)
	return allFinite(f.Values())
}

// Peirce uses yᵢᵢ = ⟨cᵢ,y⟩cᵢ and yᵢⱼ = 4cⱼ∘(cᵢ∘y), summed over j before the
// product is taken.
func (f *genericFrame) Peirce(dst, y []float64, weight func(a, b float64) float64) {
	sum, term, factor := f.kernel.temporaries()
	clear(sum)
	values := f.Values()
	for i, vi := range values {
		clear(f.weights)
		f.weights[i] = 1
		f.Compose(factor, f.weights)
		dense.Axpy(weight(vi, vi)*dense.Dot(factor, y), factor, sum)
		f.kernel.Product(term, factor, y)
		f.weights[i] = 0
		for j, vj := range values[:i] {
			f.weights[j] = 4 * weight(vi, vj)
		}
		f.Compose(factor, f.weights)
		f.kernel.Product(term, factor, term)
		dense.Axpy(1, term, sum)
	}
	copy(dst, sum)
}

func allFinite(values []float64) bool { return dense.MaxAbs(values) <= math.MaxFloat64 }

func allPositive(values []float64) bool {
	for _, v := range values {
		if !(v > 0 && v <= math.MaxFloat64) {
			return false
		}
	}
	return true
}

func sumLog(values []float64) (sum float64) {
	for _, v := range values {
		sum += math.Log(v)
	}
	return sum
}

// least is the minimum, +Inf of no values and NaN if any is.
func least(values []float64) float64 {
	if len(values) == 0 {
		return math.Inf(1)
	}
	return slices.Min(values)
}
