package dense

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"
)

// A bench holds the operands that the routines below share.
type bench struct {
	*Engine
	general, definite, work Matrix
	x, y                    []float64
	pivots                  []int
}

func newBench(e *Engine, n int) *bench {
	f := fixture{nil, rand.New(rand.NewPCG(1, 2)), e}
	b := &bench{e, New(n, n), New(n, n), New(n, n), f.vector(n), f.vector(n), make([]int, n)}
	b.general.CopyFrom(f.matrix(n, n))
	b.definite.CopyFrom(f.upper(n))
	fillLower(b.definite, 0)
	return b
}

func (b *bench) fresh(m Matrix) Matrix {
	b.work.CopyFrom(m)
	return b.work
}

func (b *bench) freshVector() []float64 {
	copy(b.y, b.x)
	return b.y
}

// routines have the names that openblas.py knows. Those that overwrite their
// input include a copy of it, there as here.
var routines = []struct {
	name string
	run  func(*bench)
}{
	{"GemmNN", func(b *bench) { b.Gemm(NoTrans, NoTrans, 1, b.general, b.definite, 0, b.work) }},
	{"GemmNT", func(b *bench) { b.Gemm(NoTrans, Trans, 1, b.general, b.definite, 0, b.work) }},
	{"GemmTN", func(b *bench) { b.Gemm(Trans, NoTrans, 1, b.general, b.definite, 0, b.work) }},
	{"Syrk", func(b *bench) { b.Syrk(Trans, 1, b.general, 0, b.work) }},
	{"TrmmLeft", func(b *bench) { b.Trmm(Left, NoTrans, b.definite, b.fresh(b.general)) }},
	{"TrsmLeft", func(b *bench) { b.Trsm(Left, Trans, b.definite, b.fresh(b.general)) }},
	{"TrsmRight", func(b *bench) { b.Trsm(Right, NoTrans, b.definite, b.fresh(b.general)) }},
	{"Cholesky", func(b *bench) { b.Cholesky(b.fresh(b.definite)) }},
	{"InvertUpper", func(b *bench) { b.InvertUpper(b.fresh(b.definite)) }},
	{"CholeskyInverse", func(b *bench) { b.CholeskyInverse(b.fresh(b.definite)) }},
	{"LU", func(b *bench) { b.LU(b.fresh(b.general), b.pivots) }},
	{"Eigenvalues", func(b *bench) { b.Eigen(b.fresh(b.general), b.y, false) }},
	{"Eigenvectors", func(b *bench) { b.Eigen(b.fresh(b.general), b.y, true) }},
	{"LeastEigenvalue", func(b *bench) { b.y[0] = b.LeastEigenvalue(b.general) }},
	{"GemvN", func(b *bench) { b.Gemv(NoTrans, 1, b.general, b.x, 0, b.y) }},
	{"GemvT", func(b *bench) { b.Gemv(Trans, 1, b.general, b.x, 0, b.y) }},
	{"Symv", func(b *bench) { b.Symv(b.general, b.x, b.y) }},
	{"TrsvN", func(b *bench) { b.Trsv(NoTrans, b.definite, b.freshVector()) }},
	{"TrsvT", func(b *bench) { b.Trsv(Trans, b.definite, b.freshVector()) }},
	{"Transpose", func(b *bench) { b.Transpose(b.work, b.general) }},
	{"Mirror", func(b *bench) { b.Mirror(b.work) }},
	{"AddTranspose", func(b *bench) { b.AddTranspose(b.work) }},
}

// BenchmarkSquare takes its thread count from -cpu.
func BenchmarkSquare(b *testing.B) {
	for _, routine := range routines {
		for _, n := range []int{2, 3, 5, 10, 16, 20, 50, 100, 200, 500, 1000, 2000} {
			b.Run(fmt.Sprintf("%s/%d", routine.name, n), func(b *testing.B) {
				operands := newBench(NewEngine(0), n)
				defer operands.Close()
				measure(b, func() { routine.run(operands) })
			})
		}
	}
}

func BenchmarkLeastTridiagonal(b *testing.B) {
	operands := newBench(nil, 30)
	measure(b, func() { LeastTridiagonal(operands.x, operands.y) })
}

// measure also reports the fastest batch of calls, which other load disturbs least.
func measure(b *testing.B, call func()) {
	const leastBatch = 50 * time.Microsecond
	call()
	b.ReportAllocs()
	b.ResetTimer()
	best := math.Inf(1)
	for left, batch := b.N, 1; left > 0; {
		count, start := min(left, batch), time.Now()
		for range count {
			call()
		}
		elapsed := time.Since(start)
		best, left = min(best, float64(elapsed)/float64(count)), left-count
		if elapsed < leastBatch {
			batch *= 2
		}
	}
	b.ReportMetric(best, "best-ns/op")
}
