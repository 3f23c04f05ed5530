//go:build !purego

package dense

import "golang.org/x/sys/cpu"

//go:generate go run -C asmgen . ..

// The kernels in use. Only tests change them.
var (
	x86    = cpu.X86.HasAVX2 && cpu.X86.HasFMA
	avx512 = x86 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512VL && cpu.X86.HasBMI2
)

//go:noescape
func stripX86(wide bool, s *strip)

//go:noescape
func bandDotsX86(wide bool, a *float64, stride, cols int, alpha float64, x, y *float64)

//go:noescape
func bandSumsX86(wide bool, a *float64, stride, cols int, alpha float64, x, y *float64)

//go:noescape
func bandSymmetricX86(wide bool, a *float64, stride, cols int, alpha float64, x, y *float64)

//go:noescape
func bandSolveX86(wide bool, a *float64, aRow, aStep int, x *float64, xStep, rows int)

//go:noescape
func bandTransposeX86(wide bool, dst *float64, dstStride int, src *float64, srcStride, rows, cols int, add bool)

//go:noescape
func bandPackX86(wide bool, dst *float64, group int, src *float64, stride, rows, cols int)

//go:noescape
func dotX86(wide bool, x, y []float64) float64

//go:noescape
func maxAbsX86(wide bool, x []float64) (largest, total float64)

//go:noescape
func scaleToX86(wide bool, dst []float64, alpha float64, x []float64)

//go:noescape
func addScaledToX86(wide bool, dst, y []float64, alpha float64, x []float64)

//go:noescape
func mulAddX86(wide bool, dst []float64, alpha float64, x, y []float64)

//go:noescape
func mulToX86(wide bool, dst, x, y []float64)

//go:noescape
func addQuadsX86(wide bool, dst *float64, heads *int32, count int, quads *int32, x *float64)

//go:noescape
func addCrossSumsX86(wide bool, dst *float64, dstStride int, pairs *int32, count int, z *float64, stride, half int)

//go:noescape
func swapX86(wide bool, x, y []float64)

//go:noescape
func rotateX86(wide bool, x, y []float64, c, s float64)

//go:noescape
func combineX86(wide bool, dst, coef []float64, rows []int32, b *float64, stride int)

//go:noescape
func poleSumsX86(wide bool, d, z []float64, origin, offset float64) (sum, slope float64)

//go:noescape
func poleQuotientsX86(wide bool, dst, d, z []float64, origin, offset float64)

//go:noescape
func poleRatiosX86(wide bool, dst, d []float64, origin, offset, pole float64)
