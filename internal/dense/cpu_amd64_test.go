//go:build !purego

package dense

import "testing"

// eachKernel runs test on every kernel that this processor has.
func eachKernel(t *testing.T, test func(*testing.T)) {
	hasAVX2, hasAVX512 := x86, avx512
	defer func() { x86, avx512 = hasAVX2, hasAVX512 }()
	if hasAVX512 {
		t.Run("avx512", test)
	}
	if avx512 = false; hasAVX2 {
		t.Run("avx2", test)
	}
	x86 = false
	t.Run("portable", test)
}
