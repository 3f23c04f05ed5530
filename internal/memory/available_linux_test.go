package memory

import (
	"os"
	"syscall"
	"testing"
	"testing/fstest"
)

func TestPhysical(t *testing.T) {
	const meminfo = "MemTotal: 9000 kB\nMemAvailable:    8000 kB\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"nothing known": {nil, unknown},
		"no group":      {map[string]string{"proc/meminfo": meminfo}, 8000 << 10},
		"limit on a parent": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "0::/a/b\n",
			"sys/fs/cgroup/a/b/memory.max": "max\n",
			"sys/fs/cgroup/a/memory.max":   "5000\n", "sys/fs/cgroup/a/memory.current": "3000\n",
			"sys/fs/cgroup/a/memory.stat": "anon 1\ninactive_file 200\nactive_file 30\n",
		}, 2230},
		"version 1 in a container": {map[string]string{
			"proc/meminfo": meminfo, "proc/self/cgroup": "5:cpu:/x\n4:memory:/docker/x\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "7000\n", "sys/fs/cgroup/memory/memory.usage_in_bytes": "1000\n",
		}, 6000},
	} {
		root := fstest.MapFS{}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := physical(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestAddressSpaceLimit(t *testing.T) {
	var old syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_AS, &old); err != nil {
		t.Fatal(err)
	}
	used := numberAfter(os.DirFS("/"), "proc/self/status", "VmSize:", 0) << 10
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: uint64(used + 512<<20), Max: old.Max}); err != nil {
		t.Skip(err)
	}
	small, large := Check("this", 64<<20, 0), Check("that", 600<<20, 0)
	// Small needs are granted unasked, but not once they add up.
	tight := syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: uint64(used + 66<<20), Max: old.Max})
	var budget Budget
	first, sum := budget.Take("this", 3<<20), budget.Take("that", 3<<20)
	if err := syscall.Setrlimit(syscall.RLIMIT_AS, &old); err != nil {
		t.Fatal(err)
	}
	if tight != nil || first != nil || sum == nil {
		t.Errorf("with no addresses to spare (%v), 3 MiB gave %v, and 3 more %v", tight, first, sum)
	}
	if small != nil || large == nil {
		t.Errorf("with 512 MiB of addresses left, 64 MiB gave %v and 600 MiB gave %v", small, large)
	}
}
