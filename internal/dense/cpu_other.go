//go:build !amd64 || purego

package dense

const (
	x86    = false
	avx512 = false
)

// Every call of these is guarded by x86, so the compiler drops it.

const notX86 = "dense: no x86 kernels in this build"

func stripX86(bool, *strip)                                                       { panic(notX86) }
func bandDotsX86(bool, *float64, int, int, float64, *float64, *float64)           { panic(notX86) }
func bandSumsX86(bool, *float64, int, int, float64, *float64, *float64)           { panic(notX86) }
func bandSymmetricX86(bool, *float64, int, int, float64, *float64, *float64)      { panic(notX86) }
func bandSolveX86(bool, *float64, int, int, *float64, int, int)                   { panic(notX86) }
func bandTransposeX86(bool, *float64, int, *float64, int, int, int, bool)         { panic(notX86) }
func bandPackX86(bool, *float64, int, *float64, int, int, int)                    { panic(notX86) }
func dotX86(bool, []float64, []float64) float64                                   { panic(notX86) }
func maxAbsX86(bool, []float64) (float64, float64)                                { panic(notX86) }
func scaleToX86(bool, []float64, float64, []float64)                              { panic(notX86) }
func addScaledToX86(bool, []float64, []float64, float64, []float64)               { panic(notX86) }
func mulAddX86(bool, []float64, float64, []float64, []float64)                    { panic(notX86) }
func mulToX86(bool, []float64, []float64, []float64)                              { panic(notX86) }
func addQuadsX86(bool, *float64, *int32, int, *int32, *float64)                   { panic(notX86) }
func addCrossSumsX86(bool, *float64, int, *int32, int, *float64, int, int)        { panic(notX86) }
func swapX86(bool, []float64, []float64)                                          { panic(notX86) }
func rotateX86(bool, []float64, []float64, float64, float64)                      { panic(notX86) }
func combineX86(bool, []float64, []float64, []int32, *float64, int)               { panic(notX86) }
func poleSumsX86(bool, []float64, []float64, float64, float64) (float64, float64) { panic(notX86) }
func poleQuotientsX86(bool, []float64, []float64, []float64, float64, float64)    { panic(notX86) }
func poleRatiosX86(bool, []float64, []float64, float64, float64, float64)         { panic(notX86) }
