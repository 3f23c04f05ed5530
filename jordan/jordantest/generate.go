package jordantest

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// Element returns an element with standard normal coordinates.
func Element(a jordan.Algebra, random *rand.Rand) []float64 { return normal(a.Dim(), random) }

func normal(n int, random *rand.Rand) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = random.NormFloat64()
	}
	return x
}

// WithEigenvalues returns an element with the given eigenvalues, of which there
// are a.Rank(), in a random Jordan frame.
func WithEigenvalues(a jordan.Algebra, random *rand.Rand, values []float64) []float64 {
	return compose(a, a.Spectral(Element(a, random)), values)
}

func compose(a jordan.Algebra, frame jordan.Spectrum, values []float64) []float64 {
	x := make([]float64, a.Dim())
	frame.Compose(x, values)
	return x
}

// Interior returns an interior point whose greatest eigenvalue is 1 and, from
// rank 2 on, whose least is 1/spread; the others are log-uniform between them.
// A spread of 1 gives e, and one of 1e10 a point close to the boundary. Past
// about 1e14, rounding can put the point outside.
func Interior(a jordan.Algebra, random *rand.Rand, spread float64) []float64 {
	return WithEigenvalues(a, random, spreadValues(a.Rank(), random, spread))
}

func spreadValues(rank int, random *rand.Rand, spread float64) []float64 {
	values := make([]float64, rank)
	for i, at := range random.Perm(rank) {
		exponent := float64(i)
		if i > 1 {
			exponent = random.Float64()
		}
		values[at] = math.Pow(spread, -exponent)
	}
	return values
}

// ComplementaryPair returns x and s in the cone with x∘s = 0. The pair is
// strictly complementary: the eigenvalues of x + s are between ½ and 2. From
// rank 2 on, neither is zero.
func ComplementaryPair(a jordan.Algebra, random *rand.Rand) (x, s []float64) {
	rank := a.Rank()
	values := [2][]float64{make([]float64, rank), make([]float64, rank)}
	side := random.IntN(2)
	for i, at := range random.Perm(rank) {
		if side = 1 - side; i > 1 {
			side = random.IntN(2)
		}
		values[side][at] = 0.5 + 1.5*random.Float64()
	}
	frame := a.Spectral(Element(a, random))
	return compose(a, frame, values[0]), compose(a, frame, values[1])
}

// MonotoneLCP returns a linear complementarity problem with its solution: x and
// s = Mx + q are a [ComplementaryPair], with s in dual coordinates if a is [jordan.Isomorphic].
//
// M is a skew matrix plus a positive semidefinite one of the given rank, each of
// norm about 1. From rank a.Dim() on, the second has no eigenvalue below 0.1, so
// the problem is strictly feasible and has no other solution. A lower rank
// promises neither.
func MonotoneLCP(a jordan.Algebra, random *rand.Rand, rank int) (m *mat.Dense, q, x, s []float64) {
	x, s = ComplementaryPair(a, random)
	n := a.Dim()
	if n == 0 {
		return new(mat.Dense), []float64{}, x, s
	}
	toDual(a, s)
	m = mat.NewDense(n, n, nil)
	if rank = min(rank, n); rank > 0 {
		root := mat.NewDense(n, rank, normal(n*rank, random))
		m.Mul(root, root.T())
		m.Scale(0.5/float64(n), m)
	}
	for i := range n {
		if rank == n {
			m.Set(i, i, m.At(i, i)+0.1)
		}
		for j := range i {
			skew := random.NormFloat64() / math.Sqrt(4*float64(n))
			m.Set(i, j, m.At(i, j)+skew)
			m.Set(j, i, m.At(j, i)-skew)
		}
	}
	q = make([]float64, n)
	for i := range q {
		q[i] = s[i] - floats.Dot(m.RawRowView(i), x)
	}
	return m, q, x, s
}

// toDual replaces s by the vector whose dot product with any x is tr(x∘s).
func toDual(a jordan.Algebra, s []float64) {
	for _, b := range jordan.Blocks(a) {
		dim := b.Algebra.Dim()
		for range b.Copies {
			if own, ok := b.Algebra.(jordan.Isomorphic); ok {
				_, to, _ := own.Isomorphism()
				copy(s, times(to.T(), times(to, s[:dim])))
			}
			s = s[dim:]
		}
	}
}
