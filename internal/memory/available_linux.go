package memory

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

func available() int64 {
	root := os.DirFS("/")
	_, free := held()
	return min(physical(root)+free, belowLimit(root, syscall.RLIMIT_AS, "VmSize:"), belowLimit(root, syscall.RLIMIT_DATA, "VmData:"))
}

// physical returns what the machine and the control groups of the process leave.
func physical(root fs.FS) int64 {
	room := numberAfter(root, "proc/meminfo", "MemAvailable:", unknown>>10) << 10
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without the file there are no groups
	for line := range strings.Lines(string(groups)) {
		switch parts := strings.SplitN(strings.TrimSpace(line), ":", 3); {
		case len(parts) < 3:
		case parts[1] == "":
			room = min(room, unified.room(root, parts[2]))
		case strings.Contains(parts[1], "memory"):
			room = min(room, legacy.room(root, parts[2]))
		}
	}
	return room
}

// hierarchy names the files of one version of control groups.
type hierarchy struct{ mount, limit, usage, cachePrefix string }

var (
	unified = hierarchy{"sys/fs/cgroup", "memory.max", "memory.current", ""}
	legacy  = hierarchy{"sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_"}
)

// room is the least that the group and its ancestors leave. Cached files count as
// free, since the kernel drops them first.
func (h hierarchy) room(root fs.FS, group string) int64 {
	room := int64(unknown)
	for group = path.Clean("/" + group); ; group = path.Dir(group) {
		folder := path.Join(h.mount, group) + "/"
		if limit := numberAfter(root, folder+h.limit, "", unknown); limit < unknown {
			cache := numberAfter(root, folder+"memory.stat", h.cachePrefix+"inactive_file ", 0) +
				numberAfter(root, folder+"memory.stat", h.cachePrefix+"active_file ", 0)
			room = min(room, limit-numberAfter(root, folder+h.usage, "", 0)+cache)
		}
		if group == "/" {
			return room
		}
	}
}

// belowLimit returns what a limit such as that of "ulimit -v" leaves.
func belowLimit(root fs.FS, resource int, used string) int64 {
	const arena = 64 << 20 // Go reserves addresses in pieces of this size
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil || limit.Cur >= unknown {
		return unknown
	}
	return int64(limit.Cur) - numberAfter(root, "proc/self/status", used, 0)<<10 - arena
}

// numberAfter returns the number on the first line of a file that starts with the key.
func numberAfter(root fs.FS, name, key string, otherwise int64) int64 {
	content, _ := fs.ReadFile(root, name) // a missing file has no such line
	for line := range strings.Lines(string(content)) {
		if rest, found := strings.CutPrefix(line, key); found {
			field, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			if n, err := strconv.ParseInt(field, 10, 64); err == nil {
				return n
			}
		}
	}
	return otherwise
}
