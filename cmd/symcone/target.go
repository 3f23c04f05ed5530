package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// target is a file to be written after the solve.
type target struct {
	// name is as the user gave it, and path has its links followed.
	name, path string
	// existing is nil if there is no such file yet.
	existing fs.FileInfo
	stdout   io.Writer
}

// newTarget checks that the named file can be written and is none of the inputs.
func newTarget(name string, inputs []string, c console) (*target, error) {
	if name == standardStream {
		return &target{name: "standard output", stdout: c.out}, nil
	}
	t := &target{name: name, path: name}
	err := t.check(inputs, c.in)
	if out, _ := c.out.(*os.File); t.existing != nil && !t.isDevice() && t.isOpenAs(out) {
		t.stdout = c.out
	}
	return t, t.named(err)
}

// isOpenAs reports whether a standard stream is redirected to or from the file.
func (t *target) isOpenAs(stream *os.File) bool {
	info, err := stream.Stat() // fails if there is no such file
	return err == nil && os.SameFile(info, t.existing)
}

func (t *target) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", printable(t.name), withoutPath(err))
}

func (t *target) check(inputs []string, stdin io.Reader) (err error) {
	if t.existing, err = os.Stat(t.name); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if t.existing != nil && t.existing.IsDir() {
		return errors.New("it is a directory")
	}
	if t.isDevice() {
		return nil
	}
	if t.path, err = followLinks(t.name); err != nil {
		return err
	}
	if t.existing != nil {
		if err := t.checkExisting(inputs, stdin); err != nil {
			return err
		}
	}
	trial, err := t.createDraft()
	if err != nil {
		return err
	}
	return errors.Join(trial.Close(), os.Remove(trial.Name()))
}

func (t *target) checkExisting(inputs []string, stdin io.Reader) error {
	for _, name := range inputs {
		info, err := os.Stat(name)
		if in, _ := stdin.(*os.File); err == nil && os.SameFile(info, t.existing) || name == standardStream && t.isOpenAs(in) {
			return errors.New("it is an input")
		}
	}
	file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return file.Close()
}

// followLinks returns where a chain of links ends, even if no file is there yet.
func followLinks(path string) (string, error) {
	const mostLinks = 255 // more than any system follows
	for range mostLinks {
		if info, err := os.Lstat(path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return path, nil // creating the file says what is wrong
		}
		next, err := os.Readlink(path)
		if err != nil {
			return "", err
		}
		// Joining would cancel a ".." against a folder that is itself a link.
		if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
			next = folder + next
		}
		path = next
	}
	return "", errors.New("it is a loop of links")
}

// isDevice reports a pipe or the like, which must be written and not replaced.
func (t *target) isDevice() bool { return t.existing != nil && !t.existing.Mode().IsRegular() }

func (t *target) createDraft() (*os.File, error) {
	folder, _ := filepath.Split(t.path)
	return os.OpenFile(fmt.Sprintf("%s.symcone-%016x.tmp", folder, rand.Uint64()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// write replaces the file by what fill writes, or leaves it as it was.
func (t *target) write(fill func(io.Writer) error) error {
	if t.stdout != nil {
		return t.named(fill(t.stdout))
	}
	if t.isDevice() {
		file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
		if err != nil {
			return t.named(err)
		}
		return t.named(t.fillAndClose(file, fill))
	}
	draft, err := t.createDraft()
	if err != nil {
		return t.named(err)
	}
	if t.existing != nil {
		_ = draft.Chmod(t.existing.Mode().Perm()) // not every file system has modes
	}
	if err = t.fillAndClose(draft, fill); err == nil {
		err = os.Rename(draft.Name(), t.path)
	}
	if err != nil {
		_ = os.Remove(draft.Name()) // the first error says more
	}
	return t.named(err)
}

func (t *target) fillAndClose(file *os.File, fill func(io.Writer) error) error {
	if !strings.EqualFold(filepath.Ext(t.name), ".gz") {
		return errors.Join(fill(file), file.Close())
	}
	packed := gzip.NewWriter(file)
	return errors.Join(fill(packed), packed.Close(), file.Close())
}
