package pose

import (
	"fmt"
	"math"
	"math/cmplx"
)

// cell is a contribution to one entry of a matrix, with the size of an [entry].
type cell struct {
	i, j  int
	value complex128
	size  float64
}

// at returns c in another entry.
func (c cell) at(i, j int) cell { return cell{i, j, c.value, c.size} }

func (c cell) adjoint() cell { return cell{c.j, c.i, cmplx.Conj(c.value), c.size} }

// cellMap is a real-linear map of matrices, given by what it makes of one entry.
// It need not know how either matrix is stored.
type cellMap func(c cell, emit func(cell))

func identity(c cell, emit func(cell)) { emit(c) }

// transform returns the image of e, projected orthogonally on the shape s: its
// real part if s is real, and its self-adjoint part if s is packed. It visits
// only the entries of e that are not 0.
func (e Expr) transform(s shape, image cellMap) Expr {
	m := make(entries, 0, min(len(e.terms), e.shape.dim()))
	var from int
	var fromShared bool
	emit := func(c cell) {
		divisor := 1.0
		if toShared := s.shared(c.i, c.j); toShared && fromShared {
			divisor = 2 // √2·√2 would round
		} else if toShared || fromShared {
			divisor = math.Sqrt2
		}
		if s.has(packed) && c.i > c.j {
			c = c.adjoint()
		}
		to, count := s.locate(c.i, c.j)
		m.addSized(to, from, real(c.value)/divisor, c.size/divisor)
		if count > 1 {
			m.addSized(to+1, from, imag(c.value)/divisor, c.size/divisor)
		}
	}
	for k, t := range e.terms {
		if k > 0 && t.Row == from {
			continue
		}
		i, j, unit := e.shape.position(t.Row)
		from, fromShared = t.Row, e.shape.shared(i, j)
		c := cell{i, j, unit, 1}
		if image(c, emit); fromShared {
			image(c.adjoint(), emit)
		}
	}
	return e.mapped(s, m.tidy())
}

// cells returns the entries of a constant, real and imaginary parts apart.
func (e Expr) cells() []cell {
	e = e.project(e.shape.with(e.shape.kind &^ packed))
	out := make([]cell, len(e.terms))
	for k, t := range e.terms {
		i, j, unit := e.shape.position(t.Row)
		out[k] = cell{i, j, unit * complex(t.Value, 0), t.size}
	}
	return out
}

// project returns the nearest expression of a shape that e fits.
func (e Expr) project(s shape) Expr {
	if e.shape == s {
		return e
	}
	return e.transform(s, identity)
}

// asymmetry is how far, relative to its size, rounding may leave a coefficient
// from its mirror image or from the real line.
const asymmetry = 1e-10

// as is project for an e that must lose no more than rounding errors by it.
func (e Expr) as(s shape) Expr {
	if e.err != nil || e.shape == s {
		return e
	}
	if !e.shape.fits(s) {
		return Expr{err: fmt.Errorf("got %v, need %v", e.shape, s)}
	}
	var err error
	if e.shape.has(imaginary) && !s.has(imaginary) {
		err = e.invariant("real", "conjugate", func(c cell) cell { return c.adjoint().at(c.i, c.j) })
	}
	if err == nil && s.has(packed) && !e.shape.has(packed) {
		property := "symmetric"
		if e.shape.has(imaginary) {
			property = "Hermitian"
		}
		err = e.invariant(property, "mirror image", cell.adjoint)
	}
	if err != nil {
		return Expr{err: err}
	}
	return e.project(s)
}

// invariant returns an error if a reflection changes e by more than rounding.
func (e Expr) invariant(property, image string, reflect func(cell) cell) error {
	change := e.transform(e.shape, func(c cell, emit func(cell)) {
		emit(c)
		c.value = -c.value
		emit(reflect(c))
	})
	for _, t := range change.terms {
		if math.Abs(t.Value) > asymmetry*t.size {
			i, j, _ := e.shape.position(t.Row)
			amount := fmt.Sprintf("%.3g", math.Abs(t.Value))
			if t.Col != constantColumn {
				amount += " in a coefficient of " + e.owner.blockAt(t.Col).label
			}
			return fmt.Errorf("%v is not %s: entry (%d,%d) differs from its %s by %s", e.shape, property, i, j, image, amount)
		}
	}
	return change.err
}
