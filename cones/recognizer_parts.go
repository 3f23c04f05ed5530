package cones

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// simplePart is a built-in algebra, with the element that stands for each of its coordinates.
type simplePart struct {
	algebra jordan.Algebra
	basis   [][]float64
}

// simpleParts groups the idempotents that have a Peirce space between them.
func (r *recognizer) simpleParts(frame [][]float64) (parts []simplePart) {
	for len(frame) > 0 {
		x := r.element()
		half := r.Of(frame[0], x)
		floats.Sub(half, r.Of(frame[0], half)) // a quarter of the part of x where L(c₀) is ½
		joins := func(y []float64) bool { return 4*dense.MaxAbs(y) > negligible*dense.MaxAbs(x) }
		var joined, others [][]float64
		for _, c := range frame[1:] {
			if joins(half) && joins(r.Of(c, half)) {
				joined = append(joined, c)
			} else {
				others = append(others, c)
			}
		}
		switch len(joined) {
		case 0:
			parts = append(parts, simplePart{Orthant(1), frame[:1]})
		case 1:
			parts = append(parts, r.spinFactor(frame[0], joined[0]))
		default:
			parts = append(parts, r.matrixUnits(append(frame[:1:1], joined...)))
		}
		frame = others
	}
	return parts
}

// peirceSpace grows an orthonormal basis of the space between two primitive idempotents.
type peirceSpace struct {
	*recognizer
	a, b, unit []float64
	basis      [][]float64
	// coordinates are those that may lie in the space, and have not been tried.
	coordinates []int
}

func (r *recognizer) between(a, b []float64) *peirceSpace {
	s := &peirceSpace{recognizer: r, a: a, b: b, unit: floats.AddTo(make([]float64, r.dim), a, b)}
	x := s.project(r.element())
	least := negligible * dense.MaxAbs(x)
	for k, v := range x {
		if math.Abs(v) > least {
			s.coordinates = append(s.coordinates, k)
		}
	}
	return s
}

func (s *peirceSpace) project(x []float64) []float64 {
	part := s.Of(s.a, s.Of(s.b, x))
	floats.Scale(4, part)
	return part
}

// inner reads the trace form from x∘y = ⟨x,y⟩(a + b)/2.
func (s *peirceSpace) inner(x, y []float64) float64 {
	return 2 * floats.Dot(s.Of(x, y), s.unit) / floats.Dot(s.unit, s.unit)
}

// grow adds an element of the caller's basis if one lies in the space, and otherwise
// a random one. It reports false if the basis is complete.
func (s *peirceSpace) grow() bool {
	for len(s.coordinates) > 0 {
		x := basisElement(s.dim, s.coordinates[0])
		if s.coordinates = s.coordinates[1:]; floats.Distance(s.project(x), x, 2) > negligible {
			s.coordinates = nil
		} else if s.add(x) {
			return true
		}
	}
	return len(s.basis) < s.dim && s.add(s.element())
}

// add is a step of Gram and Schmidt, repeated if much has cancelled.
func (s *peirceSpace) add(x []float64) bool {
	for range 2 {
		before := jordan.Norm(x)
		x = s.project(x)
		for _, earlier := range s.basis {
			floats.AddScaled(x, -s.inner(x, earlier), earlier)
		}
		if after := jordan.Norm(x); !(after > negligible*before) {
			return false
		} else if after > before/2 {
			break
		}
	}
	floats.Scale(1/math.Sqrt(s.inner(x, x)), x)
	s.basis = append(s.basis, x)
	return true
}

// spinFactor takes the rotated form if the two idempotents have no coordinate in common.
func (r *recognizer) spinFactor(a, b []float64) simplePart {
	space := r.between(a, b)
	for space.grow() {
	}
	basis := append([][]float64{a, b}, space.basis...)
	if shared := floats.MulTo(make([]float64, r.dim), a, b); dense.MaxAbs(shared) <= negligible*dense.MaxAbs(a)*dense.MaxAbs(b) {
		return simplePart{RotatedSecondOrder(len(basis)), basis}
	}
	for k := range a {
		a[k], b[k] = (a[k]+b[k])*halfRoot, (a[k]-b[k])*halfRoot
	}
	return simplePart{SecondOrder(len(basis)), basis}
}

// matrixUnits gives a part of rank 3 or more the coordinates of matrices. With Fᵢⱼ(z) for
// the element of norm |z| that has the number z at (i, j), all follows from the rule
// Fᵢₖ(yz) = 2√2 Fᵢⱼ(y)∘Fⱼₖ(z), once any elements of norm 1 are named F₀ⱼ(1).
func (r *recognizer) matrixUnits(frame [][]float64) simplePart {
	chain := func(x, y []float64) []float64 {
		xy := r.Of(x, y)
		floats.Scale(2*math.Sqrt2, xy)
		return xy
	}
	order := len(frame)
	ones, numbers := make([][]float64, order), (*peirceSpace)(nil)
	for j := order - 1; j > 0; j-- {
		if numbers = r.between(frame[0], frame[j]); !numbers.grow() {
			return simplePart{algebra: Product()}
		}
		ones[j] = numbers.basis[0]
	}
	// The numbers are those at (0, 1). Each new unit doubles them, as Cayley and Dickson do.
	moved := func(z []float64, j int) []float64 { return chain(z, chain(ones[1], ones[j])) }
	for width := 1; width < octonionWidth && numbers.grow(); width *= 2 {
		for a := 1; a < width; a++ {
			z := chain(moved(numbers.basis[a], 2), chain(ones[2], numbers.basis[width]))
			floats.Scale(unitSign[a][width], z)
			numbers.basis = append(numbers.basis, z)
		}
	}
	firstRow := [][][]float64{nil, numbers.basis}
	for j := 2; j < order; j++ {
		firstRow = append(firstRow, nil)
		for _, z := range numbers.basis {
			firstRow[j] = append(firstRow[j], moved(z, j))
		}
	}
	basis := append(frame[:1:1], slices.Concat(firstRow...)...)
	for i := 1; i < order; i++ {
		basis = append(basis, frame[i])
		for _, z := range slices.Concat(firstRow[i+1:]...) {
			basis = append(basis, chain(ones[i], z))
		}
	}
	if len(numbers.basis) == octonionWidth {
		return simplePart{Albert(), basis}
	}
	return simplePart{newMatrices(order, len(numbers.basis)), basis}
}
