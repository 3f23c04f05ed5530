package cones

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/jordan"
)

// Subalgebra returns the cone of the weights x for which Σ xₖ·basis[k] lies in the cone
// of whole. The basis must be independent, and its span closed under squaring, as the
// matrices that commute with a group are. For matrices, pass [Symmetric] or [Hermitian]
// and their packed elements. The result is like that of [Recognize].
func Subalgebra(whole jordan.Algebra, basis ...[]float64) (jordan.Algebra, error) {
	if err := jordan.Validate(whole); err != nil {
		return nil, err
	}
	const bytesPerEntry = 100
	dim := len(basis)
	if err := memory.Check("this subalgebra", bytesPerEntry*float64(dim)*float64(whole.Dim()), 0); err != nil {
		return nil, err
	}
	rows, triangle, err := orthonormalise(basis, whole.Dim())
	if err != nil {
		return nil, err
	}
	kernel, columns := jordan.NewKernel(whole, nil), rows.Transpose()
	element := func(x []float64) []float64 {
		sum := make([]float64, whole.Dim())
		columns.MulVec(sum, x)
		return sum
	}
	inWhole := axioms.Product(kernel.Product)
	product := axioms.Product(func(dst, x, y []float64) { rows.MulVec(dst, inWhole.Of(element(x), element(y))) })
	x := dense.FixedRandom(dim)
	if axioms.Compare("", element(product.Of(x, x)), inWhole.Of(element(x), element(x))) != nil {
		return nil, errors.New("the span is no subalgebra: the square of an element lies outside it")
	}
	engine := dense.NewEngine(1)
	return recognize(dim, product, func(x []float64) { engine.Trsv(dense.NoTrans, triangle, x) })
}

// orthonormalise returns Q and R with basis = RᵀQ. Unlike Householder's method, Gram and
// Schmidt's leaves a basis with disjoint entries sparse.
func orthonormalise(basis [][]float64, length int) (*csr.Matrix, dense.Matrix, error) {
	q, r := dense.New(len(basis), length), dense.New(len(basis), len(basis))
	for k, given := range basis {
		if len(given) != length || !(dense.MaxAbs(given) <= math.MaxFloat64) {
			return nil, r, fmt.Errorf("element %d must have %d finite coordinates, and has %d", k, length, len(given))
		}
		x := slices.Clone(given)
		for range 2 {
			for j := range k {
				overlap := dense.Dot(q.Row(j), x)
				dense.Axpy(-overlap, q.Row(j), x)
				r.Row(j)[k] += overlap
			}
		}
		if r.Row(k)[k] = jordan.Norm(x); !(r.Row(k)[k] > negligible*jordan.Norm(given)) {
			return nil, r, fmt.Errorf("element %d is a combination of those before it; leave it out", k)
		}
		floats.ScaleTo(q.Row(k), 1/r.Row(k)[k], x)
	}
	return csr.FromDense(q), r, nil
}
