package main

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// This file parses the values of flags.

// choice is a value with its name on the command line.
type choice[T any] struct {
	name  string
	value T
}

func namesOf[T any](choices []choice[T]) string {
	names := make([]string, len(choices))
	for k, c := range choices {
		names[k] = c.name
	}
	return strings.Join(names, ", ")
}

func choose[T any](choices []choice[T], name string) (choice[T], error) {
	for _, c := range choices {
		if strings.EqualFold(c.name, name) {
			return c, nil
		}
	}
	return choice[T]{}, fmt.Errorf("%q is not one of %s", name, namesOf(choices))
}

// named lists the values from first to last by their own names.
func named[T interface {
	~int
	fmt.Stringer
}](first, last T) (choices []choice[T]) {
	for v := first; v <= last; v++ {
		choices = append(choices, choice[T]{v.String(), v})
	}
	return choices
}

func setText(dst *string) func(string) error {
	return func(v string) error {
		if *dst = v; v == "" {
			return errors.New("the value is empty")
		}
		return nil
	}
}

func setSwitch(dst *bool) func(string) error {
	return func(v string) (err error) {
		if *dst, err = strconv.ParseBool(v); err != nil {
			return fmt.Errorf("%q is neither true nor false", v)
		}
		return nil
	}
}

func setTolerance(dst *float64) func(string) error {
	return func(v string) (err error) {
		if *dst, err = strconv.ParseFloat(v, 64); err != nil || !(*dst > 0 && *dst < 1) {
			return fmt.Errorf("%q is not a number between 0 and 1", v)
		}
		return nil
	}
}

// largest bounds every count, size and duration, so that each fits its type.
const largest = 1 << 62

func setCount(dst *int, least float64) func(string) error {
	return func(v string) error {
		n, err := strconv.ParseFloat(v, 64)
		if err != nil || n != math.Trunc(n) || n < least {
			return fmt.Errorf("%q is not a whole number of at least %v", v, least)
		}
		*dst = int(min(n, largest))
		return nil
	}
}

func setDuration(dst *time.Duration) func(string) error {
	return func(v string) error {
		d, err := time.ParseDuration(v)
		if seconds, notNumber := strconv.ParseFloat(v, 64); notNumber == nil && seconds > 0 {
			d, err = time.Duration(min(math.Ceil(seconds*1e9), largest)), nil
		}
		if *dst = d; err != nil || d <= 0 {
			return fmt.Errorf("%q is not a positive number of seconds or a duration such as 1m30s", v)
		}
		return nil
	}
}

func setSize[T int | int64](dst *T) func(string) error {
	return func(v string) error {
		number, unit := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(v), "B"), "I"), 1.0
		for k, prefix := range []string{"K", "M", "G", "T"} {
			if rest, found := strings.CutSuffix(number, prefix); found && unit == 1 {
				number, unit = rest, math.Pow(1024, float64(k+1))
			}
		}
		n, err := strconv.ParseFloat(number, 64)
		if err != nil || !(n*unit >= 1) {
			return fmt.Errorf("%q is not a size such as 4096, 500M or 2G", v)
		}
		*dst = T(min(n*unit, largest))
		return nil
	}
}
