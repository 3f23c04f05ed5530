package memory

import "golang.org/x/sys/unix"

// available counts all the memory that this process does not use, since macOS
// compresses and pages out that of the others.
func available() int64 {
	installed, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unknown
	}
	total, free := held()
	return int64(installed) - total + free
}
