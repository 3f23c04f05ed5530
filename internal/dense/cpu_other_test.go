//go:build !amd64 || purego

package dense

import "testing"

// eachKernel runs test on the only kernel of this build.
func eachKernel(t *testing.T, test func(*testing.T)) { test(t) }
