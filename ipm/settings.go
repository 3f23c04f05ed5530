package ipm

import (
	"context"
	"fmt"
	"reflect"
	"time"

	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// Settings control a solve. The zero value, and nil, give the defaults.
type Settings struct {
	// Method is [Mehrotra] if nil.
	Method Method
	// Direction is the method's own choice if nil.
	Direction scaling.Direction
	// Tolerance bounds the [lcp.Errors] of a solution. The default is 1e-8.
	Tolerance float64
	// MaxIterations has a default that suits the method.
	MaxIterations int
	// TimeLimit is none if 0.
	TimeLimit time.Duration
	// Threads is GOMAXPROCS if 0. A fresh solve gives the same bits for the same input
	// and settings, unless it is interrupted or memory is short.
	Threads int
	// Start is a point to start from. Mehrotra takes any, such as the solution
	// of a similar problem; the other methods check that it suits them. A solve
	// with no claim returns it if no iterate is better.
	Start *lcp.Solution
	// Observer is called on the solving goroutine at every iterate of every attempt.
	// It does not see the finish, so the result may be better than the last that it saw.
	Observer func(Iteration)

	lcp.Options
}

const (
	defaultTolerance     = 1e-8
	defaultMaxIterations = 500
	maxThreads           = 1024
)

// complete returns the settings with their defaults filled in.
func (s *Settings) complete() (Settings, error) {
	var out Settings
	if s != nil {
		out = *s
	}
	if problem.IsNil(reflect.ValueOf(out.Method)) {
		out.Method = nil
	}
	out.Direction = plainDirection(out.Direction)
	switch named, isNamed := out.Direction.(scaling.Named); {
	case !(out.Tolerance >= 0 && out.Tolerance < 1):
		return out, fmt.Errorf("the tolerance is %v, but must lie between 0 and 1", out.Tolerance)
	case out.MaxIterations < 0:
		return out, fmt.Errorf("the iteration limit is %d", out.MaxIterations)
	case out.TimeLimit < 0:
		return out, fmt.Errorf("the time limit is %v", out.TimeLimit)
	case out.Threads < 0 || out.Threads > maxThreads:
		return out, fmt.Errorf("the number of threads is %d, but must be from 0 to %d", out.Threads, maxThreads)
	case isNamed && (named < scaling.Auto || named > scaling.AHO):
		return out, fmt.Errorf("there is no %v", named)
	}
	if out.Tolerance == 0 {
		out.Tolerance = defaultTolerance
	}
	if _, isDefault := out.Method.(*Mehrotra); isDefault || out.Method == nil {
		out.Method = Mehrotra{}
	}
	return out, nil
}

// plainDirection sees through a pointer, and returns nil for a nil pointer or function.
func plainDirection(d scaling.Direction) scaling.Direction {
	if problem.IsNil(reflect.ValueOf(d)) {
		return nil
	}
	switch d := d.(type) {
	case *scaling.Named:
		return *d
	case *scaling.Custom:
		return plainDirection(*d)
	case scaling.Custom:
		if d == nil {
			return nil
		}
	}
	return d
}

// limitTime returns ctx, which may be nil, with the time limit.
func (s *Settings) limitTime(ctx context.Context) (context.Context, context.CancelFunc) {
	if ctx == nil {
		ctx = context.Background()
	}
	if s.TimeLimit == 0 {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, s.TimeLimit)
}
