package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"
)

// launchArgument makes this program the launcher of one job. On Linux a child's
// peak memory starts at its parent's, so the parent must be a process that has
// never held a solution.
const launchArgument = "--launch"

type job struct {
	Command, Folder string
	Arguments       []string
	Timeout         time.Duration
}

// usage is what a job took.
type usage struct {
	Elapsed time.Duration
	// PeakBytes is 0 where the system does not report it.
	PeakBytes int64
	TimedOut  bool
	ExitCode  int
}

// measure runs a job through a launcher.
func measure(ctx context.Context, j job, env []string) (u usage, err error) {
	self, err := os.Executable()
	if err != nil {
		return u, err
	}
	request, err := json.Marshal(j)
	if err != nil {
		return u, err
	}
	var complaint bytes.Buffer
	launcher := exec.CommandContext(ctx, self, launchArgument)
	launcher.Env, launcher.Stdin, launcher.Stderr = env, bytes.NewReader(request), &complaint
	launcher.Cancel = func() error { return launcher.Process.Signal(os.Interrupt) } // so that it ends the job
	reply, err := launcher.Output()
	if ctx.Err() != nil {
		return u, context.Cause(ctx)
	}
	if err != nil {
		return u, fmt.Errorf("%w: %s", err, bytes.TrimSpace(complaint.Bytes()))
	}
	err = json.Unmarshal(reply, &u)
	return u, err
}

// launch reads a job, runs it with its output in the logFile, and writes its usage.
func launch(ctx context.Context, request io.Reader, reply io.Writer) (err error) {
	var j job
	if err := json.NewDecoder(request).Decode(&j); err != nil {
		return err
	}
	log, err := os.Create(filepath.Join(j.Folder, logFile))
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, log.Close()) }()
	limited, cancel := context.WithTimeout(ctx, j.Timeout)
	defer cancel()
	cmd := exec.CommandContext(limited, j.Command, j.Arguments...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = j.Folder, log, log
	began := time.Now()
	err = cmd.Run()
	elapsed := time.Since(began)
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if cmd.ProcessState == nil {
		return err
	}
	return json.NewEncoder(reply).Encode(usage{elapsed, peakBytes(cmd.ProcessState), limited.Err() != nil, cmd.ProcessState.ExitCode()})
}
