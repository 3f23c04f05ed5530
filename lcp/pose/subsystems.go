package pose

import (
	"errors"
	"fmt"
	"slices"
)

// PartialTrace traces out subsystems, counted from 0, of a matrix on a tensor
// product of spaces with the given dimensions. They are in the order of the
// Kronecker product: tracing subsystem 1 out of A ⊗ B leaves tr(B)·A.
func (e Expr) PartialTrace(dims []int, subsystems ...int) Expr {
	t, err := newTensor(e.shape, dims, subsystems)
	if err != nil {
		return refused("PartialTrace", e, err)
	}
	_, last := t.split(e.shape.rows() - 1)
	return e.transform(newShape(e.shape.kind, last+1, last+1), func(c cell, emit func(cell)) {
		tracedI, i := t.split(c.i)
		if tracedJ, j := t.split(c.j); tracedI == tracedJ {
			emit(c.at(i, j))
		}
	})
}

// PartialTranspose transposes subsystems, which are given as for
// [Expr.PartialTrace]: transposing subsystem 1 of A ⊗ B gives A ⊗ Bᵀ.
func (e Expr) PartialTranspose(dims []int, subsystems ...int) Expr {
	t, err := newTensor(e.shape, dims, subsystems)
	if err != nil {
		return refused("PartialTranspose", e, err)
	}
	return e.transform(e.shape, func(c cell, emit func(cell)) {
		i, _ := t.split(c.i)
		j, _ := t.split(c.j)
		emit(c.at(c.i-i+j, c.j-j+i))
	})
}

// tensor is a product of spaces, of which some are chosen.
type tensor struct {
	dims   []int
	chosen []bool
}

func newTensor(s shape, dims, subsystems []int) (tensor, error) {
	order := 1
	for _, d := range dims {
		if d < 1 || d > s.rows()/order {
			order = -1
			break
		}
		order *= d
	}
	if !s.isSquare() || order != s.rows() {
		return tensor{}, fmt.Errorf("%v does not act on spaces of dimensions %v", s, dims)
	}
	if len(subsystems) == 0 {
		return tensor{}, errors.New("no subsystem is given")
	}
	t := tensor{dims, make([]bool, len(dims))}
	for _, k := range subsystems {
		if k < 0 || k >= len(dims) {
			return tensor{}, fmt.Errorf("subsystem %d is not within 0 to %d", k, len(dims)-1)
		}
		if t.chosen[k] {
			return tensor{}, fmt.Errorf("subsystem %d is given twice", k)
		}
		t.chosen[k] = true
	}
	return t, nil
}

// split returns what the chosen spaces contribute to an index, and the index in
// the product of the others.
func (t tensor) split(index int) (chosen, others int) {
	stride, othersStride := 1, 1
	for k, d := range slices.Backward(t.dims) {
		if digit := index / stride % d; t.chosen[k] {
			chosen += digit * stride
		} else {
			others, othersStride = others+digit*othersStride, othersStride*d
		}
		stride *= d
	}
	return chosen, others
}
