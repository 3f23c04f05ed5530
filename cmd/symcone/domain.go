package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/symcone/symcone/cones"
	stage "github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// The kinds of a SPEC that the command knows more about than package cones.
const freeKind, secondOrderKind = "free", "soc"

// item is one of a SPEC's list. Free unknowns have an orthant, for its size.
type item struct {
	kind string
	cone jordan.Algebra
}

func (it item) takesFriction() bool { return it.kind == secondOrderKind }

func parseSpec(spec string) (items []item, dim int, err error) {
	if spec == "" {
		return nil, 0, nil
	}
	for text := range strings.SplitSeq(spec, ",") {
		kind, sizes, _ := strings.Cut(strings.TrimSpace(text), ":")
		cone, err := cones.Parse(cmp.Or(text, ","))
		if kind == freeKind {
			if cone, err = cones.Parse("orthant:" + sizes); err != nil {
				err = fmt.Errorf("%q: want free:SIZE, with a positive SIZE", text)
			}
		} else if strings.Contains(sizes, "@") {
			kind = "" // it has its μ
		}
		if err != nil {
			return nil, 0, err
		}
		items, dim = append(items, item{kind, cone}), dim+cone.Dim()
	}
	return items, dim, nil
}

// domain is where an LCP's unknowns lie, in the files' order.
type domain struct {
	factors []jordan.Algebra
	// inCone and free list the unknowns so far.
	inCone, free []int
	// lower and upper are nil if there is no bound.
	lower, upper []float64
}

func readDomain(o *options, s *source, items []item, n int) (*domain, error) {
	d := new(domain)
	lower, lowerErr := readOneOrEach(s, o.lower, n, "unknown")
	upper, upperErr := readOneOrEach(s, o.upper, n, "unknown")
	contacts := 0
	for _, it := range items {
		if it.takesFriction() {
			contacts += jordan.Blocks(it.cone)[0].Copies
		}
	}
	mu, muErr := readOneOrEach(s, o.friction, contacts, "soc summand")
	if err := cmp.Or(lowerErr, upperErr, muErr); err != nil {
		return nil, err
	}
	if lower != nil || upper != nil || slices.Contains(mu, 0) {
		d.lower, d.upper = slices.Repeat([]float64{math.Inf(-1)}, n), slices.Repeat([]float64{math.Inf(1)}, n)
		copy(d.lower, lower)
		copy(d.upper, upper)
	}
	for _, it := range items {
		if err := d.checkBounds(it); err != nil {
			return nil, err
		}
		switch b := jordan.Blocks(it.cone)[0]; {
		case it.kind == freeKind:
			d.free = d.take(d.free, it.cone.Dim())
		case it.takesFriction() && mu != nil:
			if err := d.addContacts(b.Algebra.Dim(), mu[:b.Copies]); err != nil {
				return nil, inFile(o.friction, err)
			}
			mu = mu[b.Copies:]
		default:
			d.addCone(it.cone)
		}
	}
	return d, nil
}

// readOneOrEach returns n numbers, or nil if there is no file.
func readOneOrEach(s *source, path string, n int, noun string) ([]float64, error) {
	if path == "" {
		return nil, nil
	}
	values, err := readVector(s, path, n, true)
	switch {
	case err != nil || len(values) == n:
		return values, err
	case len(values) == 1 && n > 0:
		return slices.Repeat(values, n), nil
	}
	return nil, inFile(path, fmt.Errorf("it has %s, but the problem has %s", counted(len(values), "number"), counted(n, noun)))
}

func (d *domain) next() int { return len(d.inCone) + len(d.free) }

func (d *domain) take(list []int, count int) []int {
	for k, first := 0, d.next(); k < count; k++ {
		list = append(list, first+k)
	}
	return list
}

func (d *domain) addCone(cone jordan.Algebra) {
	d.factors, d.inCone = append(d.factors, cone), d.take(d.inCone, cone.Dim())
}

func (d *domain) addContacts(dim int, mu []float64) error {
	for _, m := range mu {
		switch cone := cones.Friction(dim, m); {
		case m == 0:
			d.addCone(cones.Orthant(1))
			clear(d.lower[d.next():][:dim-1])
			clear(d.upper[d.next():][:dim-1])
			d.free = d.take(d.free, dim-1)
		case jordan.Validate(cone) != nil:
			return fmt.Errorf("the coefficient of friction %v is not a finite number of at least 0", m)
		default:
			d.addCone(cone)
		}
	}
	return nil
}

// checkBounds refuses here what the library would refuse by another index, or would tighten in silence.
func (d *domain) checkBounds(it item) error {
	const none = stage.NoBound
	isScalar := jordan.Blocks(it.cone)[0].Algebra.Dim() == 1
	for j := d.next(); d.lower != nil && j < d.next()+it.cone.Dim(); j++ {
		var err error
		switch lower, upper := d.lower[j], d.upper[j]; {
		case !isScalar && (lower > -none || upper < none):
			err = fmt.Errorf("it lies in %v, so its bounds must be -inf and inf", it.cone)
		case it.kind != freeKind && (lower < 0 && lower > -none || upper < 0):
			err = errors.New("it lies in an orthant, but has a negative bound; write free in place of orthant")
		case lower > upper || lower >= none || upper <= -none:
			err = fmt.Errorf("no value lies between its bounds %v and %v", lower, upper)
		}
		if err != nil {
			return fmt.Errorf("unknown %d: %w", j+1, err)
		}
	}
	return nil
}

// order puts the unknowns of the cone first, as the library has them.
func (d *domain) order() permutation {
	if all := slices.Concat(d.inCone, d.free); !slices.IsSorted(all) {
		return all
	}
	return nil
}
