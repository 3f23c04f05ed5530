//go:build unix

package main

import (
	"os"
	"runtime"
	"syscall"
)

func peakBytes(ended *os.ProcessState) int64 {
	u, ok := ended.SysUsage().(*syscall.Rusage)
	if !ok {
		return 0
	}
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(u.Maxrss) //nolint:unconvert // it is an int32 on some systems
}
