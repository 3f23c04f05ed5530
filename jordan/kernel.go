package jordan

import "gonum.org/v1/gonum/mat"

// Kernel computes in one algebra with memory of its own. It, and everything it
// makes, belongs to one goroutine.
//
// A faster kernel embeds [GenericKernel] and overrides one method at a time. The
// embedded methods do not see the overrides, so one that overrides Triple also
// makes NewGram return its own [TripleGram].
type Kernel interface {
	// Product sets dst to x∘y.
	Product(dst, x, y []float64)
	// Triple sets dst to P(u,v)y = u∘(v∘y) + v∘(u∘y) − (u∘v)∘y. P(u,u) is P(u).
	Triple(dst, u, y, v []float64)
	// Eigenvalues sets dst, of length Rank, to the eigenvalues of x in no
	// particular order.
	Eigenvalues(dst, x []float64)
	// NewFactor returns an empty factorisation.
	NewFactor() Factor
	// NewFrame returns an empty spectral decomposition.
	NewFrame() Frame
	// NewGram analyses rows, which it may keep and must not change. Their
	// slots ascend.
	NewGram(rows []Row) Gram
}

// Factor holds, for an interior point x, an automorphism g of the cone with
// g e = x. The generic g is P(x^½); for matrices it is congruence by a Cholesky
// factor. The other methods need a successful Factorize first.
type Factor interface {
	// Factorize replaces the point by x, which it does not keep, and reports
	// whether x is finite and interior.
	Factorize(x []float64) bool
	// Apply sets dst to g y.
	Apply(dst, y []float64)
	// ApplyT sets dst to gᵀy.
	ApplyT(dst, y []float64)
	// Solve sets dst to g⁻¹y.
	Solve(dst, y []float64)
	// SolveT sets dst to g⁻ᵀy.
	SolveT(dst, y []float64)
	// Inverse sets dst to x⁻¹.
	Inverse(dst []float64)
	// LogDet returns ln det x.
	LogDet() float64
	// Least returns the least eigenvalue λ of g⁻¹d, so that x + αd leaves the
	// cone at α = −1/λ if λ < 0. A positive slack allows an estimate that aims
	// to be within slack·max(1,|λ|); confirm a step taken from it by Factorize.
	Least(d []float64, slack float64) float64
}

// Divider is a [Factor] that can do without the inverse, as a sparse one can.
type Divider interface {
	// TripleInverse sets dst to P(u, x⁻¹)y, or leaves it and reports false if
	// Triple would do as well.
	TripleInverse(dst, u, y []float64) bool
}

// Frame is a spectral decomposition whose memory can be used again. The other
// methods need a successful Decompose first.
type Frame interface {
	Spectrum
	// Decompose replaces the element by x, which it does not keep, and reports
	// whether every eigenvalue is finite.
	Decompose(x []float64) bool
	// Peirce sets dst to Σ f(λᵢ,λⱼ)yᵢⱼ, over the components yᵢⱼ (i ≤ j) of y in
	// the Peirce spaces of the frame. f must be symmetric. L(x) is the case
	// (λᵢ+λⱼ)/2 and P(x) the case λᵢλⱼ, so this applies any function of them.
	Peirce(dst, y []float64, f func(a, b float64) float64)
}

// Row is a sparse element of an algebra, with its place in a Gram matrix.
type Row struct {
	Slot  int       // row and column in the Gram matrix
	Index []int     // coordinates, ascending
	Value []float64 // one for each coordinate
}

// Gram builds the Gram matrices of fixed rows aᵢ.
type Gram interface {
	// AddTo adds ⟨aᵢ, P(u,v)aⱼ⟩ to the entry of dst at the slots of aᵢ and aⱼ.
	AddTo(dst *mat.SymDense, u, v []float64)
}

// Combiner is a [Gram] that can use what it knows of its rows to apply P(u,v).
type Combiner interface {
	// Combine sets dst to P(u,v) Σ weights[slot of aᵢ]·aᵢ, or reports false if
	// Triple would do as well. dst overlaps no input.
	Combine(dst, u, weights, v []float64) bool
}

// Workers are the threads that a solve lends to its kernels.
type Workers interface {
	// Count is the number of threads.
	Count() int
	// Run calls f for each task from 0 to tasks−1 and waits for all. Calls that
	// run at the same time have different workers, from 0 to Count−1.
	Run(tasks int, f func(worker, task int))
	// Cancelled reports that the result is no longer wanted.
	Cancelled() bool
}

// Accelerated is an algebra with a kernel of its own.
type Accelerated interface {
	// NewKernel returns a kernel that may use w, which can be nil.
	NewKernel(w Workers) Kernel
}

// Batched is an algebra with a kernel for a direct sum of copies of itself,
// which spares a product of many small cones the cost of a kernel for each.
type Batched interface {
	// NewBatchKernel returns a kernel that may use w, which can be nil.
	NewBatchKernel(copies int, w Workers) Kernel
}

// NewKernel returns the algebra's own kernel if it has one, and the generic
// kernel otherwise. With nil workers it computes on the calling goroutine.
func NewKernel(a Algebra, w Workers) Kernel {
	switch fast := a.(type) {
	case Accelerated:
		return fast.NewKernel(w)
	case Batched:
		return fast.NewBatchKernel(1, w)
	}
	return GenericKernel(a)
}
