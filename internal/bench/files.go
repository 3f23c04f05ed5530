package main

import (
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// problemName returns the name of an SDPA sparse file without its endings.
func problemName(path string) (name string, isProblem bool) {
	return strings.CutSuffix(strings.TrimSuffix(filepath.Base(path), ".gz"), ".dat-s")
}

// findProblems returns the files with the given names, or all if there is no name.
func findProblems(folder string, names []string) ([]string, error) {
	listing, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var all, files []string
	pathOf := map[string]string{}
	for _, entry := range listing {
		if name, ok := problemName(entry.Name()); ok && pathOf[name] == "" {
			all, pathOf[name] = append(all, name), filepath.Join(folder, entry.Name())
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s holds no file that ends in .dat-s or .dat-s.gz", folder)
	}
	if len(names) == 0 {
		names = all
	}
	for _, name := range names {
		if !slices.Contains(all, name) {
			return nil, fmt.Errorf("%s holds no problem named %q", folder, name)
		}
		files = append(files, pathOf[name])
	}
	return files, nil
}

// withFile calls use with the open file.
func withFile(path string, use func(io.Reader) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(use(f), f.Close())
}

// copyPlain copies a file, uncompressed: the peers read no gzip, and no solver
// should be timed on it.
func copyPlain(to, from string) error {
	return withFile(from, func(in io.Reader) (err error) {
		if strings.HasSuffix(from, ".gz") {
			if in, err = gzip.NewReader(in); err != nil {
				return err
			}
		}
		out, err := os.Create(to)
		if err != nil {
			return err
		}
		_, err = io.Copy(out, in)
		return errors.Join(err, out.Close())
	})
}
